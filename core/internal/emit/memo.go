package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// askedOnce is an answer in a slot, beside 0 and 1 for a verdict. Any greater one is the address of the node that filling made.
const askedOnce = 2

// unremembered is an answer of recall, beside 0 and 1 for a verdict. Any greater one is the address of a slot.
const unremembered = 2

// The fields of a slot. Only a program with defaults has the last two.
const (
	memoryAnswer  = 0
	memoryStart   = 4
	memoryID      = 8
	memoryStamp   = 12
	memoryChoices = 16
)

func (e *emitter) memorySize() int {
	if e.program.Fill == nil {
		return memoryStamp
	}
	return memoryChoices + 4
}

// A routine that may fill changes its question, so that waits in memory: the
// slot's fields, with whether it was asked before for the answer, and then these. The native stack is too small for them.
const (
	pendingVersion = 20
	pendingGrown   = 24
	pendingReach   = 28
	// pendingScale turns the nesting into an offset. No routine weighs less than 8.
	pendingScale = 4
	pendingBytes = pendingScale * tape.MaxNesting
)

// pending is the address of the waiting question of the routine that is entered at the present nesting.
func (e *emitter) pending() i32 { return e.Global("nesting").Times(pendingScale).Plus(e.pendingTable) }

func (c *coder) routine(b *program.Block, node i32) {
	f, nesting := c.f, c.Global("nesting")
	f.ReturnIf(is(node, b.Kinds&^b.Sure).Not(), is(node, b.Sure).IsNot(0))
	c.spend(f, assemble.Long(1))
	id := b.ID + 1
	if !b.Memorable() {
		id = 0
	}
	slot, ok := f.Var(num(unremembered)), f.Var(num(0))
	f.If(c.steps.LtS(c.Global64("memoBelow")).Or(nesting.Above(tape.MaxNesting-b.Weight)), func() {
		f.Set(slot, c.recall().Call(node, num(id), num(b.Weight)))
		f.ReturnIf(slot.Below(unremembered), slot)
	})
	before := f.Var64(c.steps)
	f.Inc(nesting, b.Weight)
	f.Block(func(fail label) {
		c.instructions(b, node, kindOf(node), b.Kinds&^b.Sure, fail)
		f.Set(ok, num(1))
	})
	c.leave(f, b.Weight)
	f.If(slot.Above(unremembered), func() {
		f.Do(c.remember(), slot, node, num(id), ok, before.Sub(c.steps).GeS(assemble.Long(program.MemoWorth)))
	})
	f.Return(ok)
}

// recall(node, id, weight) is the rare part of entering a routine: the limits, and
// the table of remembered answers, which an id of 0 keeps out of.
func (e *emitter) recall() *fn {
	return e.function("recall", func(f *fn, node, id, weight i32) {
		memo, slots := e.Global("memo"), e.Global("memoSlots")
		f.ReturnIf(e.spent().Or(e.Global("nesting").Add(weight).Above(tape.MaxNesting)), e.exceed(tape.LimitNesting))
		f.ReturnIf(e.Global("mapped").Or(id.Not()).Or(e.inInput(node).Not()), num(unremembered))
		f.If(memo.Not(), func() {
			f.Set(slots, num(program.MemoSlots(0)))
			f.While(slots.Lt(e.Global("length").Shr(program.MemoShift)), func() { f.Set(slots, slots.Shl(1)) })
			f.Set(memo, e.zeros(slots.Times(e.memorySize())))
			f.ReturnIf(memo.Not(), num(0))
			e.keep(f)
		})
		e.spend(f, assemble.Long(program.MemoCost))
		find := func(mixed i32) (slot, asked i32) {
			slot = f.Var(memo.Add(e.offsetOf(node).Add(mixed.Times(tape.HashMix)).And(slots.Minus(1)).Times(e.memorySize())))
			return slot, slot.Load(memoryStart).Eq(e.spanStart(node)).And(slot.Load(memoryID).Eq(id))
		}
		if e.program.Fill == nil {
			slot, asked := find(id)
			f.Return(asked.Select(slot.Load(memoryAnswer), slot))
			return
		}
		if e.program.Looks {
			f.If(e.Global("provisional"), func() { f.Inc(id, program.Provisional) })
		}
		stamp, choices := f.Var(stampOf(node)), f.Var(is(node, tape.Container).AndThen(auxOf(node)))
		slot, asked := find(id.Add(stamp.Times(tape.HashMix)))
		asked = f.Var(asked.And(slot.Load(memoryStamp).Eq(stamp)).And(slot.Load(memoryChoices).Eq(choices)))
		f.If(asked, func() {
			answer := f.Var(slot.Load(memoryAnswer))
			f.ReturnIf(answer.Below(askedOnce), answer)
			f.If(answer.Above(askedOnce), func() {
				e.copyNode(f, node, answer)
				f.Return(e.grow(lenOf(answer.Plus(nodeSize))))
			})
		})
		pending := f.Var(e.pending())
		for i, field := range [...]i32{asked, e.spanStart(node), id, stamp, choices, e.Global("version"), e.Global("grown"), e.Global("reach")} {
			f.Store(pending, 4*i, field)
		}
		f.Set(e.Global("reach"), e.here)
		f.Return(slot)
	})
}

// remember(slot, node, id, ok, worthwhile) ends a routine for which recall gave a slot.
func (e *emitter) remember() *fn {
	return e.procedure("remember", func(f *fn, slot, node, id, answer, worthwhile i32) {
		if e.program.Fill == nil {
			f.ReturnIf(worthwhile.Not(), nil)
			f.Store(slot, memoryAnswer, answer)
			f.Store(slot, memoryStart, e.spanStart(node))
			f.Store(slot, memoryID, id)
			return
		}
		pending, reach := f.Var(e.pending()), e.Global("reach")
		stable := f.Var(e.Global("provisional").Not().Or(reach.Eq(e.here)))
		f.Set(reach, reach.Min(pending.Load(pendingReach)))
		f.ReturnIf(stable.And(worthwhile).Not(), nil)
		f.If(answer.And(e.Global("version").Ne(pending.Load(pendingVersion))), func() {
			f.Set(answer, num(askedOnce))
			f.If(pending.Load(memoryAnswer).AndThen(e.Global("trial")), func() {
				f.Set(answer, e.take(num(2*nodeSize)).AndThen(e.allocate(num(2*nodeSize))))
				f.ReturnIf(answer.Not(), nil)
				e.copyNode(f, answer, node)
				f.Store(answer, nodeSize+lenField, e.Global("grown").Sub(pending.Load(pendingGrown)))
				e.keep(f)
			})
		})
		f.Copy(slot, pending, num(e.memorySize()))
		f.Store(slot, memoryAnswer, answer)
	})
}
