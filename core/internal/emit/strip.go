package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// strip takes the unknown members out of a valid document, and sets a variable if there were any. It goes to a label at a limit.
func (e *emitter) strip(f *fn, flags, changed i32, exceeded label) {
	root, unkept := e.Global("root"), e.Global("unkept")
	f.If(flags.Mask(program.FlagReport), func() {
		left := f.Var64(e.steps)
		e.fund(f, e.Global("length"))
		if e.nests {
			f.Set64(e.Global64("memoBelow"), e.Global64("memoBelow").Add(e.steps.Sub(left)))
		}
	})
	e.clear(f, "unkept")
	if e.program.Fill != nil {
		f.If(e.Global("grown"), func() { f.Do(e.unshare(), root) })
	}
	e.stripRoot(f, root)
	f.BrIf(exceeded, e.spent())
	f.If(unkept.AndThen(e.sweep(root)), func() { f.Set(changed, num(1)) })
}

// keepMembers marks the members that an OpKeep lists, and runs their keepers.
func (c *coder) keepMembers(in *program.Instr, node i32, fail label) {
	f := c.f
	c.charge(lenOf(node), program.VisitCost+in.SearchCost(), fail)
	if in.Unlisted == program.UnlistedDropped {
		setFlag(f, node, tape.Closed)
	}
	c.tracking(fail, func(fail label) {
		c.loop(node, keyStride, 0, func(value i32) {
			key, listed := value.Minus(nodeSize), c.visitMember(in, value, fail, func(i32) {})
			switch in.Unlisted {
			case program.UnlistedKept:
				setFlag(f, key, tape.Kept)
			case program.UnlistedDropped:
				f.IfElse(listed, func() { setFlag(f, key, tape.Kept) }, func() { f.Set(c.Global("unkept"), num(1)) })
			default:
				f.If(listed, func() { setFlag(f, key, tape.Kept) })
			}
		})
	})
}

// unshare(node) gives each default within a filled value levels of its own.
func (e *emitter) unshare() *fn {
	return e.procedure("unshare", func(f *fn, n i32) {
		f.ReturnIf(is(n, tape.Container).AndThen(e.inInput(n).Choose(is(n, tape.Stamped), e.copyLevel(n, num(0)))).Not(), nil)
		f.For(atOf(n), endOf(n), nodeSize, func(child i32) { f.Do(e.unshare(), child) })
	})
}

// sweep takes the members that are not kept out of each closed object within a container, and is true if there were any.
func (e *emitter) sweep(node i32) i32 {
	return e.function("sweep", func(f *fn, n i32) {
		stride, from, end := f.Var(strideOf(n)), f.Var(atOf(n)), f.Var(endOf(n))
		to, changed := f.Var(from), f.Var(num(0))
		f.While(from.Lt(end), func() {
			f.IfElse(is(n, tape.Closed).AndThen(is(from, tape.Kept).Not()), func() {
				f.Store(n, lenField, lenOf(n).Minus(1))
				f.Set(changed, num(int(tape.Stamped)))
			}, func() {
				f.If(to.Ne(from), func() {
					e.copyNode(f, to, from)
					e.copyNodeAt(f, to, from, nodeSize)
				})
				f.Set(to, to.Add(stride))
				value := to.Minus(nodeSize)
				f.If(is(value, tape.Container), func() { f.Set(changed, changed.Or(e.sweep(value))) })
			})
			f.Set(from, from.Add(stride))
		})
		f.Store(n, kindField, kindOf(n).Or(changed))
		f.Return(changed)
	}).Call(node)
}
