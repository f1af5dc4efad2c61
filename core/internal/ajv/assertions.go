package ajv

import (
	"bytes"

	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

func (m *Runner) assert(r *rules.Rule, c *cursor) {
	n := m.subject(r, c)
	node := m.Nodes[n]
	if node.Kind&tape.String != 0 {
		m.Steps -= int64(node.Len >> 6)
	}
	for i := range r.Checks {
		if in := &r.Checks[i]; node.Kind&in.On != 0 && (node.Kind&isNaN != 0 || !m.Test(in, n) || in.Op == program.OpMoment && m.isOutOfOrder(in, &node)) {
			m.fail(r, c, 0, 0)
			return
		}
	}
}

// isOutOfOrder holds a text to a bound on dates as Ajv does, by its characters, and so even if it is no date.
func (m *Runner) isOutOfOrder(in *program.Instr, text *tape.Node) bool {
	return len(in.Bound.Text) == len("2000-01-01") && in.Bound.Text[4] == '-' && text.Len > 0 && !in.Bound.Accept.Has(bytes.Compare(m.Bytes(text), in.Bound.Text))
}

// require gives an error for each name that the object lacks, with its index in the list.
func (m *Runner) require(r *rules.Rule, c *cursor, names []program.Key, asked uint32) {
	m.Steps -= int64(len(names) >> 1)
	for i, before := 0, m.errors; i < len(names) && !m.stops(before); i++ {
		if n := m.find(c, &names[i]); n == 0 || m.isUndefined(n) {
			m.fail(r, c, asked, uint32(i))
		}
	}
}

// unique names the pair that Ajv finds by searching from the end. Where the items have only scalar
// types, Ajv names the two the other way round, and passes over items of the wrong type.
func (m *Runner) unique(s *rules.Schema, r *rules.Rule, c *cursor) {
	array := m.Nodes[c.node]
	if m.FirstRepeat(&array) == 0 {
		return
	}
	var types tape.Kind
	for _, other := range s.Rules {
		for k := 0; other.Op == rules.OpItems && other.Keyword == "items" && other.Min == 0 && k < len(other.Subs[0].Types); k++ {
			types |= other.Subs[0].Types[k]
		}
	}
	var i, j uint32
	m.EachRepeat(&array, func(earlier, later uint32) {
		switch {
		case types == 0 || types&tape.Container != 0:
			if later > i {
				i, j = later, earlier
			}
		case earlier >= i && m.Nodes[array.At+earlier].Kind&types != 0 && !m.isForeign(array.At+earlier):
			i, j = earlier, later
		}
	})
	if i != j {
		m.fail(r, c, i, j)
	}
}

// assertWithData asks the host for a keyword's argument, since a pointer may lead to what only JavaScript has, such as a length.
// The host itself fails an argument that should be a list or a boolean and is not.
func (m *Runner) assertWithData(s *rules.Schema, r *rules.Rule, c *cursor) {
	mark := m.Mark()
	asked, passes, argument := m.ask(r, c)
	switch n := m.subject(r, c); {
	case passes:
	case argument == 0:
		// Ajv goes on to find that the value is not in what is no list.
		if m.fail(r, c, asked, 0); r.On == rules.AnyValue && m.all {
			m.fail(r, c, asked, 1)
		}
	case r.Keyword == "uniqueItems":
		m.unique(s, r, c)
	case r.Keyword == "required":
		names := rules.NamesIn(tape.Value{Tape: &m.Tape, Node: argument})
		m.Steps -= int64(program.CallbackCost * len(names))
		m.require(r, c, names, asked)
	case r.Checks == nil && m.matchesSource(m.Nodes[argument], n):
	case r.Checks == nil || m.Nodes[n].Kind&isNaN != 0 || !m.TestAgainst(&r.Checks[0], n, argument):
		m.fail(r, c, asked, 0)
	}
	m.Release(mark)
}

// refusedPatternCost is the charge for a pattern that does not compile, which may have taken the most work that one is allowed.
const refusedPatternCost = 1 << 22

func (m *Runner) matchesSource(argument tape.Node, n uint32) bool {
	if argument.Kind&tape.String == 0 {
		return false
	}
	if source := string(m.Bytes(&argument)); m.pattern == nil || m.source != source {
		m.source = source
		if m.pattern, _ = pattern.Compile(source, false); m.pattern == nil {
			m.Steps -= refusedPatternCost
			return false
		}
		m.Steps -= int64(m.pattern.Size())
	}
	return m.pattern.Match(m.Bytes(&m.Nodes[n]), &m.scratch, &m.Steps)
}

// callKeyword has the host run a custom keyword. One that may change the data replies with a list:
// its verdict, its value, and an object of the other members that it has changed.
func (m *Runner) callKeyword(r *rules.Rule, c *cursor) {
	asked, passes, reply := m.ask(r, c)
	if reply != 0 && m.Nodes[reply].Kind&tape.Array != 0 {
		reply = m.Nodes[reply].At
		m.assign(c, m.Nodes[reply+1])
		c.place = asked
		for i, siblings := uint32(0), m.Nodes[reply+2]; i < siblings.Len; i++ {
			name := program.NewKey(string(m.Bytes(&m.Nodes[siblings.At+2*i])))
			m.put(c.parent, m.find(c.parent, &name), siblings.At+2*i+1)
		}
		m.changed()
	}
	switch verdict := m.Nodes[reply].Kind; {
	case passes || reply != 0 && verdict&tape.True != 0:
	case reply != 0 && verdict&tape.Null != 0: // it has listed errors of its own, which end nothing
		m.addError(r, c, asked, 0)
	default:
		m.fail(r, c, asked, 0)
	}
}
