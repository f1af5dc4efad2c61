package emit

import "github.com/wasmschema/wasmschema/core/internal/tape"

// The fields of a tape.UTF16.
const (
	utf16Count = 0
	utf16Units = 4
	utf16Size  = utf16Units + 2*(tape.UTF16Piece+16)
)

// toUTF16 is the body of the export to_utf16(text, length), whose record lies at this address.
func (e *emitter) toUTF16(f *fn, record int, from, length i32) {
	to := f.Var(num(record + utf16Units))
	end := f.Var(from.Add(length.Min(num(tape.UTF16Piece))))
	f.While(from.Lt(end), func() {
		w := f.Var(from.Load(0))
		bits := func(shift, mask int) i32 { return w.Shr(shift).Mask(mask) }
		f.Block(func(next label) {
			put := func(units i32, read, written int) {
				f.Store(to, 0, units)
				f.Inc(from, read)
				f.Inc(to, written)
				f.Br(next)
			}
			f.If(w.Mask(0x80).Not(), func() {
				e.widenASCII(f, from, to)
				f.Br(next)
			})
			f.If(w.Mask(0x20).Not(), func() { put(w.Mask(0x1F).Shl(6).Or(bits(8, 0x3F)), 2, 2) })
			f.If(w.Mask(0x10).Not(), func() { put(w.Mask(0xF).Shl(12).Or(bits(2, 0xFC0)).Or(bits(16, 0x3F)), 3, 2) })
			high := w.Mask(7).Shl(8).Or(bits(6, 0xFC)).Or(bits(20, 3)).Plus(tape.HighSurrogates)
			low := bits(10, 0x3C0).Or(bits(24, 0x3F)).Plus(tape.LowSurrogates)
			put(high.Or(low.Shl(16)), 4, 4)
		})
	})
	f.Store(num(0), record+utf16Count, to.Minus(record+utf16Units).Shr(1).Sub(from.Sub(end)))
	f.Return(num(record))
}

// widenASCII writes sixteen bytes as code units, and moves both variables past those that were ASCII. Without SIMD it takes one.
func (e *emitter) widenASCII(f *fn, from, to i32) {
	advance := func(count i32) {
		f.Set(from, from.Add(count))
		f.Set(to, to.Add(count.Shl(1)))
	}
	if !e.simd {
		f.Store16(to, 0, from.Load8(0))
		advance(num(1))
		return
	}
	f.Store128(to, 0, from.LoadWidened(0))
	f.Store128(to, 16, from.LoadWidened(8))
	wide := f.Var(from.Load128(0).Bits())
	// With a branch, the next round need not wait for the count.
	f.IfElse(wide.Not(), func() { advance(num(16)) }, func() { advance(f.Var(wide.Ctz())) })
}
