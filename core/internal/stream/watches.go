package stream

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// setting is what is known of the place where a block applies.
type setting uint8

const (
	// covered: a verdict that includes this block's is given when the value closes.
	covered setting = iota
	// unfilled: no default can go into the value.
	unfilled
	// alone: no other block applies to the value or around it, so only this one's defaults can.
	alone
	// shared: any default might.
	shared
)

// within is the setting of a value's children.
func (s setting) within() setting { return max(s, unfilled) }

type subject struct {
	block   *program.Block
	setting setting
}

type watches struct {
	*analyse.Analyser
	reaches reaches
	made    map[subject]*program.Watch
	queue   []subject
}

// AddWatches completes the Streams of an optimised program. It comes before linking, since it adds blocks.
func AddWatches(a *analyse.Analyser) {
	p := a.Program
	d := &watches{Analyser: a, reaches: findReaches(p), made: map[subject]*program.Watch{}}
	for handle, root := range p.Schemas() {
		// The host validates the whole root, so that is covered.
		p.Streams[handle].Watch = d.of(root.Root, covered)
		if root.Fill != nil {
			p.Streams[handle].Watch = d.of(root.Root, alone)
		}
	}
	for i := 0; i < len(d.queue); i++ { //nolint:intrange // the queue grows
		d.derive(d.queue[i].block, d.queue[i].setting)
	}
}

func (d *watches) add() *program.Watch {
	const most = program.Unbounded
	w := &program.Watch{ID: len(d.Program.Watches), Kinds: tape.Any | program.Pending, Most: [4]int{most, most, most, most}}
	d.Program.Work(4)
	d.Program.Watches = append(d.Program.Watches, w)
	return w
}

// of is a block's watch, which is filled in from the queue.
func (d *watches) of(b *program.Block, s setting) *program.Watch {
	if b == nil || d.Kinds(b) == tape.Any && b.Sure == tape.Any {
		return nil
	}
	if s == alone && !b.TakesDefaults {
		s = unfilled
	}
	key := subject{b, s}
	if d.made[key] == nil {
		d.made[key], d.queue = d.add(), append(d.queue, key)
		// Of other blocks that nothing passes, an issue could only be told from a value.
		d.made[key].Kinds = b.Kinds
		if b != d.Never && !slices.ContainsFunc(b.Checks, isFalse) {
			d.made[key].Kinds |= program.Pending
		}
	}
	return d.made[key]
}

func isFalse(in program.Instr) bool { return in.Op == program.OpFail && in.On == tape.Any }

// block is a new block, optimised.
func (d *watches) block(checks ...program.Instr) *program.Block {
	b := d.Program.NewBlock(nil, checks...)
	d.Kinds(b)
	return b
}

// not is a block that passes what another fails.
func (d *watches) not(b *program.Block) *program.Block {
	return d.block(program.Instr{Op: program.OpIf, On: tape.Any, Block: b, Then: d.Never, Opaque: true})
}

func (d *watches) derive(b *program.Block, s setting) {
	w := d.made[subject{b, s}]
	switch {
	case s == unfilled && d.reaches.block(b) == 0:
		w.Closed, s = b, covered
	case s == alone && !appliesOneBlock(b):
		s = shared
	}
	var own []program.Instr
	for i := range b.Checks {
		d.watch(w, &b.Checks[i], s)
		if s != covered {
			own = d.appendCertain(own, b.Checks[i], s)
		}
	}
	if own != nil {
		w.Closed = d.block(own...)
	}
}

// appliesOneBlock reports whether at most one of a block's subschemas can decide the defaults of the value, or of any one child.
func appliesOneBlock(b *program.Block) bool {
	applicators := 0
	for i := range b.Checks {
		if in := &b.Checks[i]; in.Op == program.OpIf || in.Patterns != nil {
			return false
		} else if !in.Op.Assertion() {
			applicators++
		}
	}
	return applicators <= 1
}

// appendCertain appends as much of an instruction as can be judged on a closed value by itself, before defaults are in.
func (d *watches) appendCertain(checks []program.Instr, in program.Instr, s setting) []program.Instr {
	switch {
	case in.Op == program.OpCall, in.Op == program.OpMembers, in.Op == program.OpItems, d.reaches.of(d.Program, &in) > 0:
		return checks // the first three have watches of their own
	case s == unfilled, in.Op == program.OpFail, in.Op == program.OpCount && in.On == tape.Array:
	case in.Op == program.OpRequired:
		in.Keys = program.NewKeys(slices.DeleteFunc(slices.Clone(in.Keys.Entries), func(key program.Key) bool { return d.Program.Supplied[key.Name] }))
	default:
		in.On &^= tape.Container
	}
	return append(checks, in)
}

// watch adds to w what can be seen of a check while the value is open.
func (d *watches) watch(w *program.Watch, in *program.Instr, s setting) {
	switch in.Op {
	case program.OpLength, program.OpCount:
		// Where the last of repeated names counts, members are not counted until the object closes.
		if most := &w.Most[program.MostIndex(in.On)]; in.On != tape.Object || !d.Program.KeepLast {
			*most = min(*most, in.Max)
		}
	case program.OpMembers:
		d.members(w, in, s)
	case program.OpItems:
		items := d.children(w, tape.Array)
		for _, b := range in.Blocks {
			items.Listed = append(items.Listed, d.of(b, s.within()))
		}
		items.Rest = d.of(in.Else, s.within())
	case program.OpNames:
		if d.reaches.block(in.Block) == 0 {
			names := d.children(w, tape.Object)
			names.Test, names.Rest = d.not(in.Block), d.of(d.Never, unfilled)
		}
	case program.OpUnevaluated:
		d.unevaluated(w, in, s)
	case program.OpHas:
		d.either(w, d.lacks(*in.Name), d.of(in.Then, s))
	case program.OpCall, program.OpAnyOf, program.OpOneOf, program.OpIf:
		if in.On == tape.Any {
			d.inPlace(w, in, s)
		}
	default:
	}
}

func (d *watches) inPlace(w *program.Watch, in *program.Instr, s setting) {
	var branches []*program.Watch
	switch in.Op {
	case program.OpCall:
		if part := d.of(in.Block, s); part != nil {
			w.Parts = append(w.Parts, part)
		}
	case program.OpIf:
		d.either(w, d.of(in.Block, s), d.of(in.Else, s))
		if ways := d.waysToFail(in.Block, s); ways != nil {
			d.either(w, append(ways, d.of(in.Then, s))...)
		}
	default:
		// A long list of constants has nothing to show before the value closes, beyond the kinds that w has already.
		opens := s != covered
		for _, b := range in.Blocks {
			opens = opens || b.Check(program.OpEnum) == nil
			branches = append(branches, d.of(b, s))
		}
		if opens {
			d.either(w, branches...)
		}
	}
}

// either adds to w that one of the branches must be met.
func (d *watches) either(w *program.Watch, branches ...*program.Watch) {
	if slices.Contains(branches, nil) {
		return
	}
	// A branch that nothing meets would fail the union before there is a value to tell of. If all are such, w has no kinds either.
	if branches = slices.DeleteFunc(branches, func(b *program.Watch) bool { return b.Kinds&tape.Any == 0 }); len(branches) == 0 {
		return
	}
	union := d.add()
	union.Parts, union.Either = branches, true
	w.Parts = append(w.Parts, union)
}

// children is a watch for the children of a container: w itself if that has none yet, and otherwise a new part of it.
func (d *watches) children(w *program.Watch, on tape.Kind) *program.Watch {
	if w.On != 0 {
		w.Parts = append(w.Parts, d.add())
		w = w.Parts[len(w.Parts)-1]
	}
	w.On = on
	return w
}
