package stream

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/stack"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// parts shares out the rules of a root array: those for its items, for their most and least number, and the rest.
type parts struct {
	program *program.Program
	reaches reaches
	depth   stack.Depth
	made    map[*program.Block][3]*program.Block
	// first counts the items that have schemas of their own.
	first int
	// holds says that a rule needs every item, and defers that an item's own verdict or value may depend on the others.
	holds, defers bool
	// A `contains` decides which items are evaluated, and so what is left for unevaluatedItems or to strip.
	contains, readsEvaluated bool
}

// AddParts gives each of a program's schemas its Stream. It comes before covers, defaults and stripping, which the parts need too.
func AddParts(p *program.Program, strips bool) {
	reaches, roots := findReaches(p), p.Schemas()
	notArray := program.Instr{On: tape.Any &^ tape.Array, Failure: p.NotArrayFailure()}
	p.Streams = make([]program.Stream, len(roots))
	for handle, entry := range roots {
		s, d := &p.Streams[handle], parts{program: p, reaches: reaches, made: map[*program.Block][3]*program.Block{}, readsEvaluated: strips}
		for i, b := range d.split(entry.Root) {
			s.Parts[i].Root = p.NewBlock(b.Location, notArray, program.Call(b))
		}
		defers := d.defers || d.contains && d.readsEvaluated
		s.Policy = program.Policy{First: d.first, Holds: d.holds || defers, Defers: defers, Room: p.StreamBytes()}
		if p.Limits.MaxMemory == 0 {
			s.Policy.Room = min(s.Policy.Room, program.BaseMemory)
		}
	}
}

// split makes a block's three parts.
func (d *parts) split(b *program.Block) [3]*program.Block {
	const items, most, least = 0, 1, 2
	made, known := d.made[b]
	if known {
		return made
	}
	d.depth.Descend(3)
	for i := range made {
		made[i] = d.program.NewBlock(b.Location)
		made[i].Wording = b.Wording
	}
	d.made[b] = made
	add := func(part int, in *program.Instr) { made[part].Checks = append(made[part].Checks, *in) }
	for i := range b.Checks {
		switch in := &b.Checks[i]; {
		case in.On&tape.Array == 0:
		case d.onlyBlock(in) != nil:
			for part, callee := range d.split(d.onlyBlock(in)) {
				add(part, new(program.Call(callee)))
			}
		case in.Op == program.OpFail:
			add(items, in)
		case in.Op == program.OpCount && in.Min > 0:
			add(least, in)
		case in.Op == program.OpCount:
			add(most, in)
		case in.Op == program.OpItems, in.Op == program.OpUnevaluated:
			add(items, in)
			d.first, d.readsEvaluated = max(d.first, len(in.Blocks)), d.readsEvaluated || in.Op == program.OpUnevaluated
			in.EachBlock(func(item **program.Block) { d.defers = d.defers || d.reaches.block(*item) > 0 })
		case in.Op == program.OpUnique:
			add(items, in) // a repeat among some items is one among all
			d.holds = true
		default:
			d.holds, d.contains = true, d.contains || in.Op == program.OpContains
			d.defers = d.defers || !in.Op.Assertion() && in.Op != program.OpContains && !in.Opaque
		}
	}
	d.depth.Ascend(3)
	return made
}

// onlyBlock is the block of a call, or the only branch of a union that may take an array.
func (d *parts) onlyBlock(in *program.Instr) (only *program.Block) {
	if in.Op == program.OpCall {
		return in.Block
	}
	for i := 0; in.Op.IsUnion() && i < len(in.Blocks); i++ {
		if !d.refusesArrays(in.Blocks[i]) {
			if only != nil {
				return nil
			}
			only = in.Blocks[i]
		}
	}
	return only
}

// refusesArrays goes by a block's type, and that of the blocks that it calls.
func (d *parts) refusesArrays(b *program.Block) bool {
	walk := program.NewWalk(b)
	for _, in := range walk.Checks {
		d.program.Work(1)
		if in.Op == program.OpFail && in.On&tape.Array != 0 || in.Op == program.OpEnum && in.Enum.Kinds&tape.Array == 0 {
			return true
		} else if in.Op == program.OpCall {
			walk.Follow(in)
		}
	}
	return false
}
