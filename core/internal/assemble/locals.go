package assemble

import (
	"cmp"
	"slices"
)

// Variables whose lives do not overlap share a local, and the busiest locals come first. That keeps
// stack frames small, and makes like code in different places the same bytes, which compress.

// A life is the range of instructions over which a variable's value may be needed.
type life struct {
	first, last int
	uses        int
	// home is the construct that holds the first use.
	home *construct
}

// A construct is the range of a block, a loop or one side of an if.
type construct struct {
	first, last int
	loops       bool
	outer       *construct
}

func (c *construct) repeats() bool { return c != nil && (c.loops || c.outer.repeats()) }

// lives finds each variable's life. That of a parameter, or of a variable which may be read
// before it is set, starts before the code.
func lives(code []instruction, params, count int) []life {
	all, lastIn := make([]life, count), make([]*construct, count)
	open := &construct{first: -1, last: len(code)}
	whole := open
	for at, in := range code {
		switch op := in.op(); {
		case block <= op && op <= ifThen:
			open = &construct{first: at, loops: op == loop, outer: open}
		case op == otherwise:
			open.last = at
			open = &construct{first: at, outer: open.outer}
		case op == end:
			open.last, open = at, open.outer
		case in.usesLocal():
			l := &all[in.index()]
			if l.uses == 0 {
				l.first, l.home = at, open
			}
			if l.uses == 0 && op == localGet || l.home != whole && l.home.last != 0 {
				l.first, l.home = -1, whole
			}
			l.last, l.uses, lastIn[in.index()] = at, l.uses+1, open
		}
	}
	for i := range all {
		l := &all[i]
		if i < params {
			l.first = -1
		}
		// A loop that began after the variable was set may need it again.
		for c := lastIn[i]; c != nil && c.first > l.first; c = c.outer {
			if c.loops {
				l.last = c.last
			}
		}
	}
	return all
}

// A slot is one local of the finished function.
type slot struct {
	kind        Type
	busyUntil   int
	uses, index int
}

// shareLocals rewrites code to use few locals, and returns it with their types. Kinds has the type of each variable, parameters first.
func shareLocals(code []instruction, params int, kinds []Type) (shared []instruction, locals []Type) {
	all := lives(code, params, len(kinds))
	var order []int
	for variable, l := range all {
		if variable < params || l.uses > 1 || l.uses == 1 && l.first < 0 {
			order = append(order, variable)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return all[a].first - all[b].first })
	var slots []*slot
	slotOf := make([]*slot, len(kinds))
	for _, variable := range order {
		l := all[variable]
		free := slices.IndexFunc(slots, func(s *slot) bool { return s.kind == kinds[variable] && s.busyUntil < l.first })
		if free < 0 {
			free, slots = len(slots), append(slots, &slot{kind: kinds[variable]})
			// A new local is zero, the first time round.
			if l.first > 0 && code[l.first-1] == zero32 && code[l.first].op() == localSet && !l.home.repeats() {
				code[l.first-1], code[l.first] = "", ""
			}
		}
		slotOf[variable] = slots[free]
		slots[free].busyUntil, slots[free].uses = l.last, slots[free].uses+l.uses
	}
	slices.SortStableFunc(slots[params:], func(a, b *slot) int { return cmp.Or(int(b.kind)-int(a.kind), b.uses-a.uses) })
	for i, s := range slots {
		s.index = i
		if i >= params {
			locals = append(locals, s.kind)
		}
	}
	shared = code[:0]
	for _, in := range code {
		switch {
		case in == "":
		case !in.usesLocal():
			shared = append(shared, in)
		case slotOf[in.index()] != nil:
			shared = append(shared, indexed(in.op(), slotOf[in.index()].index))
		case in.op() == localSet:
			shared = append(shared, instruction(rune(drop)))
		}
	}
	return shared, locals
}
