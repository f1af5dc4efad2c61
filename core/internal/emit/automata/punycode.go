package automata

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/format"
)

// The twin of format/punycode.go. A label lies in memory as a word for each code point, from one address up to another.

func threshold(position, bias assemble.I32) assemble.I32 {
	scaled := position.Times(36)
	return scaled.Gt(bias).Select(scaled.Sub(bias), assemble.Int(1)).Min(assemble.Int(26))
}

func (r *Runtime) adapt(delta, length, first assemble.I32) assemble.I32 {
	return r.define("adapt", func(f *fn, distance, length, first i32) {
		delta, bias := f.Var(distance.Div(first.Select(assemble.Int(700), assemble.Int(2)))), f.Var(assemble.Int(0))
		f.Set(delta, delta.Add(delta.Div(length)))
		f.While(delta.Above(455), func() {
			f.Set(delta, delta.Div(assemble.Int(35)))
			f.Inc(bias, 36)
		})
		f.Return(bias.Add(delta.Times(36).Div(delta.Plus(38))))
	}).Call(delta, length, first)
}

// decodePunycode writes a label at an address, and is its end; 0 if the encoding is malformed or is of ASCII alone.
func (r *Runtime) decodePunycode(from, to, label assemble.I32) assemble.I32 {
	return r.define("decodePunycode", func(f *fn, next, end, label i32) {
		none := assemble.Int(0)
		basic := f.Var(none)
		f.For(next, end, 4, func(at assemble.I32) { f.If(at.Load(0).Is('-'), func() { f.Set(basic, at.Sub(next)) }) })
		f.Copy(label, next, basic)
		f.If(basic, func() { f.Set(next, next.Add(basic).Plus(4)) })
		f.ReturnIf(next.Eq(end), none)
		length, code, at, bias := f.Var(basic.Shr(2)), f.Var(assemble.Int(128)), f.Var(none), f.Var(assemble.Int(72))
		f.While(next.Lt(end), func() {
			delta := readDelta(f, next, end, bias)
			f.Set(bias, r.adapt(delta, length.Plus(1), length.Eq(basic.Shr(2))))
			f.Inc(length, 1)
			f.Set(at, at.Add(delta))
			f.Set(code, code.Add(at.Div(length)))
			f.Set(at, at.Rem(length).Plus(1))
			after := f.Var(label.Add(at.Shl(2)))
			f.Copy(after, after.Minus(4), length.Sub(at).Shl(2))
			f.Store(after.Minus(4), 0, code)
		})
		f.Return(label.Add(length.Shl(2)))
	}).Call(from, to, label)
}

// readDelta reads one number and moves next past it, or returns 0 from the function.
func readDelta(f *assemble.Func, next, end, bias assemble.I32) assemble.I32 {
	delta, weight, position := f.Var64(assemble.Long(0)), f.Var64(assemble.Long(1)), f.Var(assemble.Int(0))
	f.Loop(func(again assemble.Label) {
		f.ReturnIf(next.Eq(end), assemble.Int(0))
		c := f.Var(next.Load(0))
		f.Inc(next, 4)
		f.Inc(position, 1)
		digit, least := f.Var(c.Between('0', '9').Select(c.Minus('0'-26), c.Minus('a'))), f.Var(threshold(position, bias))
		f.Set64(delta, delta.Add(digit.Wide().Mul(weight)))
		f.ReturnIf(isLetterOrDigit(c).Not().Or(delta.Gt(assemble.Long(format.MaxDelta))), assemble.Int(0))
		f.Set64(weight, weight.Mul(assemble.Int(36).Sub(least).Wide()))
		f.BrIf(again, digit.Ge(least))
	})
	return f.Var(delta.Low())
}

func isLetterOrDigit(c assemble.I32) assemble.I32 { return c.Between('a', 'z').Or(c.Between('0', '9')) }

// encodedLength is the length of a label's Punycode, given how many of its code points are ASCII.
func (r *Runtime) encodedLength(from, to, basic assemble.I32) assemble.I32 {
	return r.define("encodedLength", func(f *fn, from, to, basic i32) {
		each := func(body func(code assemble.I32)) { f.For(from, to, 4, func(at assemble.I32) { body(at.Load(0)) }) }
		size, done := f.Var(basic.Add(basic.IsNot(0))), f.Var(basic)
		current, delta, bias := f.Var(assemble.Int(128)), f.Var(assemble.Int(0)), f.Var(assemble.Int(72))
		f.While(done.Shl(2).Lt(to.Sub(from)), func() {
			next := f.Var(assemble.Int(-1))
			each(func(code assemble.I32) { f.If(code.Ge(current), func() { f.Set(next, next.Min(code)) }) })
			f.Set(delta, delta.Add(next.Sub(current).Mul(done.Plus(1))))
			each(func(code assemble.I32) {
				f.Set(delta, delta.Add(code.Lt(next)))
				f.If(code.Eq(next), func() {
					f.Set(size, size.Add(countDigits(f, delta, bias)))
					f.Set(bias, r.adapt(delta, done.Plus(1), done.Eq(basic)))
					f.Set(delta, assemble.Int(0))
					f.Inc(done, 1)
				})
			})
			f.Set(current, next.Plus(1))
			f.Inc(delta, 1)
		})
		f.Return(size)
	}).Call(from, to, basic)
}

func countDigits(f *assemble.Func, delta, bias assemble.I32) assemble.I32 {
	rest, position := f.Var(delta), f.Var(assemble.Int(1))
	f.Loop(func(again assemble.Label) {
		least := f.Var(threshold(position, bias))
		f.If(rest.Ge(least), func() {
			f.Set(rest, rest.Sub(least).Div(assemble.Int(36).Sub(least)))
			f.Inc(position, 1)
			f.Br(again)
		})
	})
	return position
}
