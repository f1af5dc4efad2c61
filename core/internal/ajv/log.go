package ajv

import (
	"bytes"
	"unsafe"

	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The events, with what their two operands are. The host takes them in order, each on the place that it names.
// An event that gives a value is itself a place, by its index.
const (
	eventNamed    = iota // leads to a member: the subschema that has its name
	eventItem            // leads to an item: its index
	eventKey             // leads to a member: the start and length of its name
	eventName            // leads to a name, which is itself the value: the same
	eventRemove          // removes a member: the same
	eventUnwrap          // gives the place its only item as its value
	eventCoerce          // stores the value: the kind to convert it to, or 0
	eventDefault         // adds a child: the subschema that has the default
	eventQuestion        // is the last event while the host is asked about its place
)

type event struct{ what, place, a, b uint32 }

// failure is an error before it is worded. What a and b are depends on the rule.
type failure struct{ rule, via, place, a, b uint32 }

const (
	// rootPlace is the event that stands for the document. The one before it is unused.
	rootPlace = 1
	// eventCost and eventBytes are the charge and the memory for an event, the host's work on it included.
	eventCost  = 6
	eventBytes = 32
	// askCost is the charge for a question.
	askCost = 2 * program.CallbackCost
)

// Log is where the host finds the lists in memory.
type Log struct {
	Events, EventCount, Failures, FailureCount, Names uint32
	// Errors is more than FailureCount if there were more than maxErrors.
	Errors uint32
}

type log struct {
	events   []event
	failures []failure
	names    []byte
	// errors counts the failures, with those that there was no room for.
	errors      int
	longestPath uint32
	// recent holds places lately logged, so that the branches of a union share them. Each holds for one state of the data.
	recent [256]struct {
		slot, parent, place uint32
		state               uint64
	}
	// state goes up with each run and each change, and was firstState when the run began.
	state, firstState uint64
}

func address[T any](list []T) uint32 { return uint32(uintptr(unsafe.Pointer(unsafe.SliceData(list)))) }

//go:noinline
func (m *Runner) publish() {
	*m.Log = Log{address(m.events), uint32(len(m.events)), address(m.failures), uint32(len(m.failures)), address(m.names), uint32(m.errors)}
}

// IsQuiet reports whether the last run found no error and changed nothing.
func (l *log) IsQuiet() bool { return l.errors == 0 && l.state == l.firstState }

// logEvent gives the event's index. For one that quotes a name, the operand is that name's node.
func (m *Runner) logEvent(what, place, operand uint32) uint32 {
	var name []byte
	if eventKey <= what && what <= eventRemove {
		name, operand = m.Bytes(&m.Nodes[operand]), uint32(len(m.names))
		m.Steps -= int64(eventCost + len(name)>>3)
	}
	if !m.Charge(eventCost) || !m.Take(eventBytes+len(name)) {
		return rootPlace
	}
	if name != nil {
		m.names = append(m.names, name...)
	}
	if eventRemove <= what && what <= eventDefault {
		m.changed()
	}
	m.events = append(m.events, event{what, place, operand, uint32(len(name))})
	return uint32(len(m.events) - 1)
}

func (m *Runner) changed() {
	m.state++
	m.StopRemembering()
}

// placeOf logs the way to a cursor's value, as far as the log does not have it.
func (m *Runner) placeOf(c *cursor) uint32 {
	if c.place != 0 {
		return c.place
	}
	parent, container := m.placeOf(c.parent), &m.Nodes[c.parent.node]
	what, operand, length := uint32(eventNamed), c.named, m.Nodes[c.slot-1].Len
	switch {
	case c.isName:
		what, operand, length = eventName, c.slot, 0
	case container.Kind&tape.Array != 0:
		what, operand, length = eventItem, c.slot-container.At, 0
	case c.named == 0:
		what, operand = eventKey, c.slot-1
	}
	c.pathLength = c.parent.pathLength + 8 + length
	m.longestPath = max(m.longestPath, c.pathLength)
	recent := &m.recent[uint8(c.slot)]
	if recent.slot != c.slot || recent.parent != parent || recent.state != m.state {
		recent.slot, recent.parent, recent.state, recent.place = c.slot, parent, m.state, m.logEvent(what, parent, operand)
	}
	c.place = recent.place
	return c.place
}

// placeBefore is a place as it was before the coercions from an event on.
func (m *Runner) placeBefore(place, from uint32) uint32 {
	for place >= from && m.events[place].what >= eventUnwrap {
		place = m.events[place].place
	}
	return place
}

// ask puts a rule's question to the host. It returns the question's event, with what call gives.
func (m *Runner) ask(r *rules.Rule, c *cursor) (asked uint32, passes bool, reply uint32) {
	asked = m.logEvent(eventQuestion, m.placeOf(c), 0)
	m.ownInput()
	m.publish()
	passes, reply = m.call(r.ID, nil)
	return asked, passes, reply
}

// call asks about a rule, or with none for the number in a string. The reply is a node, or 0.
func (m *Runner) call(rule uint32, spelling []byte) (passes bool, reply uint32) {
	if !m.Charge(askCost + len(spelling)>>3) {
		return true, 0
	}
	answer, text := m.Host.Keyword(int(rule), spelling, nil, nil, 0)
	if answer == interpret.GiveUp {
		m.Exceed(tape.LimitCallback)
	}
	if text == nil {
		return answer == interpret.Pass, 0
	}
	m.hasForeign = m.hasForeign || bytes.IndexByte(text, '\\') >= 0
	return false, m.read(string(text))
}

func (m *Runner) addError(r *rules.Rule, c *cursor, a, b uint32) {
	m.Steps--
	if m.errors++; m.errors <= m.Program.Limits.MaxErrors {
		m.failures = append(m.failures, failure{r.ID, m.via, m.placeOf(c), a, b})
	}
}

func (m *Runner) dropErrors(count int) {
	m.errors, m.failures = count, m.failures[:min(count, len(m.failures))]
}

// fail adds an error. One that ends Ajv's function stands alone.
func (m *Runner) fail(r *rules.Rule, c *cursor, a, b uint32) {
	if !m.all && !m.conditional && !m.ended {
		m.dropErrors(m.first)
	}
	m.conclude(r, c, a, b)
}

// conclude adds an error that sums up those of subschemas.
func (m *Runner) conclude(r *rules.Rule, c *cursor, a, b uint32) {
	if !m.ended {
		m.addError(r, c, a, b)
		m.ended = !m.all && !m.conditional
	}
}

// reword has the host apply an errorMessage to the errors from a count on, quoting the data as the events so far leave it.
// It compares the paths of each with every message.
func (m *Runner) reword(r *rules.Rule, c *cursor, from int) {
	m.Steps -= int64(max(len(m.failures)-from, 0)) * int64(r.Min) * int64(program.VisitCost+m.longestPath>>5)
	m.addError(r, c, uint32(from), uint32(len(m.events)))
}
