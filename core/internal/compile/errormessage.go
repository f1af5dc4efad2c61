package compile

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// childMessages is an errorMessage's "properties" and "items". They speak for a child wherever the schema declares it, so
// the blocks that it applies in place, which others may share, are copied with those children wrapped.
type childMessages struct {
	program           *program.Program
	block             *program.Block
	properties, items *resolve.Site
	copies            map[*program.Block]*program.Block
	pending           *program.Walk
}

// noteChildMessages leaves a schema's messages for its children until all blocks are compiled.
func (s *schema) noteChildMessages(k *resolve.Site) {
	if properties, items := k.Member("properties"), k.Member("items"); properties != nil || items != nil {
		s.childMessages = append(s.childMessages, childMessages{program: s.program, block: s.block, properties: properties, items: items})
	}
}

// wordChildren applies the messages of inner schemas first, so that they win.
func (c *compiler) wordChildren() {
	for _, m := range slices.Backward(c.childMessages) {
		m.copies, m.pending = map[*program.Block]*program.Block{m.block: m.block}, program.NewWalk(m.block)
		for _, in := range m.pending.Checks {
			m.reword(in)
		}
	}
}

func (m *childMessages) reword(in *program.Instr) {
	switch in.Op {
	case program.OpMembers:
		if m.properties != nil {
			m.program.Work(len(in.Keys.Entries))
			in.Unshare()
			m.nameMembers(in)
			for i, key := range in.Keys.Entries {
				in.Keys.Entries[i].Block = worded(m.program, key.Block, m.properties.Member(key.Name))
			}
		}
	case program.OpItems:
		in.Unshare()
		for i := range min(len(in.Blocks), len(m.items.Items())) {
			in.Blocks[i] = worded(m.program, in.Blocks[i], m.items.Child(i))
		}
	case program.OpCall:
		in.Block = m.copy(in.Block)
	case program.OpIf, program.OpHas:
		if !in.Opaque {
			in.Then, in.Else = m.copy(in.Then), m.copy(in.Else)
		}
	case program.OpAnyOf, program.OpOneOf:
		in.Blocks = each(in.Blocks, m.copy)
	default:
	}
}

// nameMembers gives a key of its own to each member that has a message and that patternProperties or additionalProperties
// declares, so that it can be worded like any other. The patterns then pass it by.
func (m *childMessages) nameMembers(in *program.Instr) {
	if in.Patterns == nil && in.Else == nil {
		return
	}
	keys := in.Keys.Entries
	for _, message := range m.properties.Members() {
		key := program.NewKey(message.Location.Token)
		at, calls := in.Keys.Find(key.Text, key.Hash), m.takeFromPatterns(in, &key)
		switch {
		case calls == nil && at < 0 && in.Else != nil && !refusesName(in.Else):
			key.Block = in.Else
			keys = append(keys, key)
		case calls == nil:
		case at < 0:
			key.Block = m.program.NewBlock(calls[0].Block.Location, calls...)
			keys = append(keys, key)
		default:
			keys[at].Block = m.program.NewBlock(keys[at].Block.Location, append([]program.Instr{program.Call(keys[at].Block)}, calls...)...)
		}
	}
	in.Keys = program.NewKeys(keys)
}

// takeFromPatterns keeps an instruction's patterns from matching a name, and returns a call to the block of each that did.
func (m *childMessages) takeFromPatterns(in *program.Instr, name *program.Key) (calls []program.Instr) {
	for i := range in.Patterns {
		const mostSteps = 1 << 20
		entry, steps := &in.Patterns[i], int64(mostSteps)
		if !entry.Pattern.Backtracks() && entry.Pattern.Match(name.Text, &pattern.Scratch{}, &steps) {
			entry.Pattern, calls = entry.Pattern.Except(name.Name), append(calls, program.Call(entry.Block))
			m.program.Work(entry.Pattern.Size() >> 4)
		}
		m.program.Work(1 + int(mostSteps-steps)>>4)
	}
	return calls
}

// refusesName reports whether a block is `additionalProperties: false`, whose issue is with the name and not the value.
func refusesName(b *program.Block) bool {
	return len(b.Checks) == 1 && b.Checks[0].Failure != nil && b.Checks[0].Failure.AtKey
}

func (m *childMessages) copy(b *program.Block) *program.Block {
	if b == nil || program.Plain(b.Checks) {
		return b
	}
	if m.copies[b] == nil {
		m.copies[b] = m.program.Copy(b)
		m.pending.Add(m.copies[b])
	}
	return m.copies[b]
}

// worded wraps a block if errorMessage has a message for it.
func worded(p *program.Program, b *program.Block, message *resolve.Site) *program.Block {
	if b == nil || message == nil || !message.Value.Is(tape.String) {
		return b
	}
	wrapper := p.NewBlock(b.Location, program.Call(b))
	wrapper.Wording = message.Value.Text()
	p.Work(len(wrapper.Wording) >> 6)
	return wrapper
}
