package main

import (
	"fmt"
	"slices"
)

// Go keeps 800 bytes free below each frame whose function has checked the stack. A function is shallow if it, with all
// that it calls, fits in half of that and never allocates. It then needs no check of its own. So the stack cannot move or
// be scanned while it runs, and it needs no return address either. Its caller passes the stack pointer as the
// parameter, and keeps its own copy.

const (
	freeStack    = 800
	shallowStack = freeStack / 2
)

var (
	// passSP halves the stack pointer, so that it is above 0 in a memory of any size.
	passSP = []instruction{with(opLocalGet, localSP), with(opConst, 1), plain(opShiftRight)}
	// takeSP starts a shallow function, with its stack pointer where it would be after the push of a return address. A call
	// through a pointer still passes a place. Assembly passes 0, and has pushed.
	takeSP = []instruction{
		with(opLocalGet, localPC), with(opConst, 0), plain(opGreater), {op: opIf, verbatim: []byte{typeInt32}},
		with(opLocalGet, localPC), with(opLocalGet, localPC), plain(opAdd),
		plain(opElse),
		with(opGlobalGet, globalSP), with(opLocalGet, localPC), plain(opEqz), with(opConst, 8), plain(opMultiply), plain(opAdd),
		plain(opEnd),
		with(opConst, 8), plain(opSub), with(opLocalSet, localSP), with(opConst, 0), with(opLocalSet, localPC),
	}
)

// stackCheck is where a function's code checks the stack and has it grown. It is empty if there is no check.
func (m *module) stackCheck(f *function) extent {
	start := f.entry()
	for i, in := range f.code {
		if in.op == opCall && grows.MatchString(m.functions[in.operand].name) && !grows.MatchString(f.name) {
			return extent{start, i + blockLength(f.code[i:]) + 1}
		}
	}
	return extent{start, start}
}

// entry is where a function's own work starts, after its dispatch on the place.
func (f *function) entry() int {
	if table := slices.IndexFunc(f.code, func(in instruction) bool { return in.op == opBrTable }); table >= 0 {
		return table + 2
	}
	if f.followsGo() {
		return len(loadSP)
	}
	return 0
}

// depths holds for each function the most stack that it takes with its callees, or tooDeep if that cannot be told.
type depths map[*function]int

const tooDeep = 2 * freeStack

// findShallow marks the shallow functions, and takes their checks away.
func findShallow(m *module) error {
	known := depths{}
	for _, f := range m.bodies() {
		f.shallow = f.followsGo() && known.of(m, f) <= shallowStack
	}
	for _, f := range m.bodies() {
		if !known.leavesRoom(m, f, freeStack) {
			return fmt.Errorf("%s leaves too little stack for a shallow function", f.name)
		}
	}
	for _, f := range m.bodies() {
		if check := m.stackCheck(f); f.shallow {
			f.code = slices.Delete(f.code, check.start, check.end)
		}
	}
	return nil
}

// of leaves out the call that grows the stack, which a shallow function loses.
func (known depths) of(m *module, f *function) int {
	if depth, found := known[f]; found {
		return depth
	}
	// This is also what a function that calls itself finds.
	known[f] = tooDeep
	if f.isImport() || f.dead || f.unwinds || f.readsReturnAddress() {
		return tooDeep
	}
	deepest, code := 0, f.code[m.stackCheck(f).end:]
	for i, in := range code {
		if in.op == opCallIndirect || m.callsGo(in) && !endsWith(code[:i+1], longCall...) {
			return tooDeep
		}
		if in.op == opCall {
			deepest = max(deepest, known.of(m, m.functions[in.operand]))
		}
	}
	known[f] = 8 + f.frameSize + deepest
	return known[f]
}

// readsReturnAddress is true of the runtime's functions that ask who called them.
func (f *function) readsReturnAddress() bool {
	return find(simplify(f.code), with(opLocalGet, localSP), with(opLoad64, f.frameSize)) >= 0
}

// leavesRoom reports whether the functions that Go itself leaves unchecked, from f down, leave enough of the free
// stack for the shallow ones that they call. systemstack calls its function on a stack that never grows.
func (known depths) leavesRoom(m *module, f *function, free int) bool {
	if f.shallow {
		return known[f] <= free
	}
	if check := m.stackCheck(f); f.dead || check.end > check.start || f.name == "runtime.systemstack" || grows.MatchString(f.name) {
		return true
	}
	free -= 8 + f.frameSize
	return !slices.ContainsFunc(f.code, func(in instruction) bool {
		return in.op == opCallIndirect && free < shallowStack || in.op == opCall && !known.leavesRoom(m, m.functions[in.operand], free)
	})
}
