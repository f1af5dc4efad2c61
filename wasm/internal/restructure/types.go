package main

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// Go describes every type that any other mentions, with the names of its fields and methods, for reflection and for
// crash reports. The engine has neither, and the descriptions are a tenth of the download. This keeps what the
// allocator, the collector, maps and interfaces read, of the types that the program can get hold of (internal/abi/type.go).

// The fields of runtime.moduledata, abi.Type and abi.UncommonType, and the sizes of what follows them.
const (
	moduleTypes, moduleTypesEnd, moduleTypeLinks = 296, 304, 360

	typePointerBytes, typeHash, typeFlags, typeAlign, typeKind = 8, 16, 20, 21, 23
	typeEqual, typeMask, typeName, typeSize                    = 24, 32, 40, 48

	methodCount, methodsOffset, uncommonSize = 4, 8, 16

	methodCode, methodSize, interfaceMethodSize, fieldSize = 8, 16, 8, 24

	// unreachable is the linker's mark on a method that nothing can ask for.
	unreachable = 1<<32 - 1
)

const (
	hasUncommon, hasExtraStar, isPlainMemory, hasLateMask = 1, 2, 8, 16

	kindArray, kindChan, kindFunc, kindInterface, kindMap, kindPointer, kindSlice, kindStruct, lastKind = 17, 18, 19, 20, 21, 22, 23, 25, 26
)

// extraSize is how much a kind of type adds to abi.Type.
var extraSize = [lastKind + 1]int{kindArray: 24, kindChan: 16, kindFunc: 8, kindInterface: 32, kindMap: 64, kindPointer: 8, kindSlice: 8, kindStruct: 32}

// description is where the parts of one type lie.
type description struct {
	whole extent
	// uncommon is empty for a type that has no name. list has the fields, the parameters or an interface's methods.
	uncommon, list, methods extent
}

type types struct {
	// memory is as Go wrote it, and out is what is kept of it.
	memory
	out       memory
	base, end int
	all       map[int]description
	kept      map[int]bool
	// numbers holds each 32-bit number of the code. A type switch compares hashes with those.
	numbers map[uint32]bool
	// hashesKeys says that some map has an interface for its key, whose struct the runtime hashes field by field.
	hashesKeys bool
}

func (s *symbols) findTypes() (*types, error) {
	t := &types{memory: slices.Clone(s.memory), out: s.memory, base: s.pointer(s.module + moduleTypes), end: s.pointer(s.module + moduleTypesEnd),
		all: map[int]description{}, kept: map[int]bool{}, numbers: map[uint32]bool{}}
	for at := t.base; at < t.end; at += 8 {
		if t.isType(at) {
			t.all[at] = t.describe(at)
			at = (t.all[at].whole.end+7)&^7 - 8
		}
	}
	for link := range slices.Chunk(s.slice(moduleTypeLinks, 4), 4) {
		if _, found := t.all[t.base+memory(link).word(0)]; !found {
			return nil, fmt.Errorf("the type at %#x is not laid out as this tool expects", t.base+memory(link).word(0))
		}
	}
	return t, nil
}

// methods lists the addresses of the functions by which the types that are left could fill an interface.
func (t *types) methods() (addresses []int) {
	for _, d := range t.all {
		for method := d.methods.start; method < d.methods.end; method += methodSize {
			if t.out.word(method) != 0 && t.out.word(method+methodCode) != unreachable {
				addresses = append(addresses, t.out.word(method+methodCode)<<placeBits)
			}
		}
	}
	return addresses
}

// comparisons lists the words that hold the addresses of the types' functions for ==.
func (t *types) comparisons() (words []constant) {
	for at := range t.all {
		if word := t.pointer(at + typeEqual); word != 0 {
			words = append(words, constant{extent: extent{word, word + 8}})
		}
	}
	return words
}

// dropUnused clears all the descriptions, and writes back what is needed of those that the code or other data points to.
func (t *types) dropUnused(m *module, s *symbols) {
	for at := range t.all {
		t.drop(at)
	}
	clear(s.slice(moduleTypeLinks, 4))

	roots := s.pointers()
	for _, f := range m.bodies() {
		t.hashesKeys = t.hashesKeys || f.name == "runtime.typehash" && !f.dead
		for _, in := range f.code {
			if in.op == opConst || in.op == opConst64 {
				roots, t.numbers[uint32(in.operand)] = append(roots, in.operand), true
			}
		}
	}
	for _, address := range roots {
		// Code may read a field of a type, by the field's own address.
		for at := address &^ 7; at > address-typeSize-extraSize[kindMap]; at -= 8 {
			if d, found := t.all[at]; found && address < d.whole.end {
				t.keep(at)
			}
		}
	}
}

// isType tells a description from the names and constants around it, of which the linker leaves no list.
func (t *types) isType(at int) bool {
	kind, align, name, mask := t.memory[at+typeKind], t.memory[at+typeAlign], t.word(at+typeName), t.pointer(at+typeMask)
	return kind != 0 && kind <= lastKind && slices.Contains([]byte{1, 2, 4, 8}, align) && t.memory[at+typeAlign+1] == align &&
		name > 0 && t.base+name < t.end && mask > t.base && mask < 1<<24 && t.pointer(at+typePointerBytes) <= t.pointer(at)
}

func (t *types) half(at int) int { return int(binary.LittleEndian.Uint16(t.memory[at:])) }

func (t *types) describe(at int) (d description) {
	kind := t.memory[at+typeKind]
	end := at + typeSize + extraSize[kind]
	if d.uncommon = (extent{end, end}); t.memory[at+typeFlags]&hasUncommon != 0 {
		d.uncommon.end += uncommonSize
		d.methods.start = end + t.word(end+methodsOffset)
		d.methods.end = d.methods.start + methodSize*t.half(end+methodCount)
	}
	length := 0
	switch kind {
	case kindFunc:
		const variadic = 1 << 15
		length = 8 * (t.half(at+typeSize) + t.half(at+typeSize+2)&^variadic)
	case kindInterface:
		length = interfaceMethodSize * t.pointer(at+typeSize+16)
	case kindStruct:
		length = fieldSize * t.pointer(at+typeSize+16)
	}
	d.list = extent{d.uncommon.end, d.uncommon.end + length}
	d.whole = extent{at, max(d.list.end, d.methods.end)}
	return d
}

// name is the extent of an abi.Name: its flags, its text, and perhaps a tag and the offset of its package's name.
func (t *types) name(at int) (e extent, path int) {
	const hasTag, hasPath = 2, 4
	if at <= t.base {
		return extent{}, 0
	}
	r := reader{t.memory[at+1:]}
	if r.sized(); t.memory[at]&hasTag != 0 {
		r.sized()
	}
	if t.memory[at]&hasPath != 0 {
		path = t.base + memory(r.take(4)).word(0)
	}
	return extent{at, len(t.memory) - len(r.rest)}, path
}

// drop clears a type, and the names of it and of its fields and methods.
func (t *types) drop(at int) {
	d, names := t.all[at], []int{t.base + t.word(at+typeName)}
	for method := d.methods.start; method < d.methods.end; method += methodSize {
		names = append(names, t.base+t.word(method))
	}
	for field := d.list.start; t.memory[at+typeKind] == kindStruct && field < d.list.end; field += fieldSize {
		names = append(names, t.pointer(field))
	}
	for method := d.list.start; t.memory[at+typeKind] == kindInterface && method < d.list.end; method += interfaceMethodSize {
		names = append(names, t.base+t.word(method))
	}
	for _, name := range names {
		e, _ := t.name(name)
		clear(t.out.within(e))
	}
	clear(t.out.within(d.whole))
}

func (t *types) restore(e extent) { copy(t.out.within(e), t.within(e)) }

func (t *types) keepName(at int) {
	e, path := t.name(at)
	if t.restore(e); path != 0 {
		t.keepName(path)
	}
}

func (t *types) keep(at int) {
	d, found := t.all[at]
	if !found || t.kept[at] {
		return
	}
	t.kept[at] = true
	t.restore(extent{at, d.uncommon.end})
	clear(t.out[at+typeName : at+typeSize])
	t.out[at+typeFlags] &^= hasExtraStar
	if !t.numbers[uint32(t.word(at+typeHash))] {
		t.out.setWord(at+typeHash, 0)
	}
	t.keepParts(at, d)

	// A value is given an interface by the names of its methods.
	for method := d.methods.start; method < d.methods.end; method += methodSize {
		if t.word(method+4) != unreachable {
			t.restore(extent{method, method + methodSize})
			t.keepName(t.base + t.word(method))
		}
	}
}

// keepParts keeps what a type is made of, as far as the runtime looks.
func (t *types) keepParts(at int, d description) {
	parts := at + typeSize
	switch flags := t.memory[at+typeFlags]; t.memory[at+typeKind] {
	case kindArray, kindChan, kindPointer, kindSlice:
		t.keep(t.pointer(parts))
	case kindMap:
		for part := range 3 {
			t.keep(t.pointer(parts + 8*part))
		}
	case kindFunc:
		t.restore(d.list)
		for parameter := d.list.start; parameter < d.list.end; parameter += 8 {
			t.keep(t.pointer(parameter))
		}
	case kindInterface:
		t.restore(d.list)
		for method := d.list.start; method < d.list.end; method += interfaceMethodSize {
			t.keepName(t.base + t.word(method))
		}
	case kindStruct:
		if isHashed := t.hashesKeys && t.pointer(at+typeEqual) != 0 && flags&isPlainMemory == 0; !isHashed && flags&hasLateMask == 0 {
			clear(t.out[parts:d.uncommon.start])
			return
		}
		t.restore(d.list)
		for field := d.list.start; field < d.list.end; field += fieldSize {
			t.keepName(t.pointer(field))
			t.keep(t.pointer(field + 8))
		}
	}
}
