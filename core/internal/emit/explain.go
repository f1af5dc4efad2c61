package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// explainer is the function that explains a block; screened, it first asks for the verdict.
func (e *emitter) explainer(b *program.Block, screened bool) *fn {
	prefix := "explain"
	if screened = screened && b.Screened; screened {
		prefix = "descend"
	}
	return e.function(blockName(prefix, b), func(f *fn, node i32) {
		c := &coder{emitter: e, f: f, explaining: true}
		if screened {
			c.descend(b, node, 0)
		} else {
			c.explain(b, node)
		}
		f.Return(node)
	})
}

// descend is the visitor that explains. It never fails.
func (c *coder) descend(b *program.Block, node i32, _ label) {
	switch {
	case b == nil:
	case b.Screened && (b.ExplainWeight == 0 || isNestingUnion(b)):
		c.f.If(c.verdict(b).Call(node).Not(), func() { c.explain(b, node) })
	case b.Screened:
		c.f.If(c.verdict(b).Call(node).Not(), func() { c.f.Do(c.explainer(b, false), node) })
	case program.Plain(b.Checks) && len(b.Checks) > 0:
		c.f.Do(c.explainer(b, false), node)
	default:
		c.explain(b, node)
	}
}

// isNestingUnion reports whether a block is only a union, and may lead deep. Explaining one is three calls, so it
// goes in line and spares each level a frame. WebKit's interpreter takes 250 bytes of stack for the smallest.
func isNestingUnion(b *program.Block) bool {
	return b.Nests && len(b.Checks) == 1 && (b.Checks[0].Op == program.OpAnyOf || b.Checks[0].Op == program.OpOneOf)
}

func (c *coder) explain(b *program.Block, node i32) {
	f := c.f
	checks := func() {
		f.Block(func(done label) {
			known := tape.Any
			for i := range b.Checks {
				in := &b.Checks[i]
				c.on(kindOf(node), in.On, known, func() {
					c.ifCertain(in, node, func() {
						if in.Op.Assertion() {
							c.explainAssertion(in, node, in.On&known)
						} else {
							f.Block(func(next label) { c.explainApplicator(in, node, next) })
						}
						if in.Op == program.OpFail && i < len(b.Checks)-1 {
							f.Br(done)
						}
					})
				})
				if in.Op == program.OpFail && !c.streams() {
					known &^= in.On
				}
			}
		})
	}
	f.If(c.enter(b.ExplainWeight, num(b.ExplainCost)), func() {
		if b.Wording == "" {
			checks()
		} else {
			c.saving(f, []string{"wording", "worded"}, func() {
				f.Set(c.Global("wording"), num(c.escaped(b.Wording)))
				c.clear(f, "worded")
				checks()
			})
		}
		if b.ExplainWeight != 0 {
			c.leave(f, b.ExplainWeight)
		}
	})
}

func (c *coder) raiseFailure(failure *program.Failure, node i32) {
	if general := num(c.failureRecord(failure)); failure.Diagnosis == nil {
		c.f.Do(c.raise(), general, node, num(0))
	} else {
		c.f.Do(c.raiseRefined(), general, c.refinement(num(c.refinementList(failure)), node), node)
	}
}

func (c *coder) explainAssertion(in *program.Instr, node i32, known tape.Kind) {
	switch in.Op {
	case program.OpFail:
		c.raiseFailure(in.Failure, node)
	case program.OpRequired:
		c.f.Do(c.raiseMissing(), c.missingTable(in.Keys, func(key *program.Key) int { return c.failureRecord(key.Failure) }), node)
	case program.OpData:
		c.f.Drop(c.test(in, node, known))
	default:
		c.f.If(c.test(in, node, known).Not(), func() { c.raiseFailure(in.Failure, node) })
	}
}

// explainApplicator goes on at next if the budget is spent.
func (c *coder) explainApplicator(in *program.Instr, node i32, next label) {
	f := c.f
	switch in.Op {
	case program.OpMembers:
		c.explainMembers(in, node, next)
	case program.OpNames:
		c.each(node, keyStride, next, func(child i32, _ label) {
			key := f.Var(child.Minus(nodeSize))
			c.either(in.Block, key, func() {}, func() {
				link := f.Var(c.Global("tail"))
				c.raiseFailure(in.Failure, child)
				c.causes(f, link, func() { f.Do(c.explainer(in.Block, false), key) })
			})
		})
	case program.OpItems:
		c.charge(lenOf(node), program.VisitCost, next)
		visitItems := c.visitItems
		if c.program.Resumes(in) {
			visitItems = c.resumeItems
		}
		visitItems(in, node, next, func(b *program.Block, item i32, stop label) {
			if c.unions {
				f.BrIf(stop, c.hasSeenEnough())
			}
			c.descend(b, item, stop)
		})
	case program.OpContains:
		f.BrIf(next, c.contains(in, node, next))
		f.IfElse(c.Global("count").Below(in.Min), func() { c.raiseFailure(in.Failure, node) }, func() {
			if in.Other != nil {
				c.raiseFailure(in.Other, node)
			}
		})
	case program.OpUnevaluated:
		c.unevaluated(in.AsExplained(), node, next, c.descend)
	case program.OpCall:
		c.descend(in.Block, node, next)
	case program.OpAnyOf, program.OpOneOf:
		explain := func(union *program.Instr) { c.explainUnion(union, node) }
		if in.Block == nil {
			explain(in)
		} else {
			c.either(in.Block, node, func() { explain(&in.Then.Checks[0]) }, func() { explain(&in.Else.Checks[0]) })
		}
	case program.OpIf:
		c.either(in.Block, node, func() { c.descend(in.Then, node, next) }, func() { c.descend(in.Else, node, next) })
	case program.OpHas:
		f.If(c.named(node, in.Name), func() { c.descend(in.Then, node, next) })
	case program.OpMap:
		c.mapping(in, next, c.descend)
	default:
		c.trial(in, node, next, func(b *program.Block, node i32, _ label) { f.Do(c.explainer(b, false), node) })
	}
}

// explainTable holds the explainer of each property.
func (e *emitter) explainTable(keys *program.Keys) int {
	return e.tableAddress(keys, func(_ int, key *program.Key) (int, int) { return e.Ref(e.explainer(key.Block, true)), 0 })
}

func (c *coder) explainMembers(in *program.Instr, node i32, next label) {
	f := c.f
	table := num(c.explainTable(in.Keys))
	c.charge(lenOf(node), in.SearchCost(), next)
	c.each(node, keyStride, next, func(value i32, stop label) {
		entry := f.Var(num(0))
		if len(in.Keys.Entries) > 0 {
			f.Set(entry, c.findKey(table, value.Minus(nodeSize)))
			f.If(entry, func() { f.Drop(c.CallRef(entry.Load(entryValue), value)) })
		}
		c.otherMembers(in, value, entry, stop, c.descend)
		if in.Patterns != nil {
			f.BrIf(stop, c.spent())
		}
	})
}

// raiseMissing(table, object) raises the failure of each name that the object lacks.
func (e *emitter) raiseMissing() *fn {
	return e.procedure("raiseMissing", func(f *fn, table, object i32) {
		e.release(f, e.eachMissing(f, table, object, func(entry i32) { f.Do(e.raise(), entry.Load(entryValue), object, num(0)) }))
	})
}
