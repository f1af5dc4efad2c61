// Package optimise derives each block's Fast instructions from its Checks. They
// give the same verdict, and are free to lose the order and the places that an
// explanation needs.
package optimise

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/stack"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

type optimiser struct {
	*analyse.Analyser
	// open holds the blocks that are being optimised, by ID.
	open  []bool
	depth stack.Depth
	pairs map[[2]*program.Block]*program.Block
	// lists holds the conjunctions' lists, to use again.
	lists [][]program.Instr
	// allowance is what merging may still add, in keys; merging can feed itself.
	allowance int
	// patternAllowance is what joining patterns may still take, in the units of their Size.
	patternAllowance int
	// chained holds the conditions that have been taken as links of a chain of `else`.
	chained map[*program.Instr]bool
}

// Optimise gives each block of a compiled program its Fast instructions. Link must follow, once
// all blocks are there. The result holds what has been learnt of the blocks.
func Optimise(p *program.Program) *analyse.Analyser {
	o := &optimiser{
		allowance: 4*len(p.Blocks) + 256, patternAllowance: 2<<20 + 4*p.TextSize,
		pairs: map[[2]*program.Block]*program.Block{}, chained: map[*program.Instr]bool{},
	}
	for _, b := range p.Blocks {
		for i := range b.Checks {
			b.ExplainCost += 2 + 2*price(&b.Checks[i])
			b.Checks[i].Patterns = o.filtered(b.Checks[i].Patterns)
		}
	}
	p.Rate, p.Revisits, p.LongestIssue = rate(p.Blocks), revisits(p), longestIssue(p)
	rateBundle(p)
	o.Analyser = analyse.New(p, o.block)
	for i := 0; i < len(p.Blocks); i++ { //nolint:intrange // merging adds blocks
		o.block(p.Blocks[i])
	}
	return o.Analyser
}

func (o *optimiser) isOpen(b *program.Block) *bool {
	for len(o.open) <= b.ID {
		o.open = append(o.open, false)
	}
	return &o.open[b.ID]
}

// block optimises b, after all that it applies in place. While it is open, as
// seen from a cycle, nothing is known of it.
func (o *optimiser) block(b *program.Block) {
	if b == nil || b.Fast != nil || *o.isOpen(b) {
		return
	}
	*o.isOpen(b), b.Kinds = true, tape.Any
	o.depth.Descend(3)
	c := conjunction{optimiser: o, owner: b, kinds: tape.Any, ordered: b.Effects, merges: merges(b)}
	if last := len(o.lists) - 1; last >= 0 {
		c.list, o.lists = o.lists[last], o.lists[:last]
	}
	for i := range b.Checks {
		c.check(&b.Checks[i])
	}
	c.finish(b)
	o.lists = append(o.lists, c.list[:0])
	o.depth.Ascend(3)
	*o.isOpen(b) = false
}

// conjunction gathers the instructions that an instance must all pass.
type conjunction struct {
	*optimiser
	owner   *program.Block
	kinds   tape.Kind
	list    []program.Instr
	ordered bool
	merges  bool
	called  map[*program.Block]bool
}

func (c *conjunction) add(in *program.Instr, on tape.Kind) {
	if on&c.kinds != 0 {
		c.list = append(c.list, *in)
		c.list[len(c.list)-1].On = on
		c.ordered = c.ordered || in.Op == program.OpKeyword
	}
}

func (c *conjunction) check(in *program.Instr) {
	switch in.Op {
	case program.OpFail:
		c.kinds &^= in.On
	case program.OpEnum:
		c.enum(in.Enum, in.On)
	case program.OpPattern:
		if !in.Pattern.Always() {
			c.add(in, in.On)
		}
	case program.OpRequired:
		if len(in.Keys.Entries) > 0 {
			c.add(requiring(in.Keys), in.On)
		}
	case program.OpCall:
		c.call(in.Block, in.On)
	case program.OpIf:
		c.condition(in)
	case program.OpAnyOf, program.OpOneOf:
		if in.Block == nil {
			c.union(in)
			return
		}
		if c.implication(in) {
			return
		}
		if in.Op == program.OpOneOf {
			c.call(in.Then, in.On&tape.Container) // for a scalar, Block gives the whole verdict
		} else {
			c.call(in.Then, in.On)
		}
		c.call(in.Block, in.On)
	case program.OpPassed:
		c.passed(in)
	case program.OpChoose:
		c.choose(in)
	default:
		c.add(in, in.On)
	}
}

func (c *conjunction) enum(e *program.Enum, on tape.Kind) {
	c.kinds &^= on &^ e.Kinds
	c.add(&program.Instr{Op: program.OpEnum, Enum: e}, on&^(tape.Null|tape.Boolean))
}

// call applies b to the kinds in on, by taking its instructions where that is cheap.
func (c *conjunction) call(b *program.Block, on tape.Kind) {
	c.block(b)
	if b == nil || c.called[b] {
		return
	}
	if on == tape.Any && len(c.list) > 0 {
		if c.called == nil {
			c.called = map[*program.Block]bool{}
		}
		c.called[b] = true
	}
	c.kinds &^= on &^ b.Kinds
	on &^= b.Sure
	if *c.isOpen(b) || !c.inlines(b) {
		c.add(&program.Instr{Op: program.OpCall, Block: b}, on)
		return
	}
	for i := range b.Fast {
		c.add(&b.Fast[i], b.Fast[i].On&on)
	}
}

func (c *conjunction) inlines(b *program.Block) bool {
	switch n := len(b.Fast); {
	case n <= 3 && program.Plain(b.Fast), n == 1 && b.Fast[0].Op == program.OpCall:
		return true
	case n > 16:
		return false
	}
	// Every copy of a table costs its keys again.
	keys := 0
	for i := range b.Fast {
		keys += len(b.Fast[i].Blocks)
		if b.Fast[i].Keys != nil {
			keys += len(b.Fast[i].Keys.Entries)
		}
	}
	// A shared block of defaults stays whole, since that is where results are remembered.
	if single := b.ID < len(c.Uses) && c.Uses[b.ID] == 1; (!c.merges || b.Fills) && !single || c.allowance < keys {
		return false
	}
	c.allowance -= keys
	return true
}

// condition settles at compile time the kinds for which the condition is certain.
func (c *conjunction) condition(in *program.Instr) {
	if in.Then == nil && in.Else == nil {
		return
	}
	on, test := c.narrowChain(in), in.Block
	c.block(test)
	c.call(in.Then, on&test.Sure)
	c.call(in.Else, on&^test.Kinds)
	c.add(in, on&test.Kinds&^test.Sure)
}

func (c *conjunction) finish(b *program.Block) {
	if !c.ordered && len(c.list) > 1 {
		c.mergeMembers()
	}
	c.narrowConditions()
	c.splitByClass()
	c.Program.Work(3 * len(c.list))
	b.Kinds, b.Sure, b.Fast = c.kinds, c.kinds, c.inOrder()
	for i := range b.Fast {
		b.Sure &^= b.Fast[i].On
	}
}

// splitByClass gives each class of kinds a block of its own, where one would otherwise pay for much that
// only another needs. A block is charged in advance for all its instructions, whether they apply or not.
func (c *conjunction) splitByClass() {
	const expensive = 64
	var total int
	var own [len(classes)]int
	for i := range c.list {
		if in := &c.list[i]; in.On&c.kinds != 0 {
			total += price(in)
			for k, class := range classes {
				if in.On&c.kinds&class != 0 {
					own[k] += price(in)
				}
			}
		}
	}
	// A hole takes another kind with its default.
	if total <= expensive || c.list[0].Op == program.OpHole || !slices.ContainsFunc(own[:], func(steps int) bool { return steps > 0 && total-steps > expensive }) {
		return
	}
	var calls []program.Instr
	for _, class := range classes {
		part := c.Derived(c.kinds&class, c.inOrder()...)
		part.Effects = c.owner.Effects
		calls = append(calls, program.Instr{Op: program.OpCall, On: part.Kinds &^ part.Sure, Block: part})
	}
	c.list = append(c.list[:0], calls...)
}

// inOrder is the instructions that apply to any kind, in the order in which they are run.
func (c *conjunction) inOrder() []program.Instr {
	kept := 0
	for i := range c.list {
		if c.list[i].On &= c.kinds; c.list[i].On != 0 {
			kept++
		}
	}
	list := make([]program.Instr, 0, kept)
	for turn := range turns {
		for i := range c.list {
			if in := &c.list[i]; in.On != 0 && (c.ordered && turn == 0 || !c.ordered && turnOf(in.Op) == turn) {
				list = append(list, *in)
			}
		}
	}
	return list
}

const turns = 4

// turnOf puts cheap checks first, and last those that repeat the others' conditions.
func turnOf(op program.Op) int {
	switch {
	case op <= program.OpCount:
		return 0
	case op == program.OpUnique || op == program.OpUnevaluated:
		return 3
	case op.Assertion():
		return 1
	}
	return 2
}
