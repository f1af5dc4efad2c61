package ajv

import (
	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// Ajv never takes a change back, not even one that a failed branch made. So the tape is changed where it lies.

// read puts a JSON text on the tape and returns its node. At a limit that is the document's root, which does no harm.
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
		place = m.change(eventUnwrap, place, 0, 0)
		c.node, c.place = node.At, place
		if m.hasForeign {
			m.reveal(c)
		}
		if m.Nodes[c.node].Kind&(r.On|tape.Object) == 0 {
			m.assign(c, m.Nodes[c.node])
			c.place = m.change(eventCoerce, place, 0, 0)
			return true
		}
	}
	if m.Nodes[c.node].Kind&(tape.Container|foreign) != 0 {
		return false
	}
	m.Steps -= int64(len(s.Types))
	for _, kinds := range s.Types {
		if value := m.convert(c, kinds); value.Kind&kinds != 0 {
			m.assign(c, value)
			c.place = m.change(eventCoerce, place, uint32(value.Kind&tape.Any), 0)
			return true
		}
	}
	return false
}

// convert is the cursor's scalar as a value of some kinds. Where there is none, it gives a value of another kind.
func (m *Runner) convert(c *cursor, kinds tape.Kind) tape.Node {
	node := m.Nodes[c.node]
	spelt, isString, text := string(m.Bytes(&node)[:min(node.Len, 6)]), node.Kind&tape.String != 0, ""
	isZero := spelt == "0" && !isString
	switch {
	case kinds == tape.Array && m.set.CoercesArrays:
		array := m.read("[0]")
		if m.Steps >= 0 {
			m.Nodes[m.Nodes[array].At] = node
		}
		return m.Nodes[array]
	case kinds == tape.String && node.Kind&tape.Null != 0:
		text = `""`
	case kinds == tape.String:
		// The host has spelt the value as JavaScript does.
		return tape.Node{Kind: tape.String, At: node.At, Len: node.Len}
	case kinds == tape.Null && (isZero || node.Kind&tape.False != 0 || spelt == ""):
		text = "null"
	case kinds == tape.Boolean && (isZero || node.Kind&tape.Null != 0 || spelt == "false"):
		text = "false"
	case kinds == tape.Boolean && (spelt == "1" && !isString || spelt == "true"):
		text = "true"
	case kinds&tape.Number == 0:
	case node.Kind&tape.True != 0:
		text = "1"
	case node.Kind&(tape.False|tape.Null) != 0:
		text = "0"
	case isString && spelt != "":
		return m.numberIn(c)
	}
	if text == "" {
		return tape.Node{}
	}
	n := m.read(text)
	return m.Nodes[n]
}

// numberIn is the number that JavaScript reads in the cursor's string. The host is asked unless that is plain.
func (m *Runner) numberIn(c *cursor) tape.Node {
	node := m.Nodes[c.node]
	text := m.Bytes(&node)
	if text[0]|0x20-'a' < 26 {
		return tape.Node{}
	}
	if value := uri.Index(string(text[:min(len(text), tape.SmallDigits+1)])); value >= 0 {
		return tape.Node{Kind: tape.Int | tape.Small, At: node.At, Len: node.Len, Aux: uint32(value)}
	}
	if _, number := m.call(0, text); number.Is(tape.Number) {
		return m.Nodes[number.Node]
	}
	return tape.Node{}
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
		value := m.defaultOf(r, i)
		if m.Steps < 0 {
			return
		}
		m.change(eventDefault, m.placeOf(c), r.Subs[i].ID, 0)
		m.put(c, child, value)
	}
}

// lacks reports whether a value gives way to a default.
func (m *Runner) lacks(n uint32) bool {
	node := m.Nodes[n]
	return m.isUndefined(n) || m.set.FillsEmpty && (node.Kind&tape.Null != 0 || node.Kind&tape.String != 0 && node.Len == 0)
}

// defaultOf is the node of a rule's default i, after that of its name.
func (m *Runner) defaultOf(r *rules.Rule, i uint32) uint32 {
	id := r.Subs[i].ID
	if missing := int(id) + 1 - len(m.defaults); missing > 0 {
		m.defaults = append(m.defaults, make([]uint32, missing)...)
	}
	if n := m.defaults[id]; n == 0 || m.Nodes[n].Kind&tape.Container != 0 && m.Nodes[n].Len > 0 {
		n = m.read(r.Names[i].Literal.JSON)
		m.defaults[id] = m.Nodes[n].At + 1
	}
	return m.defaults[id]
}
