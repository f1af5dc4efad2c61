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

// The collector needs the frame sizes and pointer maps of the functions whose frames it can meet. Their names, files,
// lines and arguments serve only to print a crash, and the places where they may not be preempted are never asked for
// in wasm. So the runtime's records of functions, and the tables that they refer to, are written anew without those.

// table is a run of entries, each of which is written once.
type table struct {
	bytes   []byte
	offsets map[string]int
}

func newTable(start ...byte) *table { return &table{start, map[string]int{}} }

// add returns the offset of an entry.
func (t *table) add(entry []byte) int {
	if _, found := t.offsets[string(entry)]; !found {
		t.offsets[string(entry)], t.bytes = len(t.bytes), append(t.bytes, entry...)
	}
	return t.offsets[string(entry)]
}

type recordWriter struct {
	*symbols
	names, pcTables, funcdata *table
	// oldFuncdata has Go's entries by their offsets.
	oldFuncdata map[int][]byte
}

// rewriteRecords takes out all of the function table that only a crash report reads.
func (s *symbols) rewriteRecords(m *module) error {
	w := &recordWriter{s, newTable(0), newTable(0), newTable(), s.funcdataEntries(len(m.bodies()))}
	var records []byte
	for i, f := range m.bodies() {
		record, err := w.record(i, f)
		if err != nil {
			return err
		}
		records = append(records, record...)
	}
	clear(s.slice(moduleUnits, 4))
	clear(s.slice(moduleFiles, 1))
	return errors.Join(
		overwrite(s.slice(moduleNames, 1), w.names.bytes),
		overwrite(s.slice(modulePCTables, 1), w.pcTables.bytes),
		overwrite(s.memory[s.pointer(s.module+moduleFuncdata):s.pointer(s.module+moduleBuckets)], w.funcdata.bytes),
		s.widenBuckets(m),
		s.setRecords(m, records))
}

func overwrite(space, content []byte) error {
	if len(content) > len(space) {
		return errors.New("a table of the runtime has grown")
	}
	clear(space[copy(space, content):])
	return nil
}

// funcdataEntries cuts the funcdata at each offset that a record has.
func (s *symbols) funcdataEntries(functions int) map[int][]byte {
	entries := map[int][]byte{}
	for i := range functions {
		for index := range int(s.memory[s.record(i)+funcDataCount]) {
			entries[s.funcdataOffset(i, index)] = nil
		}
	}
	delete(entries, noData)
	rest := s.memory[s.pointer(s.module+moduleFuncdata):s.pointer(s.module+moduleBuckets)]
	for _, offset := range slices.Backward(slices.Sorted(maps.Keys(entries))) {
		rest, entries[offset] = rest[:offset], rest[offset:]
	}
	return entries
}

// record writes a function's record, but for its address.
func (w *recordWriter) record(i int, f *function) (memory, error) {
	old, out := w.symbols.record(i), make(memory, funcSize)
	// A goroutine that has yet to start has a frame of its function, even of a shallow one.
	if f.dead || f.shallow && !f.pointedAt {
		return out, nil
	}
	name := w.text(w.pointer(w.module+moduleNames) + w.word(old+funcName))
	// recover counts the frames that were inlined into the wrapper of a deferred call.
	isWrapper := w.memory[old+funcID] == wrapperID
	if strings.Contains(name, ".deferwrap") && !isWrapper && !strings.HasPrefix(name, runtimePrefix) {
		return nil, fmt.Errorf("%s is not marked as a wrapper", name)
	}
	for _, field := range []int{funcArguments, funcDefers, funcID} {
		out.setWord(field, w.word(old+field))
	}
	out.setWord(funcName, w.name(name))

	frameSizes, mapIndexes := w.values(old+funcFrameSize), w.pcTable(i, stackMapTable)
	if f.stackMaps != nil {
		frameSizes, mapIndexes = placeTables(f)
	}
	out.setWord(funcFrameSize, w.addValues(frameSizes))
	tables := []int{0, w.addValues(mapIndexes)}
	data := []int{w.addMaps(i, argumentMaps, f.stackMaps), w.addMaps(i, localMaps, f.stackMaps), w.addData(i, stackObjects)}
	if isWrapper {
		tables, data = append(tables, w.addValues(w.pcTable(i, inlineTable))), append(data, w.addData(i, inlineData))
	} else if w.funcdataOffset(i, deferData) != noData {
		data = append(data, noData)
	}
	if offset := w.addData(i, deferData); offset != noData {
		data = append(data, offset)
	}
	out.setWord(funcTables, len(tables))
	out[funcDataCount] = byte(len(data))
	for _, word := range append(tables, data...) {
		out = binary.LittleEndian.AppendUint32(out, uint32(word))
	}
	return out, nil
}

// name is the offset of as much of a name as the runtime looks at: it tells its own goroutines by their
// prefix, and reflect's two stubs by their whole names.
func (w *recordWriter) name(name string) int {
	switch {
	case strings.HasPrefix(name, runtimePrefix):
		name = runtimePrefix
	case name != "reflect.makeFuncStub" && name != "reflect.methodValueCall":
		return 0
	}
	return w.names.add([]byte(name + "\x00"))
}

func (w *recordWriter) addValues(values []int) int {
	if values == nil {
		return 0
	}
	return w.pcTables.add(writeValues(values))
}

func (w *recordWriter) addData(i, index int) int {
	if offset := w.funcdataOffset(i, index); offset != noData {
		return w.funcdata.add(w.oldFuncdata[offset])
	}
	return noData
}

// addMaps keeps some of a function's pointer maps, or all for nil. An entry is their number, the bits in each, and the maps.
func (w *recordWriter) addMaps(i, index int, kept []int) int {
	old := memory(w.oldFuncdata[w.funcdataOffset(i, index)])
	if old == nil || kept == nil {
		return w.addData(i, index)
	}
	// The runtime only checks places against the number, so all can have the same.
	entry := bytes.Clone(old[:8])
	memory(entry).setWord(0, 1<<placeBits)
	size := (old.word(4) + 7) / 8
	for _, row := range kept {
		entry = append(entry, old[8+row*size:][:size]...)
	}
	return w.funcdata.add(entry)
}
