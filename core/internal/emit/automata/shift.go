package automata

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
)

// In memory a pattern.ShiftDFA is its Classes and then its Moves.

// shortcut is 1 if a format's shortcut takes the text, which is then charged for, and else 0.
func (r *Runtime) shortcut(s *format.Shortcut, text, length assemble.I32) assemble.I32 {
	data := append([]byte(nil), s.Classes[:]...)
	for _, word := range s.Moves {
		data = appendInt(appendInt(data, int(uint32(word)), 4), int(word>>32), 4)
	}
	run := r.Module.Func("automata.shift", 5, assemble.T32, r.runShift)
	matches := run.Call(text, length, assemble.Int(r.Module.Data(string(data))), assemble.Int(s.Stride), assemble.Int(s.Terms))
	return length.Below(s.Longest + 1).AndThen(matches)
}

// runShift is the body of shift(text, length, data, stride, terms). A shift in wasm masks its count by itself.
func (r *Runtime) runShift(f *assemble.Func) {
	const moves = len(pattern.ShiftDFA{}.Classes)
	at, length, classes, stride := f.Param(0), f.Param(1), f.Param(2), f.Param(3)
	layer, state, end := f.Var(classes), f.Var64(assemble.Long(pattern.FirstState)), f.Var(at.Add(length))
	for _, width := range []int{4, 1} {
		f.Repeat(at.Plus(width).Le(end), func() {
			for i := range width {
				f.Set64(state, layer.Add(classes.Add(at.Load8(i)).Load8(0)).Load64(moves).ShrBy(state))
				f.Set(layer, layer.Add(stride))
			}
			f.Inc(at, width)
		})
	}
	f.ReturnIf(layer.Load64(moves).ShrBy(state).Low().Mask(pattern.StateMask).Not(), assemble.Int(0))
	f.Set64(r.Steps, r.Steps.Sub(termCost(length).Mul(f.Param(4).Wide())))
	f.Return(assemble.Int(1))
}
