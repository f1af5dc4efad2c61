package optimise

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// An implication is `anyOf: [{not: A}, B]`, the way to say "if A, then B" in the drafts that have no `if`.
// Read as a condition, it is narrowed together with those beside it.

// negated is the block that b is the `not` of, or nil.
func (o *optimiser) negated(b *program.Block) *program.Block {
	if b == nil || len(b.Checks) != 1 {
		return nil
	}
	if in := &b.Checks[0]; in.Op == program.OpIf && in.On == tape.Any && in.Else == nil && o.Kinds(in.Then) == 0 {
		return in.Block
	}
	return nil
}

// implication adds a union as a condition, and reports whether it is one.
func (c *conjunction) implication(in *program.Instr) bool {
	if in.Op != program.OpAnyOf || len(in.Blocks) < 2 || len(in.Blocks) >= manyBranches {
		return false
	}
	at := slices.IndexFunc(in.Blocks, func(b *program.Block) bool { return c.negated(b) != nil })
	if at < 0 {
		return false
	}
	others := slices.Concat(in.Blocks[:at], in.Blocks[at+1:])
	then := others[0]
	if len(others) > 1 {
		then = c.Derived(tape.Any, program.Instr{Op: in.Op, On: tape.Any, Blocks: others})
	}
	if in.Block != nil { // with defaults, it must also be able to choose a branch
		then = c.Derived(tape.Any, program.Call(then), program.Call(in.Block))
	}
	c.condition(&program.Instr{Op: program.OpIf, On: in.On, Block: c.negated(in.Blocks[at]), Then: then})
	return true
}

// premise is A, if an instruction fills in the defaults of an implication whose `not` comes first.
// A value that can never pass A takes that branch, and so no defaults. For any other instruction it is nil.
func (c *conjunction) premise(in *program.Instr) *program.Block {
	if in.Op == program.OpCall && len(in.Block.Checks) == 1 {
		in = &in.Block.Checks[0]
	}
	if in.Op != program.OpChoose || in.Max == 1 || len(in.Blocks) == 0 {
		return nil
	}
	return c.negated(in.Blocks[0])
}
