package interpret

import (
	"math"
	"math/bits"
	"sync"
	"unsafe"

	"github.com/wasmschema/wasmschema/core/internal/lexer"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// lexerTable is made by the first stream that reads.
var (
	lexerTable []byte
	lexerOnce  sync.Once
)

// Stream is a machine that can also read a document as it arrives. Between calls it needs nothing but its state, which package program lays out.
type Stream struct {
	Machine
	State []uint32
	// window is the text from StateFrom on, and token a padded copy of the part that is being judged.
	window, token []byte
}

// goOn is no status: the byte has been dealt with.
const goOn = -1

// Advance reads the text, which starts at the state's StateFrom, and gives the status of program.CallAdvance.
// After StatusValid or StatusWhole, the state's StateAt tells whether another call is needed for the same text.
func (s *Stream) Advance(text []byte) int {
	if s.Fund(0); len(s.State) < program.StateWords || s.State[program.StateSize] == 0 {
		s.State = append(s.State[:0], make([]uint32, program.StateWords)...)
		s.State[program.StateCredit] = uint32(min(s.Program.Budget(0), program.MostCredit))
	}
	lexerOnce.Do(func() { lexerTable = lexer.Table() })
	s.window = text
	status := s.read()
	s.window, s.State[program.StateSize] = nil, uint32(len(s.State))
	return status
}

func (s *Stream) read() int {
	table, from, at, row := lexerTable, s.State[program.StateFrom], s.State[program.StateAt], s.State[program.StateLex]
	if int(from)+len(s.window) > s.Program.StreamBytes() {
		return program.StatusInvalid
	}
	for end := from + uint32(len(s.window)); at < end; {
		c := uint32(s.window[at-from])
		next := uint32(table[row<<8|c])
		if next < lexer.Refuse {
			row, at = next, at+1
			continue
		}
		s.State[program.StateAt], s.State[program.StateLex] = at, row
		switch status := s.act(next, c); {
		case s.GaveUp():
			return program.StatusGaveUp
		case s.State[program.StateBlame] != 0:
			return program.StatusCut
		case status != goOn:
			return status
		}
		at, row = s.State[program.StateAt], s.State[program.StateLex]
	}
	s.State[program.StateAt], s.State[program.StateLex] = at, row
	s.State[program.StateFrom] = max(at, program.LookBack) - program.LookBack
	return program.StatusValid
}

// act does what the lexer asks at the byte c, and moves on to where the stream goes on or is cut.
func (s *Stream) act(action, c uint32) int {
	at, level := s.State[program.StateAt], s.State[program.StateLevel]
	kind := tape.Kind(s.State[level+program.LevelKind]) // the lexer knows when there is no level
	switch {
	case action == lexer.AtCharacter:
		if kind == tape.String {
			if s.State[level+program.LevelCount]++; s.State[level+program.LevelCount] > s.State[level+program.LevelMost] {
				s.sift(level)
			}
		}
		return s.move(at+1, lexer.RowString)
	case action == lexer.AtValue:
		return s.begin(c)
	case action == lexer.AtName:
		s.State[program.StateName] = at
		return s.move(at+1, lexer.RowString)
	case action == lexer.AtQuote && kind == tape.Object:
		return s.name(at + 1)
	case action == lexer.AtComma && kind == tape.Object:
		return s.move(at+1, lexer.RowName)
	case action == lexer.AtComma:
		return s.move(at+1, lexer.RowValue)
	case action == lexer.AtNumberEnd:
		return s.close(at)
	case action == lexer.Refuse, action == lexer.AtBracket && (c == '}') != (kind == tape.Object):
		return program.StatusInvalid
	}
	return s.close(at + 1)
}

//go:noinline
func (s *Stream) move(at, row uint32) int {
	s.State[program.StateAt], s.State[program.StateLex] = at, row
	return goOn
}

// begin starts a value at its first byte.
func (s *Stream) begin(c uint32) int {
	at, level, table := s.State[program.StateAt], s.State[program.StateLevel], lexerTable
	kind := max(tape.Kind(table[lexer.RowKind<<8|c])<<1, tape.Null)
	if kind&tape.Container != 0 {
		if s.State[program.StateDepth]++; int(s.State[program.StateDepth]) > s.Program.Limits.MaxDepth {
			return program.StatusInvalid
		}
	}
	if level == 0 || tape.Kind(s.State[level+program.LevelKind]) == tape.Array {
		level = s.enter()
	}
	s.State[level+program.LevelStart], s.State[level+program.LevelKind] = at, uint32(kind)
	if s.sift(level); kind < tape.String && s.State[program.StateBlame] != 0 {
		return goOn // the ending stands in for the whole scalar
	}
	return s.move(at+1, uint32(table[lexer.RowOpening<<8|c]))
}

// name ends a member's name, and makes the level for its value.
func (s *Stream) name(end uint32) int {
	start := s.State[program.StateName]
	if int(end-start) > s.Program.LongestWatched() {
		s.dropDuties(s.State[program.StateLevel])
	} else if !s.isAtHand(start) {
		return program.StatusValid
	} else if s.scan(start, end); !s.KeepLast {
		s.noteName()
	}
	s.sift(s.enter())
	return s.move(end, lexer.RowColon)
}

// noteName fails the stream if the object has had the name that has just been scanned, and otherwise remembers it.
func (s *Stream) noteName() {
	name, first := s.Bytes(&s.Nodes[0]), s.State[s.State[program.StateLevel]+program.LevelNames]
	size, length := uint32(len(s.State)), uint32(len(name))
	textAt := func(at uint32) []byte { return unsafe.Slice((*byte)(unsafe.Pointer(&s.State[at])), 4+length)[4:] }
	for at := first; at < size; at += (s.State[at] + 7) >> 2 {
		if s.State[at] == length && string(textAt(at)) == string(name) {
			s.failHere()
			return
		}
	}
	if end := size + (length+7)>>2; end-first <= program.MostNameWords && end <= program.MostStateWords {
		s.State = append(s.State, make([]uint32, end-size)...)
		s.State[size] = length
		copy(textAt(size), name)
	}
}

// close ends the innermost value.
func (s *Stream) close(end uint32) int {
	level := s.State[program.StateLevel]
	outer, start := s.State[level+program.LevelOuter], s.State[level+program.LevelStart]
	if outer != 0 && s.asks(level) && int(end-start) <= s.Program.LongestWatched() && end-start <= s.credit()/2 {
		if !s.isAtHand(start) {
			return program.StatusValid
		}
		s.judgeClosed(level, start, end)
	}
	if tape.Kind(s.State[level+program.LevelKind])&tape.Container != 0 {
		s.State[program.StateDepth]--
	}
	s.State, s.State[program.StateLevel] = s.State[:level], outer
	if outer == 0 {
		s.move(end, lexer.RowEnd)
		return program.StatusWhole
	}
	return s.move(end, lexer.RowAfter)
}

// isAtHand reports whether the window reaches back to an offset, and otherwise asks for one that does.
func (s *Stream) isAtHand(start uint32) bool {
	if start >= s.State[program.StateFrom] {
		return true
	}
	s.State[program.StateFrom] = start
	return false
}

// scan makes a closed value or a name the tape's document. The lexer has read it, so only a repeated name can be wrong.
func (s *Stream) scan(start, end uint32) tape.Reason {
	from, p := s.State[program.StateFrom], s.Program
	s.token = append(append(s.token[:0], s.window[start-from:end-from]...), make([]byte, tape.Padding)...)[:end-start]
	s.KeepLast, s.memoBelow = p.KeepLast, 0
	s.startDocument()
	s.Allow(s.token, math.MaxInt64)
	return s.Parse(s.token, p.Limits.MaxDepth, false).Reason
}

// AppendEnding appends the output of a stream that has been cut.
func (s *Stream) AppendEnding(out []byte) []byte {
	for level := s.State[program.StateLevel]; level != 0; level = s.State[level+program.LevelOuter] {
		out = append(out, program.Endings[bits.Len32(s.State[level+program.LevelKind])]...)
	}
	return AppendTrailer(out, s.State[program.StateAt], s.State[program.StateBlame]-1)
}
