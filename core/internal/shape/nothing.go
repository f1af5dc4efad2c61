package shape

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// checksNothing reports whether a block refuses no kind of value, and at most applies blocks of which the same is true.
func checksNothing(root *program.Block) bool {
	walk := program.NewWalk(root)
	for b := range walk.Blocks {
		if b.Kinds != tape.Any {
			return false
		}
		for i := range b.Fast {
			in := &b.Fast[i]
			onlyApplies := in.Op == program.OpMembers && in.Min == 0 || in.Op == program.OpItems || in.Op == program.OpCall
			if !onlyApplies {
				return false
			}
			walk.Follow(in)
		}
	}
	return true
}
