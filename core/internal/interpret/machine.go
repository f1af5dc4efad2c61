// Package interpret runs a program over a tape. It is the back end of native Go
// and of the engine; package emit mirrors it file for file, down to the steps
// that each operation charges, so a change here needs its twin there.
package interpret

import (
	"math"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Answer is a callback's verdict.
type Answer int32

// The answers, numbered as in the ABI.
const (
	GiveUp Answer = iota - 1
	Fail
	Pass
)

// Host checks custom formats and keywords, by their index in the program.
type Host interface {
	Format(index int, text []byte) Answer
	// Keyword takes JSON texts, and may explain a failure with a JSON object.
	Keyword(index int, data, path, root []byte, rootVersion int) (answer Answer, reply []byte)
}

// Machine holds the memory that validating needs. It serves any program, one document at a time.
type Machine struct {
	tape.Tape
	Program *program.Program
	Host    Host
	// Abridged is program.FlagAbridged.
	Abridged bool

	// frames is the path from the root. Verdicts keep it only while tracks is set.
	frames  []frame
	tracks  bool
	scratch pattern.Scratch
	// marks is a stack of one byte for each child; those from marked on are the innermost.
	marks  []byte
	marked int
	// count and expected are what the last assertion found, for its issue.
	count    int
	expected uint32

	// failedItem is the node at which a verdict on an array last failed, and failedBlock the ID of the block that the items before it passed.
	failedItem  uint32
	failedBlock int

	// indexes has one entry for each enum with $data, and links is the memory of their tables.
	indexes []listIndex
	links   []uint32

	searches  []search
	memo      []memory
	memoBelow int64
	// reach is the lowest frame from which anything that filling may change has been looked at.
	reach int32

	// unkept says that a closed object has a member which one keeper did not list, and stripped that any member was taken out.
	unkept, stripped bool

	filling
	callback
	sink
	findings
	streamCall
	outcome tape.Outcome
}

// SetProgram makes the next Judge an ordinary validation by a program. It is apart from SetCall so that it is inlined:
// in wasm a call is about a fiftieth of the time for a small document.
func (m *Machine) SetProgram(p *program.Program) { m.Program, m.call = p, 0 }

// Judge gives the verdict on a document, which must have tape.Padding in its capacity.
func (m *Machine) Judge(input []byte, holes bool) bool {
	p := m.Program
	m.KeepLast, m.outcome = p.KeepLast, tape.Outcome{}
	m.CoarseNumbers, m.WholeBounds = p.CoarseNumbers, p.WholeBounds
	m.Fund(p.Budget(len(input)))
	if len(input) > p.Limits.MaxBytes {
		return m.Exceed(tape.LimitBytes)
	}
	if !m.Allow(input, p.Memory(len(input))) {
		return false
	}
	if m.outcome = m.Parse(input, p.Limits.MaxDepth, holes); m.outcome.Reason != tape.Fine {
		return false
	}
	if m.call >= program.CallMost && m.Nodes[0].Kind&tape.Array != 0 {
		m.Nodes[0].Len = m.trailer[0] // nothing else of the array is read
	}
	m.startDocument()
	m.memoBelow = max(0, m.Steps-program.MemoSteps-program.MemoRate*int64(len(input)))
	if m.Abridged {
		m.Steps, m.memoBelow = m.Steps-m.memoBelow, 0
	}
	m.stripped = false
	m.grown, m.version, m.versions, m.rootVersion, m.rootSteps = 0, 0, 0, 0, 0
	if holes {
		m.touch()
	}
	m.pristine = m.version
	return (p.Fill == nil && p.Defaults == 0 || m.fillRoot()) && m.passes(p.Root, 0) && m.Steps >= 0
}

// startDocument puts the path at the root, and forgets all that was remembered of the last document's nodes.
func (m *Machine) startDocument() {
	m.frames, m.marks, m.memo = append(m.frames[:0], frame{parent: noFrame}), m.marks[:0], m.memo[:0]
	m.searches, m.indexes, m.choices = m.searches[:0], m.indexes[:0], m.choices[:0]
	m.tracks, m.failedItem = m.Program.Tracks, 0
}

// Refuse stands in for Judge on a document that was too long to read.
func (m *Machine) Refuse(length int) {
	m.Fund(0)
	if m.outcome = (tape.Outcome{}); length > m.Program.Limits.MaxBytes {
		m.Exceed(tape.LimitBytes)
	} else {
		m.Exceed(tape.LimitMemory)
	}
}

// GaveUp reports whether a callback ended the last Judge or Explain.
func (m *Machine) GaveUp() bool { return m.Steps < 0 && m.Exceeded == tape.LimitCallback }

// Changed reports whether the valid document took any default, or lost any member to Strip.
func (m *Machine) Changed() bool { return m.grown > 0 || m.stripped }

// AppendValue appends the valid document as it has been changed.
func (m *Machine) AppendValue(out []byte) []byte {
	m.Fund(math.MaxInt64)
	return m.Write(slices.Grow(out, len(m.Input)+m.grown), 0)
}

// refund starts the budget for what follows the verdict. Answers are remembered after as many steps as they would have been.
func (m *Machine) refund(steps int64) {
	m.memoBelow += steps - m.Steps
	m.Fund(steps)
}

// Explain lists what is wrong with the document that Judge found invalid.
func (m *Machine) Explain() report.Result {
	m.Find()
	result := m.Report()
	m.Forget()
	return result
}

// Find is Explain without the words. It keeps what it finds, for Report or Records.
func (m *Machine) Find() {
	p := m.Program
	m.sink = sink{room: p.Limits.MaxErrors, causeRoom: p.Causes(), pathRoom: program.ReportPathBytes}
	m.startFindings()
	switch reason := m.outcome.Reason; {
	case reason == tape.TooDeep:
		m.Exceed(tape.LimitDepth)
	case reason == tape.Repeated:
		m.repeatIssue()
	case reason != tape.Fine:
		m.syntaxIssue()
	case m.Steps >= 0:
		m.refund(p.ExplainBudget(m.Steps))
		m.explain(p.Root, 0)
	}
	switch {
	case m.found[0].firstCause != 0:
		m.truncated = m.Steps < 0
	case m.Steps < 0:
		m.addAlone(p.LimitFailure(m.Exceeded), nil, [2]uint32{})
	default:
		m.addAlone(p.MismatchFailure(), nil, [2]uint32{})
	}
}
