package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// visitor is require or descend, for the applicators that both modes write alike.
type visitor func(b *program.Block, node i32, fail label)

func strideFor(on tape.Kind) int {
	if on&tape.Object != 0 {
		return keyStride
	}
	return itemStride
}

// tracking runs body with a frame for its children on the path, if the path is kept.
func (c *coder) tracking(fail label, body func(fail label)) {
	if !c.explaining && !c.program.Tracks {
		body(fail)
		return
	}
	c.f.BrIf(fail, c.branch(num(0), c.here).Not())
	c.finally(fail, body, func() { c.f.Inc(c.here, -frameSize) })
}

func (c *coder) moveTo(child i32) {
	if c.explaining || c.program.Tracks {
		c.f.Store(c.here, frameNode, child)
	}
}

// loop runs body on a container's values, from one index on.
func (c *coder) loop(node i32, stride, from int, body func(child i32)) {
	end := c.f.Var(atOf(node).Add(lenOf(node).Times(stride)))
	c.f.For(atOf(node).Plus((from+1)*stride-nodeSize), end, stride, func(child i32) {
		c.moveTo(child)
		body(child)
	})
}

// each charges for a container's values and runs body on them, with the path at each.
func (c *coder) each(node i32, stride int, fail label, body func(child i32, fail label)) {
	c.charge(lenOf(node), program.VisitCost, fail)
	c.tracking(fail, func(fail label) { c.loop(node, stride, 0, func(child i32) { body(child, fail) }) })
}

func (c *coder) members(in *program.Instr, node i32, fail label) {
	f := c.f
	if in.Min > 0 {
		f.BrIf(fail, lenOf(node).Below(in.Min))
	}
	c.charge(lenOf(node), program.VisitCost+in.SearchCost(), fail)
	required := f.Var(num(0))
	c.tracking(fail, func(fail label) {
		c.loop(node, keyStride, 0, func(value i32) {
			c.visitMember(in, value, fail, func(entry i32) {
				if in.Min > 0 {
					f.Set(required, required.Add(entry.Load16(entryExtra+2)))
				}
			})
		})
	})
	if in.Min > 0 {
		f.BrIf(fail, required.IsNot(in.Min))
	}
}

// visitMember writes the verdict of all that applies to one member, and runs named with its entry if the table has one.
// The result is a variable that is not zero if the table or a pattern has listed it.
func (c *coder) visitMember(in *program.Instr, value i32, fail label, named func(entry i32)) (listed i32) {
	f := c.f
	entry := f.Var(num(0))
	if len(in.Keys.Entries) > 0 {
		keys, perfect := in.Keys.Spread()
		table, dispatch := c.dispatcher(keys)
		c.probe(f, entry, keys, perfect, table, f.Var(value.Minus(nodeSize)))
		f.If(entry, func() {
			named(entry)
			dispatch(entry, value, fail)
		})
	}
	c.otherMembers(in, value, entry, fail, c.require)
	return entry
}

// otherMembers applies the patterns to a member, and Else if neither they nor its name matched.
func (c *coder) otherMembers(in *program.Instr, value, matched i32, fail label, visit visitor) {
	c.eachMatch(in.Patterns, 0, value, func(b *program.Block) {
		c.f.Set(matched, num(1))
		visit(b, value, fail)
	})
	if in.Else != nil {
		c.f.If(matched.Not(), func() { visit(in.Else, value, fail) })
	}
}

// eachMatch runs body for each pattern that a member's name matches. The name has passed so many of the first one's filters.
func (c *coder) eachMatch(patterns []program.PatternBlock, passed int, value i32, body func(b *program.Block)) {
	key := value.Minus(nodeSize)
	for ; len(patterns) > 0; passed = 0 {
		p, count := &patterns[0], 1
		switch {
		case passed < len(p.Filters):
			filter := p.Filters[passed]
			count = filter.Count
			c.f.If(c.automata.Pattern(filter.Pattern, atOf(key), lenOf(key)), func() {
				c.spend(c.f, assemble.Long(int64(filter.Cost)))
				c.eachMatch(patterns[:count], passed+1, value, body)
			})
		case p.Pattern.Always():
			c.f.If(num(1), func() { body(p.Block) })
		default:
			c.f.If(c.automata.Pattern(p.Pattern, atOf(key), lenOf(key)), func() { body(p.Block) })
		}
		patterns = patterns[count:]
	}
}

func (c *coder) items(in *program.Instr, node i32, fail label) {
	count := lenOf(node)
	if in.Else == nil {
		count = count.Min(num(len(in.Blocks)))
	}
	c.charge(count, program.VisitCost, fail)
	if !c.program.Resumes(in) {
		c.visitItems(in, node, fail, c.require)
		return
	}
	c.loop(node, itemStride, 0, func(item i32) {
		c.either(in.Else, item, func() {}, func() {
			c.f.Set(c.Global("failedItem"), item)
			c.f.Set(c.Global("failedBlock"), num(in.Else.ID))
			c.f.Br(fail)
		})
	})
}

// resumeItems is visitItems from the item where the same block's verdict last failed, if that is one of this array's.
func (c *coder) resumeItems(in *program.Instr, node i32, fail label, visit visitor) {
	failed, size := c.Global("failedItem"), lenOf(node).Times(itemStride)
	isHere := failed.Sub(atOf(node)).Lt(size).And(c.Global("failedBlock").Is(in.Else.Target.ID))
	c.tracking(fail, func(fail label) {
		c.f.For(isHere.Select(failed, atOf(node)), atOf(node).Add(size), itemStride, func(item i32) {
			c.moveTo(item)
			visit(in.Else, item, fail)
		})
	})
}

func (c *coder) visitItems(in *program.Instr, node i32, fail label, visit visitor) {
	f := c.f
	c.tracking(fail, func(fail label) {
		for i, b := range in.Blocks {
			f.If(lenOf(node).Above(i), func() {
				child := f.Var(atOf(node).Plus(i * nodeSize))
				c.moveTo(child)
				visit(b, child, fail)
			})
		}
		if in.Else != nil {
			c.loop(node, itemStride, len(in.Blocks), func(child i32) { visit(in.Else, child, fail) })
		}
	})
}

// contains is true if enough items pass, and not too many. When explaining it leaves their number in count.
func (c *coder) contains(in *program.Instr, node i32, fail label) i32 {
	f := c.f
	count := f.Var(num(0))
	f.Block(func(enough label) {
		c.each(node, itemStride, enough, func(child i32, enough label) {
			c.when(in.Block, child, func() { f.Inc(count, 1) })
			if in.Max == program.Unbounded {
				f.BrIf(enough, count.Ge(num(in.Min)))
			}
		})
	})
	f.BrIf(fail, c.spent())
	return c.inRange(in, count)
}

// inRange is true if a count lies between Min and Max.
func (c *coder) inRange(in *program.Instr, count i32) i32 {
	if c.explaining {
		c.f.Set(c.Global("count"), count)
		count = c.Global("count")
	}
	if in.Min > in.Max {
		return num(0)
	}
	if in.Max == program.Unbounded {
		return count.Ge(num(in.Min))
	}
	return count.Minus(in.Min).Le(num(in.Max - in.Min))
}

func (c *coder) unevaluated(in *program.Instr, node i32, fail label, visit visitor) {
	f := c.f
	c.charge(lenOf(node), 1, fail)
	mark := c.checkpoint(f)
	f.BrIf(fail, lenOf(node).Ge(num(program.CountedMarks)).AndThen(c.take(lenOf(node)).Not()))
	marks := f.Var(c.zeros(lenOf(node)))
	f.BrIf(fail, marks.Not())
	if in.Filling() {
		c.keep(f) // the defaults will lie above the marks
	}
	c.saving(f, []string{"marked"}, func() {
		f.Set(c.Global("marked"), marks)
		c.run(in.Block, node)
	})
	next := f.Var(marks)
	c.finally(fail, func(fail label) {
		c.each(node, strideFor(in.On), fail, func(child i32, fail label) {
			f.If(next.Load8(0).Not(), func() { visit(in.Else, child, fail) })
			f.Inc(next, 1)
		})
	}, func() {
		if !in.Filling() {
			c.rewind(f, mark)
		}
	})
}

func (c *coder) mark(in *program.Instr, node i32, fail label) {
	f := c.f
	c.charge(lenOf(node), in.SearchCost(), fail)
	mark := f.Var(c.Global("marked"))
	c.each(node, strideFor(in.On), fail, func(child i32, _ label) {
		f.Block(func(skip label) {
			f.BrIf(skip, mark.Load8(0))
			switch in.Op {
			case program.OpMarkFirst:
				f.BrIf(skip, mark.Sub(c.Global("marked")).Ge(num(in.Max)))
			case program.OpMarkItems:
				c.require(in.Block, child, skip)
			default:
				f.Block(func(found label) {
					f.BrIf(found, c.findKey(c.table(in.Keys, nil), child.Minus(nodeSize)))
					c.eachMatch(in.Patterns, 0, child, func(*program.Block) { f.Br(found) })
					f.Br(skip)
				})
			}
			f.Store8(mark, 0, num(1))
		})
		f.Inc(mark, 1)
	})
}

// missingTable is a table for eachMissing, which needs each entry's index.
func (e *emitter) missingTable(keys *program.Keys, value func(*program.Key) int) i32 {
	return e.table(keys, func(i int, key *program.Key) (int, int) { return value(key), i })
}

// searches charges for looking up each of an object's members in a table, and is true if the budget did not hold.
func (e *emitter) searches(table, object i32) i32 {
	return e.overdrawsEach(lenOf(object), table.Load(tableEach))
}

// eachMissing, in a procedure, visits the entries of a table that an object lacks. It is the marks that it allocated.
func (e *emitter) eachMissing(f *fn, table, object i32, visit func(entry i32)) (marks i32) {
	count := table.Load(tableCount)
	f.ReturnIf(e.searches(table, object).OrElse(e.overdraws(count)), nil)
	marks = f.Var(e.zeros(count))
	f.ReturnIf(marks.Not(), nil)
	entry := f.Var(num(0))
	f.For(atOf(object), endOf(object), keyStride, func(key i32) {
		f.Set(entry, e.findKey(table, key))
		f.If(entry, func() { f.Store8(marks.Add(entry.Load(entryExtra)), 0, num(1)) })
	})
	f.Set(entry, firstEntry(table))
	f.For(marks, marks.Add(count), 1, func(mark i32) {
		f.If(mark.Load8(0).Not(), func() { visit(entry) })
		f.Set(entry, nextEntry(entry))
	})
	return marks
}
