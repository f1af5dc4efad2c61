package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

// Go's runtime walks stacks by a table of its functions (runtime/symtab.go). This file finds and reads it.

// The fields of runtime.pcHeader and runtime.moduledata.
const (
	headerMagic     = "\xf1\xff\xff\xff\x00\x00\x01\x08"
	headerFunctions = 8
	headerNames     = 32

	moduleNames     = 8
	moduleUnits     = 32
	moduleFiles     = 56
	modulePCTables  = 80
	moduleFunctions = 104
	moduleFuncdata  = 320
	moduleEnd       = 328
)

// The fields of runtime._func, after which come its PC tables and then its funcdata.
const (
	funcName      = 4
	funcArguments = 8
	funcDefers    = 12
	funcFrameSize = 16
	funcTables    = 28
	funcID        = 40
	funcFlags     = 41
	funcDataCount = 43
	funcSize      = 44
)

// The constants of internal/abi.
const (
	wrapperID  = 23
	isAssembly = 4

	stackMapTable, inlineTable = 1, 2

	argumentMaps, localMaps, stackObjects, inlineData, deferData = 0, 1, 2, 3, 4

	noData        = 1<<32 - 1
	runtimePrefix = "runtime."
)

type symbols struct {
	memory
	module int
	whole  extent
}

func findSymbols(from *module) (*symbols, error) {
	m := from.memory
	header := bytes.Index(m, []byte(headerMagic))
	if header < 0 {
		return nil, errors.New("the function table is not there")
	}
	start := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, uint64(header)), uint64(header+m.pointer(header+headerNames)))
	s := &symbols{memory: m, module: bytes.Index(m, start)}
	if s.module < 0 {
		return nil, errors.New("nothing points to the function table")
	}
	s.whole = extent{header, m.pointer(s.module + moduleEnd)}
	if funcdata := m.pointer(s.module + moduleFuncdata); funcdata < m.pointer(s.module+moduleFunctions) || s.whole.end < funcdata || s.whole.end > len(m) {
		return nil, errors.New("the funcdata does not follow the function table")
	}
	if m.pointer(header+headerFunctions) != len(from.bodies()) {
		return nil, errors.New("the function table does not list each function of the module")
	}
	return s, nil
}

// pointers lists each word of memory that may be an address. The function table holds only offsets.
func (s *symbols) pointers() (list []int) {
	for at := 0; at+8 <= len(s.memory); at += 8 {
		if at < s.whole.start || at >= s.whole.end {
			list = append(list, s.pointer(at))
		}
	}
	return list
}

func (s *symbols) slice(field, elementSize int) []byte {
	return s.memory[s.pointer(s.module+field):][:s.pointer(s.module+field+8)*elementSize]
}

// record is the address of the runtime's record of the function with body i.
func (s *symbols) record(i int) int {
	functions := s.pointer(s.module + moduleFunctions)
	return functions + s.word(functions+8*i+4)
}

func (s *symbols) isAssembly(i int) bool { return s.memory[s.record(i)+funcFlags]&isAssembly != 0 }

func (s *symbols) frameSize(i int) int {
	return slices.Max(append(s.values(s.record(i)+funcFrameSize), 0))
}

// pcTable gives the value at each of a function's places in one of its tables, or nil if it has no such table.
func (s *symbols) pcTable(i, index int) []int {
	if f := s.record(i); index < s.word(f+funcTables) {
		return s.values(f + funcSize + 4*index)
	}
	return nil
}

func (s *symbols) funcdataOffset(i, index int) int {
	if f := s.record(i); index < int(s.memory[f+funcDataCount]) {
		return s.word(f + funcSize + 4*(s.word(f+funcTables)+index))
	}
	return noData
}

// values reads the table that a field of a record refers to. It is written as runs: a change from the last value, and a length.
func (s *symbols) values(field int) (values []int) {
	if s.word(field) == 0 {
		return nil
	}
	for r, value := (reader{s.slice(modulePCTables, 1)[s.word(field):]}), -1; ; {
		change := r.number()
		if change == 0 && values != nil {
			return values
		}
		value += change>>1 ^ -(change & 1)
		values = append(values, slices.Repeat([]int{value}, r.number())...)
	}
}

func writeValues(values []int) (table []byte) {
	for last := -1; len(values) > 0; {
		length := 1
		for length < len(values) && values[length] == values[0] {
			length++
		}
		table = appendNumber(binary.AppendVarint(table, int64(values[0]-last)), length)
		last, values = values[0], values[length:]
	}
	return append(table, 0)
}
