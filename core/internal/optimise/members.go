package optimise

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
)

// requiring restates OpRequired as a loop over members that counts the required ones.
func requiring(names *program.Keys) *program.Instr {
	in := &program.Instr{Op: program.OpMembers, Keys: names, Min: names.Len()}
	in.Unshare()
	for i := range in.Keys.Entries {
		in.Keys.Entries[i].Required = true
	}
	return in
}

// merges reports whether several of b's checks may loop over the same members.
func merges(b *program.Block) bool {
	loops := 0
	for i := range b.Checks {
		if op := b.Checks[i].Op; op == program.OpCall || op == program.OpMembers || op == program.OpRequired {
			loops++
		}
	}
	return loops > 1
}

// maxMerges bounds the loops merged into one, as each may revisit all keys so far.
const maxMerges = 16

// mergeMembers makes one loop of the loops over an object's members, or a few of very many.
func (c *conjunction) mergeMembers() {
	var into *program.Instr
	for i, merged := 0, 0; i < len(c.list); i++ {
		switch in := &c.list[i]; {
		case in.Op != program.OpMembers:
		case into == nil || merged == maxMerges:
			into, merged = in, 0
		case c.merge(into, in):
			in.On = 0
			merged++
		}
	}
	for i := range c.list {
		if in := &c.list[i]; in.On != 0 {
			in.Patterns = c.filtered(in.Patterns)
		}
	}
}

// adds reports whether a has a key that b lacks.
func adds(a, b *program.Instr) bool {
	for i := range a.Keys.Entries {
		if b.Keys.Get(&a.Keys.Entries[i]) == nil {
			return true
		}
	}
	return false
}

// conflicts reports whether b would change which members reach a's Else, in a way that depends on patterns.
func conflicts(a, b *program.Instr) bool {
	return a.Else != nil && (b.Patterns != nil || a.Patterns != nil && adds(b, a))
}

func (c *conjunction) merge(a, b *program.Instr) bool {
	if conflicts(a, b) || conflicts(b, a) || c.allowance < 0 && a.Min < len(a.Keys.Entries) && b.Min < len(b.Keys.Entries) {
		return false
	}
	keys := slices.Clone(a.Keys.Entries)
	for i := range keys {
		key, other := &keys[i], b.Else
		if twin := b.Keys.Get(key); twin != nil {
			other, key.Required = twin.Block, key.Required || twin.Required
		}
		key.Block = c.both(key.Block, other)
	}
	for _, key := range b.Keys.Entries {
		if a.Keys.Get(&key) == nil {
			key.Block = c.both(a.Else, key.Block)
			keys = append(keys, key)
		}
	}
	c.Program.Work(2 * len(keys))
	a.Keys, a.Patterns, a.Else, a.Min = program.NewKeys(keys), append(slices.Clip(a.Patterns), b.Patterns...), c.both(a.Else, b.Else), 0
	for i := range keys {
		if keys[i].Required {
			a.Min++
		}
	}
	return true
}

// both is a block that passes what a and b both do.
func (o *optimiser) both(a, b *program.Block) *program.Block {
	switch {
	case a == nil || a == b || len(a.Checks) == 0 && a.Location != nil && b != nil:
		return b
	case b == nil || len(b.Checks) == 0 && b.Location != nil:
		return a
	}
	pair := [2]*program.Block{a, b}
	if o.pairs[pair] == nil {
		o.allowance -= 4
		o.pairs[pair] = o.Program.NewBlock(nil, program.Call(a), program.Call(b))
	}
	return o.pairs[pair]
}
