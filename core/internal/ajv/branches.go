package ajv

import (
	"math/bits"

	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// choosing is the state of passing over branches, which rules/sieve.go explains. The errors
// of such a branch are not known, and are missed if the whole union then fails.
type choosing struct {
	// siftBelow is the steps that are left when unions begin to be sifted. They are from the start, unless
	// the interpreter can pass them or the run cannot be repeated. Conditions always are, as their errors never count.
	siftBelow int64
	// failedAt has the start in the input of each value at which a sifted union has failed, and lacksErrors says that it has grown.
	failedAt    map[uint32]bool
	lacksErrors bool
}

// chooser goes through a rule's branches. failing are those of a sieve's reasons that hold for one state of the data.
type chooser struct {
	branches       []rules.Branch
	sieve          *rules.Sieve
	failing, state uint64
}

// sieveCost pays for going past a sieve's branches, of which there may be 64.
const sieveCost = 4

// next is the first branch from i on that must be tried.
func (m *Runner) next(ch *chooser, c *cursor, i int) int {
	for ; i < len(ch.branches) && m.Steps >= 0; i++ {
		b := &ch.branches[i]
		if ch.sieve != b.Sieve || ch.state != m.state {
			m.Steps -= sieveCost
			failing, changing := m.sift(b.Sieve, c.node)
			ch.sieve, ch.failing, ch.state = b.Sieve, failing&^changing, m.state
		}
		if ch.failing&b.Reasons == 0 && (m.Nodes[c.node].Kind&b.Refuses == 0 || m.isForeign(c.node)) {
			break
		}
	}
	return i
}

// sift gives the reasons that hold for a value, and those that come after a possible change to it.
func (m *Runner) sift(s *rules.Sieve, n uint32) (failing, changing uint64) {
	node := m.Nodes[n]
	if s == nil || s.Used == 0 || !m.Charge(1) {
		return 0, 0
	}
	if m.isForeign(n) {
		return 0, s.Used
	}
	changing = s.Changes[bits.TrailingZeros32(uint32(node.Kind))]
	switch {
	case node.Kind&program.Switchable != 0 && s.Listed != 0:
		m.Steps -= int64(node.Len >> 5)
		failing = s.Listed &^ s.Constants[string(m.Bytes(&node))]
	case node.Kind&tape.Array != 0:
		for i := uint32(0); s.Items != nil && s.Items.Used != 0 && i < node.Len; i++ {
			_, within := m.sift(s.Items, node.At+i)
			changing |= within
		}
	case node.Kind&tape.Object != 0:
		stamp := m.stamp()
		for k := node.At; k < node.At+2*node.Len && m.Charge(1+int(m.Nodes[k].Len>>5)); k += 2 {
			member := s.Members[string(m.Bytes(&m.Nodes[k]))]
			if member == nil {
				changing |= s.Others
				continue
			}
			if member.Seen, changing = stamp, changing|s.Others&^member.Declared; member.Filled != 0 && m.lacks(k+1) {
				changing |= member.Filled
			}
			if !m.isUndefined(k + 1) {
				holds, within := m.sift(member, k+1)
				failing, changing = failing|holds, changing|within
			}
		}
		m.Steps -= int64(len(s.Expected) >> 3)
		for _, member := range s.Expected {
			if member.Seen != stamp {
				failing, changing = failing|member.Required, changing|member.Filled
			}
		}
	}
	return failing, changing
}

func (m *Runner) allOf(r *rules.Rule, c *cursor) {
	before, ch := m.errors, chooser{branches: r.Branches}
	for i := m.next(&ch, c, 0); i < len(r.Subs) && !m.stops(before); i = m.next(&ch, c, i+1) {
		m.Steps--
		m.visit(r.Subs[i], c)
	}
}

// condition runs a chain of conditions up to the first whose test passes. If its branch fails, so does each `else` around that.
func (m *Runner) condition(r *rules.Rule, c *cursor) {
	const then, otherwise = 1, 2
	ch, branch := chooser{branches: r.Branches}, uint32(then)
	i := m.next(&ch, c, 0)
	for i < len(r.Chain) && !m.test(r.Chain[i].Subs[0], c) {
		i = m.next(&ch, c, i+1)
	}
	if i == len(r.Chain) {
		i, branch = i-1, otherwise
	}
	if s := r.Chain[i].Subs[branch]; s != nil && !m.visit(s, c) {
		for ; i >= 0; i, branch = i-1, otherwise {
			m.conclude(r.Chain[i], c, branch, 0)
		}
	}
}

// union runs anyOf, oneOf or a macro. Its error names the branches that passed, counting from 1.
func (m *Runner) union(r *rules.Rule, c *cursor) {
	before, start := m.errors, uint32(0)
	var ch chooser
	if r.Branches != nil && m.Steps <= m.siftBelow {
		start, _ = m.Span(c.slot)
		if start = min(start, uint32(len(m.Input))); m.set.Asks || m.failedAt == nil || !m.failedAt[start] {
			ch.branches = r.Branches
		}
	}
	var first, second uint32
	for i := m.next(&ch, c, 0); i < len(r.Subs) && second == 0 && m.Steps >= 0; i = m.next(&ch, c, i+1) {
		switch {
		case !m.try(r.Subs[i], c):
		case first == 0 && r.Op == rules.OpAnyOf && !c.tracks:
			m.dropErrors(before)
			return
		case first == 0:
			first = uint32(i + 1)
		case r.Op == rules.OpOneOf:
			second = uint32(i + 1)
		}
	}
	if first != 0 && second == 0 {
		m.dropErrors(before)
		return
	}
	if m.conclude(r, c, first, second); ch.branches != nil && m.Charge(program.VisitCost) && m.Take(eventBytes) {
		if m.failedAt == nil {
			m.failedAt = map[uint32]bool{}
		}
		m.failedAt[start], m.lacksErrors = true, true
	}
}

func (m *Runner) tagged(r *rules.Rule, c *cursor) {
	if tag := m.member(c, r.When); tag != 0 && m.Nodes[tag].Kind&tape.String != 0 && m.Charge(1+int(m.Nodes[tag].Len>>5)) {
		if branch := r.Tagged[string(m.Bytes(&m.Nodes[tag]))]; branch != nil {
			m.visit(branch, c)
			return
		}
	}
	m.fail(r, c, 0, 0)
}
