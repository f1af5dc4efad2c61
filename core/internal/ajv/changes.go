package ajv

import (
	"slices"
	"unsafe"

	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// Ajv never takes a change back, not even one that a failed branch made. So the tape is changed where it lies.

// read puts a JSON text on the tape and returns its node. At a limit that is 0, the document's root, which does no harm.
func (m *Runner) read(text string) uint32 {
	nodes := len(m.Nodes)
	if !m.Charge(program.VisitCost + len(text)) {
		return 0
	}
	n, reason := m.ParseExtra(text, len(text)/4+4, m.Program.Limits.MaxDepth)
	if reason != tape.Fine {
		m.Exceed(tape.LimitDepth)
		return 0
	}
	m.Take(len(text) + tape.NodeBytes*(len(m.Nodes)-nodes))
	return n
}

// assign gives the cursor a new value, and its parent too unless the value is a name.
func (m *Runner) assign(c *cursor, value tape.Node) {
	if c.node = c.slot; c.isName && m.Take(tape.NodeBytes) {
		c.node = m.Add(1)
	}
	m.Nodes[c.node] = value
}

// coerce converts a value to the first of a schema's types that it can be, and reports whether there was one.
func (m *Runner) coerce(s *rules.Schema, r *rules.Rule, c *cursor) bool {
	place := m.placeOf(c)
	if node := m.Nodes[c.node]; m.set.CoercesArrays && node.Kind&tape.Array != 0 && node.Len == 1 {
		place = m.logEvent(eventUnwrap, place, 0)
		c.node, c.place = node.At, place
		if m.hasForeign {
			m.reveal(c)
		}
		if m.Nodes[c.node].Kind&(r.On|tape.Object) == 0 {
			m.assign(c, m.Nodes[c.node])
			c.place = m.logEvent(eventCoerce, place, 0)
			return true
		}
	}
	if m.Nodes[c.node].Kind&(tape.Container|foreign) != 0 {
		return false
	}
	m.Steps -= int64(len(s.Types))
	for _, kinds := range s.Types {
		if value := m.convert(m.Nodes[c.node], kinds); value.Kind&kinds != 0 {
			m.assign(c, value)
			c.place = m.logEvent(eventCoerce, place, uint32(value.Kind&tape.Any))
			return true
		}
	}
	return false
}

// conversions are the constants that Ajv makes of others, which are spelt as JSON but for a string's closing quote.
var conversions = [...]struct {
	kind tape.Kind
	to   string
	from [3]string
}{
	{tape.String, `""`, [3]string{"null"}},
	{tape.Null, "null", [3]string{`"`, "0", "false"}},
	{tape.False, "false", [3]string{`"false`, "0", "null"}},
	{tape.True, "true", [3]string{`"true`, "1"}},
	{tape.Int, "1", [3]string{"true"}},
	{tape.Int, "0", [3]string{"false", "null"}},
}

// convert is a scalar as a value of some kinds. Where there is none, it gives a value of another kind.
func (m *Runner) convert(node tape.Node, kinds tape.Kind) tape.Node {
	text, made := m.Bytes(&node), uint32(0)
	spelt := string(text[:min(len(text), len("false")+1)])
	if node.Kind&tape.String != 0 {
		spelt = `"` + spelt
	}
	for i := range conversions {
		if each := &conversions[i]; each.kind&kinds != 0 && slices.Contains(each.from[:], spelt) {
			made = m.read(each.to)
		}
	}
	switch {
	case made != 0:
	case kinds == tape.Array && m.set.CoercesArrays:
		if made = m.read("[0]"); made != 0 {
			m.Nodes[m.Nodes[made].At] = node
		}
	case kinds == tape.String:
		// The host has spelt the value as JavaScript does.
		return tape.Node{Kind: tape.String, At: node.At, Len: node.Len}
	// JavaScript reads no number in what starts with a letter. It is asked about any other string but a plain integer.
	case kinds&tape.Number != 0 && len(text) > 0 && text[0]|0x20-'a' >= 26 && node.Kind&tape.String != 0:
		if value := uri.Index(unsafe.String(&text[0], len(text))); value >= 0 {
			return tape.Node{Kind: tape.Int | tape.Small, At: node.At, Len: node.Len, Aux: uint32(value)}
		}
		_, made = m.call(0, text)
	}
	if made == 0 {
		return tape.Node{}
	}
	return m.Nodes[made]
}

// put sets a child of the cursor's container. If the child's node is 0 it appends one, with the name that stands before the value.
func (m *Runner) put(c *cursor, child, value uint32) {
	if stride := m.Nodes[c.node].Stride(); child == 0 {
		if !m.Own(c.node, int(stride)) {
			return
		}
		m.Stamp(c.node, 0)
		container := &m.Nodes[c.node]
		container.Len++
		child = container.At + container.Len*stride - 1
		m.Nodes[child+1-stride] = m.Nodes[value+1-stride]
	}
	m.Nodes[child] = m.Nodes[value]
}

// fill adds a rule's defaults. One that has children is read anew for each use, since they may be changed. The others are shared.
func (m *Runner) fill(r *rules.Rule, c *cursor) {
	for i := uint32(0); !m.conditional && int(i) < len(r.Subs) && m.Charge(1); i++ {
		var child uint32
		if r.On == tape.Object {
			child = m.find(c, &r.Names[i])
		} else if index := uint32(uri.Index(r.Names[i].Name)); index < m.length(c) {
			child = m.Nodes[c.node].At + index
		} else {
			for m.length(c) < index && m.Steps >= 0 {
				m.hasForeign = true
				m.put(c, 0, m.read(undefinedText))
			}
		}
		if child != 0 && !m.lacks(child) {
			continue
		}
		s := r.Subs[i]
		if s.DefaultRun != m.run || m.Nodes[s.Default].Kind&tape.Container != 0 && m.Nodes[s.Default].Len > 0 {
			object := m.read(r.Names[i].Literal.JSON)
			s.Default, s.DefaultRun = m.Nodes[object].At+1, m.run
		}
		if m.logEvent(eventDefault, m.placeOf(c), s.ID); m.Steps >= 0 {
			m.put(c, child, s.Default)
		}
	}
}

// lacks reports whether a value gives way to a default.
func (m *Runner) lacks(n uint32) bool {
	node := m.Nodes[n]
	return m.isUndefined(n) || m.set.FillsEmpty && (node.Kind&tape.Null != 0 || node.Kind&tape.String != 0 && node.Len == 0)
}
