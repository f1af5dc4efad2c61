package pattern

// The limits on one pattern. Work is in the units of Size.
const (
	maxSource     = 256 << 10
	maxNesting    = 200
	maxGroups     = 1<<15 - 1 // and as many references to them
	maxBounds     = 1 << 19   // of the ranges in all its sets
	maxProgram    = 1 << 18
	maxWork       = 8 << 20
	maxDFAProgram = 1 << 14 // so that an instruction's number fits in two bytes
	maxDFACells   = 1<<16 - 1
	maxDFAWork    = 400_000
	// maxCountedBody bounds the work at one place, which may be the square of a counted body's size.
	maxCountedBody = 1 << 12
	// manyRounds is the least count of a repeat up to which it is always unrolled.
	manyRounds = 16
)

func tooLarge() *Error {
	return &Error{
		"is too large or too deeply nested a regular expression",
		"use smaller counts in its repeats, with minLength and maxLength to bound the length, or split it up under allOf or anyOf",
	}
}

// compiler turns a tree into terms, and keeps count of the work.
type compiler struct{ work int }

func (c *compiler) terms(tree *node) (terms []Term, err error) {
	for _, part := range conjuncts(c.simplify(tree)) {
		t, ok := c.term(trim(trim(part.subs[0], false), true))
		if !ok {
			return nil, tooLarge()
		}
		t.Negated = part.negated
		if t.Negated || t.DFA != nil || t.NFA != nil || t.Min > 0 || t.Max < Unbounded {
			terms = append(terms, t)
		}
	}
	return terms, nil
}

func (c *compiler) term(tree *node) (t Term, ok bool) {
	c.work += 512 // the tables that even the smallest automaton has
	looks, wide := false, false
	tree.walk(func(n *node) {
		looks = looks || n.construct == lookaround
		wide = wide || len(n.set) > 0 && n.set[len(n.set)-1] > 128
	})
	if t.Min, t.Max, ok = liftCount(tree); ok {
		t.CountsCodePoints = wide
	} else {
		t.Max = Unbounded
		// Short texts need not be read at all.
		if least, _ := tree.width(); least >= 32 {
			t.Min = least
		}
	}
	unrolled, size := measure(tree)
	if size > maxProgram {
		return t, false
	}
	// A DFA is faster, but one with far more states than the NFA is not worth its size.
	maxStates := 800 + 2*size
	if !looks && unrolled <= min(maxDFAProgram, 4*maxStates) && c.work < maxDFAWork {
		c.work += unrolled
		if t.DFA = c.determinize(newProgram(tree, false), maxStates); t.DFA != nil {
			c.work += 2 * len(t.DFA.Table)
			if t.DFA.acceptsAll() {
				t.DFA = nil
			}
			return t, true
		}
	}
	c.work += 12 * size
	t.NFA = c.nfa(newProgram(tree, true))
	return t, t.NFA != nil
}
