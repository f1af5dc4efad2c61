package pattern

// An atomic group matches only in the first way that a backtracking matcher would find.
// That is the way which, at every fork, takes the first option from which the rest of
// the group can match. Negative lookaheads can say so, and then the automata need
// know nothing of order: (?>a|ab) becomes (?:a|(?!a)ab), and x*+ becomes x*(?!x).

// atomic rewrites the group, or the possessive repeat, whose mark began at start.
func (p *parser) atomic(start int, n *node) *node {
	if p.flags&upperU != 0 {
		p.needPlainFlags(start)
	}
	c := committer{parser: p, unsettled: p.behind}
	out := sequenceOf(c.commit(n, nil))
	out.committed = true
	if c.unsettled {
		p.refuse(start, "which cannot be matched in a lookbehind, with a backreference, or with a repeat of what may be empty", "write a plain group or repeat")
	}
	return out
}

type committer struct {
	*parser
	depth int
	// unsettled says that the group has a part whose first way cannot be told.
	unsettled bool
}

// commit returns a copy of n that matches only in the first way after which rest can.
// A nil rest is one that always matches.
func (c *committer) commit(n, rest *node) *node {
	c.depth++
	defer func() { c.depth-- }()
	c.limit(c.depth <= maxNesting)
	if c.err != nil {
		return &node{}
	}
	out := &node{construct: n.construct, index: n.index}
	switch {
	case n.committed || n.construct == lookaround || len(n.subs) == 0:
		n.walk(func(n *node) { c.unsettled = c.unsettled || n.construct == backreference })
		return c.clone(n, true)
	case n.construct == repeat:
		return c.commitRepeat(n, rest)
	case n.construct == choice:
		for i, sub := range n.subs {
			way := c.commit(sub, rest)
			if i > 0 {
				way = sequenceOf(c.unless(choiceOf(n.subs[:i]...), rest), way)
			}
			out.subs = append(out.subs, way)
		}
	default:
		for i, sub := range n.subs {
			out.subs = append(out.subs, c.commit(sub, before(rest, n.subs[i+1:]...)))
		}
	}
	return out
}

func (c *committer) commitRepeat(n, rest *node) *node {
	body := n.subs[0]
	rounds := func(least, most int) *node {
		r := repeatOf(body, least, most)
		r.lazy = n.lazy
		return r
	}
	if least, _ := body.width(); least == 0 && n.max > 1 {
		c.unsettled = true
	}
	switch {
	case c.unsettled:
		return &node{}
	case n.max == 0 || n.lazy && n.min == 0 && rest == nil:
		return repeatOf(c.clone(body, true), 0, 0) // its groups may still be referred to
	case body.construct == character && n.min == n.max:
		return rounds(n.min, n.max)
	case body.construct == character && rest == nil && !n.lazy && n.max != Unbounded:
		return choiceOf(rounds(n.max, n.max), sequenceOf(rounds(n.min, n.max-1), c.unless(body, nil)))
	case body.construct == character && n.min > 0:
		return sequenceOf(rounds(n.min, n.min), c.commit(rounds(0, fewer(n.max, n.min)), rest))
	case n.min > 0:
		return c.commit(sequenceOf(body, rounds(n.min-1, fewer(n.max, 1))), rest)
	case n.max != Unbounded && n.lazy:
		return c.commit(choiceOf(&node{}, sequenceOf(body, rounds(0, n.max-1))), rest)
	case n.max != Unbounded:
		return c.commit(choiceOf(sequenceOf(body, rounds(0, n.max-1)), &node{}), rest)
	}
	if n.lazy {
		return repeatOf(sequenceOf(c.unless(rest, nil), c.commit(body, before(rest, n))), 0, Unbounded)
	}
	if rest != nil {
		rest = before(rest, n)
	}
	return sequenceOf(repeatOf(c.commit(body, rest), 0, Unbounded), c.unless(body, rest))
}

// fewer is a repeat's greatest count after some rounds.
func fewer(most, rounds int) int {
	if most == Unbounded {
		return most
	}
	return most - rounds
}

// before is the parts and then rest, which may be nil.
func before(rest *node, parts ...*node) *node {
	switch {
	case len(parts) == 0:
		return rest
	case rest == nil:
		return sequenceOf(parts...)
	}
	return sequenceOf(sequenceOf(parts...), rest)
}

// unless is a negative lookahead for n and then rest.
func (c *committer) unless(n, rest *node) *node {
	return &node{construct: lookaround, negated: true, subs: []*node{c.clone(before(rest, n), false)}}
}

// clone copies a tree, with or without its captures, since simplifying changes trees in place.
func (p *parser) clone(n *node, captures bool) *node {
	p.spend(4)
	if n.construct == character {
		return n
	}
	out := *n
	out.subs = nil
	if p.err != nil {
		return &node{}
	}
	if n.construct == capture && !captures {
		out.construct = sequence
	}
	for _, sub := range n.subs {
		out.subs = append(out.subs, p.clone(sub, captures))
	}
	return &out
}
