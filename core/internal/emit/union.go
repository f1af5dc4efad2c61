package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// note measures a failure at a node, for the probe under way.
func (e *emitter) note(f *fn, failure, node i32) {
	f.Inc(e.Global("failures"), 1)
	depth := f.Var(e.depth().Sub(hasFlag(failure, failureAtKey).IsNot(0)))
	f.If(depth.Lt(e.Global("shallowest")), func() {
		f.Set(e.Global("shallowest"), depth)
		f.Set(e.Global("culprit"), e.offset(node))
		// Equal names have one address.
		f.Set(e.Global("lacking"), hasFlag(failure, failureMember).AndThen(before(failure, failureFirst)))
	})
}

// offset is one more than the start of a node's text in the input, or 0 if it is not there.
func (e *emitter) offset(node i32) i32 { return e.inInput(node).AndThen(e.offsetOf(node).Plus(1)) }

// The fields of a union, and of each branch that follows them.
const (
	unionCount            = 0
	unionFailure          = 4
	unionRefinements      = 8
	unionOther            = 12 // 0 for anyOf
	unionOtherRefinements = 16
	unionAlwaysSeveral    = 20 // only in a module with streams

	branchVerdict  = 0
	branchGuard    = 4
	branchExplain  = 8
	branchEvidence = 12 // 0 if nothing speaks for it
	branchSize     = 16
)

func (e *emitter) unionRecord(in *program.Instr) int {
	fields := []int{len(in.Blocks), e.failureRecord(in.Failure), e.refinementList(in.Failure), 0, 0}
	if in.Other != nil {
		fields[3], fields[4] = e.failureRecord(in.Other), e.refinementList(in.Other)
	}
	if e.streams() {
		fields = append(fields, int(in.AlwaysSeveral()))
	}
	for i, b := range in.Branches() {
		evidence := 0
		if d := in.Failure.Diagnosis; d != nil && d.Evidence != nil && d.Evidence[i] != nil {
			evidence = e.tableAddress(d.Evidence[i], nil)
		}
		fields = append(fields, e.Ref(e.verdict(b)), e.Ref(e.verdict(in.Guards[i])), e.Ref(e.explainer(b, false)), evidence)
	}
	return e.Data(record(fields...))
}

// The fields of a refinement. A list of them ends with a failure of 0.
const (
	refinementFailure    = 0
	refinementWhen       = 4
	refinementLastResort = 8
	refinementAt         = 12 // one more than the length of the member's name; 0 for none, or atFirstItem
	refinementName       = 16
	refinementHash       = 20
	refinementLacks      = 24 // only in a module with streams
)

// pastStreamField is the end of a record's last field, which only a module with streams has.
func (e *emitter) pastStreamField(field int) int { return field + 4*bit(e.streams()) }

const atFirstItem = -1

func bit(isSet bool) int {
	if isSet {
		return 1
	}
	return 0
}

func (e *emitter) refinementList(f *program.Failure) int {
	var fields []int
	for i := 0; f.Diagnosis != nil && i < len(f.Diagnosis.Refinements); i++ {
		r := &f.Diagnosis.Refinements[i]
		fields = append(fields, e.failureRecord(r.Failure), e.Ref(e.verdict(r.When)), bit(r.LastResort))
		switch {
		case r.AtFirst:
			fields = append(fields, atFirstItem, 0, 0)
		case r.At != nil:
			fields = append(fields, len(r.At.Name)+1, e.Data(r.At.Name), int(r.At.Hash))
		default:
			fields = append(fields, 0, 0, 0)
		}
		if e.streams() {
			fields = append(fields, bit(r.Lacks))
		}
	}
	return e.Data(record(append(fields, 0)...))
}

// refinement is the first of a list of refinements that applies to a node, or 0.
func (e *emitter) refinement(list, node i32) i32 {
	return e.function("refinement", func(f *fn, r, node i32) {
		f.While(r.Load(refinementFailure).AndThen(e.Global("mode").IsNot(probing)), func() {
			applies := e.overdraws(num(1)).Not().AndThen(e.CallRef(r.Load(refinementWhen), node))
			if e.streams() {
				applies = applies.AndThen(r.Load(refinementLacks).AndThen(e.isUnfinished(node)).Not())
			}
			f.ReturnIf(applies, r)
			f.Inc(r, e.pastStreamField(refinementLacks))
		})
		f.Return(num(0))
	}).Call(list, node)
}

// raiseRefined(general, refinement, node) raises the refinement at its place or, if it is 0, the general failure.
func (e *emitter) raiseRefined() *fn {
	return e.procedure("raiseRefined", func(f *fn, general, r, node i32) {
		failure := f.Var(r.Choose(r.Load(refinementFailure), general))
		f.IfElse(r.AndThen(r.Load(refinementAt)), func() {
			member := e.member(node, r.Load(refinementName), r.Load(refinementAt).Minus(1), r.Load(refinementHash))
			f.Set(node, r.Load(refinementAt).Is(atFirstItem).Choose(atOf(node), member))
			f.If(node.AndThen(e.branch(node, e.here)), func() {
				f.Do(e.raise(), failure, node, num(0))
				f.Inc(e.here, -frameSize)
			})
		}, func() { f.Do(e.raise(), failure, node, num(0)) })
	})
}

// eachBranch visits the branches of a union.
func (e *emitter) eachBranch(f *fn, union i32, visit func(branch i32)) {
	first := union.Plus(e.pastStreamField(unionAlwaysSeveral))
	f.For(first, first.Add(union.Load(unionCount).Times(branchSize)), branchSize, visit)
}

// hasSeenEnough is true if nothing in the item at the top frame could change a probe, or become a cause.
func (e *emitter) hasSeenEnough() i32 {
	return e.function("hasSeenEnough", func(f *fn) {
		mode := e.Global("mode")
		f.ReturnIf(mode.Is(probing), e.Global("failures").Ge(num(program.MostFailures)).And(e.Global("shallowest").Le(e.depth())))
		f.Return(mode.Is(causing).And(e.Global("causesLeft").Not()))
	}).Call()
}

// noLead is what openUnion gives for a failed union that has no leading branch. No branch has that address.
const noLead = 1

// explainUnion leads with the branch that the data was meant for, and files the others as causes.
// The caller itself calls the lead, so that a recursive union leaves no frame of its own on the native stack.
func (c *coder) explainUnion(in *program.Instr, node i32) {
	f, union := c.f, num(c.unionRecord(in))
	link := f.Var(c.Global("tail"))
	lead := f.Var(c.openUnion().Call(union, node))
	f.If(lead.Above(noLead), func() { f.Drop(c.CallRef(lead.Load(branchExplain), node)) })
	f.Do(c.closeUnion(), union, node, lead, link)
}

// openUnion(union, node) is the leading branch of a union that no branch passes. If there is none, it raises the
// union's own failure and is noLead. It is 0 if a branch passes, after raising a oneOf's failure if several do.
func (e *emitter) openUnion() *fn {
	return e.function("openUnion", func(f *fn, union, node i32) {
		f.ReturnIf(e.overdraws(union.Load(unionCount)), num(0))
		count, refinement := f.Var(num(0)), f.Var(num(0))
		e.eachBranch(f, union, func(branch i32) {
			f.Set(count, count.Add(e.CallRef(branch.Load(branchVerdict), node)))
			f.ReturnIf(count.AndThen(union.Load(unionOther).Not()), num(0))
		})
		f.If(count, func() {
			if e.streams() {
				f.ReturnIf(e.isUnfinished(node).And(kindOf(node).And(union.Load(unionAlwaysSeveral)).Not()), num(0))
			}
			f.If(count.Above(1), func() {
				f.Set(refinement, e.refinement(union.Load(unionOtherRefinements), node))
				f.Set(e.Global("count"), count)
				f.Do(e.raiseRefined(), union.Load(unionOther), refinement, node)
			})
			f.Return(num(0))
		})
		failure := union.Load(unionFailure)
		f.Set(refinement, e.refinement(union.Load(unionRefinements), node))
		breakTies := refinement.Not().OrElse(refinement.Load(refinementLastResort))
		lead := f.Var(hasFlag(failure, failureWorded).Not().AndThen(e.lead().Call(union, node, breakTies)))
		f.ReturnIf(lead, lead)
		f.Do(e.raiseRefined(), failure, refinement, node)
		f.Return(num(noLead))
	})
}

// closeUnion(union, node, lead, link) files the issues of the other branches under the first issue after link.
func (e *emitter) closeUnion() *fn {
	return e.procedure("closeUnion", func(f *fn, union, node, lead, link i32) {
		f.ReturnIf(lead.Not(), nil)
		e.causes(f, link, func() {
			e.eachBranch(f, union, func(branch i32) {
				e.clear(f, "mistyped")
				f.If(e.Global("causesLeft").AndThen(branch.Ne(lead)), func() { f.Drop(e.CallRef(branch.Load(branchExplain), node)) })
			})
		})
	})
}

// lead(union, node, breakTies) is the branch that is evidently meant, or 0.
func (e *emitter) lead() *fn {
	return e.function("lead", func(f *fn, union, node, breakTies i32) {
		lead, fits := f.Var(num(0)), f.Var(num(0))
		eachFitting := func(visit func(branch i32)) {
			e.eachBranch(f, union, func(branch i32) { f.If(e.CallRef(branch.Load(branchGuard), node), func() { visit(branch) }) })
		}
		eachFitting(func(branch i32) {
			f.Set(lead, branch)
			f.Inc(fits, 1)
		})
		f.ReturnIf(fits.Below(2), lead)
		f.ReturnIf(e.Global("mode").Is(probing), num(0))
		culprit, lacking := e.Global("culprit"), e.Global("lacking")
		best, bestCulprit, bestLacking := f.Var(num(0)), f.Var(num(0)), f.Var(num(0))
		outer := f.Var(e.Global("mode"))
		f.Set(e.Global("mode"), num(probing))
		eachFitting(func(branch i32) {
			f.Set(e.Global("shallowest"), num(tape.MaxNesting))
			e.clear(f, "failures", "culprit", "lacking")
			f.Drop(e.CallRef(branch.Load(branchExplain), node))
			if e.streams() {
				// The branch may yet pass, so the union gets no issue.
				f.If(e.Global("failures").Not().AndThen(e.isUnfinished(node)), func() {
					f.Set(e.Global("mode"), outer)
					f.Return(branch)
				})
			}
			f.If(breakTies.Not().OrElse(culprit.Eq(e.offset(node)).And(lacking.Not())), func() { e.clear(f, "culprit") })
			score := f.Var(e.Global("shallowest").Shl(program.ScoreDepthShift).Add(breakTies.AndThen(e.merit(branch.Load(branchEvidence), node))))
			f.If(score.Eq(best).And(bestCulprit.Not().Or(culprit.Ne(bestCulprit)).Or(lacking.Ne(bestLacking))), func() { f.Set(lead, num(0)) })
			f.If(score.Gt(best), func() {
				f.Set(lead, branch)
				f.Set(best, score)
				f.Set(bestCulprit, culprit)
				f.Set(bestLacking, lacking)
			})
		})
		f.Set(e.Global("mode"), outer)
		f.Return(lead)
	})
}

// merit ranks the branch that was just probed, given its table of evidence, among those that fail as deep.
func (e *emitter) merit(table, node i32) i32 {
	return e.function("merit", func(f *fn, table, node i32) {
		evidence := f.Var(num(0))
		f.If(table.AndThen(is(node, tape.Object)).AndThen(e.searches(table, node).Not()), func() {
			f.For(atOf(node), endOf(node), keyStride, func(key i32) { f.Set(evidence, evidence.Add(e.findKey(table, key).IsNot(0))) })
		})
		f.ReturnIf(evidence.Not().And(e.Global("shallowest").Le(e.depth())), num(0))
		f.Return(evidence.Shl(program.ScoreEvidenceShift).Plus(program.MostFailures).Sub(e.Global("failures").Min(num(program.MostFailures))))
	}).Call(table, node)
}
