package program

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Limits bound one validation. A MaxSteps or MaxMemory of zero grows with the document.
type Limits struct {
	MaxBytes, MaxDepth, MaxErrors int
	MaxSteps, MaxMemory           int64
}

const (
	// DefaultMaxErrors is how many issues a report lists unless the limits say otherwise.
	DefaultMaxErrors = 100
	// DefaultMaxBody is the MaxBody of a program that was given no MaxBytes. The middleware has the same default.
	DefaultMaxBody = 1 << 20
	// BaseSteps is the budget of an empty document.
	BaseSteps = 12_000_000
	// StepRate is what each byte adds to that.
	StepRate = 32
	// RatedBytes is how much of a document's start earns Program.Rate besides.
	RatedBytes = 32 << 10
	// RatedAgain is where the rest of a document earns that rate too. Up to here, the time that any schema may take is bounded.
	RatedAgain = 1 << 20
	// ExplainSteps is added to what the verdict has left, for explaining it.
	ExplainSteps = 4_000_000
	// VisitCost is the charge for going to a child or a branch, and for a few cheap assertions there.
	VisitCost = 3
	// IndexCost is the charge for making a number of an item's index.
	IndexCost = 12
	// TryCost is the charge for trying a branch with its defaults.
	TryCost = 4 * VisitCost
	// WideObject is the most members that a pointer searches without noting, in one of 1<<SearchBits slots, where it ended.
	WideObject = 64
	// SearchBits is the size of that table of slots, as a power of two.
	SearchBits = 8
	// LongList is the most items that an enum with $data always searches one by one.
	LongList = 32
	// BaseMemory is the memory allowed for an empty document.
	BaseMemory = 32 << 20
	// MemoryRate is what each byte adds to that.
	MemoryRate = 48
	// MostBytes is the greatest MaxBytes.
	MostBytes = 1 << 30
	// CountedMarks is the fewest marks of one container that count as memory.
	CountedMarks = 256
	// MemoSteps and MemoRate for each byte are spent before verdicts are remembered.
	// Ordinary documents finish sooner and never pay for the table.
	MemoSteps = 6144
	// MemoRate is well above what ordinary documents take.
	MemoRate = 6
	// MemoShift turns a document's length into the least size of that table.
	MemoShift = 5
	// MemoWorth is the fewest steps that a remembered verdict took.
	MemoWorth = 64
	// MemoCost is the charge for looking one up.
	MemoCost = 4
	// Provisional sets apart, in that table, the ids of blocks that were run on an unfinished document.
	Provisional = 1<<29 + 1
	// ChoiceBits is the width of an index into the table that shares lists of choices.
	ChoiceBits = 8
	// RootSteps may be spent on showing custom keywords each unfinished state of the document.
	// After that they are shown the input for its root, until the document is finished.
	RootSteps = 2_000_000
	// CallbackCost is the charge for a call to the host, or for other work of that size.
	CallbackCost = 32
	// NameCostShift turns the length of a constant name or string into the charge for matching it.
	NameCostShift = 8
	// Frames bounds the path, counting that through every $map under way.
	Frames = 1 << 14
	// CausesEach bounds an issue's causes from one union.
	CausesEach = 16
	// CausesPerError times MaxErrors bounds those of a report.
	CausesPerError = 10
	// CauseBytes bounds the text that a report's causes repeat from the schema, for each hundred of MaxErrors.
	CauseBytes = 8 << 20
	// ReportPathBytes bounds the keys that a report's paths repeat.
	ReportPathBytes = 1 << 20
)

// Budget is the steps allowed for a document of this length.
func (p *Program) Budget(length int) int64 {
	if p.Limits.MaxSteps > 0 {
		return p.Limits.MaxSteps
	}
	return BaseSteps + StepRate*int64(length) + p.Rate*int64(min(length, RatedBytes)+max(length, RatedAgain)-RatedAgain)
}

// ExplainBudget is the steps allowed for explaining a verdict that left so many.
func (p *Program) ExplainBudget(left int64) int64 {
	if p.Limits.MaxSteps > 0 {
		return p.Limits.MaxSteps
	}
	return left + ExplainSteps
}

// Causes is the most that a report may have.
func (p *Program) Causes() int {
	errors := p.Limits.MaxErrors
	return min(CausesPerError*errors, max(CausesEach, (errors+99)/100*(CauseBytes/(p.LongestIssue+1))))
}

// Memory is the bytes allowed for a document of this length.
func (p *Program) Memory(length int) int64 {
	if p.Limits.MaxMemory > 0 {
		return p.Limits.MaxMemory
	}
	return BaseMemory + MemoryRate*int64(length)
}

// MemoSlots is the size of the table of remembered verdicts, a power of two.
func MemoSlots(length int) int {
	slots := 1 << 12
	for slots < length>>MemoShift {
		slots *= 2
	}
	return slots
}

func (p *Program) rootFailure(code, keyword, message, expected string) *Failure {
	return p.Translate(&Failure{Code: code, Keyword: keyword, Message: []string{message}, Expected: expected})
}

// LimitFailure words a limit.
func (p *Program) LimitFailure(limit tape.Limit) *Failure {
	keyword, message, expected := "maxSteps", "takes too much work to validate", ""
	switch limit {
	case tape.LimitBytes:
		expected = strconv.Itoa(p.Limits.MaxBytes)
		keyword, message = "maxBytes", "must be at most "+expected+" bytes"
	case tape.LimitDepth:
		expected = strconv.Itoa(p.Limits.MaxDepth)
		keyword, message = "maxDepth", "must be nested at most "+expected+" deep"
	case tape.LimitNesting:
		keyword, message = "maxDepth", "leads too deep into the schema's references"
	case tape.LimitDefaults:
		expected = strconv.Itoa(p.Limits.MaxDepth)
		keyword, message = "maxDepth", "would be nested over "+expected+" deep by recursive defaults"
	case tape.LimitExponent:
		keyword, message = "exponent", "has exponents too long to compare"
	case tape.LimitMaxMemory:
		keyword, message = "memory", "takes too much memory to validate"
		if p.Limits.MaxMemory > 0 {
			expected = strconv.FormatInt(p.Limits.MaxMemory, 10)
		}
	case tape.LimitMemory:
		keyword, message = "memory", "needs more memory than there is"
	default:
	}
	return p.rootFailure("LIMIT_EXCEEDED", keyword, message, expected)
}

// SyntaxFailure is INVALID_JSON. Unless it is translated it has no message, and
// the back end words it from SyntaxWords.
func (p *Program) SyntaxFailure() *Failure {
	return p.Translate(&Failure{Code: "INVALID_JSON"})
}

// SyntaxWords go before the line, the column and the cause.
var SyntaxWords = [...]string{"is not valid JSON at line ", ", column ", ": "}

// RepeatFailure is DUPLICATE_KEY.
func (p *Program) RepeatFailure() *Failure {
	return p.rootFailure("DUPLICATE_KEY", "", "must not appear twice in one object", "")
}

// NotJSONFailure is for a Go value that cannot be written as JSON.
func (p *Program) NotJSONFailure() *Failure {
	return p.rootFailure("NOT_JSON", "", "must be a value that JSON can hold", "")
}

// NotArrayFailure is for a document whose items are asked for, and which has none.
func (p *Program) NotArrayFailure() *Failure {
	return p.rootFailure("INVALID_TYPE", "type", "must be an array", `"array"`).Giving(ActualType)
}

// HeldFailure is for an array that is held whole while its items are read, and has outgrown its room.
func (p *Program) HeldFailure() *Failure {
	return p.rootFailure("LIMIT_EXCEEDED", "memory", "takes too much memory to validate, since a rule needs every item", "")
}

// MismatchFailure stands in when no keyword owns a failure, because a callback changed its mind.
func (p *Program) MismatchFailure() *Failure {
	return p.rootFailure("SCHEMA_MISMATCH", "", "does not match the schema", "")
}

// DefaultNote follows the message of an issue with a value that a default put in.
func (p *Program) DefaultNote() string {
	note, translated := p.Messages["FROM_DEFAULT"]
	if !translated {
		note = "this is the schema's default"
	}
	return " (" + note + ")"
}
