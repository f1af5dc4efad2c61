package program

import (
	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// Pointer leads from an instance to another place in the data.
type Pointer struct {
	uri.Pointer
	Steps []Step
}

// Step is a token, as a member's name and as an item's index (-1 if it cannot be one).
type Step struct {
	Key
	Index int
}

// NewPointer prepares a pointer's tokens.
func NewPointer(p uri.Pointer) *Pointer {
	out := &Pointer{Pointer: p}
	for _, token := range p.Tokens {
		out.Steps = append(out.Steps, Step{NewKey(token), uri.Index(token)})
	}
	return out
}

// DataTest is what OpData does with the pointer's target.
type DataTest uint8

// The tests that an OpData can make against the value that its pointer finds.
const (
	DataConst DataTest = iota
	DataEnum
	DataRequired
	DataMultiple
	DataCompare // the number, by Accept
	DataSize    // code points, items or members, by Accept
	DataMoment  // the date or time, by Accept
)

// DataKinds holds, for each test, the kinds that its target may have.
var DataKinds = [...]tape.Kind{tape.Any, tape.Array, tape.Array, tape.Number, tape.Number, tape.Integer, tape.String}

// Data is a keyword whose value comes from the data. The instruction's Other is
// the failure for a target of the wrong type.
type Data struct {
	Pointer *Pointer
	Test    DataTest
	Accept  Accept
	// Index counts the keywords with DataEnum before this one.
	Index int
	// Keeps says that DataRequired marks the members that it finds, for stripping.
	Keeps bool
	// Operand is the format that both sides of DataMoment have.
	Operand *format.Format
}

// Template makes a value: the literal, with each slot's null replaced.
type Template struct {
	Literal *Literal
	Slots   []Slot
}

// Slot is a place in a template that takes a value from the data.
type Slot struct {
	// Path holds, for each level, the offset of a child from the container's first.
	Path    []uint32
	Pointer *Pointer
	Default *Literal
	Each    *Template
}

// Vars is a reference that depends on the data.
type Vars struct {
	Location  *Location
	Values    *Template
	Reference uri.Template
	Base      string
	// Known maps a URI, "#" and a decoded fragment to an index into Targets.
	Known   map[string]int
	Targets []*Block
	// Longest bounds the expansions that can be known.
	Longest int
}

// CostShift turns the length of a test's target into the charge for looking it over.
func (t DataTest) CostShift() int {
	switch t {
	case DataConst:
		return 3
	case DataEnum:
		return 31 // nothing: its items are charged for as they are compared
	default:
		return 0
	}
}
