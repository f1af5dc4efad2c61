package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Go's runtime walks stacks by a table of its functions (runtime/symtab.go). The collector needs their frame sizes and
// pointer maps. Their names, files, lines and arguments serve only to print a crash, and the places where
// they may not be preempted are never asked for in wasm. Those are a seventh of the download.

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
	funcFrameSize = 16
	funcFile      = 20
	funcLine      = 24
	funcTables    = 28
	funcUnit      = 32
	funcStartLine = 36
	funcID        = 40
	funcDataCount = 43
	funcSize      = 44
)

// The constants of internal/abi.
const (
	wrapperID = 23

	stackMapTable = 1
	inlineTable   = 2
	inlineData    = 3
	argData       = 5
	argLiveData   = 6
	noData        = 1<<32 - 1
	runtimePrefix = "runtime."
)

type symbols struct {
	memory
	module int
	whole  extent
	// names is the new table of names.
	names    []byte
	funcdata referrers
}

// referrers holds, by the offset of each entry of a table, the addresses of the fields that still refer to it.
type referrers map[int][]int

func findSymbols(from *module) (*symbols, error) {
	m := from.memory
	header := bytes.Index(m, []byte(headerMagic))
	if header < 0 {
		return nil, errors.New("the function table is not there")
	}
	start := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, uint64(header)), uint64(header+m.pointer(header+headerNames)))
	s := &symbols{memory: m, module: bytes.Index(m, start), names: []byte{0}, funcdata: referrers{}}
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

// drop takes out all of the function table that only a crash report reads.
func (s *symbols) drop(m *module) error {
	for i, body := range m.bodies() {
		// A goroutine that has yet to start has a frame of its function, even of a shallow one.
		if err := s.trim(s.record(i), !body.dead && (!body.shallow || body.pointedAt)); err != nil {
			return err
		}
	}
	clear(s.slice(moduleNames, 1))
	clear(s.slice(moduleUnits, 4))
	clear(s.slice(moduleFiles, 1))
	copy(s.slice(moduleNames, 1), s.names)
	s.compact(s.memory[s.pointer(s.module+moduleFuncdata):s.whole.end], s.funcdata)
	return errors.Join(s.rewriteTables(m), s.widenBuckets(m), s.deferEntries(m))
}

func (s *symbols) slice(field, elementSize int) []byte {
	return s.memory[s.pointer(s.module+field):][:s.pointer(s.module+field+8)*elementSize]
}

// trim takes from one function's record what the runtime can do without. That is nearly all, unless its frames are walked.
func (s *symbols) trim(f int, walked bool) error {
	name := s.text(s.pointer(s.module+moduleNames) + s.word(f+funcName))
	// recover counts the frames that were inlined into the wrapper of a deferred call.
	isWrapper := s.memory[f+funcID] == wrapperID
	if strings.Contains(name, ".deferwrap") && !isWrapper && !strings.HasPrefix(name, runtimePrefix) {
		return fmt.Errorf("%s is not marked as a wrapper", name)
	}
	s.setWord(f+funcName, s.rename(name))
	s.setWord(f+funcUnit, 0)
	s.setWord(f+funcStartLine, 0)
	s.setWord(f+funcFile, 0)
	s.setWord(f+funcLine, 0)
	if !walked {
		s.setWord(f+funcFrameSize, 0)
	}
	tables := s.word(f + funcTables)
	for i := range tables {
		if !walked || i != stackMapTable && (i != inlineTable || !isWrapper) {
			s.setWord(f+funcSize+4*i, 0)
		}
	}
	for i := range int(s.memory[f+funcDataCount]) {
		s.refer(f+funcSize+4*(tables+i), walked && i != argData && i != argLiveData && (i != inlineData || isWrapper))
	}
	return nil
}

// refer notes the funcdata that a field refers to, and sets the field to none unless it is kept.
func (s *symbols) refer(field int, keep bool) {
	switch entries, offset := s.funcdata, s.word(field); {
	case offset == noData:
	case keep:
		entries[offset] = append(entries[offset], field)
	default:
		entries[offset] = slices.Clip(entries[offset]) // an entry that nothing refers to still ends the one before it
		s.setWord(field, noData)
	}
}

// rename is the offset of as much of a name as the runtime looks at: it tells its own goroutines by their
// prefix, and reflect's two stubs by their whole names.
func (s *symbols) rename(name string) int {
	switch {
	case strings.HasPrefix(name, runtimePrefix):
		name = runtimePrefix
	case name != "reflect.makeFuncStub" && name != "reflect.methodValueCall":
		return 0
	}
	entry := []byte(name + "\x00")
	if !bytes.Contains(s.names, entry) {
		s.names = append(s.names, entry...)
	}
	return bytes.Index(s.names, entry)
}

// compact moves the entries that are still used together, each by a multiple of the alignment, and zeroes the rest.
// An entry reaches to the start of the next. The last has no known end, and stays where it is.
func (s *symbols) compact(table []byte, entries referrers) {
	const alignment = 8
	offsets := slices.Sorted(maps.Keys(entries))
	to := offsets[0]
	for i, from := range offsets[:len(offsets)-1] {
		if len(entries[from]) == 0 {
			continue
		}
		padding := (from - to) % alignment
		clear(table[to : to+padding])
		to += padding
		for _, field := range entries[from] {
			s.setWord(field, to)
		}
		to += copy(table[to:], table[from:offsets[i+1]])
	}
	clear(table[to:offsets[len(offsets)-1]])
}
