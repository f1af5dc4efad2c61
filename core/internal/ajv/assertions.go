package ajv

import (
	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

func (m *Runner) assert(r *rules.Rule, c *cursor) {
	if node := &m.Nodes[c.node]; node.Kind&tape.String != 0 {
		m.Steps -= int64(node.Len >> 6)
	}
	for i := range r.Checks {
		if in := &r.Checks[i]; m.Nodes[c.node].Kind&in.On != 0 && !m.Test(in, c.node) {
			m.fail(r, c, 0, 0)
			return
		}
	}
}

// require gives an error for each name that the object lacks, with its index in the list.
func (m *Runner) require(r *rules.Rule, c *cursor, names []program.Key, asked uint32) {
	for i, before := 0, m.errors; i < len(names) && !m.stops(before); i++ {
		if n := m.find(c, &names[i]); n == 0 || m.hasForeign && m.foreignAt(n) == foreignUndefined {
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
		case earlier >= i && m.kind(array.At+earlier)&types != 0:
			i, j = earlier, later
		}
	})
	if i != j {
		m.fail(r, c, i, j)
	}
}

// assertWithData asks the host for a keyword's argument, since a pointer may lead to what only JavaScript has, such as a length.
func (m *Runner) assertWithData(s *rules.Schema, r *rules.Rule, c *cursor) {
	mark := m.Mark()
	asked, answer, argument := m.ask(eventArgument, r, c)
	switch keyword := r.Keyword; {
	case answer == interpret.Pass, keyword == "uniqueItems" && argument.Is(tape.False):
	case keyword == "uniqueItems" && argument.Is(tape.True):
		m.unique(s, r, c)
	case keyword == "required" && argument.Is(tape.Array):
		m.Steps -= int64(program.CallbackCost * argument.Len())
		m.require(r, c, rules.NamesIn(argument), asked)
	case keyword == "uniqueItems", keyword == "required", keyword == "enum" && !argument.Is(tape.Array):
		// Ajv goes on to find that the value is not in what is no list.
		if m.fail(r, c, asked, unsuitable); keyword == "enum" && m.all {
			m.fail(r, c, asked, 0)
		}
	case keyword == "pattern" && argument.Is(tape.String) && m.matchesSource(argument.Text(), c.node):
	case keyword == "pattern" || !m.TestAgainst(&r.Checks[0], c.node, argument.Node):
		m.fail(r, c, asked, 0)
	}
	m.Release(mark)
}

// unsuitable marks the error for an argument of the wrong type.
const unsuitable = 1<<32 - 1

// refusedPatternCost is the charge for a pattern that does not compile, which may have taken the most work that one is allowed.
const refusedPatternCost = 1 << 22

func (m *Runner) matchesSource(source string, n uint32) bool {
	if m.pattern == nil || m.source != source {
		m.source = source
		if m.pattern, _ = pattern.Compile(source, false); m.pattern == nil {
			m.Steps -= refusedPatternCost
			return false
		}
		m.Steps -= int64(m.pattern.Size())
	}
	return m.pattern.Match(m.Bytes(&m.Nodes[n]), &m.scratch, &m.Steps)
}

// callKeyword has the host run a custom keyword. A reply is an object. Its `value` and `siblings` are what the keyword
// has changed, and `valid` and `errors` say that it passed, or else has listed errors of its own.
func (m *Runner) callKeyword(r *rules.Rule, c *cursor) {
	asked, answer, reply := m.ask(eventKeyword, r, c)
	if value := field(reply, "value"); value.Is(tape.Any) {
		m.assign(c, m.Nodes[value.Node])
		c.place = asked
		for i, siblings := 0, field(reply, "siblings"); i < siblings.Len(); i++ {
			name := program.NewKey(siblings.Key(i))
			m.put(c.parent, m.find(c.parent, &name), siblings.At(i).Node)
		}
		m.changed()
	}
	switch {
	case answer == interpret.Pass || field(reply, "valid").Is(tape.True):
	case field(reply, "errors").Is(tape.True):
		m.addError(r, c, asked, 0)
	default:
		m.fail(r, c, asked, 0)
	}
}

// field is Get, which in line would take up more of the engine than it is worth here.
//
//go:noinline
func field(reply tape.Value, name string) tape.Value { return reply.Get(name) }
