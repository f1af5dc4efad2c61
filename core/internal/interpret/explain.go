package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// descend explains a block unless its verdict, which is quicker, says that
// there is nothing to explain. It reports whether to go on.
func (m *Machine) descend(b *program.Block, n uint32) bool {
	if b != nil && (!b.Screened || !m.passes(b, n)) {
		m.explain(b, n)
	}
	return m.Steps >= 0
}

// explain runs every one of a block's Checks, and raises an issue for each that fails.
func (m *Machine) explain(b *program.Block, n uint32) {
	if !m.Enter(b.ExplainWeight, b.ExplainCost) {
		return
	}
	wording, worded := m.wording, m.worded
	if b.Wording != "" {
		m.wording, m.worded = b, false
	}
	for i := range b.Checks {
		if in := &b.Checks[i]; m.Nodes[n].Kind&in.On != 0 && !m.isUncertain(in, n) {
			if m.explainCheck(in, n); in.Op == program.OpFail {
				break // of a wrong type there is nothing more to say
			}
		}
	}
	if b.Wording != "" {
		m.wording, m.worded = wording, worded
	}
	m.Leave(b.ExplainWeight)
}

func (m *Machine) explainCheck(in *program.Instr, n uint32) {
	switch in.Op {
	case program.OpRequired:
		m.eachMissing(in.Keys, n, func(i int) { m.raise(in.Keys.Entries[i].Failure, n, 0) })
	case program.OpMembers:
		m.explainMembers(in, n)
	case program.OpItems:
		m.explainItems(in, n)
	case program.OpCall:
		m.descend(in.Block, n)
	case program.OpData:
		m.data(in, n, func(f *program.Failure, name uint32) { m.raise(f, n, name) })
	case program.OpNames:
		m.each(n, func(child uint32) bool {
			if !m.passes(in.Block, child-1) {
				first := len(m.found)
				m.raise(in.Failure, child, 0)
				m.causes(first, func() { m.explain(in.Block, child-1) })
			}
			return m.Steps >= 0
		})
	case program.OpContains:
		if !m.contains(in, n) {
			m.raise(m.containsFailure(in), n, 0)
		}
	case program.OpAnyOf, program.OpOneOf:
		m.explainUnion(m.asJudged(in, n), n)
	case program.OpUnevaluated:
		m.unevaluated(in.AsExplained(), n, m.descend)
	case program.OpFail:
		m.raiseRefined(in.Failure, m.refinement(in.Failure, n), n)
	case program.OpTrial:
		m.trial(in, n, func(b *program.Block, n uint32) bool { m.explain(b, n); return false })
	default:
		if in.Op.Assertion() && !m.test(in, n) || !in.Op.Assertion() && !m.applications(in, n, m.descend) {
			m.raise(in.Failure, n, 0)
		}
	}
}

// unconcerned does all that descend would for a value that a block has no check for, and reports whether it is one.
// Most values of a document are, and this is small enough to be inlined.
func (m *Machine) unconcerned(b *program.Block, kind tape.Kind) bool {
	switch {
	case b == nil:
		return true
	case b.Screened:
		return kind&b.Sure != 0
	case kind&b.Checked != 0:
		return false
	}
	m.Steps -= int64(b.ExplainCost)
	return true
}

// explainMembers is applications with descend, written out because a call in wasm costs more than most members do.
func (m *Machine) explainMembers(in *program.Instr, n uint32) {
	first, count := m.Nodes[n].At, m.Nodes[n].Len
	if !m.Charge(int(count)*(in.SearchCost()+program.VisitCost)) || !m.push(n) {
		return
	}
	for key := first; key < first+2*count && m.Steps >= 0; key += 2 {
		if m.moveTo(key + 1); in.Patterns != nil {
			m.visitMember(in, key+1, m.descend)
			continue
		}
		b := in.Else
		if i := m.findKey(in.Keys, key); i >= 0 {
			b = in.Keys.Entries[i].Block
		}
		if !m.unconcerned(b, m.Nodes[key+1].Kind) {
			m.descend(b, key+1)
		}
	}
	m.pop()
}

// explainItems is the same for items.
func (m *Machine) explainItems(in *program.Instr, n uint32) {
	first, count := m.Nodes[n].At, m.Nodes[n].Len
	if !m.Charge(int(count)*program.VisitCost) || !m.push(n) {
		return
	}
	i := uint32(0)
	if m.failedItem-first < count && m.Program.Resumes(in) && m.failedBlock == in.Else.Target.ID {
		i = m.failedItem - first
	}
	for ; i < count && m.Steps >= 0 && !m.hasSeenEnough(); i++ {
		b := in.Else
		if int(i) < len(in.Blocks) {
			b = in.Blocks[i]
		}
		if m.moveTo(first + i); !m.unconcerned(b, m.Nodes[first+i].Kind) {
			m.descend(b, first+i)
		}
	}
	m.pop()
}

func (m *Machine) containsFailure(in *program.Instr) *program.Failure {
	if m.count < in.Min {
		return in.Failure
	}
	return in.Other
}

// applications visits each block and node that must pass for the instruction
// to. It reports false if a reference selects no block.
func (m *Machine) applications(in *program.Instr, n uint32, visit visitor) bool {
	switch in.Op {
	case program.OpMembers:
		if m.Charge(int(m.Nodes[n].Len) * in.SearchCost()) {
			m.each(n, func(child uint32) bool { return m.visitMember(in, child, visit) })
		}
	case program.OpItems:
		first := m.Nodes[n].At
		m.each(n, func(child uint32) bool {
			if i := int(child - first); i < len(in.Blocks) {
				return visit(in.Blocks[i], child)
			}
			return visit(in.Else, child)
		})
	case program.OpUnevaluated:
		m.unevaluated(in, n, visit)
	case program.OpCall:
		visit(in.Block, n)
	case program.OpIf:
		if m.passes(in.Block, n) {
			visit(in.Then, n)
		} else {
			visit(in.Else, n)
		}
	case program.OpHas:
		if m.Member(n, in.Name.Text, in.Name.Hash) != 0 {
			visit(in.Then, n)
		}
	case program.OpMap:
		m.mapping(in, visit)
	case program.OpVars:
		target, found := m.choose(in.Vars)
		visit(target, n)
		return found
	default:
	}
	return true
}

func (m *Machine) visitMember(in *program.Instr, child uint32, visit visitor) bool {
	index := m.findKey(in.Keys, child-1)
	matched := index >= 0
	if matched {
		visit(in.Keys.Entries[index].Block, child)
	}
	for i := 0; i < len(in.Patterns); i++ {
		if i = m.nextMatch(in.Patterns, i, child-1); i < len(in.Patterns) {
			matched = true
			visit(in.Patterns[i].Block, child)
		}
	}
	if !matched {
		visit(in.Else, child)
	}
	return m.Steps >= 0
}
