package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// mapping visits a block with the template's value as the root of the data.
func (m *Machine) mapping(in *program.Instr, visit visitor) bool {
	mark, version, mistyped := m.Mark(), m.version, m.mistyped
	root := m.build(in.Template, m.here())
	ok := root != 0 && m.branch(root, noFrame)
	if ok {
		m.touch()
		m.mapped++
		ok = visit(in.Block, root)
		m.mapped--
		m.pop()
	}
	m.Release(mark)
	m.version, m.mistyped = version, mistyped
	return ok
}

// build makes a template's value, with pointers starting from a frame; 0 means
// that a limit was reached. Values from the data are shared, and keep their spans.
func (m *Machine) build(t *program.Template, from int32) uint32 {
	root := m.made(t.Literal)
	if root == 0 {
		return 0
	}
	if node := &m.Nodes[root]; node.Kind&tape.Container != 0 {
		start, end := m.Span(m.frames[from].node)
		node.Kind |= tape.Made
		m.Nodes[node.At-1].At, m.Nodes[node.At-1].Len = start, end-start
	}
	for i := range t.Slots {
		slot, n, top := &t.Slots[i], root, len(m.frames)
		for _, offset := range slot.Path {
			n = m.Nodes[n].At + offset
		}
		at := m.follow(slot.Pointer, from)
		if value, found := m.target(slot.Pointer, at); found {
			if m.Nodes[n] = m.Nodes[value]; slot.Each != nil && m.Nodes[n].Kind&tape.Container != 0 {
				m.buildEach(slot.Each, n, at)
			}
		} else if slot.Default != nil {
			value = m.made(slot.Default)
			m.Nodes[n] = m.Nodes[value]
		}
		m.frames = m.frames[:top]
	}
	if m.Steps < 0 {
		return 0
	}
	return root
}

// buildEach replaces each value in n, a copy of the container at a frame.
func (m *Machine) buildEach(t *program.Template, n uint32, at int32) {
	source := m.Nodes[n]
	if !m.Copy(n, 0) || !m.branch(n, at) {
		return
	}
	for offset := source.Stride() - 1; offset < source.Len*source.Stride(); offset += source.Stride() {
		m.moveTo(source.At + offset)
		value := m.build(t, m.here())
		if value == 0 {
			return
		}
		m.Nodes[m.Nodes[n].At+offset] = m.Nodes[value]
	}
}

// choose expands a reference with values from the data, and looks it up among the known schemas.
func (m *Machine) choose(vars *program.Vars) (target *program.Block, found bool) {
	defer m.Release(m.Mark())
	values := m.build(vars.Values, m.here())
	if values == 0 {
		return nil, false
	}
	reference, ok := vars.Reference.Expand(tape.Value{Tape: &m.Tape, Node: values}, vars.Longest)
	if !m.Charge(program.CallbackCost+vars.Longest>>2) || !ok {
		return nil, false
	}
	document, fragment := uri.Resolve(vars.Base, reference)
	if index, found := vars.Known[document+"#"+fragment]; found {
		return vars.Targets[index], true
	}
	return nil, false
}

// data runs a keyword whose value is in the data. To explain a failure, fail
// gets its failure and the missing name's node, with m.expected set.
func (m *Machine) data(in *program.Instr, n uint32, fail func(f *program.Failure, name uint32)) bool {
	defer m.Release(m.Mark())
	top, d := len(m.frames), in.Data
	value, found := m.target(d.Pointer, m.follow(d.Pointer, m.here()))
	m.frames, m.expected = m.frames[:top], noNode
	ok, failure := d.Test != program.DataConst, in.Failure
	switch {
	case !found:
	case !m.suits(d, value):
		ok, failure = false, in.Other
	case d.Test == program.DataRequired:
		return m.requires(in, n, value, fail)
	default:
		ok, m.expected = m.dataTest(d, n, value), value
	}
	if !ok && fail != nil {
		fail(failure, 0)
	}
	return ok
}

// suits reports whether a value could be the keyword's in a schema.
func (m *Machine) suits(d *program.Data, value uint32) bool {
	node, test := &m.Nodes[value], d.Test
	if node.Kind&program.DataKinds[test] == 0 || !m.Charge(int(node.Len>>test.CostShift())) {
		return false
	}
	switch test {
	case program.DataMultiple:
		return decimal.Parse(m.Bytes(node)).Sign > 0
	case program.DataSize:
		return decimal.Parse(m.Bytes(node)).Sign >= 0
	case program.DataMoment: // a field that was left empty sets no bound
		return node.Len == 0 || d.Operand.Match(m.Bytes(node), &m.scratch, &m.Steps)
	case program.DataRequired:
		for i := range node.Len {
			if m.Nodes[node.At+i].Kind&tape.String == 0 {
				return false
			}
		}
	default:
	}
	return true
}

func (m *Machine) dataTest(d *program.Data, n, value uint32) bool {
	node, other := &m.Nodes[n], &m.Nodes[value]
	switch d.Test {
	case program.DataConst:
		return m.Charge(int(node.Len>>3)) && m.Order(n, value) == 0
	case program.DataEnum:
		return m.isListed(d, n, value)
	case program.DataMultiple:
		return m.multiple(m.Bytes(node), m.Bytes(other))
	case program.DataMoment:
		return other.Len == 0 || m.inOrder(d.Operand, node, m.Bytes(other), d.Accept)
	case program.DataCompare:
		return d.Accept.Has(m.CompareNumbers(m.Bytes(node), m.Bytes(other)))
	default:
		m.count = m.Size(node)
		return d.Accept.Has(max(-1, min(1, m.count-decimal.Parse(m.Bytes(other)).Count())))
	}
}

func (m *Machine) requires(in *program.Instr, n, names uint32, fail func(*program.Failure, uint32)) bool {
	ok, list := true, m.Nodes[names]
	for name := list.At; name < list.At+list.Len && (ok || fail != nil) && m.Charge(4+int(m.Nodes[name].Len>>3)); name++ {
		text := m.Bytes(&m.Nodes[name])
		if member := m.Member(n, text, tape.HashText(text)); member != 0 && in.Data.Keeps {
			m.Nodes[member-1].Kind |= tape.Kept
		} else if member == 0 {
			if ok, m.expected = false, name; fail != nil {
				fail(in.Failure, name)
			}
		}
	}
	return ok
}
