package ajv

import (
	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// A foreign value is one of JavaScript's that JSON has not. The host sends it as a string that starts with the escape \/,
// which it writes nowhere else, and then a digit for its sort. The rest is the same for values that Ajv calls equal.
// So that string serves for comparing, and any other rule is shown a substitute.

// The flags of a substitute, whose Aux is the string's node.
const (
	foreign tape.Kind = 1 << 30
	isNaN   tape.Kind = 1 << 29
)

const (
	undefinedSort = 1
	undefinedText = `"\/1"`
)

// substitutes are by sort: undefined, another value with no type, a date, a collection, and the numbers that are not finite.
var substitutes = [...]struct {
	json string
	kind tape.Kind
}{
	undefinedSort: {"null", rules.NoKind}, {"null", rules.NoKind}, {"{}", tape.Object}, {"{}", tape.Object | rules.Collection},
	{"1e999", tape.Whole}, {"-1e999", tape.Whole}, {"0.5", tape.Fraction | isNaN},
}

// sortOf is 0 for an ordinary value. It is rarely needed, and in line it would swell each of its callers.
//
//go:noinline
func (m *Runner) sortOf(n uint32) byte {
	if m.Nodes[n].Kind&tape.Escaped != 0 {
		if source := m.Source(n); source[1] == '\\' && source[2] == '/' {
			return source[3] & 7
		}
	}
	return 0
}

func (m *Runner) isUndefined(n uint32) bool { return m.hasForeign && m.sortOf(n) == undefinedSort }

func (m *Runner) isForeign(n uint32) bool {
	return m.hasForeign && (m.Nodes[n].Kind&foreign != 0 || m.sortOf(n) != 0)
}

// reveal moves a cursor from a foreign value to its substitute.
func (m *Runner) reveal(c *cursor) {
	if sort := m.sortOf(c.node); sort != 0 {
		if n := m.read(substitutes[sort].json); m.Steps >= 0 {
			m.Nodes[n].Kind, m.Nodes[n].Aux, c.node = substitutes[sort].kind|foreign, c.node, n
		}
	}
}

// subject is the node that a rule's assertion judges.
func (m *Runner) subject(r *rules.Rule, c *cursor) uint32 {
	if node := &m.Nodes[c.node]; node.Kind&foreign != 0 && r.On == rules.AnyValue {
		return node.Aux
	}
	return c.node
}
