package main

import "slices"

// firstInTable is the table index of the first function with a body.
const firstInTable = 0x1000

// dropUnused takes out the functions, the types and those of the constants that nothing leads to any more. Code leads to
// types, and types to their methods, so the code is pruned again once it is known which types are left.
func (s *symbols) dropUnused(m *module, constants []constant) error {
	types, err := s.findTypes()
	if err != nil {
		return err
	}
	prune(m, s.pointers(), types.methods())
	types.dropUnused(m, s)
	clearUnused(m, append(constants, types.comparisons()...), s.pointers())
	prune(m, s.pointers(), types.methods())
	return nil
}

// prune empties the functions that no export, address or method leads to. Each keeps its place, since addresses are indexes.
func prune(m *module, pointers, methods []int) {
	live := map[*function]bool{}
	var reach func(f *function)
	reachAddress := func(address int) {
		if i := address>>placeBits - firstInTable; address%(1<<placeBits) == 0 && 0 <= i && i < len(m.bodies()) {
			m.bodies()[i].pointedAt = true
			reach(m.bodies()[i])
		}
	}
	reach = func(f *function) {
		if live[f] || f.dead {
			return
		}
		live[f] = true
		for _, in := range f.code {
			switch in.op {
			case opCall:
				reach(m.functions[in.operand])
			case opConst64:
				// The runtime starts a goroutine as if it were called from just inside goexit.
				reachAddress(in.operand &^ 1)
			}
		}
	}
	for _, f := range m.bodies() {
		f.pointedAt = false
	}
	for _, e := range m.exports {
		if e.kind == functionKind {
			reach(m.functions[e.index])
		}
	}
	for _, address := range slices.Concat(pointers, methods) {
		reachAddress(address)
	}
	for _, f := range m.bodies() {
		if f.dead = !live[f]; f.dead {
			f.locals, f.code = noLocals, []instruction{plain(opUnreachable), plain(opEnd)}
		}
	}
}
