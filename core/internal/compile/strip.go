package compile

import (
	"cmp"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// keepers derives, from each block, one that marks the members which stripping keeps. Like a cover, a keeper
// assumes that its block has passed, and repeats only the conditions. Unlike one, it goes on into the children, and
// its marks stay on the tape, so that all the subschemas that meet at one object add to the same marks. Marking twice
// or in another order changes nothing, so to the optimiser a keeper is an ordinary block that always passes.
type keepers struct {
	program *program.Program
	// useful holds the blocks that have something to say of an object's members, at any depth.
	useful *program.Walk
	made   map[keeperKey]*program.Block
	queue  []keeperKey
	// inTest is that of the keeper whose instructions are being derived.
	inTest bool
	whole  *program.Block
}

// keeperKey names a keeper. Under `if` and `contains`, properties picks out members to test and does not list all that
// an object may have. So a block has a second keeper for use in such a test, which keeps members and drops none.
type keeperKey struct {
	block  *program.Block
	inTest bool
}

func addKeepers(p *program.Program) {
	drops := func(in *program.Instr) bool { return in.Unlisted == program.UnlistedDropped && in.Else == nil }
	if !slices.ContainsFunc(p.Blocks, having(drops)) {
		return
	}
	k := &keepers{program: p, made: map[keeperKey]*program.Block{}}
	k.useful = leadingTo(p, having(func(in *program.Instr) bool { return in.On == tape.Object || listsContainers(in) }))
	for _, entry := range p.Entries() {
		entry.Strip = k.of(entry.Root)
		p.Strip = cmp.Or(p.Strip, entry.Strip)
	}
	for i := 0; i < len(k.queue); i++ { //nolint:intrange // the queue grows
		k.inTest = k.queue[i].inTest
		checks := k.instructions(k.queue[i].block)
		k.made[k.queue[i]].Checks = checks
		p.Work(4 * len(checks))
	}
}

// of is a block's keeper, or nil if it needs none.
func (k *keepers) of(b *program.Block) *program.Block { return k.keeper(keeperKey{b, k.inTest}) }

func (k *keepers) ofTest(b *program.Block) *program.Block { return k.keeper(keeperKey{b, true}) }

func (k *keepers) keeper(key keeperKey) *program.Block {
	if k.useful.Has(key.block) && k.made[key] == nil {
		k.made[key], k.queue = k.program.NewBlock(key.block.Location), append(k.queue, key)
	}
	return k.made[key]
}

// listsContainers tells a const or an enum that an object or an array can equal, and so requires all that is in it.
func listsContainers(in *program.Instr) bool {
	return in.Op == program.OpEnum && in.Enum.Kinds&tape.Container != 0
}

// ofWhole is the keeper of every member, at any depth.
func (k *keepers) ofWhole() *program.Block {
	if k.whole == nil {
		k.whole = k.program.NewBlock(nil)
		k.whole.Checks = []program.Instr{
			{Op: program.OpKeep, On: tape.Object, Keys: program.NewKeys(nil), Else: k.whole, Unlisted: program.UnlistedKept},
			{Op: program.OpItems, On: tape.Array, Else: k.whole},
		}
	}
	return k.whole
}

func (k *keepers) instructions(b *program.Block) (keeps []program.Instr) {
	for i := range b.Checks {
		in := &b.Checks[i]
		if in.Op == program.OpUnevaluated && in.On == tape.Object {
			keeps = append(keeps, program.Instr{Op: program.OpKeep, On: tape.Object, Keys: program.NewKeys(nil), Unlisted: program.UnlistedKept})
		}
		if keep, needed := k.instruction(b, in); needed {
			keep.On = in.On & tape.Container
			keeps = append(keeps, keep)
		}
	}
	return keeps
}

// instruction is the part of a keeper for one of a block's checks, if that needs one.
func (k *keepers) instruction(b *program.Block, in *program.Instr) (keep program.Instr, needed bool) {
	switch in.Op {
	case program.OpMembers:
		k.program.Work(in.Keys.Len())
		keep, _ = retrace(k.program, in, k.of, nil)
		keep.Op = program.OpKeep
		if in.Else != nil {
			keep.Unlisted = program.UnlistedKept
		} else if !k.inTest {
			keep.Unlisted = in.Unlisted
		}
		return keep, true
	case program.OpRequired:
		// The names that the block describes are kept anyway.
		names := slices.Clone(in.Keys.Entries)
		if members := b.Check(program.OpMembers); members != nil {
			names = slices.DeleteFunc(names, func(name program.Key) bool { return members.Keys.Get(&name) != nil })
		}
		return program.Instr{Op: program.OpKeep, Keys: program.NewKeys(names)}, len(names) > 0
	case program.OpEnum:
		if listsContainers(in) {
			return program.Call(k.ofWhole()), true
		}
	case program.OpData:
		keep = *in
		keep.Data = &program.Data{Pointer: in.Data.Pointer, Test: in.Data.Test, Keeps: true}
		return keep, in.Data.Test == program.DataRequired
	case program.OpAnyOf, program.OpOneOf:
		keep = program.Instr{Op: program.OpPassed, Blocks: in.Blocks, Fills: each(in.Blocks, k.of)}
		if in.Op == program.OpOneOf && in.Block == nil { // with defaults, several may pass the finished value
			keep.Max = 1
		}
		return keep, slices.ContainsFunc(in.Blocks, k.useful.Has)
	case program.OpContains:
		if matched := k.ofTest(in.Block); matched != nil {
			ifMatched := program.Instr{Op: program.OpIf, On: tape.Container, Block: in.Block, Then: matched}
			return program.Instr{Op: program.OpItems, Else: k.program.NewBlock(nil, ifMatched)}, true
		}
	case program.OpItems, program.OpUnevaluated, program.OpCall, program.OpIf, program.OpHas, program.OpVars:
		return retrace(k.program, in, k.of, k.ofTest)
	default:
	}
	return keep, false
}
