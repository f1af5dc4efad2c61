package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

func (e *emitter) spent() i32 { return e.steps.Negative() }

// spend takes steps in line, for hot code.
func (e *emitter) spend(f *fn, steps assemble.I64) { f.Set64(e.steps, e.steps.Sub(steps)) }

// overdraws takes steps, and is true if the budget did not hold. It is a call, for cold code.
func (e *emitter) overdraws(steps i32) i32 {
	return e.function("overdraws", func(f *fn, steps i32) {
		e.spend(f, steps.Wide())
		f.Return(e.spent())
	}).Call(steps)
}

// overdrawsEach is overdraws for count times each steps.
func (e *emitter) overdrawsEach(count, each i32) i32 {
	return e.function("overdrawsEach", func(f *fn, count, each i32) {
		e.spend(f, count.Wide().Mul(each.Wide()))
		f.Return(e.spent())
	}).Call(count, each)
}

// exceed ends the evaluation, and is 0.
func (e *emitter) exceed(limit tape.Limit) i32 { return e.exceedBy(num(int(limit))) }

func (e *emitter) exceedBy(limit i32) i32 {
	return e.function("exceed", func(f *fn, limit i32) {
		f.If(e.spent().Not(), func() { f.Set(e.Global("exceeded"), limit) })
		f.Set64(e.steps, assemble.Long(tape.Spent))
		f.Return(num(0))
	}).Call(limit)
}

// enter charges steps and starts a nested evaluation. If it is true, leave must follow.
func (e *emitter) enter(weight int, steps i32) i32 {
	if weight == 0 {
		return e.overdraws(steps).Not()
	}
	return e.function("enter", func(f *fn, weight, steps i32) {
		f.ReturnIf(e.overdraws(steps), num(0))
		deeper := e.Global("nesting").Add(weight)
		f.ReturnIf(deeper.Above(tape.MaxNesting), e.exceed(tape.LimitNesting))
		f.Set(e.Global("nesting"), deeper)
		f.Return(num(1))
	}).Call(num(weight), steps)
}

func (e *emitter) leave(f *fn, weight int) { f.Inc(e.Global("nesting"), -weight) }
