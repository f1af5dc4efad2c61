package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// coder writes the code of blocks into one function. Code for a verdict falls
// through if the node passes, and branches to a label if it fails. A node is
// always a variable, or as cheap as one.
type coder struct {
	*emitter
	f *fn
	// inlines says that blocks which are not routines go in line. Only the main
	// path does that; the verdicts that explaining asks for call a copy of each.
	inlines bool
	// explaining says that the path is kept, and that the code should be short rather than quick.
	explaining bool
}

// verdict is the function that gives a block's verdict on a node.
func (e *emitter) verdict(b *program.Block) *fn {
	return e.function(blockName("verdict", b), func(f *fn, node i32) {
		c := &coder{emitter: e, f: f, inlines: e.main.Has(b)}
		if !b.Nests {
			f.Block(func(fail label) {
				c.body(b, node, fail)
				f.Return(num(1))
			})
			f.Return(num(0))
			return
		}
		c.routine(b, node)
	})
}

// tiny reports whether a block is no more code than a call or two.
func tiny(b *program.Block) bool { return len(b.Fast) <= 3 && program.Plain(b.Fast) }

// require writes a block's verdict on a node.
func (c *coder) require(b *program.Block, node i32, fail label) {
	switch {
	case b == nil:
	case tiny(b) && (c.inlines || len(b.Fast) == 0), c.inlines && b.Weight == 0 && !program.Plain(b.Fast):
		c.body(b, node, fail)
	default:
		c.f.BrIf(fail, c.verdict(b).Call(node).Not())
	}
}

// when runs then if the node passes a block.
func (c *coder) when(b *program.Block, node i32, then func()) {
	c.f.Block(func(fails label) {
		c.require(b, node, fails)
		then()
	})
}

// either runs then if the node passes a block, and otherwise if it does not.
func (c *coder) either(b *program.Block, node i32, then, otherwise func()) {
	c.f.Block(func(done label) {
		c.when(b, node, func() {
			then()
			c.f.Br(done)
		})
		otherwise()
	})
}

func (c *coder) body(b *program.Block, node i32, fail label) {
	f, kind := c.f, kindOf(node)
	if b.Kinds != tape.Any {
		f.BrIf(fail, kind.Mask(int(b.Kinds)).Not())
	}
	switch {
	case len(b.Fast) == 0:
	case b.Sure == 0:
		c.instructions(b, node, kind, b.Kinds, fail)
	default:
		f.If(kind.Mask(int(b.Kinds&^b.Sure)), func() { c.instructions(b, node, kind, b.Kinds&^b.Sure, fail) })
	}
}

// instructions writes Fast for a node that is known to be of the kinds.
func (c *coder) instructions(b *program.Block, node, kind i32, known tape.Kind, fail label) {
	if b.Cost != 0 {
		c.charge(num(b.Cost), 1, fail)
	}
	if b.Effects {
		known = tape.Any // a hole may become anything
	}
	for i := range b.Fast {
		in := &b.Fast[i]
		c.on(kind, in.On, known, func() { c.instruction(in, node, in.On&known, fail) })
	}
}

// on runs body for the kinds in on, given that the kind is one of known.
func (c *coder) on(kind i32, on, known tape.Kind, body func()) {
	switch {
	case on&known == 0:
	case known&^on == 0:
		body()
	default:
		c.f.If(kind.Mask(int(on)), body)
	}
}

// charge takes count times each steps, and fails if the budget does not hold.
func (c *coder) charge(count i32, each int, fail label) {
	switch {
	case each == 0:
		return
	case each == 1 && !c.inlines:
		c.f.BrIf(fail, c.overdraws(count))
		return
	case !c.inlines:
		c.f.BrIf(fail, c.overdrawsEach(count, num(each)))
		return
	case each == 1:
		c.spend(c.f, count.Wide())
	default:
		c.spend(c.f, count.Wide().Times(int64(each)))
	}
	c.f.BrIf(fail, c.spent())
}

// finally runs cleanup after body, whether that fails or not.
func (c *coder) finally(fail label, body func(fail label), cleanup func()) {
	ok := c.f.Var(num(0))
	c.f.Block(func(failed label) {
		body(failed)
		c.f.Set(ok, num(1))
	})
	cleanup()
	c.f.BrIf(fail, ok.Not())
}

func (c *coder) instruction(in *program.Instr, node i32, known tape.Kind, fail label) {
	f := c.f
	switch in.Op {
	case program.OpMembers:
		c.members(in, node, fail)
	case program.OpKeep:
		c.keepMembers(in, node, fail)
	case program.OpItems:
		c.items(in, node, fail)
	case program.OpCompare:
		c.requireWithin(in.Bound, node, known, fail)
	case program.OpCall:
		c.require(in.Block, node, fail)
	case program.OpAnyOf:
		f.Block(func(passed label) {
			for _, b := range in.Blocks {
				c.when(b, node, func() { f.Br(passed) })
			}
			f.Br(fail)
		})
	case program.OpOneOf:
		found := f.Var(num(0))
		for _, b := range in.Blocks {
			c.when(b, node, func() {
				f.BrIf(fail, found)
				f.Set(found, num(1))
			})
		}
		f.BrIf(fail, found.Not())
	case program.OpIf:
		c.either(in.Block, node, func() { c.require(in.Then, node, fail) }, func() { c.require(in.Else, node, fail) })
	case program.OpHas:
		f.If(c.named(node, in.Name), func() { c.require(in.Then, node, fail) })
	case program.OpSwitch:
		c.switchCases(in, node, fail)
	case program.OpNames:
		c.each(node, keyStride, fail, func(child i32, fail label) { c.require(in.Block, f.Var(child.Minus(nodeSize)), fail) })
	case program.OpContains:
		f.BrIf(fail, c.contains(in, node, fail).Not())
	case program.OpUnevaluated:
		c.unevaluated(in, node, fail, c.require)
	case program.OpMarkMembers, program.OpMarkFirst, program.OpMarkItems:
		c.mark(in, node, fail)
	case program.OpMap:
		c.mapping(in, fail, c.require)
	default:
		if in.Op.Assertion() {
			f.BrIf(fail, c.test(in, node, known).Not())
		} else {
			c.fill(in, node, fail)
		}
	}
}

func (c *coder) switchCases(in *program.Instr, node i32, fail label) {
	f := c.f
	tag := node
	for s := in.Selector; s != nil; s = s.Rest {
		child := c.named(tag, &s.Key)
		if s.Index >= 0 {
			child = lenOf(tag).Above(s.Index).Select(atOf(tag).Plus(s.Index*nodeSize), num(0))
		}
		if s != in.Selector { // the instance itself is known to be of the right kind
			child = tag.AndThen(is(tag, s.Container())).AndThen(child)
		}
		tag = f.Var(child)
	}
	f.IfElse(tag.Not(), func() { c.require(in.Then, node, fail) }, func() {
		table, dispatch := c.dispatcher(in.Keys)
		entry := f.Var(is(tag, tape.Container|tape.Hole).Not().AndThen(c.lookup(num(table), tag)))
		f.IfElse(entry, func() { dispatch(entry, node, fail) }, func() {
			unlisted := is(tag, program.Switchable).AndThen(is(tag, tape.Hole).Not())
			f.IfElse(unlisted, func() { c.require(in.Else, node, fail) }, func() { c.require(in.Block, node, fail) })
		})
	})
}

// maxCases is the most blocks that a table's code holds in line; more are called through the entries.
const maxCases = 256

// requiredFlag is set in entryExtra, beside the kinds that the key's block is sure of.
const requiredFlag = 1 << 16

// dispatcher places a table of blocks, and returns the writer of an entry's verdict on a node.
func (c *coder) dispatcher(keys *program.Keys) (table int, dispatch func(entry, node i32, fail label)) {
	// Case 0 is for the blocks that have only kinds to check, and so fail whatever they are not sure of.
	cases, numbers := []*program.Block{nil}, map[*program.Block]int{}
	for i := range keys.Entries {
		if b := keys.Entries[i].Block; b != nil && len(b.Fast) > 0 && numbers[b] == 0 {
			numbers[b], cases = len(cases), append(cases, b)
		}
	}
	table = c.tableAddress(keys, func(_ int, key *program.Key) (value, extra int) {
		extra = int(tape.Any)
		if key.Block != nil {
			value, extra = numbers[key.Block], int(key.Block.Sure)
			if len(cases) > maxCases {
				value = c.Ref(c.verdict(key.Block))
			}
		}
		if key.Required {
			extra |= requiredFlag
		}
		return value, extra
	})
	f := c.f
	return table, func(entry, node i32, fail label) {
		f.If(kindOf(node).And(entry.Load(entryExtra)).Not(), func() {
			if len(cases) > maxCases {
				f.BrIf(fail, c.CallRef(entry.Load(entryValue), node).Not())
				return
			}
			f.Switch(entry.Load(entryValue), len(cases), func(i int) {
				c.require(cases[i], node, fail)
				if i == 0 {
					f.Br(fail)
				}
			})
		})
	}
}
