package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// passes gives a block's verdict on node n. Once the budget is spent its answer
// means nothing, and Judge overrules it.
func (m *Machine) passes(b *program.Block, n uint32) bool {
	if b == nil {
		return true
	}
	if kind := m.Nodes[n].Kind; kind&b.Sure != 0 || kind&b.Kinds == 0 {
		return kind&b.Sure != 0
	}
	if b.Nests {
		return m.routine(b, n)
	}
	return m.run(b, n)
}

// run executes Fast on a node whose kind the block neither refuses nor is sure of.
// The usual cases are written out, because a call in wasm costs more than they do.
func (m *Machine) run(b *program.Block, n uint32) bool {
	if b.Cost != 0 && !m.Charge(b.Cost) {
		return false
	}
	for i := range b.Fast {
		in := &b.Fast[i]
		node := &m.Nodes[n]
		if node.Kind&in.On == 0 {
			continue
		}
		var ok bool
		switch in.Op {
		case program.OpMembers:
			ok = m.members(in, n)
		case program.OpKeep:
			ok = m.keep(in, n)
		case program.OpItems:
			ok = m.items(in, n)
		case program.OpEnum:
			if node.Kind&in.Enum.Kinds&tape.String != 0 {
				ok = m.lookup(in.Enum.Strings, node) >= 0
			} else {
				ok = m.inEnum(in.Enum, n)
			}
		case program.OpCompare:
			ok = m.within(in.Bound, node)
		case program.OpLength:
			ok = m.HasLength(node, in.Min, in.Max)
		case program.OpPattern:
			ok = in.Pattern.Match(m.Bytes(node), &m.scratch, &m.Steps)
		case program.OpFormat:
			ok = in.Format.Match(m.Bytes(node), &m.scratch, &m.Steps)
		case program.OpSwitch:
			ok = m.switches(in, n)
		case program.OpCount:
			ok = in.Min <= int(node.Len) && int(node.Len) <= in.Max
		case program.OpCall:
			ok = m.passes(in.Block, n)
		default:
			if in.Op.Assertion() {
				ok = m.test(in, n)
			} else {
				ok = m.apply(in, n)
			}
		}
		if !ok {
			return false
		}
	}
	return true
}

// apply runs the applicators that are off the hottest path.
func (m *Machine) apply(in *program.Instr, n uint32) bool {
	switch in.Op {
	case program.OpAnyOf:
		return m.matches(in.Blocks, n, 1) == 1
	case program.OpOneOf:
		return m.matches(in.Blocks, n, 2) == 1
	case program.OpIf:
		if m.passes(in.Block, n) {
			return m.passes(in.Then, n)
		}
		return m.passes(in.Else, n)
	case program.OpHas:
		return m.Member(n, in.Name.Text, in.Name.Hash) == 0 || m.passes(in.Then, n)
	case program.OpNames:
		return m.each(n, func(child uint32) bool { return m.passes(in.Block, child-1) })
	case program.OpContains:
		return m.contains(in, n)
	case program.OpUnevaluated:
		return m.unevaluated(in, n, m.passes)
	case program.OpMarkMembers, program.OpMarkFirst, program.OpMarkItems:
		return m.mark(in, n)
	case program.OpMap:
		return m.mapping(in, m.passes)
	case program.OpVars:
		target, found := m.choose(in.Vars)
		return found && m.passes(target, n)
	default:
		return m.fill(in, n)
	}
}

// matches counts the blocks that pass, up to enough.
func (m *Machine) matches(blocks []*program.Block, n uint32, enough int) (count int) {
	for _, b := range blocks {
		if m.passes(b, n) {
			if count++; count == enough {
				break
			}
		}
	}
	return count
}

// switches runs the case that a value's tag picks. The usual tag is a short string in one
// of the first members, and is found here with no call; switchCase finds any other.
func (m *Machine) switches(in *program.Instr, n uint32) bool {
	node, s := &m.Nodes[n], in.Selector
	if s == nil || s.Rest != nil || s.Index >= 0 || node.Kind&tape.Object == 0 || node.Len == 0 || len(in.Keys.Entries) > fewKeys {
		return m.passes(m.switchCase(in, n), n)
	}
	k := node.At
	for last := k + 2*min(node.Len-1, 3); k < last && m.Nodes[k].Aux != s.Hash; { // Member charges nothing for these
		k += 2
	}
	key, tag := &m.Nodes[k], &m.Nodes[k+1]
	if tag.Kind&tape.String != 0 && max(key.Len, tag.Len) <= 16 && int(key.Len) == len(s.Text) && tape.ShortHead(m.Text(key), key.Len) == s.Head {
		head := tape.ShortHead(m.Text(tag), tag.Len)
		for i := range in.Keys.Entries {
			switch e := &in.Keys.Entries[i]; {
			case e.Head != head || len(e.Text) != int(tag.Len):
			case e.Block == nil || e.Block.Nests || node.Kind&e.Block.Kinds&^e.Block.Sure == 0:
				return m.passes(e.Block, n)
			case e.Block.Sole == program.OpMembers:
				return m.members(&e.Block.Fast[0], n)
			case e.Block.Sole == program.OpKeep:
				return m.keep(&e.Block.Fast[0], n)
			default:
				return m.run(e.Block, n)
			}
		}
	}
	return m.passes(m.switchCase(in, n), n)
}

func (m *Machine) switchCase(in *program.Instr, n uint32) *program.Block {
	for s := in.Selector; s != nil; s = s.Rest {
		switch node := &m.Nodes[n]; {
		case node.Kind&s.Container() == 0, s.Index >= int(node.Len):
			return in.Then
		case s.Index >= 0:
			n = node.At + uint32(s.Index)
		default:
			if n = m.Member(n, s.Text, s.Hash); n == 0 {
				return in.Then
			}
		}
	}
	node := &m.Nodes[n]
	if node.Kind&(tape.Container|tape.Hole) != 0 {
		return in.Block
	}
	if i := m.lookup(in.Keys, node); i >= 0 {
		return in.Keys.Entries[i].Block
	}
	if node.Kind&program.Switchable == 0 {
		return in.Block
	}
	return in.Else
}

// fewKeys is the most that are quicker to go through than to hash into.
const fewKeys = 12

// lookup finds a scalar's text in a table. Text longer than every key is not even hashed.
func (m *Machine) lookup(keys *program.Keys, node *tape.Node) int {
	if int(node.Len) > keys.Longest {
		return -1
	}
	if node.Len <= 16 && len(keys.Entries) <= fewKeys {
		head := tape.HeadOf(m.Text(node), node.Len)
		for i := range keys.Entries {
			if e := &keys.Entries[i]; e.Head == head && len(e.Text) == int(node.Len) {
				return i
			}
		}
		return -1
	}
	text := m.Bytes(node)
	return keys.Find(text, tape.HashText(text))
}
