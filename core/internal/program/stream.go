package program

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Stream is what a schema needs to judge a document that is still arriving.
type Stream struct {
	// Watch is the root's; nil if nothing can be told before the root closes.
	Watch *Watch
	// Parts judge a root array piece by piece, in the order of the calls from CallItems on.
	Parts  [3]Entry
	Policy Policy
}

// Policy tells a host how to give a root array to the parts. It is the output of CallPolicy.
type Policy struct {
	// First counts the items that have schemas of their own. They go before every later one, to keep it in its place.
	First int
	// Holds says that a rule needs every item, so the host keeps the text, up to Room bytes, and validates it at the end.
	// Defers says that only then is any item's own verdict or value known.
	Holds, Defers bool
	Room          int
}

// AlwaysTogether is how much of an array that is held goes before each later item. Past that, it does each time it has doubled.
const AlwaysTogether = 16 << 10

// JSON writes the policy.
func (p Policy) JSON() string {
	return `{"first":` + strconv.Itoa(p.First) + `,"holds":` + strconv.FormatBool(p.Holds) + `,"defers":` + strconv.FormatBool(p.Defers) + `,"room":` + strconv.Itoa(p.Room) + "}"
}

// Watch is a condition that a value must meet if it is to pass a block, and that can be seen to fail before the
// document ends. Failing a watch is certain and meeting it proves nothing, so any watch may be left out. Nil is none.
type Watch struct {
	ID int
	// Kinds are checked at the value's first byte. Without Pending among them, a member fails at its name.
	Kinds tape.Kind
	// Most bounds the characters, items or members, by MostIndex.
	Most [4]int
	// Closed, unless it is nil, must pass the value once that is whole. It needs nothing outside the value.
	Closed *Block
	// Parts watch the same value. All must be met or, with Either, one.
	Parts  []*Watch
	Either bool

	// A container of the kind On has a watch for each child. That is the one of Listed at the item's index, or at the index
	// of the member's name in Keys. For any other child it is Rest, provided that its name passes Test.
	On     tape.Kind
	Keys   *Keys
	Listed []*Watch
	Test   *Block
	Rest   *Watch
}

// MostIndex is 0 for a string, 1 for an array and 2 for an object. Other scalars count nothing, and share the first.
func MostIndex(kind tape.Kind) int { return int(kind >> MostShift & 3) }

// MostShift is that of MostIndex.
const MostShift = 7

// The calls for streams, which are made in validate's flags, from bit CallShift up.
const (
	// CallAdvance reads on. The input is the stream's state, followed by its text from StateFrom on.
	CallAdvance = 1 + iota
	// CallCut explains a stream that has failed. The input is its text up to the cut, and the output of CallAdvance.
	CallCut
	// CallPolicy tells how a root array is to be given to the next three.
	CallPolicy
	// CallItems judges an array of some of the root's items.
	CallItems
	// CallMost and CallLeast judge the number of items. The input is "[]", that number, and a word to spare.
	CallMost
	CallLeast

	CallShift = 8
	// TrailerBytes is the size of the two words that end the input of CallCut, CallMost and CallLeast.
	TrailerBytes = 8
)

// HasTrailer has a bit for each of those calls.
const HasTrailer = 1<<CallCut | 1<<CallMost | 1<<CallLeast

// The statuses of CallAdvance. Beside them, StatusValid means "so far", and StatusInvalid that the text so far is
// no JSON or is past a limit, as validating it will tell.
const (
	// StatusCut says that the stream has failed. The output is the text that closes all open values, and a trailer.
	StatusCut = 6 + iota
	// StatusWhole says that the root has just closed, and is to be validated.
	StatusWhole
)

// The host keeps a stream's state, so a module has nothing to free. It is a list of words: these, and then a stack of levels.
// Both back ends write the same words, so that a stream can go on in the other.
const (
	// StateAt is the offset of the next byte to read, and StateFrom that of the first byte that the next call must be given.
	StateAt = iota
	StateFrom
	// StateSize counts the words. It is 0 in a new state, as are the rest.
	StateSize
	// StateLex is the state of the lexer, and StateName the offset of the name that is being read.
	StateLex
	StateName
	// StateLevel is the innermost level, and StateDepth counts the open containers.
	StateLevel
	StateDepth
	// StateCredit is the steps that the stream has left, of those that its text up to StatePaid has earned.
	StateCredit
	StatePaid
	// StateBlame is 0 until the stream fails. It is then one more than the offset from which open values' unions have failed too.
	StateBlame
	StateWords
)

// A level is an open value. Its duties follow it, and then the names of its members so far, each a length and whole words of text.
const (
	LevelOuter = iota
	LevelStart
	LevelKind
	// LevelCount is the characters, items or members so far, and LevelMost the lowest bound of a duty on them.
	LevelCount
	LevelMost
	LevelDutiesEnd
	LevelNames
	LevelWords
)

// A duty is a watch that is being kept on one value. It dies when it is out of lives, and then takes one from its owner.
const (
	// DutyWatch is one more than the watch's ID.
	DutyWatch = iota
	DutyOwner
	DutyLives
	DutyLevel
	DutyWords
)

const (
	// Pending is the kind of a member's value that has not begun.
	Pending = tape.Any + 1
	// MostStateWords is the size of a state beyond which no duty or name is added. It bounds the cost of a call, and only delays a failure.
	MostStateWords = 16 << 10
	// MostNameWords is the same for one object's names.
	MostNameWords = 4 << 10
	// MostCredit keeps the credit within a word.
	MostCredit = 1 << 30
	// LookBack is how much old text a call is given anyway, which spares most values a second call.
	LookBack = 64
)

// Endings close an open value, by the bit length of its kind. Where only its first byte was read, a short scalar stands in for it.
var Endings = [...]string{"", "null", "false", "true", "", "", "0", `"`, "]", "}", ":null"}

// StreamBytes is the length beyond which no document is within the limits.
func (p *Program) StreamBytes() int {
	if most := p.Limits.MaxMemory; most > 0 {
		return int(min(most, int64(p.Limits.MaxBytes)))
	}
	return p.Limits.MaxBytes
}

// LongestWatched is the longest value or name that a stream asks to see again. With the state and 32 KiB of new text,
// that input is within maxBytes or the 256 KiB that hosts write regardless.
func (p *Program) LongestWatched() int { return max(p.Limits.MaxBytes, 256<<10) - 160<<10 }

// StreamRate is the steps that each byte of a stream earns.
func (p *Program) StreamRate() int {
	if p.Limits.MaxSteps > 0 {
		return 0
	}
	return StepRate
}

// Openness says how far a value had come when its stream failed.
type Openness int

// Each has less known of it than the one before.
const (
	IsClosed Openness = 1 + iota
	// IsBlamed is an open value that its own kind, unions or conditions may have failed.
	IsBlamed
	IsOpen
	IsNotBegun
)

// Holder counts the levels up to the value that holds both of a pointer's ends. It is negative for the root.
func (p *Pointer) Holder() int {
	if p.Shift != 0 {
		return p.Up + 1
	}
	return p.Up
}

// AlwaysSeveral is the kinds of which every value passes more than one of a union's branches, however it goes on.
func (in *Instr) AlwaysSeveral() (kinds tape.Kind) {
	var once tape.Kind
	for _, b := range in.Blocks {
		kinds, once = kinds|once&b.Sure, once|b.Sure
	}
	return kinds
}

// MostOpen is the greatest openness at which the instruction's issues are certain. It is 0 if they depend on the rest of the document.
func (in *Instr) MostOpen() Openness {
	switch in.Op {
	case OpKeyword, OpMap, OpVars:
		return 0
	case OpCall, OpTrial:
		return IsNotBegun
	case OpFail:
		if in.On == tape.Any {
			return IsNotBegun
		}
		return IsOpen
	case OpLength, OpCount:
		if in.Min > 0 {
			return IsClosed
		}
		return IsOpen
	case OpMembers, OpItems, OpNames, OpHas, OpUnevaluated:
		return IsOpen
	case OpEnum, OpAnyOf, OpOneOf, OpIf:
		return IsBlamed
	default:
		return IsClosed
	}
}
