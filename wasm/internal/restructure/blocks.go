package main

import (
	"slices"
	"strconv"
)

// Go copies and clears all but the smallest structs with memory.copy and memory.fill. In V8 each of those is a call of C,
// which takes longer than moving a few words does. So each such size gets a function that moves words.

// longestBlock is the most bytes that are moved so.
const longestBlock = 320

var (
	memoryCopy = instruction{op: opPrefix, verbatim: []byte{10, 0, 0}}
	memoryFill = instruction{op: opPrefix, verbatim: []byte{11, 0}}
)

// moveBlocksByWords replaces each copy or clearing of a small, fixed number of words with a call.
func moveBlocksByWords(m *module) {
	added, unary, binary := map[string]int{}, m.signature(typeInt32), m.signature(typeInt32, typeInt32)
	call := func(name string, size, signature int, code func(size int) []instruction) instruction {
		if name += strconv.Itoa(size); added[name] == 0 {
			added[name] = m.add(&function{name: name, signature: signature, locals: noLocals, code: append(code(size), plain(opEnd))})
		}
		return with(opCall, added[name])
	}
	for _, f := range m.bodies() {
		var out []instruction
		for _, in := range f.code {
			out = append(out, in)
			if !endsWith(out, with(opConst, anything), plain(opPrefix)) {
				continue
			}
			switch size := out[len(out)-2].operand; {
			case size <= 0 || size > longestBlock || size%8 != 0:
			case slices.Equal(in.verbatim, memoryCopy.verbatim):
				out = append(out[:len(out)-2], call("copy", size, binary, copyWords))
			case slices.Equal(in.verbatim, memoryFill.verbatim) && out[len(out)-3].is(opConst, 0):
				out = append(out[:len(out)-3], call("clear", size, unary, clearWords))
			}
		}
		f.code = out
	}
}

// copyWords loads every word before it stores any, since the blocks may overlap.
func copyWords(size int) []instruction {
	const to, from = 0, 1
	var loads, stores []instruction
	for at := 0; at < size; at += 8 {
		loads = append(loads, with(opLocalGet, to), with(opLocalGet, from), access(opLoad64, 3, at))
		stores = append(stores, access(opStore64, 3, size-8-at))
	}
	return append(loads, stores...)
}

func clearWords(size int) (code []instruction) {
	for at := 0; at < size; at += 8 {
		code = append(code, with(opLocalGet, 0), with(opConst64, 0), access(opStore64, 3, at))
	}
	return code
}
