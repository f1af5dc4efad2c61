package emit

import "github.com/wasmschema/wasmschema/core/internal/tape"

// headOf is the address of a container's head.
func headOf(node i32) i32 { return atOf(node).Minus(nodeSize) }

// copyLevel gives a container a level of its own, followed by spare bytes.
func (e *emitter) copyLevel(node, spare i32) i32 {
	return e.function("copyLevel", func(f *fn, n, spare i32) {
		used := f.Var(endOf(n).Sub(headOf(n)))
		size := f.Var(used.Add(spare))
		f.ReturnIf(e.overdraws(size.Shr(4).Plus(tape.CopyCost)).OrElse(e.take(size).Not()), num(0))
		head := f.Var(e.allocate(size))
		f.ReturnIf(head.Not(), num(0))
		from := f.Var(headOf(n))
		// Copying memory calls out of the module, which takes longer than most levels do.
		f.For(num(0), used, nodeSize, func(at i32) { e.copyNode(f, head.Add(at), from.Add(at)) })
		f.Store(n, atField, head.Plus(nodeSize))
		f.Return(num(1))
	}).Call(node, spare)
}

// private is true if the level of a container with this kind and first child may be changed where it is.
func (e *emitter) private(kind, first i32) i32 {
	sent := atOf(first.Minus(nodeSize)).Sub(e.DataEnd()).Lt(e.Global("length"))
	trial := e.Global("trial")
	return kind.Mask(int(tape.Stamped)).OrElse(sent).AndThen(trial.Not().Or(first.Gt(trial.Max(e.Global("floor")))))
}

// own makes a container's level private, and puts spare bytes after it.
func (e *emitter) own(node, spare i32) i32 {
	return e.function("own", func(f *fn, n, spare i32) {
		f.If(e.private(kindOf(n), atOf(n)), func() {
			f.ReturnIf(spare.Not(), num(1))
			f.ReturnIf(endOf(n).Eq(e.top).And(atOf(n).Gt(e.Global("floor"))), e.take(spare).AndThen(e.allocate(spare)))
		})
		f.Return(e.copyLevel(n, spare))
	}).Call(node, spare)
}

// supersede(node, kind, count, first) moves a container's level over its old one, if the two are all that is on top of the stack.
func (e *emitter) supersede() *fn {
	return e.procedure("supersede", func(f *fn, n, kind, count, first i32) {
		adjacent := endOf(n).Eq(e.top).And(first.Add(count.Mul(strideOf(n))).Eq(headOf(n)))
		f.If(adjacent.And(first.Gt(e.Global("floor"))).AndThen(e.private(kind, first)), func() {
			freed := f.Var(atOf(n).Sub(first))
			f.Copy(first.Minus(nodeSize), headOf(n), e.top.Sub(headOf(n)))
			f.Store(n, atField, first)
			f.Set(e.top, e.top.Sub(freed))
			f.Set(e.Global("used"), e.Global("used").Sub(freed))
		})
	})
}

// stamp marks a private level as changed by an author.
func (e *emitter) stamp(f *fn, node, author i32) {
	f.Do(e.procedure("stamp", func(f *fn, n, author i32) {
		f.Inc(e.Global("changes"), 1)
		setFlag(f, n, tape.Stamped)
		f.Store(headOf(n), kindField, author)
		f.Store(headOf(n), auxField, e.Global("changes"))
	}), node, author)
}

func stampOf(node i32) i32 { return is(node, tape.Stamped).AndThen(auxOf(headOf(node))) }

func authorOf(node i32) i32 { return is(node, tape.Stamped).AndThen(kindOf(headOf(node))) }
