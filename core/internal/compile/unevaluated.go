package compile

import (
	"cmp"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/stack"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

func (s *schema) unevaluated(k *resolve.Site) {
	in := program.Instr{Op: program.OpUnevaluated, On: tape.Array}
	if k.Location.Token == "unevaluatedItems" {
		in.Else = s.otherItems(k)
	} else {
		var names *program.Keys
		for i := range s.checks {
			if s.checks[i].Op == program.OpMembers {
				names = s.checks[i].Keys
			}
		}
		in.On, in.Else = tape.Object, s.otherMembers(k, names)
	}
	s.add(in)
}

// A cover is a block that marks the children which another block evaluates. It
// assumes that the other block passes, and repeats only its conditions. So no
// other instruction ever collects annotations.
type covers struct {
	program *program.Program
	kind    tape.Kind
	made    map[*program.Block]*program.Block
	depth   stack.Depth
	// lenient covers are for explaining. They count all that the branches of a failed union evaluate, so that the
	// union's own issue is not followed by one for each of its members. branches counts those met that evaluate anything.
	lenient  bool
	branches int
}

func addCovers(p *program.Program) {
	for _, kind := range [...]tape.Kind{tape.Array, tape.Object} {
		c := covers{program: p, kind: kind, made: map[*program.Block]*program.Block{}}
		lenient := covers{program: p, kind: kind, made: map[*program.Block]*program.Block{}, lenient: true}
		for _, b := range p.Blocks {
			for i := range b.Checks {
				if in := &b.Checks[i]; in.Op == program.OpUnevaluated && in.On == kind {
					in.Block = p.NewBlock(b.Location, c.marks(b.Checks[:i])...)
					if c.branches > 0 {
						in.Lenient = p.NewBlock(b.Location, lenient.marks(b.Checks[:i])...)
					}
				}
			}
		}
	}
}

// of is a block's cover, or nil if it evaluates nothing.
func (c *covers) of(b *program.Block) *program.Block {
	if cover, ok := c.made[b]; ok || b == nil {
		return cover
	}
	c.depth.Descend(2)
	defer c.depth.Ascend(2)
	cover := c.program.NewBlock(b.Location)
	c.made[b] = cover
	if cover.Checks = c.marks(b.Checks); cover.Checks == nil {
		c.made[b] = nil
	}
	return c.made[b]
}

func (c *covers) marks(checks []program.Instr) (marks []program.Instr) {
	add := func(in program.Instr) {
		in.On = c.kind
		marks = append(marks, in)
	}
	for i := range checks {
		in := &checks[i]
		if in.On&c.kind == 0 {
			continue
		}
		switch in.Op {
		case program.OpMembers, program.OpItems, program.OpUnevaluated:
			if in.Else != nil {
				return []program.Instr{{Op: program.OpMarkFirst, On: c.kind, Max: program.Unbounded}}
			}
			if in.Op == program.OpItems {
				add(program.Instr{Op: program.OpMarkFirst, Max: len(in.Blocks)})
			} else {
				add(c.markMembers(in))
			}
		case program.OpContains:
			if !in.Opaque {
				add(program.Instr{Op: program.OpMarkItems, Block: in.Block})
			}
		case program.OpCall:
			if cover := c.of(in.Block); cover != nil {
				add(program.Instr{Op: program.OpCall, Block: cover})
			}
		case program.OpAnyOf, program.OpOneOf:
			var all []program.Instr
			for _, branch := range in.Blocks {
				if cover := c.of(branch); cover != nil {
					add(program.Instr{Op: program.OpIf, Block: branch, Then: cover})
					all = append(all, program.Instr{Op: program.OpCall, On: c.kind, Block: cover})
				}
			}
			if c.branches += len(all); c.lenient && all != nil {
				some := c.program.NewBlock(nil, program.Instr{Op: program.OpAnyOf, On: tape.Any, Blocks: in.Blocks})
				add(program.Instr{Op: program.OpIf, Block: some, Else: c.program.NewBlock(nil, all...)})
			}
		case program.OpIf:
			if in.Opaque {
				continue
			}
			then, otherwise := callingBoth(c.program, c.of(in.Block), c.of(in.Then)), c.of(in.Else)
			if then != nil || otherwise != nil {
				add(program.Instr{Op: program.OpIf, Block: in.Block, Then: then, Else: otherwise})
			}
		case program.OpHas:
			if cover := c.of(in.Then); cover != nil {
				add(program.Instr{Op: program.OpHas, Name: in.Name, Then: cover})
			}
		case program.OpVars:
			vars := *in.Vars
			vars.Targets = nil
			for _, target := range in.Vars.Targets {
				vars.Targets = append(vars.Targets, c.of(target))
			}
			add(program.Instr{Op: program.OpVars, Vars: &vars})
		default:
		}
	}
	return marks
}

func (c *covers) markMembers(members *program.Instr) program.Instr {
	in := program.Instr{Op: program.OpMarkMembers, Keys: members.Keys.WithBlocks(func(*program.Block) *program.Block { return nil })}
	for _, p := range members.Patterns {
		in.Patterns = append(in.Patterns, program.PatternBlock{Pattern: p.Pattern})
	}
	return in
}

// callingBoth is a block that runs two, either of which may be nil.
func callingBoth(p *program.Program, a, b *program.Block) *program.Block {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return p.NewBlock(a.Location, calling(a), calling(b))
}
