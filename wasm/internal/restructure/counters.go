package main

import "slices"

// Go gives a new program counter, or place, to each line of a function, for the sake of line tables that the engine drops.
// Only the places that calls return to are ever seen, and unless the function can be resumed there, a place only has to
// tell the runtime which pointer map to use. So calls with the same map share a place, and the maps are put in the order
// of the places. One table from places to maps then serves every function.

// mayRenumber is false where something else knows a function's places: the runtime those of its assembly,
// and recover those of a function that defers, or of a wrapper.
func (s *symbols) mayRenumber(i int) bool {
	f := s.record(i)
	return !s.isAssembly(i) && s.word(f+funcDefers) == 0 && s.memory[f+funcID] != wrapperID
}

// renumber gives a function's calls new places. It takes the index of the pointer map at each of Go's places, and returns
// that for each new one after 0. The first is the map for the function's start.
func (g *graph) renumber(m *module, oldMaps []int) (maps []int) {
	maps = []int{0}
	table := []*segment{g.segments[0], nil}
	whole, _ := g.regions()
	whole.eachSegment(func(s *segment) {
		for i := range s.code {
			call := s.code[:i+1]
			if !m.needsPlace(call[i]) || pushOf(call) < 0 {
				continue
			}
			address := &call[pushOf(call)+len(startPush)].operand
			old, index := *address%(1<<placeBits), 0
			if oldMaps != nil {
				// The runtime looks a map up at the call, which is one before the place that it returns to, and takes -1 for 0.
				index = max(0, oldMaps[min(old, len(oldMaps))-1])
			}
			resumed := old < len(g.table) && g.table[old].resumed
			place := slices.Index(maps, index) + 1
			if place == 0 || resumed && table[place] != nil {
				place, maps, table = len(table), append(maps, index), append(table, nil)
			}
			if *address += place - old; resumed {
				table[place] = g.table[old]
			}
		}
	})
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

// placeTables gives a renumbered function's frame size, and the index of its pointer map, at each place.
func placeTables(f *function) (frameSizes, mapIndexes []int) {
	// Tables that would differ only in their length become one.
	const usualPlaces = 126
	frameSizes = []int{0}
	for place := range max(len(f.stackMaps), usualPlaces) {
		frameSizes, mapIndexes = append(frameSizes, f.frameSize), append(mapIndexes, place)
	}
	return frameSizes, mapIndexes
}
