package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// filling is the state of putting in defaults.
type filling struct {
	// version names the present state of the root; 0 is the input as it came.
	version, versions, pristine int
	// grown is the bytes that defaults have added to the document.
	grown int
	// provisional is above zero while the data is not the finished document.
	provisional int
	// borrowed counts the trials under way on a part of a default, whose node all users of that default share.
	borrowed int
	// mapped counts the $maps under way.
	mapped int
	// scanned holds the node of each of the program's Defaults, once that has been needed.
	scanned []uint32
	// choices holds lists of unions lately made, so that values which chose alike share one.
	choices []uint32
}

func (m *Machine) touch() {
	m.versions++
	m.version = m.versions
}

// fillRoot puts in the document's defaults, and reports whether the result is within the limits.
func (m *Machine) fillRoot() bool {
	p := m.Program
	m.scanned = append(m.scanned[:0], make([]uint32, p.Defaults)...)
	m.Keep()
	m.provisional++
	m.passes(p.Fill, 0)
	m.provisional--
	// Defaults need the path to know their depth. The verdict is quicker without it.
	m.tracks = p.Looks || p.Tries
	size := len(m.Input) + m.grown
	if size > p.Limits.MaxBytes {
		return m.Exceed(tape.LimitBytes)
	}
	return m.grown == 0 || m.Take(size)
}

func (m *Machine) fill(in *program.Instr, n uint32) bool {
	switch in.Op {
	case program.OpDefaults:
		m.addDefaults(in, n)
	case program.OpHole:
		if m.Nodes[n].Kind&tape.Hole != 0 {
			if value := m.defaults(in); value != 0 && m.admit(in.Literal, len(m.frames)-1) {
				m.Nodes[n] = m.Nodes[value]
			}
		}
	case program.OpDescend:
		m.fillChildren(in, n)
	case program.OpSettle:
		m.settle(in, n)
	case program.OpChoose:
		m.chooseBranch(in, n)
	case program.OpChosen:
		return m.chosen(in, n) || m.trial(in, n, func(_ *program.Block, n uint32) bool { return m.chosen(in, n) })
	default:
		return m.trial(in, n, m.passes)
	}
	return m.Steps >= 0
}

// defaults is the node of an instruction's Literal, or 0 at a limit. It is scanned once, and shared by all that take it.
func (m *Machine) defaults(in *program.Instr) uint32 {
	if known := m.scanned[in.Index]; known != 0 && m.borrowed == 0 {
		return known
	}
	value := m.made(in.Literal)
	if m.borrowed == 0 {
		m.scanned[in.Index] = value
		m.Keep()
	}
	return value
}

// admit accounts for a default that goes inside so many containers, and for writing it out.
func (m *Machine) admit(l *program.Literal, depth int) bool {
	if depth+l.Depth > m.Program.Limits.MaxDepth {
		return m.Exceed(tape.LimitDefaults)
	}
	return m.Charge(l.WritingCost()) && m.grow(len(l.JSON))
}

func (m *Machine) grow(bytes int) bool {
	m.touch()
	m.grown += bytes
	return m.grown < program.MostBytes || m.Exceed(tape.LimitBytes)
}

// addDefaults adds the members that an object lacks. Most objects have few defaults, and one word then notes which are there.
func (m *Machine) addDefaults(in *program.Instr, n uint32) {
	keys, first, count := in.Keys, m.Nodes[n].At, m.Nodes[n].Len
	if !m.Charge(int(count) * keys.Each()) {
		return
	}
	missing, given := len(keys.Entries), uint32(0)
	for k := first; k < first+2*count; k += 2 {
		if keys.WithHash(m.Nodes[k].Aux) == nil {
			continue
		}
		if i := m.findKey(keys, k); i >= 0 {
			missing, given = missing-1, given|1<<(i%program.FewDefaults)
		}
	}
	if missing == 0 {
		return
	}
	source := m.defaults(in)
	if source == 0 || !m.Own(n, 2*missing) {
		return
	}
	if count == 0 {
		m.grown-- // the first member needs no comma
	}
	if len(keys.Entries) > program.FewDefaults {
		m.eachMissing(keys, n, func(i int) { m.addDefault(keys, n, source, i) })
	} else if m.Charge(int(count)*keys.Each() + len(keys.Entries)) {
		for i := range keys.Entries {
			if given>>i&1 == 0 {
				m.addDefault(keys, n, source, i)
			}
		}
	}
	m.Stamp(n, 0)
}

// addDefault copies one member of the scanned defaults to the spare nodes after an object's own.
func (m *Machine) addDefault(keys *program.Keys, n, source uint32, index int) {
	if m.admit(keys.Entries[index].Literal, len(m.frames)) {
		object := &m.Nodes[n]
		from, to := m.Nodes[source].At+2*uint32(index), object.At+2*object.Len
		m.Nodes[to], m.Nodes[to+1] = m.Nodes[from], m.Nodes[from+1]
		object.Len++
	}
}

func (m *Machine) fillChildren(in *program.Instr, n uint32) {
	before, mark := m.stateOf(n), m.Mark()
	if !m.Own(n, 0) {
		return
	}
	for again := true; again; {
		grown := m.grown
		again = m.passes(in.Block, n) && in.Max > 1 && m.grown != grown
	}
	switch _, author := m.History(n); {
	case m.version == before.version:
		m.Nodes[n] = before.node
		m.Release(mark)
	case m.grown == before.grown:
		m.Stamp(n, author)
	default:
		m.Stamp(n, 0)
	}
}

// settle fills in around conditions. These are not gone through again on the strength of their own defaults.
func (m *Machine) settle(in *program.Instr, n uint32) {
	if _, author := m.History(n); author == in.Index {
		return
	}
	start := m.grown
	m.passes(in.Block, n)
	certain := m.grown
	if m.passes(in.Then, n); m.grown != certain {
		m.passes(in.Else, n)
	}
	if m.grown != start && m.Own(n, 0) {
		m.Stamp(n, in.Index)
	}
}
