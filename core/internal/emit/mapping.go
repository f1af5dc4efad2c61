package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// mapping visits a block with the template's value as the root of the data.
func (c *coder) mapping(in *program.Instr, fail label, visit visitor) {
	f := c.f
	mark, ok := c.checkpoint(f), f.Var(num(0))
	root := f.Var(c.build(in.Template).Call(c.here))
	f.If(root.AndThen(c.branch(root, num(0))), func() {
		c.saving(f, []string{"version", "mistyped"}, func() {
			c.touch(f)
			f.Inc(c.Global("mapped"), 1)
			f.Block(func(failed label) {
				visit(in.Block, root, failed)
				f.Set(ok, num(1))
			})
			f.Inc(c.Global("mapped"), -1)
			f.Inc(c.here, -frameSize)
		})
	})
	c.rewind(f, mark)
	f.BrIf(fail, ok.Not())
}

// build is the function that makes a template's value from a frame; its result is 0 at a limit.
func (e *emitter) build(t *program.Template) *fn {
	if e.builders[t] != nil {
		return e.builders[t]
	}
	e.builders[t] = e.function("", func(f *fn, from i32) {
		top := f.Var(e.here)
		root := f.Var(e.made(num(e.literalRecord(t.Literal))))
		f.ReturnIf(root.Not(), num(0))
		f.If(is(root, tape.Container), func() {
			head := headOf(root)
			setFlag(f, root, tape.Made)
			f.Store(head, atField, e.spanStart(nodeIn(from)))
			f.Store(head, lenField, e.spanLength(nodeIn(from)))
		})
		for i := range t.Slots {
			e.fillSlot(f, &t.Slots[i], root, from)
			f.Set(e.here, top)
		}
		f.Return(e.spent().Select(num(0), root))
	})
	return e.builders[t]
}

func (e *emitter) fillSlot(f *fn, slot *program.Slot, root, from i32) {
	n := f.Var(root)
	for _, offset := range slot.Path {
		f.Set(n, atOf(n).Plus(int(offset)*nodeSize))
	}
	at := e.follow(f, slot.Pointer, from)
	value := f.Var(e.target(slot.Pointer, at))
	f.IfElse(value, func() {
		e.copyNode(f, n, value)
		if slot.Each != nil {
			f.If(is(n, tape.Container), func() { e.buildEach(f, slot.Each, n, value, at) })
		}
	}, func() {
		if slot.Default != nil {
			f.Set(value, e.made(num(e.literalRecord(slot.Default))))
			e.copyNode(f, n, value)
		}
	})
}

// buildEach replaces each value in n, a copy of source, which is at a frame.
func (e *emitter) buildEach(f *fn, t *program.Template, n, source, at i32) {
	f.Block(func(stop label) {
		f.BrIf(stop, e.copyLevel(n, num(0)).AndThen(e.branch(n, at)).Not())
		child := f.Var(atOf(source).Add(strideOf(n)).Minus(nodeSize))
		f.While(child.Lt(endOf(source)), func() {
			f.Store(e.here, frameNode, child)
			value := f.Var(e.build(t).Call(e.here))
			f.BrIf(stop, value.Not())
			e.copyNode(f, child.Sub(atOf(source)).Add(atOf(n)), value)
			f.Set(child, child.Add(strideOf(n)))
		})
	})
}

// data is the function for a keyword whose value is in the data. When explaining, it raises its own issues.
func (c *coder) data(in *program.Instr, known tape.Kind) *fn {
	e, d, explaining := c.emitter, in.Data, c.explaining
	return e.function("", func(f *fn, node i32) {
		mark, top := f.Var(e.top), f.Var(e.here)
		value, ok := f.Var(e.target(d.Pointer, e.follow(f, d.Pointer, top))), f.Var(num(1))
		f.Set(e.here, top)
		fail := func(failure *program.Failure, expected, name i32) {
			f.Set(ok, num(0))
			if explaining {
				if !failure.Late {
					name = num(0)
				}
				f.Set(e.Global("expected"), expected)
				f.Do(e.raise(), num(e.failureRecord(failure)), node, name)
			}
		}
		f.IfElse(value.Not(), func() {
			if d.Test == program.DataConst {
				fail(in.Failure, value, num(0))
			}
		}, func() {
			f.IfElse(e.suits(f, d, value).Not(), func() { fail(in.Other, num(0), num(0)) }, func() {
				if d.Test != program.DataRequired {
					f.If(e.dataTest(f, d, node, value, known).Not(), func() { fail(in.Failure, value, num(0)) })
					return
				}
				f.Block(func(stop label) {
					f.For(atOf(value), endOf(value), nodeSize, func(name i32) {
						f.BrIf(stop, e.overdraws(lenOf(name).Shr(3).Plus(4)))
						member := e.member(node, atOf(name), lenOf(name), e.hashText(atOf(name), lenOf(name)))
						if d.Keeps { // the document is valid, so the member is there unless the budget is spent
							key := f.Var(member)
							f.If(key, func() { setFlag(f, key.Minus(nodeSize), tape.Kept) })
							return
						}
						f.If(member.Not(), func() {
							fail(in.Failure, name, name)
							if !explaining {
								f.Br(stop)
							}
						})
					})
				})
			})
		})
		e.release(f, mark)
		f.Return(ok)
	})
}

// suits is true if a value could be the keyword's in a schema.
func (e *emitter) suits(f *fn, d *program.Data, value i32) i32 {
	test := d.Test
	ok := f.Var(is(value, program.DataKinds[test]).AndThen(e.overdraws(lenOf(value).Shr(test.CostShift())).Not()))
	f.If(ok, func() {
		switch test {
		case program.DataMultiple, program.DataSize:
			e.parseDecimal(f, firstDecimal, atOf(value), lenOf(value))
			f.Set(ok, signOf(firstDecimal).GeS(num(0)))
			if test == program.DataMultiple {
				f.Set(ok, signOf(firstDecimal).Is(1))
			}
		case program.DataMoment:
			f.Set(ok, lenOf(value).Not().OrElse(e.automata.Format(d.Operand, atOf(value), lenOf(value))))
		case program.DataRequired:
			f.For(atOf(value), endOf(value), nodeSize, func(name i32) { f.Set(ok, ok.And(is(name, tape.String).IsNot(0))) })
		default:
		}
	})
	return ok
}

func (e *emitter) dataTest(f *fn, d *program.Data, node, value i32, known tape.Kind) i32 {
	// Strings alone, the usual case in a form, need none of the code for numbers and objects.
	equals := func(other i32) i32 {
		if known == tape.String {
			return is(other, tape.String).AndThen(e.orderText(node, other).Not())
		}
		return e.order(node, other).Not()
	}
	switch d.Test {
	case program.DataConst:
		return e.overdraws(lenOf(node).Shr(3)).Not().AndThen(equals(value))
	case program.DataEnum:
		return e.isListed(f, d, node, value, equals)
	case program.DataMultiple:
		return e.multiple(node, atOf(value), lenOf(value), true)
	case program.DataMoment:
		return lenOf(value).Not().OrElse(e.inOrder(d.Operand, node, atOf(value), lenOf(value), d.Accept))
	case program.DataCompare:
		return accepts(d.Accept, e.compareNumbers(node, atOf(value), lenOf(value)))
	default:
		f.Set(e.Global("count"), e.characters(node))
		return accepts(d.Accept, e.Global("count").Sub(e.count(value)))
	}
}
