package emit

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// A special byte is a quote, a backslash, a control character or one that is not ASCII.
// With one bit flipped, the quote lies next to the control characters, as in tape's special.
const (
	quoteFlip  = 2
	aboveQuote = '"' ^ quoteFlip + 1
)

// ones is a word with 1 in each byte, and highs one with the high bit of each.
const ones = 0x0101010101010101

func highs() assemble.I64 { return assemble.Long(ones).Shl(7) }

// splat is sixteen times one byte. It is read from memory at each use, since V8 would build a constant anew, and spill a variable.
func (e *emitter) splat(c byte) assemble.V128 {
	return num(0).Load128(e.Data(strings.Repeat(string([]byte{c}), 16)))
}

// pastPlain moves the variable p over the part of a string that needs no decoding. Once the string is known to be
// Wide, a module with SIMD takes well-formed UTF-8 for that too.
func (e *emitter) pastPlain(f *fn, p, kind i32) {
	if !e.simd {
		toSpecialByWords(f, p)
		return
	}
	f.IfElse(kind.Mask(int(tape.Wide)), func() { e.pastWide(f, p) }, func() { e.toSpecial(f, p) })
}

// pastWide is the twin of tape's. It compares each byte with the three before it, which are whole code points of the
// string or its opening quote, and so it takes sequences of four bytes as well.
func (e *emitter) pastWide(f *fn, p i32) {
	f.Loop(func(again label) {
		from := f.Var(p.Minus(3))
		v, before := f.Var128(from.Load128(3)), f.Var128(from.Load128(2))
		expected := f.Var128(before.GeU(e.splat(0xC0)).Or(from.Load128(1).GeU(e.splat(0xE0))).Or(from.Load128(0).GeU(e.splat(0xF0))))
		stops := v.LtS(e.splat(0xC0)).Xor(expected).Or(v.GeU(e.splat(0xF5))).Or(v.Or(e.splat(1)).Eq(e.splat(0xC1)))
		// After four of the first bytes, a part of the usual range is overlong, a surrogate, or beyond Unicode.
		stops = stops.Or(before.Eq(v.LtS(e.splat(0xA0)).Select(e.splat(0xE0), e.splat(0xED))))
		stops = stops.Or(before.Eq(v.LtS(e.splat(0x90)).Select(e.splat(0xF0), e.splat(0xF4))))
		stops = stops.Or(e.splat(aboveQuote - 1).GeU(v.Xor(e.splat(quoteFlip)))).Or(v.Eq(e.splat('\\')))
		marks := f.Var(stops.Bits())
		f.Inc(p, 16)
		f.BrIf(again, marks.Not())
		f.Set(p, p.Add(marks.Ctz()).Minus(16))
		f.If(expected.Bits().ShrBy(marks.Ctz()).Mask(1), func() {
			f.Loop(func(back label) {
				f.Inc(p, -1)
				f.BrIf(back, p.Load8(0).Below(0xC0))
			})
		})
	})
}

// toSpecial moves the variable p to the next special byte.
func (e *emitter) toSpecial(f *fn, p i32) {
	f.Loop(func(again label) {
		marks := f.Var(e.manySpecials(f, p))
		f.Inc(p, 32)
		f.BrIf(again, marks.Not())
		f.Set(p, p.Add(marks.Ctz()).Minus(32))
	})
}

// manySpecials has a bit for each special byte of the 32 at p.
func (e *emitter) manySpecials(f *fn, p i32) i32 {
	return e.specials(f, p, 0).Or(e.specials(f, p, 16).Shl(16))
}

// specials has a bit for each special byte of the sixteen at an offset from p.
func (e *emitter) specials(f *fn, p i32, offset int) i32 {
	v := f.Var128(p.Load128(offset))
	return v.Xor(e.splat(quoteFlip)).LtS(e.splat(aboveQuote)).Or(v.Eq(e.splat('\\'))).Bits()
}

func toSpecialByWords(f *fn, p i32) {
	f.Loop(func(again label) {
		w := f.Var64(p.Load64(0))
		below := func(flip, limit int64) assemble.I64 { return w.Xor(assemble.Long(ones * flip)).Minus(ones * limit) }
		marks := f.Var64(below(quoteFlip, aboveQuote).Or(below('\\', 1)).And(highs()))
		f.Set(p, p.Add(marks.Ctz().Low().Shr(3)))
		f.BrIf(again, marks.Not())
	})
}
