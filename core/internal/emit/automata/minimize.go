package automata

import "github.com/wasmschema/wasmschema/core/internal/pattern"

// maxRefinement bounds the cells read in minimizing: a long chain of states takes a
// round for each, and has little to gain.
const maxRefinement = 1 << 20

// minimize merges the states, and then the classes, that no text tells apart. The
// engine has no use for this, but a module pays for each cell in its size.
func minimize(d *pattern.DFA) *pattern.DFA {
	states, firstStates := mergeStates(d)
	firstStates = depthFirst(d, states, firstStates)
	out := &pattern.DFA{States: len(firstStates)}
	column := func(class int) {
		for _, state := range firstStates {
			out.Table = append(out.Table, uint16(states[d.Table[class*d.States+state]]))
		}
	}
	classes, firstClasses := group(d.Size, func(key []byte, class int) []byte {
		for _, state := range firstStates {
			key = appendInt(key, states[d.Table[class*d.States+state]], 2)
		}
		return key
	})
	for _, class := range firstClasses {
		column(class)
	}
	column(d.Size)
	out.Size, out.WideSteps = len(firstClasses), d.WideSteps
	for c, class := range d.ASCII {
		out.ASCII[c] = uint8(classes[class])
	}
	for _, piece := range d.Ranges {
		piece.Class = int32(classes[piece.Class])
		if n := len(out.Ranges); n == 0 || out.Ranges[n-1].Class != piece.Class {
			out.Ranges = append(out.Ranges, piece)
		}
	}
	return out
}

// depthFirst numbers the groups in the order of a walk, which gives like parts of
// a pattern like rows. It changes groups, and returns the first state of each.
func depthFirst(d *pattern.DFA, groups, firsts []int) []int {
	if len(firsts) <= pattern.Start {
		return firsts
	}
	ordered, numbers := firsts[:pattern.Start:pattern.Start], make([]int, len(firsts))
	for number := range pattern.Start {
		numbers[number] = number
	}
	for pending := []int{pattern.Start}; len(pending) > 0; {
		group := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if group >= pattern.Start && numbers[group] == 0 {
			numbers[group], ordered = len(ordered), append(ordered, firsts[group])
			for class := d.Size - 1; class >= 0; class-- {
				pending = append(pending, groups[d.Table[class*d.States+firsts[group]]])
			}
		}
	}
	for state, group := range groups {
		groups[state] = numbers[group]
	}
	return ordered
}

// mergeStates is Moore's algorithm. The states up to Start keep their numbers.
func mergeStates(d *pattern.DFA) (groups, firsts []int) {
	groups = make([]int, d.States)
	for work := 0; ; work += len(d.Table) {
		before := len(firsts)
		groups, firsts = group(d.States, func(key []byte, state int) []byte {
			if state <= pattern.Start || work > maxRefinement {
				return appendInt(key, state, 2)
			}
			for cell := state; cell < len(d.Table); cell += d.States {
				target := groups[d.Table[cell]]
				key = append(key, byte(target), byte(target>>8))
			}
			return key
		})
		if len(firsts) == before {
			return groups, firsts
		}
	}
}

// group numbers n things so that those with equal keys share a number, and lists
// the first thing of each number.
func group(n int, appendKey func(key []byte, i int) []byte) (groups, firsts []int) {
	numbers := map[string]int{}
	var key []byte
	for i := range n {
		key = appendKey(key[:0], i)
		number, ok := numbers[string(key)]
		if !ok {
			number, firsts = len(firsts), append(firsts, i)
			numbers[string(key)] = number
		}
		groups = append(groups, number)
	}
	return groups, firsts
}
