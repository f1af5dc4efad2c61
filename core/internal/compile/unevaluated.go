package compile

import (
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
		if members := (&program.Block{Checks: s.checks}).Check(program.OpMembers); members != nil {
			names = members.Keys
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
		for b, in := range p.Checks {
			if in.Op == program.OpUnevaluated && in.On == kind {
				in.Block = p.NewBlock(b.Location, c.marks(b, in)...)
				if c.branches > 0 {
					in.Lenient = p.NewBlock(b.Location, lenient.marks(b, in)...)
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
	cover.Checks = c.marks(b, nil)
	if cover.Checks == nil {
		c.made[b] = nil
	}
	return c.made[b]
}

// marks is the instructions that mark what a block's checks evaluate, up to one of them or with nil to the end.
func (c *covers) marks(b *program.Block, until *program.Instr) (marks []program.Instr) {
	add := func(in program.Instr) {
		in.On = c.kind
		marks = append(marks, in)
	}
	for i := 0; i < len(b.Checks) && &b.Checks[i] != until; i++ {
		in := &b.Checks[i]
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
				members, _ := retrace(c.program, in, func(*program.Block) *program.Block { return nil }, nil)
				members.Op = program.OpMarkMembers
				add(members)
			}
		case program.OpContains:
			if !in.Opaque {
				add(program.Instr{Op: program.OpMarkItems, Block: in.Block})
			}
		case program.OpCall, program.OpIf, program.OpHas, program.OpVars:
			// $vars is followed in any case, since it fails where it finds no schema.
			if mark, leads := retrace(c.program, in, c.of, c.of); leads || in.Op == program.OpVars {
				add(mark)
			}
		case program.OpAnyOf, program.OpOneOf:
			var all []program.Instr
			for _, branch := range in.Blocks {
				if cover := c.of(branch); cover != nil {
					add(program.Instr{Op: program.OpIf, Block: branch, Then: cover})
					all = append(all, program.Instr{Op: program.OpCall, On: c.kind, Block: cover})
				}
			}
			c.branches += len(all)
			if c.lenient && all != nil {
				some := c.program.NewBlock(nil, program.Instr{Op: program.OpAnyOf, On: tape.Any, Blocks: in.Blocks})
				add(program.Instr{Op: program.OpIf, Block: some, Else: c.program.NewBlock(nil, all...)})
			}
		default:
		}
	}
	return marks
}
