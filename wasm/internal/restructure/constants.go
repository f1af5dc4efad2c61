package main

import (
	"bytes"
	"slices"
)

// extent is a constant's place in memory.
type extent struct{ start, end int }

// constant is data that is in use if anything points into it. Of a table, only the start counts: code adds the index
// later, and among so many addresses some other number would pass for one.
type constant struct {
	extent
	isTable bool
}

// The table that internal/strconv formats floats with has 16 bytes for each power of ten from 1e-348 to 1e347.
const (
	firstPower = "\x88\x02\x1c\x08\xa0\xd5\x8f\xfa\x53\xe4\x60\xcd\x69\xc8\x32\x17"
	powersSize = 16 * (348 + 1 + 347)
)

// crashConstants finds the constants that may serve only to report a crash. Go's linker leaves no word of where a
// constant ends, so they are those whose ends can be told: the runtime's messages, and the powers of ten.
func crashConstants(m *module) (found []constant) {
	for _, f := range m.bodies() {
		for i, in := range f.code {
			if !endsWith(f.code[:i+1], longCall...) {
				continue
			}
			if callee := m.functions[in.operand].name; throws.MatchString(callee) || callee == "runtime.printstring" {
				found = append(found, constant{extent: lastString(f.code[:i+1-len(longCall)])})
			}
		}
	}
	if start := bytes.Index(m.memory, []byte(firstPower)); start >= 0 {
		found = append(found, constant{extent{start, start + powersSize}, true})
	}
	return found
}

// lastString is the constant string that the code has just stored as an argument. It is empty if there is none.
func lastString(code []instruction) extent {
	argument := func(offset int) []instruction {
		return []instruction{with(opLocalGet, localSP), with(opConst64, anything), with(opStore64, offset)}
	}
	const longest = 16 // instructions that Go takes to store one
	if code = simplify(code[max(0, len(code)-longest):]); !endsWith(code, slices.Concat(argument(0), argument(8))...) {
		return extent{}
	}
	start, length := code[len(code)-5].operand, code[len(code)-2].operand
	return extent{start, start + length}
}

// clearUnused zeroes those of the constants that no number in the code, and no word in memory, points into.
func clearUnused(m *module, constants []constant, pointers []int) {
	pointedAt := make([]bool, len(m.memory))
	note := func(address int) {
		if 0 <= address && address < len(pointedAt) {
			pointedAt[address] = true
		}
	}
	for _, f := range m.bodies() {
		for _, in := range f.code {
			if in.op == opConst || in.op == opConst64 {
				note(in.operand)
			}
		}
	}
	for _, address := range pointers {
		note(address)
	}
	for _, c := range constants {
		if c.isTable && !pointedAt[c.start] || !slices.Contains(pointedAt[c.start:c.end], true) {
			clear(m.memory.within(c.extent))
		}
	}
}
