package main

import "slices"

// The opcodes that matter here.
const (
	opUnreachable   = 0x00
	opNop           = 0x01
	opBlock         = 0x02
	opLoop          = 0x03
	opIf            = 0x04
	opElse          = 0x05
	opEnd           = 0x0b
	opBr            = 0x0c
	opBrIf          = 0x0d
	opBrTable       = 0x0e
	opReturn        = 0x0f
	opCall          = 0x10
	opCallIndirect  = 0x11
	opDrop          = 0x1a
	opSelect        = 0x1b
	opLocalGet      = 0x20
	opLocalSet      = 0x21
	opLocalTee      = 0x22
	opGlobalGet     = 0x23
	opGlobalSet     = 0x24
	opLoad32        = 0x28 // the first of the loads
	opLoad64        = 0x29
	opLoadByte      = 0x2d // i32.load8_u
	opLoadWidened   = 0x35 // i64.load32_u
	opStore32       = 0x36 // the first of the stores
	opStore64       = 0x37
	opStore16       = 0x3b
	opStoreByte     = 0x3c // i64.store8
	opStoreNarrowed = 0x3e // i64.store32
	opMemorySize    = 0x3f
	opMemoryGrow    = 0x40
	opConst         = 0x41
	opConst64       = 0x42
	opConstFloat32  = 0x43
	opConstFloat64  = 0x44
	opEqz           = 0x45
	opLess          = 0x48
	opGreater       = 0x4a
	opEqz64         = 0x50
	opEq64          = 0x51
	opAdd           = 0x6a
	opSub           = 0x6b
	opMultiply      = 0x6c
	opShiftRight    = 0x76
	opAdd64         = 0x7c
	opAnd64         = 0x83
	opOr64          = 0x84
	opShiftLeft64   = 0x86
	opShiftRight64  = 0x88
	opWrap          = 0xa7
	opExtend        = 0xad
	opLastNumeric   = 0xc4
	opPrefix        = 0xfc

	noResult  = 0x40
	typeInt32 = 0x7f
)

// Go's registers, as locals and as a global.
const (
	localPC  = 0
	localSP  = 1
	globalSP = 0
)

type instruction struct {
	op byte
	// operand is an index, a label, a constant, or the offset of a load or store.
	operand int
	// verbatim holds the immediates that nothing here reads, and table a br_table's labels.
	verbatim []byte
	table    []int
	// jump is the segment that the instruction stands for a jump to; unwinds marks a br_if out of the function.
	jump    *segment
	unwinds bool
}

func plain(op byte) instruction { return instruction{op: op} }

func with(op byte, operand int) instruction { return instruction{op: op, operand: operand} }

// access is a load or store that is aligned to 1<<alignment bytes.
func access(op, alignment byte, offset int) instruction {
	return instruction{op: op, verbatim: []byte{alignment}, operand: offset}
}

func (in instruction) is(op byte, operand int) bool { return in.op == op && in.operand == operand }

func (in instruction) opens() bool { return opBlock <= in.op && in.op <= opIf }

func (in instruction) accesses() bool { return opLoad32 <= in.op && in.op < opMemorySize }

func (in instruction) hasIndex() bool {
	return in.op == opBr || in.op == opBrIf || in.op == opCall || opLocalGet <= in.op && in.op <= opGlobalSet
}

// anything stands in a pattern for any operand.
const anything = 1 << 62

// startsWith reports whether the code starts with the opcodes and operands of a pattern.
func startsWith(code []instruction, pattern ...instruction) bool {
	return len(code) >= len(pattern) && slices.EqualFunc(code[:len(pattern)], pattern, func(in, want instruction) bool {
		return in.op == want.op && (in.operand == want.operand || want.operand == anything)
	})
}

func endsWith(code []instruction, pattern ...instruction) bool {
	return startsWith(code[max(0, len(code)-len(pattern)):], pattern...)
}

// find is the index at which a pattern first occurs, or -1.
func find(code []instruction, pattern ...instruction) int {
	for i := range code {
		if startsWith(code[i:], pattern...) {
			return i
		}
	}
	return -1
}

// decode reads the instructions that Go's assembler writes; nil if there is another.
func decode(code []byte) (list []instruction) {
	for r := (reader{code}); len(r.rest) > 0; {
		in := plain(r.take(1)[0])
		switch op := in.op; {
		case op == opBrTable:
			for range r.number() + 1 {
				in.table = append(in.table, r.number())
			}
		case in.accesses():
			in.verbatim, in.operand = r.take(1), r.number()
		case in.hasIndex():
			in.operand = r.number()
		case op == opConst, op == opConst64:
			in.operand = r.signed()
		case in.opens():
			if result := r.take(1); result[0] != noResult {
				in.verbatim = result
			}
		case op == opMemorySize, op == opMemoryGrow:
			in.verbatim = r.take(1)
		case op == opCallIndirect:
			in.verbatim = r.take(2)
		case op == opConstFloat32, op == opConstFloat64:
			in.verbatim = r.take(4 << (op - opConstFloat32))
		case op == opPrefix:
			// The saturating conversions, memory.copy and memory.fill.
			length, known := map[byte]int{0: 1, 1: 1, 2: 1, 3: 1, 4: 1, 5: 1, 6: 1, 7: 1, 10: 3, 11: 2}[r.rest[0]]
			if !known {
				return nil
			}
			in.verbatim = r.take(length)
		case op > opLastNumeric:
			return nil
		}
		list = append(list, in)
	}
	return list
}

func encode(out []byte, code ...instruction) []byte {
	for _, in := range code {
		if in.op == opNop {
			continue
		}
		switch out = append(append(out, in.op), in.verbatim...); {
		case in.op == opBrTable:
			out = appendNumber(out, len(in.table)-1)
			for _, label := range in.table {
				out = appendNumber(out, label)
			}
		case in.accesses(), in.hasIndex():
			out = appendNumber(out, in.operand)
		case in.op == opConst, in.op == opConst64:
			out = appendSigned(out, in.operand)
		case in.opens() && in.verbatim == nil:
			out = append(out, noResult)
		}
	}
	return out
}
