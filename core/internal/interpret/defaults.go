package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// filling is the state of putting in defaults.
type filling struct {
	// version names the present state of the root; 0 is the input as it came.
	version, versions, pristine int
	// unsettled says that some union had no branch to take, or several.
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
		before := m.Nodes[n].Len
		return m.passes(in.Block, n) && (m.Nodes[n].Len == before || m.passes(in.Then, n))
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

func (m *Machine) chooseBranch(in *program.Instr, n uint32) {
	var winner tape.Node
	count, version := 0, 0
	for i := 0; i < len(in.Blocks) && count <= in.Max; i++ {
		if m.passes(in.Guards[i], n) && m.passes(in.Blocks[i], n) {
			count, winner, version = count+1, m.tried, m.triedVersion
		}
	}
	if count == 1 {
		m.Nodes[n], m.version = winner, version
	} else {
		m.unsettled = true
	}
}
