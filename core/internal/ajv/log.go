package ajv

import (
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

func (l *log) startLog() {
	l.events, l.failures, l.names = append(l.events[:0], event{}, event{}), l.failures[:0], l.names[:0]
	l.state++
	l.errors, l.longestPath, l.firstState = 0, 0, l.state
}

func address[T any](list []T) uint32 { return uint32(uintptr(unsafe.Pointer(unsafe.SliceData(list)))) }

func (l *log) publish(to *Log) {
	*to = Log{address(l.events), uint32(len(l.events)), address(l.failures), uint32(len(l.failures)), address(l.names), uint32(l.errors)}
}

// IsQuiet reports whether the last run found no error and changed nothing.
func (l *log) IsQuiet() bool { return l.errors == 0 && l.state == l.firstState }

func (m *Runner) logEvent(what, place, a, b uint32) uint32 {
	if !m.Charge(eventCost) || !m.Take(eventBytes) {
		return rootPlace
	}
	m.events = append(m.events, event{what, place, a, b})
	return uint32(len(m.events) - 1)
}

func (m *Runner) change(what, place, a, b uint32) uint32 {
	at := m.logEvent(what, place, a, b)
	m.changed()
	return at
}

func (m *Runner) changed() {
	m.state++
	m.StopRemembering()
}

// logName copies a name for the host, and returns its start.
func (m *Runner) logName(key *tape.Node) uint32 {
	start := len(m.names)
	if m.Charge(eventCost+int(key.Len>>3)) && m.Take(int(key.Len)) {
		m.names = append(m.names, m.Bytes(key)...)
	}
	return uint32(start)
}

// placeOf logs the way to a cursor's value, as far as the log does not have it.
func (m *Runner) placeOf(c *cursor) uint32 {
	if c.place != 0 {
		return c.place
	}
	container := m.Nodes[c.parent.node]
	e, key := event{eventNamed, m.placeOf(c.parent), c.named, 0}, &m.Nodes[c.slot]
	switch {
	case c.isName:
		e.what = eventName
	case container.Kind&tape.Array != 0:
		e.what, e.a = eventItem, c.slot-container.At
	case c.named == 0:
		e.what, key = eventKey, &m.Nodes[c.slot-1]
	}
	c.pathLength = c.parent.pathLength + 8
	if e.what == eventKey || e.what == eventNamed {
		c.pathLength += m.Nodes[c.slot-1].Len
	}
	m.longestPath = max(m.longestPath, c.pathLength)
	recent := &m.recent[uint8(c.slot)]
	if recent.slot != c.slot || recent.parent != e.place || recent.state != m.state {
		if e.what == eventName || e.what == eventKey {
			e.a, e.b = m.logName(key), key.Len
		}
		recent.slot, recent.parent, recent.state, recent.place = c.slot, e.place, m.state, m.logEvent(e.what, e.place, e.a, e.b)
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

// ask puts a rule's question to the host. It returns the question's event, and the reply if there is one.
func (m *Runner) ask(r *rules.Rule, c *cursor) (asked uint32, answer interpret.Answer, reply tape.Value) {
	asked = m.logEvent(eventQuestion, m.placeOf(c), 0, 0)
	m.ownInput()
	m.publish(m.Log)
	answer, reply = m.call(r.ID, nil)
	return asked, answer, reply
}

// call asks about a rule, or with none for the number in a string.
func (m *Runner) call(rule uint32, spelling []byte) (answer interpret.Answer, reply tape.Value) {
	if !m.Charge(askCost + len(spelling)>>3) {
		return interpret.Pass, reply
	}
	answer, text := m.Host.Keyword(int(rule), spelling, nil, nil, 0)
	if answer == interpret.GiveUp {
		m.Exceed(tape.LimitCallback)
	}
	if text == nil {
		return answer, reply
	}
	for _, b := range text {
		m.hasForeign = m.hasForeign || b == '\\'
	}
	if n := m.read(string(text)); m.Steps >= 0 {
		reply = tape.Value{Tape: &m.Tape, Node: n}
	}
	return answer, reply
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
