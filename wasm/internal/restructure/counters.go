package main

import (
	"encoding/binary"
	"errors"
	"slices"
)

// Go gives a new program counter, or place, to each line of a function, for the sake of line tables that the engine drops.
// Only the places that calls return to are ever seen, and unless the function can be resumed there, a place only has to
// tell the runtime which pointer map to use. So a call's place becomes the index of its map, plus one. Most functions
// then have the same table from places to maps, and most calls of a function look alike.

const (
	funcFlags  = 41
	isAssembly = 4
	funcDefers = 12
)

// record is the address of the runtime's record of the function with body i.
func (s *symbols) record(i int) int {
	functions := s.pointer(s.module + moduleFunctions)
	return functions + s.word(functions+8*i+4)
}

func (s *symbols) isAssembly(i int) bool { return s.memory[s.record(i)+funcFlags]&isAssembly != 0 }

// mayRenumber is false where something else knows a function's places: the runtime those of its assembly,
// and recover those of a function that defers, or of a wrapper.
func (s *symbols) mayRenumber(i int) bool {
	f := s.record(i)
	return !s.isAssembly(i) && s.word(f+funcDefers) == 0 && s.memory[f+funcID] != wrapperID
}

// values reads the table that a field of a record refers to.
func (s *symbols) values(field int) []int {
	return readValues(s.slice(modulePCTables, 1)[s.word(field):])
}

func (s *symbols) frameSize(i int) int { return slices.Max(s.values(s.record(i) + funcFrameSize)) }

// stackMaps gives the index of the pointer map at each of a function's places. The runtime takes -1 for 0.
func (s *symbols) stackMaps(i int) []int {
	f := s.record(i)
	if field := f + funcSize + 4*stackMapTable; s.word(f+funcTables) > stackMapTable && s.word(field) != 0 {
		return s.values(field)
	}
	return []int{0}
}

// renumber gives the function at an address new places. It takes the pointer maps by Go's places, and returns them by the
// new ones. The runtime looks a map up at the call, which is one before the place that it returns to.
func (g *graph) renumber(address int, oldMaps []int) (maps []int) {
	for i := range max(0, slices.Max(oldMaps)) + 1 {
		maps = append(maps, i)
	}
	table := make([]*segment, len(maps)+1)
	table[0] = g.segments[0]
	var visit func(r *region)
	visit = func(r *region) {
		for _, child := range r.children {
			visit(child)
		}
		for i := 0; r.segment != nil && i < len(r.segment.code); i++ {
			in := &r.segment.code[i]
			old := in.operand - address
			if in.op != opConst64 || old <= 0 || old >= 1<<placeBits || !endsWith(r.segment.code[:i], startPush...) {
				continue
			}
			index := max(0, oldMaps[min(old, len(oldMaps))-1])
			place := index + 1
			if old < len(g.table) && g.table[old].resumed {
				if table[place] != nil {
					place, maps, table = len(table), append(maps, index), append(table, nil)
				}
				table[place] = g.table[old]
			}
			in.operand = address + place
		}
	}
	whole, _ := g.regions()
	visit(whole)
	g.table = table
	return maps
}

// counter is a program counter that leads to a segment. One that no call returns to gets its first here.
func (g *graph) counter(s *segment) int {
	if !slices.Contains(g.table, s) {
		g.table = append(g.table, s)
	}
	return slices.Index(g.table, s)
}

// rewriteTables writes anew the tables that the functions still refer to, each under its function's new counters.
func (s *symbols) rewriteTables(m *module) error {
	space := s.slice(modulePCTables, 1)
	old, tables, offsets := slices.Clone(space), []byte{0}, map[string]int{}
	for i, body := range m.bodies() {
		f := s.record(i)
		fields := []int{f + funcFrameSize}
		for table := range s.word(f + funcTables) {
			fields = append(fields, f+funcSize+4*table)
		}
		for _, field := range fields {
			if s.word(field) == 0 {
				continue
			}
			values := readValues(old[s.word(field):])
			if body.stackMaps != nil && field == f+funcFrameSize {
				values = append([]int{0}, slices.Repeat([]int{slices.Max(values)}, max(len(body.stackMaps), usualPlaces))...)
			} else if body.stackMaps != nil {
				values = lengthened(body.stackMaps)
			}
			table := string(writeValues(values))
			if offsets[table] == 0 {
				offsets[table], tables = len(tables), append(tables, table...)
			}
			s.setWord(field, offsets[table])
		}
	}
	if len(tables) > len(space) {
		return errors.New("the tables of program counters have grown")
	}
	clear(space[copy(space, tables):])
	return nil
}

// usualPlaces is how far a table reaches at least, so that those which differ only in their length become one.
const usualPlaces = 100

// lengthened continues a list of maps that only counts upwards.
func lengthened(maps []int) []int {
	for len(maps) < usualPlaces && maps[len(maps)-1] == len(maps)-1 {
		maps = append(maps, len(maps))
	}
	return maps
}

// readValues gives a table's value at each counter. It is written as runs: a change from the last value, and a length.
func readValues(table []byte) (values []int) {
	for r, value := (reader{table}), -1; ; {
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
