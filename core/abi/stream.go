package abi

import (
	"slices"
	"unsafe"

	"github.com/wasmschema/wasmschema/core/internal/program"
)

// bytesOf views words as the little-endian bytes that they are in wasm.
func bytesOf(words []uint32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 4*len(words))
}

// advance answers program.CallAdvance.
func (e *Engine) advance(p *program.Program, length uint32) uint32 {
	e.Output = e.Output[:0]
	if int(length) > len(e.input) {
		return program.StatusInvalid
	}
	s, input := e.machine(), e.input[:length]
	if p.Formats != nil {
		input = slices.Clone(input) // a callback may write another document over this one
	}
	s.State = slices.Grow(s.State[:0], program.StateWords)[:program.StateWords]
	copy(bytesOf(s.State), input)
	size := max(s.State[program.StateSize], program.StateWords)
	if size > length/4 {
		return program.StatusBadCall
	}
	s.State = slices.Grow(s.State[:0], int(size))[:size]
	s.SetProgram(p)
	e.level++
	status := s.Advance(input[copy(bytesOf(s.State), input):])
	e.level--
	if status == program.StatusCut {
		e.Output = s.AppendEnding(e.Output[:0])
	} else {
		e.Output = append(e.Output[:0], bytesOf(s.State)...)
	}
	return uint32(status)
}
