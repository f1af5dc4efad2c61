// Package stream derives from a program what judges a document that is still arriving: watches for open values, and
// the parts of a root array's schema. Both are made of the program's own blocks and instructions.
package stream

import "github.com/wasmschema/wasmschema/core/internal/program"

// reaches holds, by a block's ID, how many levels above its instance a verdict may look.
type reaches []int

// anywhere is the reach of what may look at the root. A longer climb than any schema means is taken for that too.
const anywhere = 32

func findReaches(p *program.Program) reaches {
	if !p.Looks {
		return nil
	}
	type use struct {
		user *program.Block
		in   *program.Instr
	}
	r, users := make(reaches, len(p.Blocks)), make([][]use, len(p.Blocks))
	var queue []use
	for b, in := range p.Checks {
		queue = append(queue, use{b, in})
		in.EachBlock(func(child **program.Block) { users[(*child).ID] = append(users[(*child).ID], use{b, in}) })
	}
	for ; len(queue) > 0; queue = queue[1:] {
		b := queue[0].user
		if reach := r.of(p, queue[0].in); reach > r[b.ID] {
			r[b.ID], queue = reach, append(queue, users[b.ID]...)
		}
	}
	return r
}

// of is an instruction's reach.
func (r reaches) of(p *program.Program, in *program.Instr) (reach int) {
	switch {
	case r == nil:
		return 0
	case in.Op == program.OpKeyword, in.Op == program.OpMap, in.Op == program.OpVars, in.Op == program.OpData && in.Data.Pointer.Up < 0:
		return anywhere
	case in.Op == program.OpData:
		reach = in.Data.Pointer.Up
		if in.Data.Pointer.Shift != 0 || in.Data.Pointer.Name {
			reach++
		}
		return min(reach, anywhere)
	}
	in.EachBlock(func(child **program.Block) {
		p.Work(1)
		reach = max(reach, r.block(*child))
	})
	// The cover of unevaluated* applies in place.
	if in.Op.Loops() && in.Op != program.OpUnevaluated && reach < anywhere {
		return max(reach-1, 0)
	}
	return reach
}

func (r reaches) block(b *program.Block) int {
	if b.ID >= len(r) {
		return 0
	}
	return r[b.ID]
}
