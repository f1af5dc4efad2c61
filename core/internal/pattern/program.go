package pattern

import (
	"math"

	"github.com/wasmschema/wasmschema/core/internal/pattern/ucd"
)

// Op is what an instruction does.
type Op uint8

// A thread goes on at Next unless the instruction stops it. It carries a counter, which
// is zero outside a counted repeat. Of two threads at one instruction, that with the
// higher counter can do all that the other can, so only it need be kept.
const (
	// OpCharacter reads a member of set Arg.
	OpCharacter Op = iota
	// OpSplit also goes on at Arg.
	OpSplit
	// OpAssert needs the context bit Arg.
	OpAssert
	// OpLook needs the mark of pass Arg>>1 at this place, or none if Arg is odd.
	OpLook
	// OpSetCounter sets the counter to Arg.
	OpSetCounter
	// OpAtMost comes before a round. It leaves the repeat for Arg, and also goes on if
	// it can take one from the counter, which is the rounds still allowed.
	OpAtMost
	// OpAtLeast comes after a round. It adds one to a counter that is below zero, by the
	// rounds still needed, and otherwise also leaves the repeat for Arg.
	OpAtLeast
	// OpMatch ends a pass.
	OpMatch
)

// Instruction is a state of a nondeterministic automaton.
type Instruction struct {
	Op Op
	// Earlier, on an OpCharacter in an unrolled optional round, is how far on the same one is in the
	// round before. A thread there has a round more left, so it can do all that one here can.
	Earlier   uint8
	Arg, Next int32
}

// Pass is one run over the text. The last is the pattern itself; each one before
// it marks the places where a lookaround holds, a lookahead by reading backwards.
type Pass struct {
	Start    int32
	Backward bool
	// Anchored says that a match can begin only where the pass does.
	Anchored bool
}

// program is a tree laid out by Thompson's construction.
type program struct {
	code     []Instruction
	passes   []Pass
	sets     []ucd.Set
	contexts int  // the bits that some assertion asks for
	counters bool // may use a counter, which is so unless within a counted repeat or for a DFA
	// numbers holds the set of a character and the pass of a lookaround, which an
	// unrolled repeat meets many times.
	numbers map[*node]int32
}

func newProgram(tree *node, counters bool) *program {
	p := &program{counters: counters, numbers: map[*node]int32{}}
	p.pass(tree, false)
	return p
}

// measure bounds both the instructions in the program for n and the work of laying them
// out, with every repeat unrolled and with counters. It marks the repeats that are
// to be counted. Of nested ones only one can be, so it takes the one that saves most.
func measure(n *node) (unrolled, counted int) {
	unrolled = 1
	if n.construct == choice {
		unrolled = len(n.subs)
	}
	counted = unrolled
	for _, sub := range n.subs {
		subUnrolled, subCounted := measure(sub)
		unrolled, counted = plus(unrolled, subUnrolled), plus(counted, subCounted)
	}
	if n.construct == lookaround {
		return counted, counted // its pass has counters of its own
	}
	if n.construct != repeat {
		return unrolled, counted
	}
	rounds, withCounter := n.max, Unbounded
	if n.max == Unbounded {
		rounds = max(n.min, 1)
	}
	switch {
	case unrolled > maxCountedBody:
	case n.max == Unbounded && n.min > manyRounds:
		// Rounds that read nothing would be counted one by one at each place.
		if least, _ := n.subs[0].width(); least > 0 {
			withCounter = unrolled + 1
		}
	case n.max != Unbounded && n.max-n.min > 2:
		withCounter = plus(times(counted, n.min), unrolled+1)
	}
	counted = times(counted, rounds)
	n.counted = withCounter < counted
	return times(unrolled, rounds), min(counted, withCounter)
}

func (p *program) add(op Op, arg, next int32) int32 {
	p.code = append(p.code, Instruction{Op: op, Arg: arg, Next: next})
	return int32(len(p.code) - 1)
}

func (p *program) pass(n *node, backward bool) int32 {
	start := p.emit(n, p.add(OpMatch, 0, 0), backward)
	p.passes = append(p.passes, Pass{start, backward, anchored(n, backward)})
	return int32(len(p.passes) - 1)
}

// anchored reports whether every match of n touches the start of the text, or
// when reading backwards its end.
func anchored(n *node, backward bool) bool {
	switch n.construct {
	case assertion:
		return n.index == AtStart && !backward || n.index == AtEnd && backward
	case lookaround:
		return false
	case repeat:
		return n.min > 0 && anchored(n.subs[0], backward)
	default:
		all := n.construct == choice
		for _, sub := range n.subs {
			if anchored(sub, backward) != all {
				return !all
			}
		}
		return all
	}
}

// emit lays out n so that it leads to next, and returns where it begins.
func (p *program) emit(n *node, next int32, backward bool) int32 {
	switch n.construct {
	case character:
		return p.add(OpCharacter, p.number(n), next)
	case assertion:
		p.contexts |= n.index
		return p.add(OpAssert, int32(n.index), next)
	case lookaround:
		return p.add(OpLook, p.number(n), next)
	case repeat:
		return p.repeat(n, next, backward)
	case choice:
		start := p.emit(n.subs[0], next, backward)
		for _, sub := range n.subs[1:] {
			start = p.add(OpSplit, start, p.emit(sub, next, backward))
		}
		return start
	default:
		for i := range n.subs {
			if !backward {
				i = len(n.subs) - 1 - i
			}
			next = p.emit(n.subs[i], next, backward)
		}
		return next
	}
}

// number is the argument of the instruction for a character or a lookaround.
func (p *program) number(n *node) int32 {
	number, ok := p.numbers[n]
	if ok {
		return number
	}
	if n.construct == character {
		number, p.sets = int32(len(p.sets)), append(p.sets, n.set)
	} else {
		counters := p.counters
		p.counters = true
		number = p.pass(n.subs[0], !n.behind) << 1
		p.counters = counters
		if n.negated {
			number++
		}
	}
	p.numbers[n] = number
	return number
}

func (p *program) repeat(n *node, exit int32, backward bool) int32 {
	body, required := n.subs[0], n.min
	var start int32
	switch {
	case p.counters && n.counted && n.max == Unbounded:
		loop := p.add(OpAtLeast, exit, 0)
		return p.add(OpSetCounter, int32(1-n.min), p.countedBody(body, loop, backward))
	case p.counters && n.counted:
		loop := p.add(OpAtMost, exit, 0)
		p.countedBody(body, loop, backward)
		start = p.add(OpSetCounter, int32(n.max-n.min), loop)
	case n.max == Unbounded:
		loop := p.add(OpSplit, exit, 0)
		start = p.emit(body, loop, backward)
		p.code[loop].Next = start
		if required--; required < 0 {
			start = loop
		}
	default:
		start = p.optionalRounds(body, n.max-n.min, exit, backward)
	}
	for range required {
		start = p.emit(body, start, backward)
	}
	return start
}

// optionalRounds unrolls them, from the last to the first.
func (p *program) optionalRounds(body *node, rounds int, exit int32, backward bool) int32 {
	start, laterSize := exit, 0
	for range rounds {
		first := len(p.code)
		start = p.add(OpSplit, exit, p.emit(body, start, backward))
		// Rounds are alike unless one holds the pass of a lookaround.
		size := len(p.code) - first
		for pc := first - size; size == laterSize && size <= math.MaxUint8 && pc < first; pc++ {
			if in := &p.code[pc]; in.Op == OpCharacter && in.Earlier == 0 {
				in.Earlier = uint8(size)
			}
		}
		laterSize = size
	}
	return start
}

// countedBody lays out the body of a counted repeat, from its loop and back to it, and returns where it begins.
func (p *program) countedBody(body *node, loop int32, backward bool) int32 {
	p.counters = false
	start := p.emit(body, loop, backward)
	p.code[loop].Next, p.counters = start, true
	return start
}
