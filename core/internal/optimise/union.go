package optimise

import (
	"cmp"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// union splits anyOf or oneOf by kind: an instance meets only the branches that its kind can pass.
func (c *conjunction) union(in *program.Instr) {
	for _, b := range in.Blocks {
		c.block(b)
	}
	in.Guards = c.guardsOf(in.Blocks, in.Trials != nil)
	if c.implication(in) {
		return
	}
	for rest := in.On & c.kinds; rest != 0; {
		kind := rest & -rest
		// Group the kinds that every branch treats alike.
		group, sure := rest, 0
		var branches []*program.Block
		for _, b := range in.Blocks {
			for _, set := range [...]tape.Kind{b.Kinds, b.Sure} {
				if set&kind == 0 {
					set = ^set
				}
				group &= set
			}
			if b.Sure&kind != 0 {
				sure++
			}
			if b.Kinds&kind != 0 {
				branches = append(branches, b)
			}
		}
		rest &^= group
		switch {
		case sure > 0 && in.Op == program.OpAnyOf:
		case sure > 1 || branches == nil:
			c.kinds &^= group
		case len(branches) == 1:
			c.call(branches[0], group)
		default:
			c.branches(program.Instr{Op: in.Op, On: group, Blocks: branches})
		}
	}
}

func (c *conjunction) branches(union program.Instr) {
	on := union.On
	if values := c.constants(union.Op, union.Blocks, on); values != nil {
		c.add(&program.Instr{Op: program.OpEnum, Enum: c.Program.NewEnum(values)}, on)
		return
	}
	n := narrowing{conjunction: c, branches: union.Blocks, least: 2, build: func(chosen []int, _ *program.Block) *program.Block {
		switch len(chosen) {
		case 0:
			return c.Never
		case 1:
			return union.Blocks[chosen[0]]
		}
		return c.Derived(tape.Any, program.Instr{Op: union.Op, On: tape.Any, Blocks: pick(union.Blocks, chosen)})
	}}
	c.add(&union, n.narrow(on))
}

// choose narrows the branches that a union tries with their defaults.
func (c *conjunction) choose(in *program.Instr) {
	in.Guards = c.guardsOf(in.Blocks, true)
	n := narrowing{conjunction: c, branches: in.Blocks, least: manyBranches, unfilled: true, lasting: true, build: func(chosen []int, _ *program.Block) *program.Block {
		some := *in
		some.Blocks, some.Guards, some.Fills = pick(in.Blocks, chosen), pick(in.Guards, chosen), pick(in.Fills, chosen)
		return c.derived(some)
	}}
	c.add(in, n.narrow(in.On))
}

// passed finds the branches of a union that a valid instance has passed. Where only one can be meant, it need not be run again.
func (c *conjunction) passed(in *program.Instr) {
	n := narrowing{conjunction: c, branches: in.Blocks, least: 2, build: func(chosen []int, _ *program.Block) *program.Block {
		if len(chosen) > 1 && (in.Max != 1 || len(chosen) > fewBranches) {
			var list []program.Instr
			for _, i := range chosen {
				if in.Fills[i] != nil {
					list = append(list, program.Instr{Op: program.OpIf, On: tape.Any, Block: in.Blocks[i], Then: in.Fills[i]})
				}
			}
			return c.derived(list...)
		}
		// Of a few that exclude each other, the last has passed if no other has.
		var rest *program.Block
		for k, i := range slices.Backward(chosen) {
			if k == len(chosen)-1 {
				rest = in.Fills[i]
			} else {
				rest = c.derived(program.Instr{Op: program.OpIf, On: tape.Any, Block: in.Blocks[i], Then: in.Fills[i], Else: rest})
			}
		}
		return cmp.Or(rest, c.OfKinds(tape.Any))
	}}
	rest := n.narrow(in.On)
	for _, class := range classes {
		if rest&class != 0 {
			c.call(n.build(n.possible(class), nil), class)
		}
	}
}

// constants is the values of branches that are nothing but enums, if one enum can stand for them.
func (c *conjunction) constants(op program.Op, branches []*program.Block, on tape.Kind) (values []program.Constant) {
	count := 0
	for _, b := range branches {
		if len(b.Fast) != 1 || b.Fast[0].Op != program.OpEnum || b.Sure&on != 0 {
			return nil
		}
		count += len(b.Fast[0].Enum.Values)
	}
	// One value for each branch is no more than the schema's own size.
	if count -= len(branches); count > max(c.allowance, 0) {
		return nil
	}
	c.allowance -= count
	owners := map[uint32]int{}
	for i, b := range branches {
		for _, v := range b.Fast[0].Enum.Values {
			if v.Kinds&on == 0 {
				continue
			}
			if owner, taken := owners[v.Hash]; taken && owner != i && op == program.OpOneOf {
				return nil
			}
			owners[v.Hash], values = i, append(values, v)
		}
	}
	return values
}
