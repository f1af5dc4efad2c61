package emit

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// touch gives the root a new version.
func (e *emitter) touch(f *fn) {
	f.Inc(e.Global("versions"), 1)
	f.Set(e.Global("version"), e.Global("versions"))
}

// fillDocument puts in the document's defaults, and goes to a label unless the result is within the limits.
func (e *emitter) fillDocument(f *fn, exceeded label) {
	e.clear(f, "grown", "changes", "choices")
	f.Set(e.Global("scanned"), e.zeros(num(4*e.program.Defaults)))
	f.BrIf(exceeded, e.Global("scanned").Not())
	e.keep(f)
	e.provisionally(f, func() { e.fillRoot(f, e.Global("root")) })
	size := f.Var(e.Global("length").Add(e.Global("grown")))
	f.BrIf(exceeded, size.Above(e.program.Limits.MaxBytes).AndThen(e.exceed(tape.LimitBytes).Not()))
	f.BrIf(exceeded, e.Global("grown").AndThen(e.take(size).Not()))
}

// provisionally runs body on data that is not the finished document. Only verdicts that look around can tell.
func (e *emitter) provisionally(f *fn, body func()) {
	if !e.program.Looks {
		body()
		return
	}
	f.Inc(e.Global("provisional"), 1)
	body()
	f.Inc(e.Global("provisional"), -1)
}

func (c *coder) fill(in *program.Instr, node i32, fail label) {
	f := c.f
	switch in.Op {
	case program.OpDefaults:
		table := c.missingTable(in.Keys, func(key *program.Key) int { return c.sizeRecord(key.Literal) })
		few := in.Keys.Len() <= program.FewDefaults && !c.forForms
		f.Do(c.addDefaults(few), table, node, num(c.literalRecord(in.Literal)), num(in.Index))
	case program.OpHole:
		f.If(is(node, tape.Hole), func() {
			value := f.Var(c.defaults(num(c.literalRecord(in.Literal)), num(in.Index)))
			f.If(value.AndThen(c.admitDefault(num(c.sizeRecord(in.Literal)), c.depth().Minus(1))), func() { c.copyNode(f, node, value) })
		})
	case program.OpDescend:
		c.fillChildren(in, node, fail)
	case program.OpSettle:
		c.settle(in, node)
	case program.OpChoose:
		c.chooseBranch(in, node)
	case program.OpChosen:
		f.If(c.chosen(in, node).Not(), func() {
			c.trial(in, node, fail, func(_ *program.Block, node i32, fail label) { f.BrIf(fail, c.chosen(in, node).Not()) })
		})
		return
	default:
		c.trial(in, node, fail, c.require)
		return
	}
	f.BrIf(fail, c.spent())
}

// run writes a block that is run for its effects alone.
func (c *coder) run(b *program.Block, node i32) { c.when(b, node, func() {}) }

// defaults is the node of the literal with this record and index, or 0 at a limit.
func (e *emitter) defaults(literal, index i32) i32 {
	return e.function("defaults", func(f *fn, literal, index i32) {
		slot, shares := f.Var(e.Global("scanned").Add(index.Shl(2))), e.Global("borrowed").Not()
		f.ReturnIf(shares.AndThen(slot.Load(0)), slot.Load(0))
		f.Set(e.Global("holes"), num(1))
		value := f.Var(e.made(literal))
		e.clear(f, "holes")
		f.If(shares, func() {
			f.Store(slot, 0, value)
			e.keep(f)
		})
		f.Return(value)
	}).Call(literal, index)
}

// The fields of a default's sizes.
const (
	sizeDepth = 0
	sizeCost  = 4
	sizeBytes = 8
)

func (e *emitter) sizeRecord(l *program.Literal) int {
	return e.Data(record(l.Depth, l.WritingCost(), len(l.JSON)))
}

// admitDefault accounts for a default that goes inside so many containers, and is true if the limits held.
func (e *emitter) admitDefault(sizes, depth i32) i32 {
	return e.function("admitDefault", func(f *fn, sizes, depth i32) {
		f.ReturnIf(depth.Add(sizes.Load(sizeDepth)).Above(e.program.Limits.MaxDepth), e.exceed(tape.LimitDefaults))
		f.Return(e.overdraws(sizes.Load(sizeCost)).Not().AndThen(e.grow(sizes.Load(sizeBytes))))
	}).Call(sizes, depth)
}

func (e *emitter) grow(bytes i32) i32 {
	return e.function("grow", func(f *fn, bytes i32) {
		e.touch(f)
		f.Set(e.Global("grown"), e.Global("grown").Add(bytes))
		f.Return(e.Global("grown").Below(program.MostBytes).OrElse(e.exceed(tape.LimitBytes)))
	}).Call(bytes)
}

// addDefaults(table, object, literal, index) adds the members that the object lacks. With few, one word notes which are there.
func (e *emitter) addDefaults(few bool) *fn {
	return e.procedure("addDefaults"+strconv.FormatBool(few), func(f *fn, table, object, literal, which i32) {
		count := table.Load(tableCount)
		f.ReturnIf(e.searches(table, object), nil)
		missing, given := f.Var(count), f.Var(num(0))
		f.For(atOf(object), endOf(object), keyStride, func(key i32) {
			entry := f.Var(e.findRareKey(table, key))
			f.If(entry, func() {
				f.Inc(missing, -1)
				if few {
					f.Set(given, given.Or(num(1).ShlBy(entry.Load(entryExtra))))
				}
			})
		})
		source := f.Var(missing.AndThen(e.defaults(literal, which)))
		f.ReturnIf(source.AndThen(e.own(object, missing.Times(keyStride))).Not(), nil)
		f.Set(e.Global("grown"), e.Global("grown").Sub(lenOf(object).Not()))
		add := func(entry i32) {
			f.If(e.admitDefault(entry.Load(entryValue), e.depth()), func() {
				from, to := f.Var(atOf(source).Add(entry.Load(entryExtra).Times(keyStride))), f.Var(endOf(object))
				e.copyNode(f, to, from)
				e.copyNode(f, to.Plus(nodeSize), from.Plus(nodeSize))
				f.Store(object, lenField, lenOf(object).Plus(1))
			})
		}
		if few {
			f.ReturnIf(e.searches(table, object).OrElse(e.overdraws(count)), nil)
			entry := f.Var(firstEntry(table))
			f.For(num(0), count, 1, func(index i32) {
				f.If(given.ShrBy(index).Mask(1).Not(), func() { add(entry) })
				f.Set(entry, nextEntry(entry))
			})
		} else {
			e.release(f, e.eachMissing(f, table, object, add))
		}
		e.stamp(f, object, num(0))
	})
}

// findRareKey is findKey for a table that lacks most names. It makes no call where the name's first slot is empty.
func (e *emitter) findRareKey(table, key i32) i32 {
	if e.forForms {
		return e.findKey(table, key)
	}
	slot := auxOf(key).Mul(table.Load(tableMultiplier)).ShrBy(table.Load(tableShift))
	return table.Add(slot.Shl(2)).Load(tableSlots).AndThen(e.findKey(table, key))
}

func (c *coder) fillChildren(in *program.Instr, node i32, fail label) {
	f, grown := c.f, c.Global("grown")
	first, version, start, mark := f.Var(atOf(node)), f.Var(c.Global("version")), f.Var(grown), c.checkpoint(f)
	f.BrIf(fail, c.own(node, num(0)).Not())
	if in.Max > 1 {
		f.Loop(func(again label) {
			before := f.Var(grown)
			c.when(in.Block, node, func() { f.BrIf(again, grown.Ne(before)) })
		})
	} else {
		c.run(in.Block, node)
	}
	f.IfElse(c.Global("version").Eq(version), func() {
		f.Store(node, atField, first)
		c.rewind(f, mark)
	}, func() { c.stamp(f, node, grown.Eq(start).AndThen(authorOf(node))) })
}

func (c *coder) settle(in *program.Instr, node i32) {
	f, grown := c.f, c.Global("grown")
	f.If(authorOf(node).IsNot(in.Index), func() {
		start := f.Var(grown)
		c.run(in.Block, node)
		certain := f.Var(grown)
		c.run(in.Then, node)
		f.If(grown.Ne(certain), func() { c.run(in.Else, node) })
		f.If(grown.Ne(start).AndThen(c.own(node, num(0))), func() { c.stamp(f, node, num(in.Index)) })
	})
}
