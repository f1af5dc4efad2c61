package optimise

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Link completes an optimised program for the back ends: it prices the blocks, and decides which of them are called.
func Link(p *program.Program) {
	for _, b := range p.Blocks {
		link(b)
		for i := range b.Checks {
			b.Checked |= b.Checks[i].On
		}
	}
	for _, b := range p.Blocks {
		b.Target = target(b)
	}
	markRoutines(p)
}

// link points Fast past blocks that only call another, drops those that pass
// everything, and works out the cost. It copies what Fast shares with Checks.
func link(b *program.Block) {
	for i := range b.Fast {
		in := &b.Fast[i]
		in.Unshare()
		in.EachBlock(func(child **program.Block) {
			if *child = target(*child); (*child).Sure == tape.Any {
				*child = nil
			}
		})
		if in.Op == program.OpItems && in.Else == nil && in.Blocks == nil {
			in.On = 0
		}
	}
	if b.Cost = cost(b); b.Cost == 0 && len(b.Fast) == 1 && b.Fast[0].On != 0 {
		b.Sole = b.Fast[0].Op
	}
}

func target(b *program.Block) *program.Block {
	for hops := 0; hops < 8 && forwards(b); hops++ {
		b = b.Fast[0].Block
	}
	return b
}

func forwards(b *program.Block) bool {
	if len(b.Fast) != 1 || b.Fast[0].Op != program.OpCall || b.Fast[0].Block == nil {
		return false
	}
	return b.Fast[0].Block.Kinds == b.Kinds && b.Fast[0].Block.Sure == b.Sure
}
