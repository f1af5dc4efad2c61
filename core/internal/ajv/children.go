package ajv

import (
	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The loops here read their container anew at each turn, since a custom keyword may change it.

func (m *Runner) length(c *cursor) uint32 { return m.Nodes[c.node].Len }

// key is the node of an object's name i.
func (m *Runner) key(c *cursor, i uint32) *tape.Node { return &m.Nodes[m.Nodes[c.node].At+2*i] }

// find is the node of an object's member, or 0. The search starts after the member last found and goes round, as names mostly come in one order.
// The caller pays for the first few members.
func (m *Runner) find(c *cursor, name *program.Key) uint32 {
	nodes := m.Nodes
	first, count, i := uint(nodes[c.node].At), uint(nodes[c.node].Len), uint(c.next)
	for left := count; left > 0; left, i = left-1, i+1 {
		if i >= count {
			i = 0
		}
		if key := &nodes[first+2*i]; key.Aux == name.Hash {
			m.Steps -= int64((count-left)>>2) + int64(key.Len>>5)
			if int(key.Len) == len(name.Text) && (key.Len <= 16 && tape.ShortHead(m.Text(key), key.Len) == name.Head || tape.SameText(m.Text(key), name.Text)) {
				c.next = uint32(i + 1)
				return uint32(first + 2*i + 1)
			}
		}
	}
	m.Steps -= int64(count >> 2)
	return 0
}

// member is find for a member that is not undefined.
func (m *Runner) member(c *cursor, name *program.Key) uint32 {
	m.Steps--
	if n := m.find(c, name); n != 0 && !m.isUndefined(n) {
		return n
	}
	return 0
}

func (m *Runner) properties(r *rules.Rule, c *cursor) {
	before := m.errors
	m.Steps -= int64(len(r.Names) >> 2)
	for i := 0; i < len(r.Names) && !m.stops(before); i++ {
		// Most members are absent, or have only their kind to show.
		n := m.find(c, &r.Names[i])
		if n != 0 && (m.Nodes[n].Kind&r.Subs[i].Sure == 0 || m.hasForeign || c.tracks) && !m.isUndefined(n) {
			m.child(r.Subs[i], c, n-m.Nodes[c.node].At, r.Subs[i].ID)
		}
	}
}

func (m *Runner) matches(p *program.PatternBlock, key *tape.Node) bool {
	return m.Charge(1) && p.Pattern.Match(m.Bytes(key), &m.scratch, &m.Steps)
}

func (m *Runner) patternProperties(r *rules.Rule, c *cursor) {
	before := m.errors
	for p := 0; p < len(r.Subs) && m.length(c) > 0 && !m.stops(before); p++ {
		for i := uint32(0); i < m.length(c) && !m.stops(before); i++ {
			if m.matches(&r.Instruction.Patterns[p], m.key(c, i)) {
				m.child(r.Subs[p], c, 2*i+1, 0)
			}
		}
	}
}

func (m *Runner) matchesAny(patterns []program.PatternBlock, key *tape.Node) bool {
	for p := range patterns {
		if m.matches(&patterns[p], key) {
			return true
		}
	}
	return false
}

// additionalProperties closes the gaps of removed members as it goes.
func (m *Runner) additionalProperties(r *rules.Rule, c *cursor) {
	before, removed, members := m.errors, uint32(0), r.Instruction
	for i := uint32(0); i < m.length(c) && !m.stops(before); i++ {
		n := m.Nodes[c.node].At + 2*i
		m.Steps -= int64(1 + members.Keys.Cost + int(m.Nodes[n].Len>>5))
		if m.FindKey(members.Keys, n) < 0 && !m.matchesAny(members.Patterns, &m.Nodes[n]) && !m.keepsAdditional(r, c, i) {
			m.logEvent(eventRemove, m.placeOf(c), n)
			removed++
		} else if n = m.Nodes[c.node].At + 2*i; removed > 0 {
			m.Nodes[n-2*removed], m.Nodes[n-2*removed+1] = m.Nodes[n], m.Nodes[n+1]
		}
	}
	m.Nodes[c.node].Len -= removed
}

func (m *Runner) keepsAdditional(r *rules.Rule, c *cursor, i uint32) bool {
	switch {
	case r.Removes:
		return false
	case m.set.RemovesFailing:
		outer, before := m.mode, m.errors
		m.all, m.conditional = false, true
		ok := m.child(r.Subs[0], c, 2*i+1, 0)
		m.mode = outer
		m.dropErrors(before)
		return ok
	}
	m.otherMember(r, c, i)
	return true
}

// otherMember applies the schema for members that nothing else describes.
func (m *Runner) otherMember(r *rules.Rule, c *cursor, i uint32) {
	if !r.Forbids {
		m.child(r.Subs[0], c, 2*i+1, 0)
		return
	}
	if c.tracks {
		m.evaluate(c, 2*i+1)
	}
	m.fail(r, c, m.nameOf(c, i), 0)
}

// nameOf is the place of an object's name i.
func (m *Runner) nameOf(c *cursor, i uint32) uint32 {
	return m.placeOf(c.enter(m.Nodes[c.node].At+2*i, 0, true))
}

func (m *Runner) propertyNames(r *rules.Rule, c *cursor) {
	before := m.errors
	for i := uint32(0); i < m.length(c) && !m.stops(before); i++ {
		if !m.try(r.Subs[0], c.enter(m.Nodes[c.node].At+2*i, 0, true)) {
			m.conclude(r, c, m.nameOf(c, i), 0)
		}
	}
}

// items runs a tuple, or the schema for the items after one.
func (m *Runner) items(r *rules.Rule, c *cursor) {
	before := m.errors
	for i := r.Min; i < int(m.length(c)) && !m.stops(before); i++ {
		switch {
		case r.Forbids:
			m.fail(r, c, uint32(i), 0)
			return
		case r.Op == rules.OpItems:
			m.child(r.Subs[0], c, uint32(i), 0)
		case i < len(r.Subs):
			m.child(r.Subs[i], c, uint32(i), 0)
		default:
			return
		}
	}
}

func (m *Runner) contains(r *rules.Rule, c *cursor) {
	before, conditional, count := m.errors, m.conditional, 0
	// Before 2020-12 the items that match do not count as evaluated.
	tracks := c.tracks
	c.tracks, m.conditional = false, true
	counts := tracks && !r.Instruction.Opaque
	for i := uint32(0); i < m.length(c) && count <= r.Instruction.Max && m.Steps >= 0; i++ {
		if count >= r.Instruction.Min && r.Instruction.Max == program.Unbounded && !counts {
			break
		}
		if m.child(r.Subs[0], c, i, 0) {
			if count++; counts {
				m.evaluate(c, i)
			}
		}
	}
	if c.tracks, m.conditional = tracks, conditional; r.Instruction.Min <= count && count <= r.Instruction.Max {
		m.dropErrors(before)
	} else {
		m.fail(r, c, 0, 0)
	}
}

// identity tells a container's children apart: items by index, and members by where their names stand, which no removal shifts.
func (m *Runner) identity(c *cursor, offset uint32) uint32 {
	if m.Nodes[c.node].Kind&tape.Object != 0 {
		return m.key(c, offset/2).At
	}
	return offset
}

func (m *Runner) evaluate(c *cursor, offset uint32) {
	if m.Charge(program.VisitCost) && m.Take(4) {
		m.evaluated = append(m.evaluated, m.identity(c, offset))
	}
}

func (m *Runner) unevaluated(r *rules.Rule, c *cursor, from int) {
	before, isEvaluated := m.errors, map[uint32]bool{}
	m.Steps -= int64(program.VisitCost * (len(m.evaluated) - from + int(m.length(c))))
	for _, child := range m.evaluated[from:] {
		isEvaluated[child] = true
	}
	for i := uint32(0); i < m.length(c) && !m.stops(before); i++ {
		switch {
		case r.On == tape.Object:
			if !isEvaluated[m.identity(c, 2*i+1)] {
				m.otherMember(r, c, i)
			}
		case isEvaluated[i]:
		case r.Forbids:
			m.fail(r, c, i, 0)
			return
		default:
			m.child(r.Subs[0], c, i, 0)
		}
	}
}
