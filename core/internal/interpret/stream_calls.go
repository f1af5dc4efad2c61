package interpret

import (
	"math"

	"github.com/wasmschema/wasmschema/core/internal/program"
)

// streamCall is what a stream's call adds to an ordinary validation.
type streamCall struct {
	call int
	// trailer is the offset of the cut and that of the blame, or else the number of items.
	trailer [2]uint32
}

// AppendTrailer appends the two words that end the input of some calls.
func AppendTrailer(out []byte, first, second uint32) []byte {
	for _, word := range [...]uint32{first, second} {
		out = append(out, byte(word), byte(word>>8), byte(word>>16), byte(word>>24))
	}
	return out
}

// SetCall comes after SetProgram, and makes the next Judge one of the program's calls for streams. It returns the input without its trailer.
func (m *Machine) SetCall(call int, input []byte) []byte {
	m.call = call
	if call >= program.CallItems {
		entry := &m.Program.Streams[0].Parts[call-program.CallItems]
		m.Program = new(*m.Program)
		m.Program.Root, m.Program.Fill, m.Program.Strip = entry.Root, entry.Fill, entry.Strip
	}
	if program.HasTrailer>>call&1 == 0 || len(input) < program.TrailerBytes {
		return input
	}
	end := len(input) - program.TrailerBytes
	m.trailer = [2]uint32{}
	for i, c := range input[end:] {
		m.trailer[i>>2] |= uint32(c) << (i & 3 * 8)
	}
	return input[:end]
}

// AppendItem appends an item of the valid root array: its own text, unless filling or stripping has changed the array.
func (m *Machine) AppendItem(out []byte, index int) []byte {
	item := m.Nodes[0].At + uint32(index)
	if !m.Changed() {
		return append(out, m.Source(item)...)
	}
	m.Fund(math.MaxInt64)
	return m.Write(out, item)
}

// openness says how far a node had come when its stream was cut. A default might yet have been sent.
func (m *Machine) openness(n uint32) program.Openness {
	start, end := m.Span(n)
	switch cut, blame := m.trailer[0], m.trailer[1]; {
	case start > cut:
		return program.IsNotBegun
	case end <= cut:
		return program.IsClosed
	case start >= blame:
		return program.IsBlamed
	}
	return program.IsOpen
}

// isUncertain reports whether the rest of a stream might have changed what the instruction finds wrong with a node.
func (m *Machine) isUncertain(in *program.Instr, n uint32) bool {
	return m.call == program.CallCut && !m.isCertainAtCut(in, n)
}

func (m *Machine) isCertainAtCut(in *program.Instr, n uint32) bool {
	switch {
	case in.Op == program.OpEnum && m.Nodes[n].Kind&in.Enum.Kinds != 0:
		return !m.isUnfinished(n) // it may yet become any constant of its kind
	case in.Op == program.OpData:
		// The other end may yet come.
		if holder := m.climb(m.here(), in.Data.Pointer.Holder()); holder != noFrame {
			n = m.frames[holder].node
		}
	}
	return m.openness(n) <= in.MostOpen()
}

func (m *Machine) isUnfinished(n uint32) bool {
	return m.call == program.CallCut && m.openness(n) > program.IsClosed
}
