package main

import "slices"

type function struct {
	name string
	// signature is the index of its type, and index its own in the module that is written.
	signature, index int
	locals           []byte
	code             []instruction
	// hot marks a function that is worth twice its size, and dead one that can never run.
	hot, dead bool
	// unwinds marks one that can unwind wasm's stack (unwinding.go), and signed one that writes its index below its frame (calls.go).
	unwinds, signed bool
	// shallow marks one during which the stack can neither move nor be scanned (shallow.go).
	shallow bool
	// pointedAt marks one whose address is in the code or the data.
	pointedAt bool
	frameSize int
	// stackMaps holds the index of the pointer map for each of its places after 0; nil if its places are still Go's.
	stackMaps []int
}

var noLocals = []byte{0}

// segment is the code between two of Go's resume points.
type segment struct {
	code []instruction
	// next is the segment that this one runs into, if it can.
	next *segment
	// resumed marks a segment that the runtime may enter, after a call that unwound the stack.
	resumed bool
}

// graph is the code of a function of the shape
//
//	prologue block? loop? block… local.get br_table end (segment end)… unreachable (end i32.const)? end
//
// Unwinding leaves the first block, and jumps go back to the loop.
type graph struct {
	prologue []instruction
	segments []*segment
	// table gives the segment of each program counter.
	table []*segment
	loops bool
}

// parse returns nil for code to leave in its order: that without resume points, that of
// another shape, or that which defers, which recover enters at a place of its own.
func parse(code []instruction, deferreturn int) *graph {
	start := slices.IndexFunc(code, instruction.opens)
	if start < 0 {
		return nil
	}
	g := &graph{prologue: code[:start:start]}
	for code = code[start:]; code[0].op == opBlock || code[0].op == opLoop; code = code[1:] {
		g.loops = g.loops || code[0].op == opLoop
	}
	if !startsWith(code, with(opLocalGet, localPC), plain(opBrTable), plain(opEnd)) {
		return nil
	}
	for _, index := range code[1].table {
		for len(g.segments) <= index {
			g.segments = append(g.segments, &segment{})
		}
		g.table = append(g.table, g.segments[index])
	}
	code = code[3:]
	for i := range g.segments {
		if code = g.parseSegment(i, code, deferreturn); code == nil {
			return nil
		}
	}
	g.segments[0].resumed = true
	return g
}

// parseSegment reads segment i and returns what follows it, or nil.
func (g *graph) parseSegment(i int, code []instruction, deferreturn int) []instruction {
	s, depth := g.segments[i], 0
	for ; code[0].op != opEnd || depth > 0; code = code[1:] {
		in, toLoop := code[0], depth+len(g.segments)-1-i
		toExit := toLoop
		if g.loops {
			toExit++
		}
		switch {
		case in.opens():
			depth++
		case in.op == opEnd:
			depth--
		case g.loops && startsWith(code, with(opConst, anything), with(opLocalSet, localPC), with(opBr, toLoop)):
			in, code = instruction{op: opBr, jump: g.table[in.operand]}, code[2:]
		case in.is(opBrIf, toExit):
			in.unwinds = true
		case in.op == opBrTable, in.is(opCall, deferreturn), (in.op == opBr || in.op == opBrIf) && in.operand >= depth:
			return nil
		}
		s.code = append(s.code, in)
	}
	last := plain(opNop)
	if len(s.code) > 0 {
		last = s.code[len(s.code)-1]
	}
	switch {
	case last.jump != nil:
		s.code, s.next = s.code[:len(s.code)-1], last.jump
	case last.op == opReturn, last.op == opUnreachable:
	case i+1 == len(g.segments):
		s.code = append(s.code, plain(opUnreachable))
	default:
		s.next = g.segments[i+1]
		s.next.resumed = last.unwinds
	}
	return code[1:]
}

func (s *segment) successors() (list []*segment) {
	for _, in := range s.code {
		if in.jump != nil {
			list = append(list, in.jump)
		}
	}
	if s.next != nil {
		list = append(list, s.next)
	}
	return list
}
