package interpret

import (
	"bytes"
	"math/bits"
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/lexer"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Partial closes the text that a stream has read, leaving out what has no value yet. It is for Go alone, and has no twin.
func Partial(state []uint32, text []byte) []byte {
	level, row, end := state[program.StateLevel], state[program.StateLex], state[program.StateAt]
	kindOf := func(level uint32) tape.Kind { return tape.Kind(state[level+program.LevelKind]) }
	var ending []byte
	switch {
	case level == 0 && row != lexer.RowEnd:
		return nil
	case level == 0:
		return bytes.Clone(text[:end])
	case kindOf(level) == tape.String:
		level, end, ending = state[level+program.LevelOuter], wholeCharacters(text[:end], state[level+program.LevelStart]+1), []byte{'"'}
	case kindOf(level) == tape.Object:
		if row != lexer.RowAfter && row != lexer.RowName && state[program.StateName] > state[level+program.LevelStart] {
			end = state[program.StateName]
		}
	case kindOf(level) != tape.Array:
		if end, level = state[level+program.LevelStart], state[level+program.LevelOuter]; level == 0 {
			return nil
		} else if kindOf(level) == tape.Object {
			end = state[program.StateName]
		}
	}
	if text = text[:end:end]; ending == nil {
		text = bytes.TrimRight(text, ", \t\r\n")
	}
	for ; level != 0; level = state[level+program.LevelOuter] {
		ending = append(ending, program.Endings[bits.Len32(uint32(kindOf(level)))]...)
	}
	return append(bytes.Clone(text), ending...)
}

// wholeCharacters is the end of the last whole character of an open string, whose content starts at an offset.
// The escape of a high surrogate is left out until it is known whether the low one follows.
func wholeCharacters(text []byte, start uint32) uint32 {
	last, end, row := start, start, byte(lexer.RowString)
	for at := start; int(at) < len(text); at++ {
		if row = lexerTable[int(row)<<8|int(text[at])]; row == lexer.AtCharacter || row == lexer.RowString {
			row, last, end = lexer.RowString, end, at+1
		}
	}
	if isHighSurrogate(text[last:end]) {
		return last
	}
	return end
}

func isHighSurrogate(character []byte) bool {
	digits, isEscape := bytes.CutPrefix(character, []byte(`\u`))
	unit, _ := strconv.ParseUint(string(digits), 16, 16)
	return isEscape && 0xD800 <= unit && unit <= 0xDBFF
}
