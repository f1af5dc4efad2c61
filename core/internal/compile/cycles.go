package compile

import (
	"github.com/wasmschema/wasmschema/core/internal/lint"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// findCycles looks for references that lead back to themselves without moving
// into the data. One that every document would meet is a fault. Any other may
// never be reached, so it is a warning, and is left to the limits.
func (c *compiler) findCycles() {
	const message, mend = "this reference leads back to itself without moving into the data", "put it under `properties` or `items`, or point it elsewhere"
	sites := map[*program.Location]*resolve.Site{}
	location := func(closing, reference step) *program.Location {
		// In OpenAPI a $ref may stand for a keyword's whole value. It then has no instruction of its own.
		if reference.block == nil {
			return closing.block.Location
		}
		if len(sites) == 0 {
			for _, u := range c.queue {
				sites[u.site.Location] = u.site
			}
		}
		return sites[reference.block.Location].Member(reference.in.Reference).Location
	}
	c.eachCycle(c.program.Roots(), called, func(closing, reference step) {
		c.faults[closing.block] = append(c.faults[closing.block], resolve.Fault{At: location(closing, reference), Message: message, Mend: mend})
	})
	var calls []*program.Instr
	warn := func(closing, reference step) {
		c.linter.Warn(location(closing, reference), lint.EndlessReference, message+", so data that reaches it exceeds a limit", mend)
		if closing.in.Op == program.OpCall {
			calls = append(calls, closing.in)
		}
	}
	if !c.eachCycle(c.program.Blocks, appliedInPlace, warn) {
		return
	}
	// Later stages follow calls without looking for cycles, and expect those only behind conditions.
	calls = nil
	c.eachCycle(c.program.Blocks, called, warn)
	exceeded := map[*program.Block]*program.Block{}
	for _, in := range calls {
		if exceeded[in.Block] == nil {
			limit := c.program.LimitFailure(tape.LimitNesting)
			limit.Location = in.Block.Location
			exceeded[in.Block] = c.program.NewBlock(limit.Location, program.Instr{On: tape.Any, Failure: limit})
		}
		*in = program.Instr{Op: program.OpIf, On: in.On, Block: in.Block, Else: exceeded[in.Block], Opaque: true}
	}
}

// step is an instruction in its block.
type step struct {
	block *program.Block
	in    *program.Instr
}

func called(op program.Op) bool { return op == program.OpCall }

func appliedInPlace(op program.Op) bool {
	return op == program.OpCall || op.IsUnion() || op == program.OpIf || op == program.OpHas
}

// eachCycle searches depth first from the given blocks, and reports whether it met
// a cycle. For each it gives the step that closes it, and the last reference on it.
func (c *compiler) eachCycle(starts []*program.Block, follows func(program.Op) bool, found func(closing, reference step)) (met bool) {
	const unseen, open, done = 0, 1, 2
	state := make([]uint8, len(c.program.Blocks))
	var search func(b *program.Block, last, reference step)
	search = func(b *program.Block, last, reference step) {
		if last.in != nil && last.in.Reference != "" {
			reference = last
		}
		switch state[b.ID] {
		case open:
			met = true
			found(last, reference)
		case unseen:
			state[b.ID] = open
			c.depth.Descend(2)
			for i := range b.Checks {
				if in := &b.Checks[i]; follows(in.Op) {
					in.EachBlock(func(next **program.Block) { search(*next, step{b, in}, reference) })
				}
			}
			c.depth.Ascend(2)
			state[b.ID] = done
		}
	}
	for _, start := range starts {
		search(start, step{}, step{})
	}
	return met
}
