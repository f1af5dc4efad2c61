package pattern

import (
	"slices"
	"unsafe"
)

// A DFA finds each move by a load that depends on the last. If it has at most ten states, a word holds all the moves of one
// class, six bits each, and a state is the place of its bits. Then only a shift depends on the last move, and the loads run ahead.
// A DFA with no loops may have more states, so long as no more than ten can be reached by texts of one length.

const (
	stateBits = 6
	// StateMask takes the state from a word that has been shifted. Rejected is 0, and any other lies further up.
	StateMask = 1<<stateBits - 1
	// FirstState is the state before the first byte.
	FirstState = stateBits
)

// ShiftDFA is a DFA for short ASCII texts that moves by shifts.
type ShiftDFA struct {
	// Moves is made of layers, each with a word for the end of the text and then one for each class.
	Moves []uint64
	// Classes has the offset of each byte's word in a layer.
	Classes [256]uint8
	// Stride is the bytes from one place's layer to the next, or 0 if one layer serves all places.
	Stride int
	// Longest is the length beyond which nothing matches.
	Longest int
}

// CompileShift makes a ShiftDFA of an anchored pattern, for texts up to a length. The pattern is the program's own, so a fault is a panic.
func CompileShift(source string, longest int) *ShiftDFA {
	p, err := Compile(source, false)
	if err != nil {
		panic(err)
	}
	d := p.terms[0].DFA
	s := &ShiftDFA{Longest: longest}
	for c := range s.Classes {
		class := uint8(d.Ranges[0].Class)
		if c < len(d.ASCII) {
			class = d.ASCII[c]
		}
		s.Classes[c] = 8 * (1 + class)
	}
	states := []uint16{Rejected, Start}
	if d.States-1 <= 64/stateBits { // all but Accepted, which only the end of the text leads to
		for state := Start + 1; state < d.States; state++ {
			states = append(states, uint16(state))
		}
		s.addLayer(d, states, states)
		return s
	}
	s.Stride = 8 * (1 + d.Size)
	for range longest + 1 {
		states = s.addLayer(d, states, []uint16{Rejected})
	}
	return s
}

// addLayer adds the moves from some states. It numbers their targets by their place in next, which it extends and returns.
func (s *ShiftDFA) addLayer(d *DFA, states, next []uint16) []uint16 {
	layer := make([]uint64, 1+d.Size)
	for i, state := range states {
		layer[0] |= uint64(d.Table[d.Size*d.States+int(state)]) << (stateBits * i)
		for class := range d.Size {
			target := d.Table[class*d.States+int(state)]
			if !slices.Contains(next, target) {
				next = append(next, target)
			}
			layer[1+class] |= uint64(stateBits*slices.Index(next, target)) << (stateBits * i)
		}
	}
	if len(next) > 64/stateBits || 8*d.Size > 255 {
		panic("pattern: too many states or classes for a ShiftDFA")
	}
	s.Moves = append(s.Moves, layer...)
	return next
}

// Match reports whether the text matches. It checks no bounds: a text that is not too long has a layer for each place.
func (s *ShiftDFA) Match(text []byte) bool {
	if len(text) > s.Longest {
		return false
	}
	classes, stride := &s.Classes, s.Stride
	layer, state := unsafe.Pointer(unsafe.SliceData(s.Moves)), uint64(FirstState)
	move := func(c byte) {
		state, layer = *(*uint64)(unsafe.Add(layer, classes[c]))>>(state&StateMask), unsafe.Add(layer, stride)
	}
	at := 0
	for ; at+4 <= len(text); at += 4 {
		four := (*[4]byte)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(text)), at))
		move(four[0])
		move(four[1])
		move(four[2])
		move(four[3])
	}
	for _, c := range text[at:] {
		move(c)
	}
	return *(*uint64)(layer)>>(state&StateMask)&StateMask != Rejected
}
