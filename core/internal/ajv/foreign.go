package ajv

import (
	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// foreign is a sort of JavaScript value that JSON has not. The host sends one as a string that starts with the escape \/,
// which it writes nowhere else, and then the sort's digit. The rest is the same for values that Ajv calls equal.
type foreign uint8

const (
	notForeign foreign = iota
	foreignUndefined
	// foreignUntyped has no type, as a function has none.
	foreignUntyped
	// foreignDate is an object with no members.
	foreignDate
	// foreignCollection holds its content elsewhere than in members, as a Map or a promise does.
	foreignCollection
	foreignInfinity
	foreignMinusInfinity
	foreignNaN
)

const undefinedText = `"\/1"`

// foreigners has for each sort its kind, and the JSON that the keywords for that kind are shown.
var foreigners = [...]struct {
	kind tape.Kind
	json string
}{
	foreignUndefined:     {rules.NoKind, ""},
	foreignUntyped:       {rules.NoKind, ""},
	foreignDate:          {tape.Object, "{}"},
	foreignCollection:    {tape.Object, "{}"},
	foreignInfinity:      {tape.Whole, "1e999"},
	foreignMinusInfinity: {tape.Whole, "-1e999"},
	foreignNaN:           {tape.Fraction, "0.5"},
}

// foreignAt is a node's sort. It is rarely needed, and in line it would swell each of its many callers.
//
//go:noinline
func (m *Runner) foreignAt(n uint32) foreign {
	if !m.hasForeign || m.Nodes[n].Kind&tape.Escaped == 0 {
		return notForeign
	}
	if source := m.Source(n); source[1] == '\\' && source[2] == '/' {
		return foreign(source[3] & 7)
	}
	return notForeign
}

func (m *Runner) kind(n uint32) tape.Kind {
	if m.hasForeign {
		return m.foreignKind(n)
	}
	return m.Nodes[n].Kind
}

func (m *Runner) foreignKind(n uint32) tape.Kind {
	if sort := m.foreignAt(n); sort != notForeign {
		return foreigners[sort].kind
	}
	return m.Nodes[n].Kind
}

// applyToForeign runs a rule that is for some kinds only. NaN is within no bound.
func (m *Runner) applyToForeign(s *rules.Schema, r *rules.Rule, c *cursor, evaluated int) {
	switch sort := m.foreignAt(c.node); {
	case r.Op == rules.OpHost:
		m.callKeyword(r, c)
	case r.Op == rules.OpFail, sort == foreignNaN && r.Checks != nil:
		m.fail(r, c, 0, 0)
	default:
		node := c.node
		if c.node = m.read(foreigners[sort].json); m.Steps >= 0 {
			m.apply(s, r, c, evaluated)
		}
		c.node = node
	}
}
