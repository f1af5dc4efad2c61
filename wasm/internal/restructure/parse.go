package main

// The opcodes that matter here.
const (
	opUnreachable = 0x00
	opBlock       = 0x02
	opLoop        = 0x03
	opIf          = 0x04
	opEnd         = 0x0b
	opBr          = 0x0c
	opBrIf        = 0x0d
	opBrTable     = 0x0e
	opReturn      = 0x0f
	opCall        = 0x10
	opLocalGet    = 0x20
	opLocalSet    = 0x21
	opConst       = 0x41
	opSub         = 0x6b
	noResult      = 0x40
)

type instruction struct {
	op    byte
	bytes []byte
	// operand is the first immediate, and table a br_table's labels.
	operand int
	table   []int
	// jump is the segment that the instruction stands for a jump to; unwinds marks a br_if out of the function.
	jump    *segment
	unwinds bool
}

// decode reads the instructions that Go's assembler writes; nil if there is another.
func decode(code []byte) (list []instruction) {
	for r := (reader{code}); len(r.rest) > 0; {
		start := r.rest
		in := instruction{op: r.take(1)[0]}
		switch op := in.op; {
		case op == opBrTable:
			for range r.number() + 1 {
				in.table = append(in.table, r.number())
			}
		case op == 0x11, 0x28 <= op && op <= 0x3e: // call_indirect, loads and stores
			r.number()
			r.number()
		case opBlock <= op && op <= opIf, op == opBr, op == opBrIf, op == opCall, 0x20 <= op && op <= 0x24, 0x3f <= op && op <= 0x42:
			in.operand = r.number()
		case op == 0x43, op == 0x44: // f32.const, f64.const
			r.take(4 << (op - 0x43))
		case op == 0xfc:
			if sub := r.number(); sub == 10 || sub == 11 { // memory.copy, memory.fill
				r.take(12 - sub)
			} else if sub > 7 {
				return nil
			}
		case op > 0xc4:
			return nil
		}
		in.bytes = start[:len(start)-len(r.rest)]
		list = append(list, in)
	}
	return list
}

// segment is the code between two of Go's resume points.
type segment struct {
	code []instruction
	// pc is a program counter that leads here.
	pc int
	// next is the segment that this one runs into, if it can.
	next *segment
	// resumed marks a segment that the runtime may enter, after a call that unwound the stack.
	resumed bool
}

// function is a body of the shape
//
//	prologue block? loop block… local.get br_table end (segment end)… unreachable (end i32.const)? end
type function struct {
	prologue, epilogue []byte
	segments           []*segment
	// table gives the segment of each program counter.
	table []*segment
}

// parse returns nil for a function to leave alone: one without jumps, one of
// another shape, or one that defers, which recover enters at a place of its own.
func parse(body []byte, deferreturn int) *function {
	r := reader{body}
	for range r.number() {
		r.number()
		r.take(1)
	}
	list := decode(r.rest)
	f := &function{prologue: append([]byte(nil), body[:len(body)-len(r.rest)]...)}
	for ; len(list) > 0 && list[0].op != opLoop; list = list[1:] {
		if list[0].op == opIf {
			return nil
		}
		f.prologue = append(f.prologue, list[0].bytes...)
	}
	for len(list) > 1 && list[1].op == opBlock {
		f.segments, list = append(f.segments, &segment{}), list[1:]
	}
	if len(f.segments) == 0 || list[1].op != opLocalGet || list[1].operand != 0 || list[2].op != opBrTable || list[3].op != opEnd {
		return nil
	}
	for pc, index := range list[2].table {
		f.table, f.segments[index].pc = append(f.table, f.segments[index]), pc
	}
	list = list[4:]
	for i := range f.segments {
		if list = f.parseSegment(i, list, deferreturn); list == nil {
			return nil
		}
	}
	for _, in := range list {
		f.epilogue = append(f.epilogue, in.bytes...)
	}
	f.segments[0].resumed = true
	return f
}

// parseSegment reads segment i and returns what follows it, or nil.
func (f *function) parseSegment(i int, list []instruction, deferreturn int) []instruction {
	s, depth := f.segments[i], 0
	for ; list[0].op != opEnd || depth > 0; list = list[1:] {
		in, toLoop := list[0], depth+len(f.segments)-1-i
		switch {
		case opBlock <= in.op && in.op <= opIf:
			depth++
		case in.op == opEnd:
			depth--
		case in.op == opConst && list[1].op == opLocalSet && list[1].operand == 0 && list[2].op == opBr && list[2].operand == toLoop:
			in, list = instruction{op: opBr, jump: f.table[in.operand]}, list[2:]
		case in.op == opBrIf && in.operand == toLoop+1:
			in.unwinds = true
		case in.op == opBrTable, in.op == opCall && in.operand == deferreturn, (in.op == opBr || in.op == opBrIf) && in.operand >= depth:
			return nil
		}
		s.code = append(s.code, in)
	}
	var last instruction
	if last.op = opEnd; len(s.code) > 0 {
		last = s.code[len(s.code)-1]
	}
	if i+1 == len(f.segments) {
		s.code = append(s.code, instruction{op: opUnreachable, bytes: []byte{opUnreachable}})
	} else if last.op != opBr && last.op != opReturn && last.op != opUnreachable {
		s.next = f.segments[i+1]
		s.next.resumed = last.unwinds
	}
	return list[1:]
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
