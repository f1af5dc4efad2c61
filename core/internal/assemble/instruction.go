package assemble

import "iter"

// The opcodes that finished code is searched for.
const (
	block        = 0x02
	loop         = 0x03
	ifThen       = 0x04
	otherwise    = 0x05
	end          = 0x0b
	branch       = 0x0c
	branchIf     = 0x0d
	branchTable  = 0x0e
	call         = 0x10
	callIndirect = 0x11
	drop         = 0x1a
	localGet     = 0x20
	localSet     = 0x21
	localTee     = 0x22
	globalSet    = 0x24
	firstAccess  = 0x28
	lastLoad     = 0x35
	lastAccess   = 0x3e
	constant32   = 0x41
	constant64   = 0x42
	isZero       = 0x45
	bulkPrefix   = 0xfc
	vectorPrefix = 0xfd
)

// What follows the two prefixes.
const (
	bulkCopy    = 0x0a
	vectorStore = 0x0b
)

// An instruction is its bytes, as this package writes them.
type instruction string

func indexed(op byte, index int) instruction {
	return instruction(string([]byte{op}) + unsigned(index))
}

func (in instruction) op() byte { return in[0] }

// index is the first immediate: a label, a function or a variable.
func (in instruction) index() int {
	n, _ := readUnsigned(string(in), 1)
	return n
}

func (in instruction) usesLocal() bool { return localGet <= in.op() && in.op() <= localTee }

func (in instruction) isLoad() bool { return firstAccess <= in.op() && in.op() <= lastLoad }

// offset is that of a load. It follows the alignment, which takes one byte.
func (in instruction) offset() int {
	n, _ := readUnsigned(string(in), 2)
	return n
}

// constant is the value of a constant of either size.
func (in instruction) constant() (n int64) {
	if in[len(in)-1]&signBit != 0 {
		n = -1
	}
	for at := len(in) - 1; at > 0; at-- {
		n = n<<7 | int64(in[at]&0x7f)
	}
	return n
}

func readUnsigned(code string, at int) (n, next int) {
	for shift := 0; ; shift += 7 {
		n |= int(code[at]&0x7f) << shift
		if at++; code[at-1] < 0x80 {
			return n, at
		}
	}
}

// instructions yields each instruction of code in turn.
func instructions(code string) iter.Seq[instruction] {
	return func(yield func(instruction) bool) {
		for code != "" {
			in := firstInstruction(code)
			code = code[len(in):]
			if !yield(in) {
				return
			}
		}
	}
}

// firstInstruction is the one that code starts with.
func firstInstruction(code string) instruction {
	size, immediates := 1, 0
	switch op := code[0]; {
	case op == branchTable:
		immediates, size = readUnsigned(code, 1)
		immediates++
	case op == callIndirect, firstAccess <= op && op <= lastAccess:
		immediates = 2
	case block <= op && op <= ifThen, op == branch, op == branchIf, op == call, localGet <= op && op <= globalSet,
		lastAccess < op && op <= constant64:
		immediates = 1
	case op == bulkPrefix && code[1] == bulkCopy, op == vectorPrefix && code[1] <= vectorStore:
		immediates = 3
	case op == bulkPrefix:
		immediates = 2
	case op == vectorPrefix:
		immediates = 1
	}
	for range immediates {
		_, size = readUnsigned(code, size)
	}
	return instruction(code[:size])
}
