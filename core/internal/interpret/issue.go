package interpret

import (
	"math/bits"
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

type mode uint8

const (
	listing mode = iota // issues are errors
	causing             // issues are causes
	probing             // issues only lower shallowest
)

const noNode = ^uint32(0)

// sink is where issues go.
type sink struct {
	mode mode
	// owner is the finding whose causes are being listed.
	owner                                 int
	room, causeRoom, causesLeft, pathRoom int
	probe
	// unrefined asks for the general failures of unions and `not`, as the specification's outputs have them.
	unrefined bool
	// mistyped is one more than the last node found to be of the wrong type.
	mistyped uint32
	// wording is the block whose errorMessage is in force, and worded says that it has been given.
	wording *program.Block
	worded  bool
}

// causes files what explain raises under the finding at index first, if there is one.
func (m *Machine) causes(first int, explain func()) {
	if m.mode != listing || first == len(m.found) {
		return
	}
	mistyped, wording, worded := m.mistyped, m.wording, m.worded
	m.mode, m.owner, m.mistyped, m.wording = causing, first, 0, nil
	m.causesLeft = min(program.CausesEach, m.causeRoom)
	explain()
	m.mode, m.owner, m.mistyped, m.wording, m.worded = listing, 0, mistyped, wording, worded
}

// admits decides whether a failure at node n becomes an issue.
func (m *Machine) admits(f *program.Failure, n uint32) bool {
	switch {
	case m.Steps < 0:
		return false
	case m.mode == probing:
		m.note(f, n)
		return false
	case m.mistyped == n+1 && !f.AtKey, m.wording != nil && m.worded && !f.Worded:
		return false
	case m.mode == causing:
		if m.causesLeft == 0 || m.pathRoom < 0 {
			return false
		}
		m.causesLeft, m.causeRoom = m.causesLeft-1, m.causeRoom-1
	case m.room == 0 || m.pathRoom < 0:
		return m.Exceed(tape.LimitSteps)
	default:
		m.room--
	}
	// The nodes of a default stand for every place that took it.
	if f.Actual == program.ActualType && (m.mapped > 0 || m.InInput(n)) {
		m.mistyped = n + 1
	}
	return true
}

// raise makes an issue of a failure at node n. Name, unless 0, is the node of a member's name that n lacks.
func (m *Machine) raise(f *program.Failure, n, name uint32) {
	if !m.admits(f, n) {
		return
	}
	var late []byte
	subject, suggestion := n, 0
	if f.AtKey {
		subject--
		suggestion = m.suggest(f.Names, subject)
	} else if f.Late && m.expected != noNode {
		late = m.short(m.expected)
	}
	start := len(m.steps)
	origin := m.addPath(subject)
	if origin == subject && m.Nodes[n].Kind&tape.Made == 0 {
		if f.Member != nil {
			m.steps = append(m.steps, step{name: f.Member.Text})
		} else if name != 0 && f.Late {
			m.steps = append(m.steps, step{name: m.Bytes(&m.Nodes[name])})
		}
	}
	found := m.newFinding(f, m.stepsFrom(start))
	switch f.Actual {
	case program.ActualValue:
		found.actual = m.short(n)
	case program.ActualType:
		found.kind = uint32(bits.TrailingZeros32(uint32(m.Nodes[n].Kind)))
	case program.ActualCount:
		found.actual = m.countText()
	default:
	}
	if found.suggestion = suggestion; m.wording != nil && !f.Worded {
		found.wording, m.worded = m.wording, true
	}
	sent := m.InInput(origin)
	if sent {
		found.span[0], found.span[1] = m.Span(origin)
	}
	if late != nil || !sent || f.Replied && m.reply != nil {
		m.wordUnique(found, string(late), sent)
	}
	m.Keep() // the finding points into the tape, and in a standalone module it lies among the nodes
	if m.Program.Overlaps && m.mode == listing && m.repeats(found) {
		m.dropRepeat(start)
	} else {
		m.link()
	}
}

// wordUnique words a finding at once, since its words depend on more than it holds.
func (m *Machine) wordUnique(found *finding, late string, sent bool) {
	issue := found.word(late)
	if found.failure.Replied && m.reply != nil {
		m.applyReply(&issue, found.failure.Secret)
	}
	if !sent {
		issue.Message, issue.FromDefault = issue.Message+m.Program.DefaultNote(), true
	}
	found.issue, found.unique = &issue, true
}

// addPath adds to the steps the path to show for a node at the top frame, and is the node whose span
// to show. In mapped data both are those of the nearest value that the user wrote.
func (m *Machine) addPath(n uint32) (origin uint32) {
	top, base := len(m.frames), int32(0)
	if m.mapped > 0 {
		for at := top - 1; at >= 0 && !m.InInput(n); at-- {
			n = m.frames[at].node
		}
		start, _ := m.Span(n)
		base, _ = m.locate(start)
	}
	m.pathRoom -= m.trace(base)
	m.frames = m.frames[:top]
	return n
}

// short is a scalar's JSON, or nothing for a long one, an unfinished one or a container.
func (m *Machine) short(n uint32) []byte {
	if m.Nodes[n].Kind&(tape.Container|tape.Hole) != 0 || len(m.Source(n)) > program.ShortValue || m.isUnfinished(n) {
		return nil
	}
	return m.Source(n)
}

// addAlone lists the only issue of a report, whose failure was made for it.
func (m *Machine) addAlone(f *program.Failure, path []step, span [2]uint32) *finding {
	found := m.newFinding(f, path)
	found.span, found.unique = span, true
	m.link()
	return found
}

func (m *Machine) repeatIssue() {
	m.frames = m.frames[:0]
	m.Fund(-tape.Spent)
	base, key := m.locate(m.outcome.At)
	m.trace(base)
	start, end := m.Span(key)
	m.addAlone(m.Program.RepeatFailure(), m.stepsFrom(0), [2]uint32{start, end})
}

func (m *Machine) syntaxIssue() {
	cause, line, column := m.Tape.Explain(m.outcome)
	f, words := m.Program.SyntaxFailure(), &program.SyntaxWords
	if f.Message == nil {
		f.Message = []string{words[0] + strconv.Itoa(line) + words[1] + strconv.Itoa(column) + words[2] + cause}
	}
	issue := m.addAlone(f, nil, [2]uint32{m.outcome.At, min(m.outcome.At+1, uint32(len(m.Input)))}).words()
	issue.Params = append(report.Number(report.Number([]byte{'{'}, "line", line), "column", column), '}')
}
