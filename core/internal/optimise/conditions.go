package optimise

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// narrowConditions narrows the conjunction's "if this, then that" which have no else.
func (c *conjunction) narrowConditions() {
	if len(c.list) < 3 {
		return
	}
	for _, class := range classes {
		var run []int
		// From the end, so that what a run inserts moves nothing that is still to come.
		for i := len(c.list) - 1; i >= 0; i-- {
			switch in := &c.list[i]; {
			case in.On&class&c.kinds == 0:
			case in.Op == program.OpIf && in.Else == nil, in.Op == program.OpHas && len(c.list) >= minBisected, c.premise(in) != nil:
				run = append(run, i)
			case c.ordered: // only conditions that follow each other can be taken together
				c.narrowRun(run, class)
				run = nil
			}
		}
		c.narrowRun(run, class)
	}
}

// narrowRun puts one instruction before the conditions at some indexes, given last first, to take their place for a class of kinds.
func (c *conjunction) narrowRun(run []int, class tape.Kind) {
	n := narrowing{conjunction: c, least: 3, sequential: true, unfilled: c.owner.Effects}
	if c.ordered {
		n.least = manyBranches
	}
	if len(run) < n.least {
		return
	}
	slices.Reverse(run)
	conditions := pick(c.list, run)
	for i := range conditions {
		test := conditions[i].Block
		if premise := c.premise(&conditions[i]); premise != nil {
			test, n.lasting = premise, true
		} else if name := conditions[i].Name; name != nil {
			test = c.Program.NewBlock(nil, program.Instr{Op: program.OpRequired, On: tape.Object, Keys: analyse.Members(nil, false, name).Keys})
		}
		n.branches = append(n.branches, test)
	}
	n.build = func(chosen []int, next *program.Block) *program.Block {
		list := pick(conditions, chosen)
		if next != nil {
			list = append(list, program.Call(next))
		}
		return c.derived(list...)
	}
	if in := n.forKinds(class & c.kinds); in != nil {
		for _, i := range run {
			c.list[i].On &^= class
		}
		c.list = append(c.list, *in)
		copy(c.list[run[0]+1:], c.list[run[0]:])
		c.list[run[0]] = *in
	}
}

// narrowChain narrows "if this, or else if that, or else…", and returns the kinds that the first condition must still deal with.
func (c *conjunction) narrowChain(first *program.Instr) (rest tape.Kind) {
	// A link joins one chain only, so that a chain is narrowed once and not again from each of its links.
	var links []*program.Instr
	for link := first; first.Else != nil && link != nil && !c.chained[link]; link = nextLink(link) {
		links, c.chained[link] = append(links, link), true
	}
	if len(links) < manyBranches {
		return first.On
	}
	n := narrowing{conjunction: c, least: manyBranches, sequential: true, last: links[len(links)-1].Else}
	for _, link := range links {
		n.branches = append(n.branches, link.Block)
	}
	n.build = func(chosen []int, next *program.Block) *program.Block {
		if len(chosen) == 0 && next == nil {
			return c.OfKinds(tape.Any)
		}
		for _, i := range slices.Backward(chosen) {
			next = c.derived(program.Instr{Op: program.OpIf, On: tape.Any, Block: links[i].Block, Then: links[i].Then, Else: next})
		}
		return next
	}
	return n.narrow(first.On)
}

// nextLink is the condition that a link's Else consists of, or nil.
func nextLink(link *program.Instr) *program.Instr {
	for b := link.Else; b != nil && len(b.Checks) == 1; {
		switch in := &b.Checks[0]; {
		case in.Op == program.OpSettle && len(in.Block.Checks) == 0:
			// With nothing certain to fill in, this would only stamp the value, which the first link does after it anyway.
			b = in.Then
		case in.On&link.On != link.On:
			return nil
		case in.Op == program.OpCall:
			b = in.Block
		case in.Op == program.OpIf:
			return in
		default:
			return nil
		}
	}
	return nil
}
