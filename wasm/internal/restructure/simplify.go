package main

import (
	"math"
	"slices"
)

// Go computes in 64 bits and converts to 32 wherever wasm wants an address or a condition. Most of that cancels out.

// simplify rewrites code an instruction at a time, each time looking at the end of what it has written.
func simplify(code []instruction) (out []instruction) {
	for _, in := range code {
		if in.op == opNop {
			continue
		}
		out = append(out, in)
		for changed := true; changed; {
			out, changed = shortenEnd(out)
		}
	}
	return foldOffsets(out)
}

func shortenEnd(code []instruction) (shorter []instruction, changed bool) {
	back := func(n int) instruction { return code[len(code)-n] }
	replace := func(n int, by ...instruction) ([]instruction, bool) { return append(code[:len(code)-n], by...), true }
	constant, constant64 := with(opConst, anything), with(opConst64, anything)
	switch {
	case endsWith(code, plain(opExtend), plain(opWrap)):
		return replace(2)
	case endsWith(code, constant64, plain(opWrap)):
		return replace(2, with(opConst, int(int32(back(2).operand))))
	case endsWith(code, plain(opExtend), constant64, plain(opAdd64), plain(opWrap)):
		return replace(4, with(opConst, int(int32(back(3).operand))), plain(opAdd))
	case endsWith(code, plain(opExtend), plain(opEqz64)):
		return replace(2, plain(opEqz))
	case endsWith(code, with(opConst64, math.MaxUint32), plain(opAnd64)):
		if code = code[:len(code)-2]; len(code) > 0 && (back(1).op == opLoadWidened || back(1).op == opExtend) {
			return code, true
		}
		return replace(0, plain(opWrap), plain(opExtend))
	case len(code) > 1 && back(1).op == opEqz64 && isNarrowLocal(code[:len(code)-1]):
		// A host can then branch on the comparison that set the local, and need not keep its result.
		return replace(1, plain(opWrap), plain(opEqz))
	case endsWith(code[:max(0, len(code)-1)], plain(opEqz), plain(opEqz)) && slices.Contains([]byte{opIf, opBrIf, opSelect, opEqz}, back(1).op):
		return replace(3, back(1))
	case len(code) > 1 && back(1).op == opEqz && opposites[back(2).op] != 0:
		return replace(2, plain(opposites[back(2).op]))
	case endsWith(code, constant, plain(opAdd), storeSP[0], storeSP[1], with(opLocalGet, localSP), constant, plain(opAdd), storeSP[0], storeSP[1]):
		// A return pops the frame and then the return address.
		return replace(9, with(opConst, back(9).operand+back(4).operand), plain(opAdd), storeSP[0], storeSP[1])
	}
	return code, false
}

// isNarrowLocal reports whether code ends with the value of a local that has just been given 32 bits, on every way there.
func isNarrowLocal(code []instruction) bool {
	last := code[len(code)-1]
	if last.op != opLocalGet && last.op != opLocalTee {
		return false
	}
	for i, in := range slices.Backward(code) {
		if in.opens() || in.op == opElse || in.op == opEnd {
			return false
		}
		if in.is(opLocalSet, last.operand) || in.is(opLocalTee, last.operand) {
			return i > 0 && code[i-1].op == opExtend
		}
	}
	return false
}

// opposites gives for each comparison of integers the one that is true when it is false.
var opposites = func() map[byte]byte {
	table := map[byte]byte{}
	// Each width has eq, ne, and then lt, gt, le and ge, signed and unsigned.
	for _, eq := range []byte{opEqz + 1, opEq64} {
		for _, pair := range [][2]byte{{0, 1}, {2, 8}, {3, 9}, {4, 6}, {5, 7}} {
			table[eq+pair[0]], table[eq+pair[1]] = eq+pair[1], eq+pair[0]
		}
	}
	return table
}()

// foldOffsets moves a distance from the stack pointer into the load or store that uses the sum.
func foldOffsets(code []instruction) []instruction {
	eachAccess(code, func(access, addressEnd int) {
		if endsWith(code[:addressEnd], with(opLocalGet, localSP), with(opConst, anything), plain(opAdd)) {
			if sum := code[addressEnd-2:]; sum[0].operand >= 0 {
				code[access].operand += sum[0].operand
				sum[0], sum[1] = plain(opNop), plain(opNop)
			}
		}
	})
	return slices.DeleteFunc(code, func(in instruction) bool { return in.op == opNop })
}

// eachAccess visits the loads and stores for which it can tell where the code for the address ends.
func eachAccess(code []instruction, visit func(access, addressEnd int)) {
	// ends has, for as many of the values on wasm's stack as are known, where the code for it ends.
	var ends []int
	for i, in := range code {
		takes, gives, known := arity(in)
		if !known || takes > len(ends) {
			ends = ends[:0]
			continue
		}
		if in.accesses() {
			visit(i, ends[len(ends)-takes])
		}
		if ends = ends[:len(ends)-takes]; gives {
			ends = append(ends, i+1)
		}
	}
}

// arity tells how many values an instruction takes and whether it gives one, for those that do nothing but compute.
func arity(in instruction) (takes int, gives, known bool) {
	within := func(first, last byte) bool { return first <= in.op && in.op <= last }
	switch {
	case in.op == opLocalGet, in.op == opGlobalGet, within(opConst, opConstFloat64):
		return 0, true, true
	case in.op == opLocalSet, in.op == opGlobalSet, in.op == opDrop:
		return 1, false, true
	case in.op == opSelect:
		return 3, true, true
	case in.accesses() && in.op >= opStore32:
		return 2, false, true
	// The ranges are the counts of bits, the functions of one float, and the conversions.
	case in.accesses(), in.op == opLocalTee, in.op == opEqz, in.op == opEqz64,
		within(0x67, 0x69), within(0x79, 0x7b), within(0x8b, 0x91), within(0x99, 0x9f), within(opWrap, opLastNumeric):
		return 1, true, true
	}
	return 2, true, within(opEqz, opLastNumeric)
}
