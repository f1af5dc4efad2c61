package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// settleKeys(first, count) merges repeated keys or notes the earliest, and is the count that remains.
func (e *emitter) settleKeys() *fn {
	return e.function("settleKeys", func(f *fn, first, count i32) {
		end := f.Var(first.Add(count.Shl(5)))
		f.Block(func(shared label) {
			f.BrIf(shared, count.Above(tape.FewKeys))
			f.For(first, end, 2*nodeSize, func(key i32) {
				f.For(first, key, 2*nodeSize, func(earlier i32) { f.BrIf(shared, auxOf(earlier).Eq(auxOf(key))) })
			})
			f.Return(count)
		})
		steps := f.Var64(e.steps)
		f.Set64(e.steps, assemble.Long(-tape.Spent))
		entries, leader := f.Var(e.sort(keyStride).Call(first, count)), f.Var(num(0))
		f.ReturnIf(entries.Not(), count)
		f.For(entries, e.top, 8, func(entry i32) {
			key := f.Var(first.Add(entry.Load(0).Shl(5)))
			f.IfElse(auxOf(key).Eq(auxOf(leader)).And(leader.IsNot(0)).AndThen(e.orderText(leader, key).Not()), func() {
				if e.program.KeepLast {
					e.copyNode(f, leader.Plus(nodeSize), key.Plus(nodeSize))
					f.Store(key, kindField, num(0))
					return
				}
				at, repeated := f.Var(e.spanStart(key)), e.Global("repeated")
				f.If(at.Le(repeated.Minus(1)), func() { f.Set(repeated, at) })
			}, func() { f.Set(leader, key) })
		})
		f.Set(e.top, entries)
		f.Set64(e.steps, steps)
		if !e.program.KeepLast {
			f.Return(count)
			return
		}
		kept := f.Var(first)
		f.For(first, end, 2*nodeSize, func(key i32) {
			f.If(kindOf(key), func() {
				f.Copy(kept, key, num(2*nodeSize))
				f.Inc(kept, 2*nodeSize)
			})
		})
		f.Return(kept.Sub(first).Shr(5))
	})
}

// firstRepeat is the index of the first item that equals an earlier one, or 0.
func (e *emitter) firstRepeat(array i32) i32 { return e.repeatAmong(atOf(array), lenOf(array)) }

func (e *emitter) repeatAmong(first, count i32) i32 {
	return e.function("repeatAmong", func(f *fn, first, count i32) {
		early := f.Var(count.Above(tape.ManyItems).AndThen(e.repeatAmong(first, count.Shr(tape.EarlyShift))))
		f.ReturnIf(early, early)
		f.ReturnIf(count.Below(2), num(0))
		f.ReturnIf(e.overdrawsEach(count, num(tape.ItemCost)), num(0))
		f.Block(func(many label) {
			f.BrIf(many, count.Above(tape.FewItems))
			f.For(first, first.Add(count.Shl(4)), nodeSize, func(item i32) {
				f.BrIf(many, is(item, tape.Container))
				f.For(first, item, nodeSize, func(earlier i32) {
					f.If(is(item, tape.String).Not().Or(lenOf(item).Eq(lenOf(earlier))), func() {
						f.ReturnIf(e.order(earlier, item).Not(), item.Sub(first).Shr(4))
					})
				})
			})
			f.Return(num(0))
		})
		entries, repeat := f.Var(e.sort(itemStride).Call(first, count)), f.Var(num(0))
		f.ReturnIf(entries.Not(), num(0))
		f.For(entries, entries.Add(count.Shl(3)).Minus(8), 8, func(entry i32) {
			later := entry.Load(8)
			f.If(entry.Load(4).Eq(entry.Load(12)).And(repeat.Not().Or(later.Lt(repeat))), func() {
				f.If(e.order(first.Add(entry.Load(0).Shl(4)), first.Add(later.Shl(4))).Not(), func() { f.Set(repeat, later) })
			})
		})
		f.Set(e.top, entries)
		f.Return(repeat)
	}).Call(first, count)
}
