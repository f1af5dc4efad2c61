package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// filling is the state of putting in defaults.
type filling struct {
	// version names the present state of the root; 0 is the input as it came.
	version, versions, pristine int
	// unsettled says that several branches of some oneOf passed, each with its own defaults.
	unsettled bool
	// tried and triedVersion are the outcome of the last trial that passed.
	tried        tape.Node
	triedVersion int
	// mapped counts the $maps under way.
	mapped int
}

func (m *Machine) touch() {
	m.versions++
	m.version = m.versions
}

func (m *Machine) fill(in *program.Instr, n uint32) bool {
	switch in.Op {
	case program.OpOwn:
		return m.Own(n, 0)
	case program.OpDefaults:
		m.addDefaults(in.Keys, n)
	case program.OpHole:
		if m.Nodes[n].Tag&tape.Hole != 0 {
			if value := m.literal(in.Literal, m.Program.Limits.MaxDepth-len(m.frames)+1); value != 0 {
				m.Nodes[n] = m.Nodes[value]
				m.touch()
			}
		}
	case program.OpChoose:
		m.chooseBranch(in, n)
	case program.OpRefill:
		for b, before := in.Block, -1; m.version != before; b = in.Then {
			if before = m.version; !m.passes(b, n) {
				return false
			}
		}
	default:
		return m.trial(in, n, func(b *program.Block, n uint32) bool { return !m.unsettled && m.passes(b, n) })
	}
	return m.Steps >= 0
}

func (m *Machine) addDefaults(keys *program.Keys, n uint32) {
	owned := false
	m.eachMissing(keys, n, func(key *program.Key) {
		// The first missing key leaves room for all.
		if !owned && !m.Own(n, 2*len(keys.Entries)) {
			return
		}
		owned = true
		if member := m.literal(key.Literal, m.Program.Limits.MaxDepth-len(m.frames)+1); member != 0 {
			object := &m.Nodes[n]
			copy(m.Nodes[object.At+2*object.Len:], m.Nodes[m.Nodes[member].At:][:2])
			object.Len++
			m.touch()
		}
	})
}

// trial visits a branch with its defaults in, and then takes them out again. If
// it passed, what they made stays on the tape for OpChoose.
func (m *Machine) trial(in *program.Instr, n uint32, visit visitor) bool {
	node, mark, version, unsettled := m.Nodes[n], m.Mark(), m.version, m.unsettled
	m.unsettled = false
	m.unstable += m.Program.Unstable()
	ok := m.passes(in.Block, n) && visit(in.Then, n)
	m.unstable -= m.Program.Unstable()
	m.tried, m.triedVersion = m.Nodes[n], m.version
	if m.Nodes[n], m.version, m.unsettled = node, version, unsettled; !ok {
		m.Release(mark)
	}
	return ok
}

// chosen reports whether a node has the defaults of one of a union's branches.
// These may suit the other branches too, which were tried without them.
func (m *Machine) chosen(union *program.Instr, n uint32) bool {
	node := &m.Nodes[n]
	return node.Tag&tape.Chosen != 0 && int(m.Nodes[node.At-1].Aux) == union.Index
}

func (m *Machine) chooseBranch(in *program.Instr, n uint32) {
	if m.chosen(in, n) {
		return
	}
	var winner tape.Node
	count, version := 0, m.version
	for i := 0; i < len(in.Blocks) && count <= in.Max; i++ {
		if m.passes(in.Guards[i], n) && m.passes(in.Blocks[i], n) {
			count, winner, version = count+1, m.tried, m.triedVersion
		}
	}
	if count > 1 {
		m.unsettled = true
	} else if version != m.version {
		// Having changed, the winner has a head of its own.
		winner.Tag |= tape.Chosen
		m.Nodes[n], m.Nodes[winner.At-1].Aux, m.version = winner, uint32(in.Index), version
	}
}
