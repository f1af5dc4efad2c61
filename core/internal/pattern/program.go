package pattern

import "github.com/wasmschema/wasmschema/core/internal/pattern/ucd"

// Op is what an instruction does.
type Op uint8

// A thread goes on at Next unless the instruction stops it.
const (
	// OpCharacter reads a member of set Arg.
	OpCharacter Op = iota
	// OpCounted reads members of set Arg for as long as its counter lasts, and may
	// go on after each or none. One counter serves all threads: the last to come can
	// do all that the others can.
	OpCounted
	// OpSplit also goes on at Arg.
	OpSplit
	// OpAssert needs the context bit Arg.
	OpAssert
	// OpLook needs the mark of pass Arg>>1 at this place, or none if Arg is odd.
	OpLook
	// OpSetCounter sets the counter of instruction Next to Arg.
	OpSetCounter
	// OpMatch ends a pass.
	OpMatch
)

// Instruction is a state of a nondeterministic automaton.
type Instruction struct {
	Op        Op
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
	counters bool // may use OpCounted
	// numbers holds the set of a character and the pass of a lookaround, which an
	// unrolled repeat meets many times.
	numbers map[*node]int32
}

func newProgram(tree *node, counters bool) *program {
	p := &program{counters: counters, numbers: map[*node]int32{}}
	p.pass(tree, false)
	return p
}

// counts reports whether the optional part of repeat n is worth a counter.
func counts(n *node) bool {
	return n.subs[0].kind == character && n.max != Unbounded && n.max-n.min > 2
}

// programSize bounds both the instructions in the program for n and the work of laying them out.
func programSize(n *node, counters bool) int {
	size := 1
	if n.kind == choice {
		size = len(n.subs)
	}
	for _, sub := range n.subs {
		size = plus(size, programSize(sub, counters))
	}
	switch {
	case n.kind != repeat:
		return size
	case n.max == Unbounded:
		return times(size, max(n.min, 1))
	case counters && counts(n):
		return plus(n.min, 2)
	}
	return times(size, n.max)
}

func (p *program) add(op Op, arg, next int32) int32 {
	p.code = append(p.code, Instruction{op, arg, next})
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
	switch n.kind {
	case assertion:
		return n.index == AtStart && !backward || n.index == AtEnd && backward
	case lookaround:
		return false
	case repeat:
		return n.min > 0 && anchored(n.subs[0], backward)
	default:
		all := n.kind == choice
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
	switch n.kind {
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
	if n.kind == character {
		number, p.sets = int32(len(p.sets)), append(p.sets, n.set)
	} else if number = p.pass(trim(n.subs[0], n.behind), !n.behind) << 1; n.negated {
		number++
	}
	p.numbers[n] = number
	return number
}

func (p *program) repeat(n *node, exit int32, backward bool) int32 {
	body, required, start := n.subs[0], n.min, exit
	switch {
	case n.max == Unbounded:
		loop := p.add(OpSplit, exit, 0)
		start = p.emit(body, loop, backward)
		p.code[loop].Next = start
		if required--; required < 0 {
			start = loop
		}
	case p.counters && counts(n):
		start = p.add(OpSetCounter, int32(n.max-n.min), p.add(OpCounted, p.number(body), exit))
	default:
		for range n.max - n.min {
			start = p.add(OpSplit, exit, p.emit(body, start, backward))
		}
	}
	for range required {
		start = p.emit(body, start, backward)
	}
	return start
}
