// Package analyse reads from a block's Checks what it evidently demands of an instance, and makes
// small blocks that test for those demands. The optimiser uses both to pass over the branches
// that an instance cannot be meant for, and package diagnose to say why a union failed.
package analyse

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/stack"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Analyser answers questions about the blocks of one program, and remembers its answers.
type Analyser struct {
	Program *program.Program
	// Never passes nothing.
	Never *program.Block
	// Uses counts, for each block that the compiler made, the checks that name it.
	Uses []int32
	// prepare works out a block's Kinds, if that has not been done yet.
	prepare   func(*program.Block)
	demands   map[question]*Demand
	nothing   Demand
	selectors map[selectorKey]*program.Selector
	ofKinds   map[tape.Kind]*program.Block
	depth     stack.Depth
}

// New makes an analyser that calls prepare on a block before it reads the block's Kinds.
func New(p *program.Program, prepare func(*program.Block)) *Analyser {
	a := &Analyser{
		Program: p, prepare: prepare, Uses: make([]int32, len(p.Blocks)),
		demands: map[question]*Demand{}, selectors: map[selectorKey]*program.Selector{}, ofKinds: map[tape.Kind]*program.Block{},
	}
	for _, b := range p.Blocks {
		for i := range b.Checks {
			b.Checks[i].EachBlock(func(child **program.Block) { a.Uses[(*child).ID]++ })
		}
	}
	a.Never = a.OfKinds(0)
	return a
}

// Kinds are those that can pass a block.
func (a *Analyser) Kinds(b *program.Block) tape.Kind {
	a.prepare(b)
	return b.Kinds
}
