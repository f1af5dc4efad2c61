package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// probe is what explaining a branch found, when its issues are only measured.
type probe struct {
	// shallowest is the least depth of a failure, and culprit is the first to fail there.
	shallowest, failures int
	culprit              culprit
}

// culprit is a value, by its offset, and the member that it lacks if that is its failure.
type culprit struct {
	offset  uint32
	lacking bool
	member  string
}

// note measures a failure at node n.
func (m *Machine) note(f *program.Failure, n uint32) {
	depth := len(m.frames)
	if m.failures++; f.AtKey {
		depth--
	}
	if depth < m.shallowest {
		if m.shallowest, m.culprit = depth, (culprit{offset: m.offset(n)}); f.Member != nil {
			m.culprit.lacking, m.culprit.member = true, f.Member.Name
		}
	}
}

// hasSeenEnough reports whether nothing in the item at the top frame could change a probe, or become a cause.
func (m *Machine) hasSeenEnough() bool {
	if m.mode == probing {
		return m.failures >= program.MostFailures && m.shallowest <= len(m.frames)
	}
	return m.mode == causing && m.causesLeft == 0
}

// offset is one more than the start of a node's text in the input, or 0 if it is not there.
func (m *Machine) offset(n uint32) uint32 {
	if !m.InInput(n) {
		return 0
	}
	start, _ := m.Span(n)
	return start + 1
}

// explainUnion leads with the branch that the data was meant for, if one is
// evident, and files the other branches' issues as causes of the first issue.
func (m *Machine) explainUnion(in *program.Instr, n uint32) {
	branches, enough := in.Branches(), 1
	if in.Op == program.OpOneOf {
		enough = len(branches)
	}
	if !m.Charge(len(branches)) {
		return
	}
	if count := m.matches(branches, n, enough); count > 0 {
		if count > 1 && (!m.isUnfinished(n) || m.Nodes[n].Kind&in.AlwaysSeveral() != 0) {
			refinement := m.refinement(in.Other, n)
			m.count = count
			m.raiseRefined(in.Other, refinement, n)
		}
		return
	}
	lead, first, refinement := -1, len(m.found), m.refinement(in.Failure, n)
	if !in.Failure.Worded {
		lead = m.lead(in, n, refinement == nil || refinement.LastResort)
	}
	if lead >= 0 {
		m.explain(branches[lead], n)
	} else {
		m.raiseRefined(in.Failure, refinement, n)
	}
	m.causes(first, func() {
		for i := 0; i < len(branches) && m.causesLeft > 0; i++ {
			if m.mistyped = 0; i != lead {
				m.explain(branches[i], n)
			}
		}
	})
}

// refinement is the first of a failure's refinements that applies. A probe asks
// only where a failure is, and the specification's outputs want it at its keyword's own instance.
func (m *Machine) refinement(f *program.Failure, n uint32) *program.Refinement {
	if f.Diagnosis == nil || m.mode == probing || m.unrefined {
		return nil
	}
	for i := range f.Diagnosis.Refinements {
		if r := &f.Diagnosis.Refinements[i]; m.Charge(1) && m.passes(r.When, n) && (!r.Lacks || !m.isUnfinished(n)) {
			return r
		}
	}
	return nil
}

func (m *Machine) raiseRefined(general *program.Failure, r *program.Refinement, n uint32) {
	switch {
	case r == nil:
		m.raise(general, n, 0)
	case r.AtFirst:
		m.raiseAtChild(r.Failure, m.Nodes[n].At)
	case r.At != nil:
		m.raiseAtChild(r.Failure, m.Member(n, r.At.Text, r.At.Hash))
	default:
		m.raise(r.Failure, n, 0)
	}
}

func (m *Machine) raiseAtChild(f *program.Failure, child uint32) {
	if child != 0 && m.push(child) {
		m.raise(f, child, 0)
		m.pop()
	}
}

// lead picks the only branch whose guard passes or, of several, the one that scores highest; -1 on a tie.
// If ties are to be broken, branches that first fail at the same member or item do not tie, and the first leads.
// A probe does not probe in turn, which keeps the work linear in the nesting of unions.
func (m *Machine) lead(in *program.Instr, n uint32, breakTies bool) int {
	lead, fits := -1, 0
	for i, guard := range in.Guards {
		if m.passes(guard, n) {
			lead, fits = i, fits+1
		}
	}
	if fits < 2 {
		return lead
	}
	if m.mode == probing {
		return -1
	}
	outer, best, bestCulprit := m.mode, 0, culprit{}
	m.mode = probing
	for i, guard := range in.Guards {
		if !m.passes(guard, n) {
			continue
		}
		m.probe = probe{shallowest: tape.MaxNesting}
		if m.explain(in.Branches()[i], n); m.failures == 0 && m.isUnfinished(n) {
			lead = i // it may yet pass, so the union gets no issue
			break
		}
		score := m.shallowest << program.ScoreDepthShift
		if !breakTies || m.culprit == (culprit{offset: m.offset(n)}) {
			m.culprit.offset = 0
		}
		if breakTies {
			score += m.merit(in.Failure.Diagnosis, i, n)
		}
		if score > best {
			lead, best, bestCulprit = i, score, m.culprit
		} else if score == best && (bestCulprit.offset == 0 || m.culprit != bestCulprit) {
			lead = -1
		}
	}
	m.mode = outer
	return lead
}

// merit ranks a branch among those that fail as deep: by the members that speak for it, and then by its failures.
// A branch that nothing speaks for, and that fails at the instance itself, has none.
func (m *Machine) merit(d *program.Diagnosis, branch int, n uint32) int {
	evidence := 0
	if node := m.Nodes[n]; d != nil && d.Evidence != nil && d.Evidence[branch] != nil && node.Kind&tape.Object != 0 && m.Charge(int(node.Len)*d.Evidence[branch].Each()) {
		for k := range node.Len {
			if m.findKey(d.Evidence[branch], node.At+2*k) >= 0 {
				evidence++
			}
		}
	}
	if evidence == 0 && m.shallowest <= len(m.frames) {
		return 0
	}
	return evidence<<program.ScoreEvidenceShift + program.MostFailures - min(m.failures, program.MostFailures)
}
