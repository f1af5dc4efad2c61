package diagnose

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// maxBranches bounds the branches that nested unions are flattened into.
const maxBranches = 64

// branchesOf lists the branches of a union. One that is only another union gives each of its own, and one that nothing can pass is left out.
func (d *diagnoser) branchesOf(blocks ...*program.Block) (branches []analyse.Branch) {
	opened := 0
	for pending := blocks; len(pending) > 0; {
		branch := d.Branch(pending[0])
		d.Program.Work(1 + len(branch.Checks)>>3)
		pending = pending[1:]
		if inner := onlyUnion(&branch); inner != nil && opened+len(inner.Blocks) <= maxBranches {
			opened += len(inner.Blocks)
			pending = slices.Concat(inner.Blocks, pending)
		} else if branch.Block.Kinds != 0 {
			branches = append(branches, branch)
		}
	}
	return branches
}

// onlyUnion is the branch's only check, if that is a union.
func onlyUnion(branch *analyse.Branch) *program.Instr {
	if branch.Whole && len(branch.Checks) == 1 && branch.Checks[0].Op.IsUnion() {
		return branch.Checks[0]
	}
	return nil
}

// fitting is the branches that an instance of one of these kinds could pass.
func fitting(branches []analyse.Branch, kinds tape.Kind) (fit []analyse.Branch) {
	for _, branch := range branches {
		if branch.Block.Kinds&kinds != 0 {
			fit = append(fit, branch)
		}
	}
	return fit
}

// supplies reports whether the branch has a default for the member, and defaults are filled in.
func supplies(branch analyse.Branch, name *program.Key) bool {
	key := branch.Key(program.OpMembers, name)
	return key != nil && key.Block != nil && key.Block.Default != nil
}

// onlyRequires reports whether an object passes the branch just by having the names that it requires.
func onlyRequires(branch *analyse.Branch) bool {
	count := 0
	for _, in := range branch.Checks {
		if in.Op == program.OpRequired {
			count += len(in.Keys.Entries)
		} else if in.On&tape.Object != 0 {
			return false
		}
	}
	return branch.Whole && count > 0 && count <= program.MostEvidence
}

// inAll reports whether every branch has a check of this operation with the name.
func inAll(branches []analyse.Branch, op program.Op, name *program.Key) bool {
	return !slices.ContainsFunc(branches, func(branch analyse.Branch) bool { return branch.Key(op, name) == nil })
}

func blocksOf(branches []analyse.Branch) []*program.Block {
	blocks := make([]*program.Block, len(branches))
	for i := range branches {
		blocks[i] = branches[i].Block
	}
	return blocks
}
