package main

import (
	"fmt"
	"slices"
)

// A return address is a function's index in the table, and a place in that function. Go has each caller push it, which is a
// third of the code. But all of a function's calls push it to the same word, just below the frame. So here a function writes
// its index there once, and a call passes only the place, for the callee to write. It goes negated in the one parameter,
// which is otherwise the place to resume at, or 0. So whatever still calls or resumes in Go's way works as it did.

// placeBits is how many of an address's low bits are the place.
const placeBits = 16

var (
	// loadSP starts each function that has the parameter, and follows each call in one.
	loadSP  = []instruction{with(opGlobalGet, globalSP), with(opLocalSet, localSP)}
	storeSP = []instruction{with(opLocalTee, localSP), with(opGlobalSet, globalSP)}
	// startPush makes room for a word on Go's stack, and leaves its address.
	startPush = append(lowerSP(8), with(opLocalGet, localSP))
	push      = append(slices.Clone(startPush), with(opConst64, anything), access(opStore64, 3, 0))

	longCall = append(slices.Clone(push), with(opConst, 0), with(opCall, anything))
	// In a call through a pointer, the callee's address is on wasm's stack before the push.
	toIndex         = []instruction{with(opConst64, placeBits), plain(opShiftRight64), plain(opWrap), with(opLocalSet, localPC)}
	longPointerCall = slices.Concat(push, toIndex, []instruction{with(opConst, 0), with(opLocalGet, localPC), plain(opCallIndirect)})

	// shiftedIndex turns an index into the address of the function's start.
	shiftedIndex = []instruction{plain(opExtend), with(opConst64, placeBits), plain(opShiftLeft64)}

	// pushPlace finishes the push for a caller that passed a place.
	pushPlace = slices.Concat(
		[]instruction{with(opLocalGet, localPC), with(opConst, 0), plain(opLess), plain(opIf)},
		startPush,
		[]instruction{with(opConst, 0), with(opLocalGet, localPC), plain(opSub), access(opStore16, 1, 0)},
		[]instruction{with(opConst, 0), with(opLocalSet, localPC), plain(opEnd)})
	// pushStart stands for pushPlace in the functions that grow the stack. Their caller has no frame yet, and passes its index.
	pushStart = slices.Concat(
		[]instruction{with(opLocalGet, localPC), plain(opIf)},
		startPush, []instruction{with(opLocalGet, localPC)}, shiftedIndex,
		[]instruction{access(opStore64, 3, 0), with(opConst, 0), with(opLocalSet, localPC), plain(opEnd)})
)

func lowerSP(size int) []instruction {
	return append([]instruction{with(opLocalGet, localSP), with(opConst, size), plain(opSub)}, storeSP...)
}

// pushOf is where the call that code ends with pushes its return address, or -1 if it ends with no such call.
func pushOf(code []instruction) int {
	for _, call := range [][]instruction{longCall, longPointerCall} {
		if endsWith(code, call...) {
			return len(code) - len(call)
		}
	}
	return -1
}

func (f *function) isImport() bool { return f.code == nil }

// followsGo reports whether a function has Go's one parameter and its stack pointer. Exports and some assembly do not.
func (f *function) followsGo() bool { return startsWith(f.code, loadSP...) }

// writeIndex writes the function index that an instruction gives below the frame.
func writeIndex(index instruction) []instruction {
	return slices.Concat([]instruction{with(opLocalGet, localSP), with(opConst, 8), plain(opSub), index}, shiftedIndex,
		[]instruction{access(opStore64, 3, 0)})
}

// signFrame has a function that the compiler wrote sign its frame: put its index below it, if any call needs a return address.
func (m *module) signFrame(f *function, index int) error {
	if f.signed = true; !slices.ContainsFunc(f.code, m.needsPlace) {
		return nil
	}
	// The index is named once, for the sake of the download. Nothing reads the parameter again before setting it.
	check := m.stackCheck(f)
	out, rest := append(slices.Clone(f.code[:check.start]), with(opConst, index), with(opLocalSet, localPC)), f.code[check.end:]
	for _, in := range f.code[check.start:check.end] {
		if out = append(out, in); in.op == opCall {
			out = append(out[:len(out)-len(longCall)], with(opLocalGet, localPC), in)
		}
	}
	if frame := lowerSP(f.frameSize); f.frameSize > 0 {
		if !startsWith(rest, frame...) {
			return fmt.Errorf("%s does not make its frame as this tool expects", f.name)
		}
		out, rest = append(out, frame...), rest[len(frame):]
	}
	if slices.ContainsFunc(rest, m.needsPlace) {
		out = append(out, writeIndex(with(opLocalGet, localPC))...)
	}
	for _, in := range rest {
		// A write barrier makes a call of its own from its caller's frame.
		if out = append(out, in); in.op == opCall && writeBarriers.MatchString(m.functions[in.operand].name) {
			out = append(out, writeIndex(with(opConst, index))...)
		}
	}
	f.code = out
	return nil
}

var writeBarriers = inRuntime(`gcWriteBarrier\d`)

// callsGo reports whether an instruction calls a function that has the parameter.
func (m *module) callsGo(in instruction) bool {
	return in.op == opCallIndirect || in.op == opCall && m.functions[in.operand].followsGo()
}

// needsPlace reports whether an instruction is a call during which the runtime may look at the return address.
func (m *module) needsPlace(in instruction) bool {
	return m.callsGo(in) && (in.op == opCallIndirect || !m.functions[in.operand].shallow)
}

// shortenCalls has each call from a signed frame pass its place or the stack pointer, and every function take that.
func shortenCalls(m *module) error {
	for i, f := range m.bodies() {
		if !f.signed && !f.shallow {
			continue
		}
		if m.passParameters(f); pushesReturnAddress(f.code, firstInTable+i) {
			return fmt.Errorf("%s makes a call that this tool does not know", f.name)
		}
	}
	for _, f := range m.bodies() {
		switch {
		case f.shallow:
			f.code = slices.Replace(f.code, 0, len(loadSP), takeSP...)
		case grows.MatchString(f.name):
			f.code = slices.Insert(f.code, len(loadSP), pushStart...)
		case f.followsGo():
			f.code = slices.Insert(f.code, len(loadSP), pushPlace...)
		}
	}
	return nil
}

// pushesReturnAddress reports whether the function with an index still has a call in Go's way. Its place would not have
// been renumbered, and would lead the collector to the wrong pointer map.
func pushesReturnAddress(code []instruction, index int) bool {
	for i := range code {
		if startsWith(code[i:], push...) && code[i+len(startPush)].operand>>placeBits == index {
			return true
		}
	}
	return false
}

// passParameters rewrites a function's calls. After one during which the stack cannot move, it keeps its own stack pointer.
func (m *module) passParameters(f *function) {
	var out []instruction
	for code := f.code; len(code) > 0; code = code[1:] {
		in := code[0]
		out = append(out, in)
		if start := pushOf(out); start >= 0 && m.callsGo(in) {
			parameter := passSP
			if m.needsPlace(in) {
				parameter = []instruction{with(opConst, -(out[start+len(startPush)].operand % (1 << placeBits)))}
			}
			out = slices.Delete(out, start, start+len(push))
			zero := start + slices.IndexFunc(out[start:], func(in instruction) bool { return in.is(opConst, 0) })
			out = slices.Replace(out, zero, zero+1, parameter...)
		}
		if in.op == opCall && (f.shallow || endsWith(out[:len(out)-1], passSP...)) && startsWith(code[1:], loadSP...) {
			code = code[len(loadSP):]
		}
	}
	f.code = out
}
