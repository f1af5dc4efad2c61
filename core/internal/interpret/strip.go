package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Strip takes the unknown members out of the document that Judge has found valid. It has a budget
// of its own, as large as the verdict's, and reports whether that held.
func (m *Machine) Strip() bool {
	p := m.Program
	if p.Strip == nil {
		return true
	}
	if !m.Abridged {
		m.refund(p.Budget(len(m.Input)))
	}
	m.unkept = false
	if m.grown > 0 {
		m.Unshare(0)
	}
	if m.passes(p.Strip, 0); m.Steps < 0 {
		return false
	}
	m.stripped = m.unkept && m.Sweep(0)
	return true
}

// keep marks the members that an OpKeep lists, and runs their keepers. A member with a short name and
// no keeper, as most are, costs no call. tests/bench/strip.mjs times it.
func (m *Machine) keep(in *program.Instr, n uint32) bool {
	first, count, tracks := m.Nodes[n].At, m.Nodes[n].Len, m.tracks
	if !m.Charge(int(count)*(program.VisitCost+in.SearchCost())) || tracks && !m.push(n) {
		return false
	}
	if in.Unlisted == program.UnlistedDropped {
		m.Nodes[n].Kind |= tape.Closed
	}
	ok := true
	for k := first; k < first+2*count && ok; k += 2 {
		key := &m.Nodes[k]
		entry := in.Keys.WithHash(key.Aux)
		isListed := entry != nil && key.Len <= 16 && len(entry.Text) == int(key.Len) && entry.Head == tape.ShortHead(m.Text(key), key.Len)
		switch {
		case isListed && in.Patterns == nil && entry.Block == nil:
			key.Kind |= tape.Kept
		case isListed && in.Patterns == nil && !tracks:
			key.Kind |= tape.Kept
			if b := entry.Block; b.Sole == program.OpKeep && !b.Nests && m.Nodes[k+1].Kind&b.Kinds&^b.Sure != 0 {
				ok = m.keep(&b.Fast[0], k+1)
			} else {
				ok = m.passes(b, k+1)
			}
		case entry == nil && in.Patterns == nil && in.Unlisted == program.UnlistedDropped:
			m.unkept = true
		default:
			ok = m.keepMember(in, k)
		}
	}
	if tracks {
		m.pop()
	}
	return ok
}

func (m *Machine) keepMember(in *program.Instr, key uint32) bool {
	if m.tracks {
		m.moveTo(key + 1)
	}
	listed, ok := false, true
	if i := m.findKey(in.Keys, key); i >= 0 {
		listed, ok = true, m.passes(in.Keys.Entries[i].Block, key+1)
	}
	for i := 0; i < len(in.Patterns) && ok; i++ {
		if i = m.nextMatch(in.Patterns, i, key); i < len(in.Patterns) {
			listed, ok = true, m.passes(in.Patterns[i].Block, key+1)
		}
	}
	if !listed {
		ok = m.passes(in.Else, key+1)
	}
	if listed || in.Unlisted == program.UnlistedKept {
		m.Nodes[key].Kind |= tape.Kept
	} else if in.Unlisted == program.UnlistedDropped {
		m.unkept = true
	}
	return ok
}
