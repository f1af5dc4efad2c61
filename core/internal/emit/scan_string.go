package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// scanString(start, p, node) finishes a string from any place among its plain bytes. It is the string's end, or a reason.
func (e *emitter) scanString() *fn {
	return e.function("scanString", func(f *fn, start, p, node i32) {
		// The first copy takes eight bytes too many, which make room for the span.
		kind, copied, decoded := f.Var(num(int(tape.String))), f.Var(start.Minus(8)), f.Var(num(0))
		f.Loop(func(again label) {
			e.pastPlain(f, p, kind)
			c := f.Var(p.Load8(0))
			e.failAt(f, c.Below(' '), p, num(int(tape.BadControl)))
			f.If(c.IsNot('"'), func() {
				noteWide := func() { f.Set(kind, kind.Or(c.Above(0x7F).Times(int(tape.Wide)))) }
				f.IfElse(c.Is('\\'), func() {
					f.Set(decoded, decoded.Select(decoded, e.top))
					e.putRun(f, copied, p)
					f.Loop(func(another label) {
						if f.Set(c, e.unescape(f, p)); !e.forForms {
							noteWide()
							f.BrIf(another, p.Load8(0).Is('\\').And(hasRoom(e.top)))
						}
					})
					f.Set(copied, p)
				}, func() { e.skipRune(f, p, c) })
				noteWide()
				f.Br(again)
			})
		})
		length := f.Var(p.Sub(start))
		f.If(decoded, func() {
			e.put(f, copied, p.Sub(copied))
			f.Store(decoded, 0, start.Minus(1))
			f.Store(decoded, 4, length.Plus(2))
			f.Set(start, decoded.Plus(8))
			f.Set(length, e.top.Sub(start))
			f.Set(kind, kind.Or(num(int(tape.Escaped))))
		})
		f.Store(node, kindField, kind)
		f.Store(node, lenField, length)
		f.Store(node, atField, start)
		f.Return(p.Plus(1))
	})
}

// hasRoom is true if slack bytes, and the slack after them, can be written from top on without allocating.
func hasRoom(top i32) i32 { return top.Plus(2 * slack).Shr(16).Lt(assemble.Pages()) }

// putRun writes a string's text from the variable start to an escape, and leaves slack after it. It makes
// no call while there is room, and copies the first 64 bytes without asking how many are wanted.
func (e *emitter) putRun(f *fn, start, end i32) {
	length := end.Sub(start)
	byCall := func() {
		e.put(f, start, length)
		f.ReturnIf(e.spent(), num(int(tape.TooDeep))) // any reason: the limit outranks it
	}
	if !e.simd {
		byCall()
		return
	}
	to := f.Var(e.top)
	f.IfElse(length.Above(slack).Or(hasRoom(to).Not()), byCall, func() {
		for at := 0; at < slack; at += nodeSize {
			e.copyNodeAt(f, to, start, at)
		}
		f.Set(e.top, to.Add(length))
	})
}

// skipRune moves p over the UTF-8 sequence that starts with c, or fails.
func (e *emitter) skipRune(f *fn, p, c i32) {
	size := f.Var(c.Above(0xDF).Add(c.Above(0xEF)).Plus(2))
	word, second := f.Var(p.Load(0)), f.Var(p.Load8(1))
	// The bytes after the first must each be 10xxxxxx.
	loose := word.Xor(num(0x80808000)).Mask(0xC0C0C000).ShlBy(num(32).Sub(size.Shl(3)))
	overlong := c.Is(0xE0).And(second.Below(0xA0)).Or(c.Is(0xF0).And(second.Below(0x90)))
	beyond := c.Is(0xED).And(second.Above(0x9F)).Or(c.Is(0xF4).And(second.Above(0x8F)))
	e.failAt(f, c.Between(0xC2, 0xF4).Not().Or(loose).Or(overlong).Or(beyond), p, num(int(tape.BadEncoding)))
	f.Set(p, p.Add(size))
}

// unescape writes the meaning of the escape at p, moves p over it, and is its code point.
func (e *emitter) unescape(f *fn, p i32) i32 {
	r := f.Var(p.Load8(1).Load8(e.Data(string(tape.Meanings[:]))))
	f.IfElse(r, func() { f.Inc(p, 2) }, func() {
		f.Set(r, e.codeUnit(p))
		e.failAt(f, r.Negative(), p, num(int(tape.BadEscape)))
		f.Inc(p, 6)
		low := f.Var(r.Shr(10).Is(0xD800 >> 10).AndThen(e.codeUnit(p)))
		f.If(low.Shr(10).Is(0xDC00>>10), func() {
			f.Set(r, r.Shl(10).Add(low).Plus(0x10000-0xD800<<10-0xDC00))
			f.Inc(p, 6)
		})
	})
	// A lone surrogate takes three bytes like any other code point (WTF-8). They fit in the slack, and the next copy makes more.
	bytes, size := f.Var(r), f.Var(num(1))
	f.If(r.Above(0x7F), func() {
		rest := f.Var(r)
		f.Set(bytes, num(0))
		f.Loop(func(again label) {
			f.Set(bytes, bytes.Or(rest.Mask(0x3F)).Plus(0x80).Shl(8))
			f.Set(rest, rest.Shr(6))
			f.Inc(size, 1)
			f.BrIf(again, rest.ShlBy(size).Above(0x7F))
		})
		f.Set(bytes, bytes.Or(rest).Or(num(0xF00).ShrBy(size).Mask(0xF0)))
	})
	f.Store(e.top, 0, bytes)
	f.Set(e.top, e.top.Add(size))
	return r
}

// codeUnit reads \uXXXX as tape's does, or is -1.
func (e *emitter) codeUnit(p i32) i32 {
	return e.function("codeUnit", func(f *fn, p i32) {
		const each = 0x01010101
		digits := f.Var(p.Load(2))
		f.ReturnIf(p.Load16(0).IsNot('\\'|'u'<<8), num(-1))
		if !e.trustsText {
			between := func(w i32, first, last int) i32 {
				return w.Plus(each * (0x80 - first)).Xor(w.Plus(each * (0x7F - last)))
			}
			isHex := between(digits, '0', '9').Or(between(digits.Or(num(each*0x20)), 'a', 'f'))
			f.ReturnIf(isHex.Xor(num(-1)).Or(digits).Mask(each*0x80), num(-1))
		}
		f.Set(digits, digits.Mask(each*0x0F).Add(digits.Shr(6).Mask(each).Times(9)))
		f.Set(digits, digits.Shl(4).Or(digits.Shr(8)))
		f.Return(digits.Mask(0xFF).Shl(8).Or(digits.Shr(16).Mask(0xFF)))
	}).Call(p)
}
