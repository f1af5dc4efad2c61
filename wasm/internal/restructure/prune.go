package main

import (
	"regexp"
	"slices"
)

// firstInTable is the table index of the first function with a body.
const firstInTable = 0x1000

var (
	// prunable are the packages that traps leave code of. Elsewhere Go's linker has dropped all that there is to drop.
	prunable = regexp.MustCompile(`^(runtime|fmt|reflect|os|strconv|internal_(strconv|fmtsort|poll|bisect)|github.com_dlclark_regexp2(_syntax)?)\.`)
	// reachedByType are their methods that an interface can ask a type for. A type's entries cannot be told from other numbers.
	reachedByType = regexp.MustCompile(`\.(Error|RuntimeError|String|Unwrap)$`)
)

// prune empties the functions that nothing leads to any more. Each keeps its place, since addresses are indexes.
func prune(m *module, pointers []int) {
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
	for i, f := range m.functions {
		if !prunable.MatchString(f.name) || reachedByType.MatchString(f.name) || slices.Contains(m.exported, i) {
			reach(f)
		}
	}
	for _, address := range pointers {
		reachAddress(address)
	}
	for _, f := range m.bodies() {
		if f.dead = !live[f]; f.dead {
			f.locals, f.code = noLocals, []instruction{plain(opUnreachable), plain(opEnd)}
		}
	}
}
