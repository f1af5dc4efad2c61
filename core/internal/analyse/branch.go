package analyse

import "github.com/wasmschema/wasmschema/core/internal/program"

// Branch is one way to pass a union, with its checks laid out in one list.
type Branch struct {
	Block *program.Block
	// Checks are the block's own and those of all that it calls.
	Checks []*program.Instr
	// Whole is false if there were too many calls to follow.
	Whole bool
}

// MaxChecks bounds the checks gathered for one branch.
const MaxChecks = 48

// Branch gathers a block's checks.
func (a *Analyser) Branch(b *program.Block) Branch {
	a.prepare(b)
	branch, seen := Branch{Block: b}, 0
	for queue := append(make([]*program.Block, 0, 8), b); len(queue) > 0; queue = queue[1:] {
		for i := range queue[0].Checks {
			if seen++; seen > MaxChecks {
				return branch
			}
			if in := &queue[0].Checks[i]; in.Op == program.OpCall {
				queue = append(queue, in.Block)
			} else {
				branch.Checks = append(branch.Checks, in)
			}
		}
	}
	branch.Whole = true
	return branch
}

// Names lists the first keys of the branch's checks of one operation: the names that it requires, or those that it describes.
func (b *Branch) Names(op program.Op) (keys []*program.Key) {
	for _, in := range b.Checks {
		for i := 0; in.Op == op && i < len(in.Keys.Entries) && len(keys) < program.MostEvidence; i++ {
			keys = append(keys, &in.Keys.Entries[i])
		}
	}
	return keys
}

// Key is the entry for a name in the branch's first check of one operation that has it.
func (b *Branch) Key(op program.Op, name *program.Key) *program.Key {
	for _, in := range b.Checks {
		if in.Op == op {
			if key := in.Keys.Get(name); key != nil {
				return key
			}
		}
	}
	return nil
}

// IsNot reports whether the instruction is a `not`.
func IsNot(in *program.Instr) bool {
	return in.Op == program.OpIf && in.Opaque && in.Then != nil && len(in.Then.Checks) == 1
}
