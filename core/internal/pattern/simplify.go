package pattern

import "github.com/wasmschema/wasmschema/core/internal/pattern/ucd"

// The rewrites here keep the set of texts in which a pattern without
// backreferences is found, but not what it captures or where the match lies.

// simplify drops groups and needless nesting, in place.
func (c *compiler) simplify(n *node) *node {
	if len(n.subs) == 0 {
		return n
	}
	subs := make([]*node, 0, len(n.subs))
	for _, sub := range n.subs {
		if sub = c.simplify(sub); sub.construct == n.construct && (n.construct == sequence || n.construct == choice) {
			subs = append(subs, sub.subs...)
		} else {
			subs = append(subs, sub)
		}
	}
	n.subs = subs
	switch {
	case n.construct == choice:
		return c.simplifyChoice(n)
	case n.construct == lookaround:
		subs[0] = trim(subs[0], n.behind)
	case n.construct == repeat && (n.max == 0 || subs[0].empty()):
		return &node{}
	case n.construct == capture, n.construct == sequence && len(subs) == 1, n.construct == repeat && n.min == 1 && n.max == 1:
		return subs[0]
	}
	return n
}

// simplifyChoice turns (.|\n) into one set, so that a repeat of it can be counted.
func (c *compiler) simplifyChoice(n *node) *node {
	var sets []ucd.Set
	for _, sub := range n.subs {
		if sub.construct != character || c.work > maxBounds {
			return factor(n, 4)
		}
		sets = append(sets, sub.set)
		c.work += len(sub.set)
	}
	return &node{construct: character, set: ucd.Union(sets...)}
}

// items is n as a list of things in sequence.
func (n *node) items() []*node {
	if n.construct == sequence {
		return n.subs
	}
	return []*node{n}
}

// factor turns ab|ac|d into a(b|c)|d, to the given depth, so that a long list of
// words does not start a thread for each.
func factor(n *node, depth int) *node {
	if len(n.subs) < 8 || depth == 0 {
		return n
	}
	out := &node{construct: choice}
	tails := map[*node]*node{}
	for _, sub := range n.subs {
		items := sub.items()
		if len(items) == 0 || items[0].construct != character {
			out.subs = append(out.subs, sub)
			continue
		}
		tail := tails[items[0]]
		if tail == nil {
			tail = &node{construct: choice}
			tails[items[0]] = tail
			out.subs = append(out.subs, &node{subs: []*node{items[0], tail}})
		}
		tail.subs = append(tail.subs, &node{subs: items[1:]})
	}
	for _, tail := range tails {
		*tail = *factor(tail, depth-1)
	}
	return out
}

// trim drops what is optional at one end of n, where the search may begin or stop
// anywhere: a+b* is found wherever a is.
func trim(n *node, front bool) *node {
	switch n.construct {
	case repeat:
		if n.min == 0 {
			return &node{}
		}
		// Any greatest count says the same here, and a counter can do with none.
		n.max = n.min
		if n.min > manyRounds {
			n.max = Unbounded
		}
	case choice:
		for i, sub := range n.subs {
			n.subs[i] = trim(sub, front)
		}
	case sequence:
		for len(n.subs) > 0 {
			edge, rest := len(n.subs)-1, n.subs[:len(n.subs)-1]
			if front {
				edge, rest = 0, n.subs[1:]
			}
			if n.subs[edge] = trim(n.subs[edge], front); !n.subs[edge].empty() {
				break
			}
			n.subs = rest
		}
	default:
	}
	return n
}

// conjuncts splits ^(?=a)(?!b)c into lookaheads for ^a, not ^b and ^c, each of
// which can be searched for alone.
func conjuncts(n *node) []*node {
	var start *node
	var parts []*node
	rest := n.items()
	for ; len(rest) > 0; rest = rest[1:] {
		if item := rest[0]; item.asserts(AtStart) {
			start = item
		} else if item.construct == lookaround && !item.behind {
			parts = append(parts, item)
		} else {
			break
		}
	}
	if start == nil {
		return []*node{{construct: lookaround, subs: []*node{n}}}
	}
	parts = append(parts, &node{construct: lookaround, subs: []*node{{subs: rest}}})
	for _, part := range parts {
		part.subs[0] = &node{subs: append([]*node{start}, part.subs[0].items()...)}
	}
	return parts
}

// liftCount turns ^ab{1,500}$ into ^ab*$ and returns bounds on the length of the
// text, which say the same when all else in the pattern has a fixed width.
func liftCount(n *node) (least, most int, ok bool) {
	items := n.items()
	if len(items) < 3 || !items[0].asserts(AtStart) || !items[len(items)-1].asserts(AtEnd) {
		return 0, 0, false
	}
	var counted *node
	varies := false
	for _, item := range items {
		switch l, m := item.width(); {
		case l != m && varies:
			return 0, 0, false
		case l != m:
			counted, varies = item, true
		case !varies && item.construct == repeat && l > 256:
			counted = item
		}
	}
	if counted == nil || counted.construct != repeat || counted.min <= 16 && (counted.max <= 16 || counted.max == Unbounded) {
		return 0, 0, false
	}
	if l, m := counted.subs[0].width(); l != m {
		return 0, 0, false
	}
	least, most = n.width()
	counted.min, counted.max = 0, Unbounded
	return least, most, true
}
