package analyse

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Derived makes a block that has Fast instructions only. It gives verdicts, and is never explained.
func (a *Analyser) Derived(kinds tape.Kind, instructions ...program.Instr) *program.Block {
	b := a.Program.NewBlock(nil)
	a.Program.Work(3 * len(instructions))
	b.Kinds, b.Sure, b.Fast = kinds, kinds, make([]program.Instr, 0, len(instructions))
	for i := range instructions {
		if on := instructions[i].On & kinds; on != 0 {
			b.Fast, b.Sure = append(b.Fast, instructions[i]), b.Sure&^on
			b.Fast[len(b.Fast)-1].On = on
		}
	}
	return b
}

// OfKinds passes just these kinds.
func (a *Analyser) OfKinds(kinds tape.Kind) *program.Block {
	if a.ofKinds[kinds] == nil {
		a.ofKinds[kinds] = a.Derived(kinds)
	}
	return a.ofKinds[kinds]
}

// ObjectWith passes an object whose members of these names pass a block, and are there if they are required.
func (a *Analyser) ObjectWith(b *program.Block, required bool, names ...*program.Key) *program.Block {
	return a.Derived(tape.Object, Members(b, required, names...))
}

// Lacking passes an object that has none of the names.
func (a *Analyser) Lacking(names ...*program.Key) *program.Block {
	return a.ObjectWith(a.Never, false, names...)
}

// Among passes just these values.
func (a *Analyser) Among(values []program.Constant) *program.Block {
	return a.Derived(tape.Any, program.Instr{Op: program.OpEnum, On: tape.Any, Enum: a.Program.NewEnum(values)})
}

// Unless passes what the block does not.
func (a *Analyser) Unless(b *program.Block) program.Instr {
	return program.Instr{Op: program.OpIf, On: tape.Any, Block: b, Then: a.Never}
}

// Members applies a block to an object's members of these names, and may require them.
func Members(b *program.Block, required bool, names ...*program.Key) program.Instr {
	keys := make([]program.Key, len(names))
	for i, name := range names {
		keys[i] = program.Key{Name: name.Name, Text: name.Text, Hash: name.Hash, Head: name.Head, Block: b, Required: required}
	}
	in := program.Instr{Op: program.OpMembers, On: tape.Object, Keys: program.NewKeys(keys)}
	if required {
		in.Min = len(names)
	}
	return in
}

// Item applies a block to an array's item at an index, if it has so many.
func Item(b *program.Block, index int) program.Instr {
	return program.Instr{Op: program.OpItems, On: tape.Array, Blocks: append(make([]*program.Block, index), b)}
}
