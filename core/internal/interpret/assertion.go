package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// test runs an assertion. One that works out a number leaves it in m.count.
func (m *Machine) test(in *program.Instr, n uint32) bool {
	node := &m.Nodes[n]
	switch in.Op {
	case program.OpEnum:
		return m.inEnum(in.Enum, n)
	case program.OpCompare:
		return m.within(in.Bound, node)
	case program.OpMultiple:
		if node.Kind&tape.Small != 0 && in.Bound.Divisor != 0 {
			return int32(node.Aux)%in.Bound.Divisor == 0
		}
		return m.multiple(m.Bytes(node), in.Bound.Text)
	case program.OpLength, program.OpCount:
		m.count = m.Size(node)
		return in.Min <= m.count && m.count <= in.Max
	case program.OpPattern:
		return in.Pattern.Match(m.Bytes(node), &m.scratch, &m.Steps)
	case program.OpFormat:
		return in.Format.Match(m.Bytes(node), &m.scratch, &m.Steps)
	case program.OpMoment:
		return m.inOrder(in.Format, node, in.Bound.Text, in.Bound.Accept)
	case program.OpContent:
		return m.holdsJSON(in, node)
	case program.OpUnique:
		m.count = int(m.FirstRepeat(node))
		return m.count == 0
	case program.OpHostFormat:
		return m.Charge(program.CallbackCost+int(node.Len>>3)) && m.accept(m.Host.Format(in.Index, m.Bytes(node)))
	case program.OpKeyword:
		return m.keyword(in, n)
	case program.OpData:
		return m.data(in, n, nil)
	default:
		return false
	}
}

func (m *Machine) within(b *program.Bound, node *tape.Node) bool {
	if node.Kind&tape.Small != 0 {
		return b.Min <= int32(node.Aux) && int32(node.Aux) <= b.Max
	}
	if b.Admits(node.Aux) {
		return m.Charge(tape.PairCost(int(node.Len), len(b.Text)))
	}
	return b.Accept.Has(m.CompareNumbers(m.Bytes(node), b.Text))
}

// inOrder passes a text that is no date or time, which is for its format to refuse.
func (m *Machine) inOrder(operand *format.Format, node *tape.Node, limit []byte, accept program.Accept) bool {
	text := m.Bytes(node)
	return !operand.Match(text, &m.scratch, &m.Steps) || accept.Has(operand.Order(text, limit, &m.Steps))
}

func (m *Machine) multiple(number, divisor []byte) bool {
	a, b, ok := m.Decimals(number, divisor)
	if m.Steps -= decimal.DivisionCost(a, b); !ok || m.Steps < 0 {
		return false
	}
	start := m.pushMarks(2*b.Digits + 2)
	ok = decimal.Multiple(a, b, m.marks[start:])
	m.marks = m.marks[:start]
	return ok
}

func (m *Machine) inEnum(e *program.Enum, n uint32) bool {
	node := &m.Nodes[n]
	switch {
	case node.Kind&e.Kinds == 0:
		return false
	case node.Kind&tape.String != 0:
		return m.lookup(e.Strings, node) >= 0
	case node.Kind&(tape.Null|tape.Boolean) != 0:
		return true
	case node.Kind&e.HashedKinds == 0:
		for _, b := range e.Numbers {
			if m.within(b, node) {
				return true
			}
		}
		return false
	}
	hash, found := m.Hash(n), false
	for i := e.FirstHashed(hash); i < len(e.Hashed) && e.Hashed[i].Hash == hash && !found; i++ {
		mark := m.Mark()
		value := m.literal(&e.Hashed[i].Literal)
		found = value != 0 && m.Order(n, value) == 0
		m.Release(mark)
	}
	return found
}

// literal scans a constant onto the tape; 0 means that a limit was reached.
func (m *Machine) literal(l *program.Literal) uint32 {
	if !m.Charge(l.Cost()) {
		return 0
	}
	return m.ParseConstant(l.JSON, l.Slots)
}

// made is literal for a value that lasts, and so counts as memory.
func (m *Machine) made(l *program.Literal) uint32 {
	if !m.Take(l.Size()) {
		return 0
	}
	return m.literal(l)
}

func (m *Machine) holdsJSON(in *program.Instr, node *tape.Node) bool {
	text := m.Bytes(node)
	if in.Format != nil {
		// Text that is not base64 is contentEncoding's to refuse.
		if !in.Format.Match(text, &m.scratch, &m.Steps) {
			return true
		}
		text = decodeBase64(text)
	}
	if !m.Charge(format.ContentSteps + format.ContentByteSteps*len(text)) {
		return false
	}
	mark := m.Mark()
	_, reason := m.ParseExtra(string(text), len(text)>>3+4, m.Program.Limits.MaxDepth)
	m.Release(mark)
	if reason == tape.TooDeep {
		return m.Exceed(tape.LimitDepth)
	}
	return reason == tape.Fine || reason == tape.Repeated
}

func decodeBase64(text []byte) []byte {
	out := make([]byte, 0, len(text))
	bits, count := 0, 0
	for _, c := range text {
		if c == '=' {
			break
		}
		bits = bits<<6&0xFFFF | int(program.Base64Values[c-'+'])
		if count += 6; count >= 8 {
			count -= 8
			out = append(out, byte(bits>>count))
		}
	}
	return out
}
