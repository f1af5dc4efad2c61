package compile

import (
	"cmp"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/stack"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

func (s *schema) defaultValue(k *resolve.Site) {
	s.annotate(k.Location.Token, k.Value, tape.Any)
	if s.scope.filling {
		s.block.Default, s.hasDefault = &program.Literal{JSON: k.Value.JSONWithHoles(), Slots: k.Value.Slots(), Depth: k.Value.Depth()}, true
	}
}

// fills derives, from each block, one that puts in its defaults. These run
// before the verdict, so every keyword judges the same, finished, document.
type fills struct {
	program *program.Program
	depth   stack.Depth
	// inherited holds the blocks that have been given the default of those that they call.
	inherited map[*program.Block]bool
	// useful holds the blocks that have a default somewhere among their children.
	useful *program.Walk
	made   map[*program.Block]*program.Block
	queue  []*program.Block
	// indexes numbers the literals by their text.
	indexes map[string]int
}

func addDefaults(p *program.Program) {
	f := &fills{program: p, inherited: map[*program.Block]bool{}, made: map[*program.Block]*program.Block{}, indexes: map[string]int{}}
	p.Supplied = map[string]bool{}
	// Only blocks compiled while filling have a Default, so nothing under not, if, contains or $map is useful.
	parents := program.NewWalk()
	for b, in := range p.Checks {
		in.EachBlock(func(child **program.Block) {
			if in.Op.Loops() && f.own(*child) != nil {
				parents.Add(b)
			}
		})
	}
	f.useful = leadingTo(p, parents.Has)
	for b, in := range p.Checks {
		b.TakesDefaults = f.useful.Has(b)
		if in.Op.IsUnion() && slices.ContainsFunc(in.Blocks, f.useful.Has) {
			f.union(in, b.Location)
			p.Tries = true
		}
	}
	for _, entry := range p.Entries() {
		entry.Fill = f.item(entry.Root)
		p.Fill = cmp.Or(p.Fill, entry.Fill)
	}
	for i := 0; i < len(f.queue); i++ { //nolint:intrange // the queue grows
		f.made[f.queue[i]].Checks = f.instructions(f.queue[i])
	}
	p.Defaults = len(f.indexes)
}

// own is a block's Default. If the schema gave it none, it gets the first that comes through $ref or allOf.
func (f *fills) own(b *program.Block) *program.Literal {
	f.depth.Descend(1)
	for i := 0; i < len(b.Checks) && b.Default == nil && !f.inherited[b]; i++ {
		if in := &b.Checks[i]; in.Op == program.OpCall {
			b.Default = f.own(in.Block)
		}
	}
	f.depth.Ascend(1)
	f.inherited[b] = true
	return b.Default
}

// block is a block that fills in defaults.
func (f *fills) block(location *program.Location, instructions ...program.Instr) *program.Block {
	b := f.program.NewBlock(location, instructions...)
	b.Effects, b.Fills = true, true
	return b
}

func (f *fills) index(l *program.Literal) int {
	index, known := f.indexes[l.JSON]
	f.program.Work(len(l.JSON) >> 6)
	if !known {
		index = len(f.indexes)
		f.indexes[l.JSON] = index
	}
	return index
}

// of is the block that fills in b's defaults, or nil if it has none.
func (f *fills) of(b *program.Block) *program.Block {
	if f.useful.Has(b) && f.made[b] == nil {
		f.made[b], f.queue = f.block(b.Location), append(f.queue, b)
	}
	return f.made[b]
}

// item is of for a position that may hold undefined.
func (f *fills) item(b *program.Block) *program.Block {
	value := f.own(b)
	if value == nil {
		return f.of(b)
	}
	value = &program.Literal{JSON: value.JSON, Slots: value.Slots + 2, Depth: value.Depth}
	fill := f.block(b.Location, program.Instr{Op: program.OpHole, On: tape.Null, Literal: value, Index: f.index(value)})
	if rest := f.of(b); rest != nil {
		fill.Checks = append(fill.Checks, program.Call(rest))
	}
	return fill
}

// union completes a union that has defaults. It passes a value if it can choose
// a branch by trial, and the finished value passes any branch as it stands.
func (f *fills) union(in *program.Instr, location *program.Location) {
	chooser := f.block(location)
	choose := program.Instr{Op: program.OpChoose, On: tape.Container, Index: chooser.ID, Blocks: in.Blocks}
	standing, tried := *in, *in
	standing.Op, standing.Other = program.OpAnyOf, nil
	for _, b := range in.Blocks {
		choose.Fills = append(choose.Fills, f.of(b))
		tried.Trials = append(tried.Trials, f.program.NewBlock(b.Location, program.Instr{Op: program.OpTrial, On: tape.Any, Block: f.of(b), Then: b}))
	}
	chooses := f.program.NewBlock(location, program.Instr{Op: program.OpChosen, On: tape.Container, Index: chooser.ID, Block: chooser})
	if in.Op == program.OpOneOf {
		// A scalar takes no defaults, so it needs no trials.
		plain := *in
		plain.On &^= tape.Container
		choose.Max, chooses.Checks = 1, append(chooses.Checks, plain)
	}
	chooser.Checks = []program.Instr{choose}
	in.Block, in.Then, in.Else = chooses, f.program.NewBlock(location, standing), f.program.NewBlock(location, tried)
}

// rounds is the instructions that fill in a block and all that it always calls.
type rounds struct {
	missing              []program.Key
	children, conditions []program.Instr
	location             *program.Location
	// named holds the names in missing, and called the blocks that have been gathered.
	named  map[string]bool
	called map[*program.Block]bool
}

// addLoop adds a loop over children, if it leads to any default. One that has only patterns joins the loop before it,
// where the optimiser can filter them together.
func (r *rounds) addLoop(loop program.Instr, leads bool) {
	last := len(r.children) - 1
	switch onlyPatterns := loop.Patterns != nil && loop.Keys.Len() == 0 && loop.Else == nil; {
	case !leads:
	case onlyPatterns && last >= 0 && r.children[last].Op == program.OpMembers && r.children[last].Else == nil:
		r.children[last].Patterns = append(r.children[last].Patterns, loop.Patterns...)
	default:
		r.children = append(r.children, loop)
	}
}

// instructions fills in three rounds: missing members, then the children's own,
// then whatever depends on a condition. So a condition sees every default that is certain.
func (f *fills) instructions(b *program.Block) (certain []program.Instr) {
	r := rounds{location: b.Location, named: map[string]bool{}, called: map[*program.Block]bool{}}
	f.gather(&r, b)
	if r.missing != nil {
		certain = append(certain, f.adding(r.missing))
	}
	if r.conditions == nil && r.children == nil {
		return certain
	} else if r.conditions == nil {
		return append(certain, f.descending(b.Location, r.children...))
	}
	settle := program.Instr{Op: program.OpSettle, On: tape.Container, Index: f.made[b].ID, Then: f.block(b.Location, r.conditions...)}
	if r.children != nil {
		// A condition's default may be a value that the certain subschemas have defaults for.
		settle.Else = f.block(b.Location, f.descending(b.Location, r.children...))
		certain = append(certain, program.Call(settle.Else))
	}
	settle.Block = f.block(b.Location, certain...)
	return []program.Instr{settle}
}

// gather sorts a block's checks into the rounds, with those of the blocks that it calls in their place.
func (f *fills) gather(r *rounds, b *program.Block) {
	f.depth.Descend(1)
	f.program.Work(len(b.Checks))
	for i := range b.Checks {
		switch in := &b.Checks[i]; in.Op {
		case program.OpCall:
			if f.useful.Has(in.Block) && !r.called[in.Block] {
				r.called[in.Block] = true
				f.gather(r, in.Block)
			}
		case program.OpMembers:
			r.addLoop(retrace(f.program, in, f.of, nil))
			f.addMissing(r, in.Keys)
		case program.OpItems:
			r.addLoop(retrace(f.program, in, f.item, nil))
		case program.OpIf, program.OpHas, program.OpUnevaluated:
			if fill, leads := retrace(f.program, in, f.of, nil); leads && in.Op == program.OpUnevaluated {
				r.conditions = append(r.conditions, f.descending(r.location, fill))
			} else if leads {
				r.conditions = append(r.conditions, fill)
			}
		case program.OpAnyOf, program.OpOneOf:
			if in.Block != nil {
				r.conditions = append(r.conditions, program.Call(in.Block.Checks[0].Block)) // the chooser
			}
		default:
		}
	}
	f.depth.Ascend(1)
}

// descending runs loops over children. Where two subschemas may meet in one child, each may have defaults for what the other adds.
func (f *fills) descending(location *program.Location, loops ...program.Instr) program.Instr {
	in := program.Instr{Op: program.OpDescend, Block: f.block(location, loops...)}
	in.Block.Fills = false
	for i := range loops {
		in.On, in.Max = in.On|loops[i].On, in.Max+1+len(loops[i].Patterns)
	}
	return in
}

// addMissing gives each key the literal of a member, with the comma that goes with it.
func (f *fills) addMissing(r *rounds, keys *program.Keys) {
	f.program.Work(keys.Len())
	for _, key := range keys.Entries {
		if value := key.Block.Default; value != nil && !r.named[key.Name] {
			r.named[key.Name], f.program.Supplied[key.Name], key.Block = true, true, nil
			key.Literal = &program.Literal{JSON: tape.Quote(key.Name) + ":" + value.JSON + ",", Slots: value.Slots + 1, Depth: value.Depth}
			f.program.Work(len(key.Literal.JSON) >> 6)
			r.missing = append(r.missing, key)
		}
	}
}

func (f *fills) adding(missing []program.Key) program.Instr {
	text, slots := []byte{'{'}, 4
	for _, key := range missing {
		text, slots = append(text, key.Literal.JSON...), slots+key.Literal.Slots
	}
	text[len(text)-1] = '}'
	all := &program.Literal{JSON: string(text), Slots: slots}
	return program.Instr{Op: program.OpDefaults, On: tape.Object, Keys: program.NewKeys(missing), Literal: all, Index: f.index(all)}
}
