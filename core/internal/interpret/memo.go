package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// question is a block and a value of the input, with the defaults and the choices that the value has so far.
type question struct{ start, id, stamp, choices uint32 }

// memory is a remembered answer.
type memory struct {
	question
	answer uint32
}

// The answers. Any greater one is the node that filling made, which a node with the bytes added follows.
const (
	failed = iota
	passed
	// askedOnce stands for a result that was not kept. Keeping one pins the tape, and most are never needed again.
	askedOnce
)

// routine runs a block that may recurse. Unions over recursive schemas ask the
// same questions again and again; remembering answers keeps that linear.
func (m *Machine) routine(b *program.Block, n uint32) (ok bool) {
	if !m.Enter(b.Weight, 1) {
		return false
	}
	if m.Steps < m.memoBelow && m.mapped == 0 && b.Memorable() && m.InInput(n) {
		ok = m.remembering(b, n)
	} else {
		ok = m.run(b, n)
	}
	m.Leave(b.Weight)
	return ok
}

func (m *Machine) questionOf(b *program.Block, n uint32) (q question) {
	q.start, _ = m.Span(n)
	q.stamp, _ = m.History(n)
	// An answer that holds for the finished document need not hold for another state of it.
	if q.id = uint32(b.ID + 1); m.provisional > 0 && m.Program.Looks {
		q.id += program.Provisional
	}
	if m.Nodes[n].Kind&tape.Container != 0 {
		q.choices = m.Nodes[n].Aux
	}
	return q
}

func (m *Machine) remembering(b *program.Block, n uint32) bool {
	if len(m.memo) == 0 {
		m.memo = append(m.memo, make([]memory, program.MemoSlots(len(m.Input)))...)
		m.Keep()
	}
	m.Steps -= program.MemoCost
	q := m.questionOf(b, n)
	slot := &m.memo[(q.start+(q.id+q.stamp*tape.HashMix)*tape.HashMix)&uint32(len(m.memo)-1)]
	asked := slot.question == q
	if asked && slot.answer > askedOnce {
		m.Nodes[n] = m.Nodes[slot.answer]
		return m.grow(int(m.Nodes[slot.answer+1].Len))
	}
	if asked && slot.answer != askedOnce {
		return slot.answer == passed
	}
	steps, version, grown, reach := m.Steps, m.version, m.grown, m.reach
	m.reach = m.here()
	ok := m.run(b, n)
	stable := m.provisional == 0 || m.reach == m.here()
	switch m.reach = min(m.reach, reach); {
	case !stable || steps-m.Steps < program.MemoWorth:
	case !ok:
		*slot = memory{q, failed}
	case m.version == version:
		*slot = memory{q, passed}
	case !asked || m.Trial == 0:
		*slot = memory{q, askedOnce}
	case m.Take(2 * tape.NodeBytes):
		*slot = memory{q, m.Add(2)}
		m.Nodes[slot.answer], m.Nodes[slot.answer+1].Len = m.Nodes[n], uint32(m.grown-grown)
		m.Keep()
	}
	return ok
}
