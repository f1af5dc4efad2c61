package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

const (
	itemStride = nodeSize
	keyStride  = 2 * nodeSize
)

// orderText is order for two strings. Only the sign of an order counts.
func (e *emitter) orderText(a, b i32) i32 {
	return e.function("orderText", func(f *fn, a, b i32) {
		f.ReturnIf(lenOf(a).Ne(lenOf(b)), lenOf(a).Sub(lenOf(b)))
		e.spend(f, lenOf(a).Shr(3).Wide())
		f.For(num(0), lenOf(a), 1, func(i i32) {
			difference := f.Var(atOf(a).Add(i).Load8(0).Sub(atOf(b).Add(i).Load8(0)))
			f.ReturnIf(difference, difference)
		})
		f.Return(num(0))
	}).Call(a, b)
}

func (e *emitter) order(a, b i32) i32 {
	return e.function("order", func(f *fn, a, b i32) {
		classOf := func(n i32) i32 { return is(n, tape.Number).Select(num(int(tape.Int)), is(n, tape.Any)) }
		class := f.Var(classOf(a))
		order := f.Var(class.Sub(classOf(b)))
		f.ReturnIf(order.Or(class.Below(int(tape.Int))), order)
		f.ReturnIf(is(a, tape.Small).And(kindOf(b)), auxOf(a).Sub(auxOf(b)))
		f.ReturnIf(class.Is(int(tape.Int)), e.compareNumbers(a, atOf(b), lenOf(b)))
		f.ReturnIf(class.Is(int(tape.String)).Or(lenOf(a).Ne(lenOf(b))), e.orderText(a, b))
		f.ReturnIf(e.enter(tape.ValueWeight, lenOf(a).Shl(1).Plus(tape.ContainerCost)).Not(), num(0))
		f.Block(func(done label) {
			step := func(p, q i32) {
				f.Set(order, e.order(p, q))
				f.BrIf(done, order)
			}
			f.If(class.Is(int(tape.Array)), func() {
				f.For(num(0), lenOf(a).Shl(4), nodeSize, func(k i32) { step(atOf(a).Add(k), atOf(b).Add(k)) })
				f.Br(done)
			})
			x := f.Var(e.sort(keyStride).Call(atOf(a), lenOf(a)))
			y := f.Var(e.sort(keyStride).Call(atOf(b), lenOf(b)))
			f.BrIf(done, e.spent())
			f.Block(func(compared label) {
				done = compared
				f.For(num(0), lenOf(a).Shl(3), 8, func(k i32) {
					p, q := f.Var(atOf(a).Add(x.Add(k).Load(0).Shl(5))), f.Var(atOf(b).Add(y.Add(k).Load(0).Shl(5)))
					step(p, q)
					step(p.Plus(nodeSize), q.Plus(nodeSize))
				})
			})
			f.Set(e.top, x)
		})
		e.leave(f, tape.ValueWeight)
		f.Return(order)
	}).Call(a, b)
}

func (e *emitter) hash(node i32) i32 {
	return e.function("hash", func(f *fn, n i32) {
		h := f.Var(is(n, tape.Any))
		f.ReturnIf(h.Below(int(tape.Int)), h)
		f.ReturnIf(is(n, tape.String).AndThen(e.overdraws(lenOf(n).Shr(4).Plus(2)).Not()), e.hashText(atOf(n), lenOf(n)))
		f.ReturnIf(is(n, tape.Number).AndThen(e.overdraws(lenOf(n).Plus(tape.DecimalCost)).Not()), e.hashNumber(n))
		f.ReturnIf(e.enter(tape.ValueWeight, lenOf(n).Shl(1).Plus(tape.ContainerCost)).Not(), num(0))
		f.For(num(0), lenOf(n), 1, func(k i32) {
			value := f.Var(atOf(n).Add(k.Plus(1).Mul(strideOf(n))).Minus(nodeSize))
			key := is(n, tape.Object).Select(auxOf(value.Minus(nodeSize)), k)
			x := f.Var(e.hash(value).Add(key.Times(tape.HashMix)).Times(tape.HashMix))
			f.Set(h, h.Add(x.Xor(x.Shr(15)).Times(tape.HashMix)))
		})
		e.leave(f, tape.ValueWeight)
		f.Return(h)
	}).Call(node)
}

// sort(first, count) allocates and is the sorted entries, each a position and then a hash; or 0.
func (e *emitter) sort(stride int) *fn {
	name, hash, order := "sortKeys", auxOf, e.orderText
	if stride == itemStride {
		name, hash, order = "sortItems", e.hash, e.order
	}
	less := e.function(name+"Less", func(f *fn, first, a, b i32) {
		f.If(a.Load(4).Eq(b.Load(4)).AndThen(e.overdraws(num(tape.TieCost)).Not()), func() {
			sign := f.Var(order(first.Add(a.Load(0).Times(stride)), first.Add(b.Load(0).Times(stride))))
			f.ReturnIf(sign, sign.Negative())
		})
		f.Return(a.Load64(0).Lt(b.Load64(0)))
	})
	return e.function(name, func(f *fn, first, end i32) {
		entries := f.Var(e.overdrawsEach(end, num(32+2).Sub(end.Clz())).Not().AndThen(e.allocate(end.Shl(3))))
		f.ReturnIf(entries.Not(), num(0))
		entry := func(i i32) i32 { return entries.Add(i.Shl(3)) }
		held := f.Var64(assemble.Long(0))
		swap := func(a, b i32) {
			f.Set64(held, a.Load64(0))
			f.Store64(a, 0, b.Load64(0))
			f.Store64(b, 0, held)
		}
		f.For(num(0), end, 1, func(i i32) {
			f.Store(entry(i), 0, i)
			f.Store(entry(i), 4, hash(first.Add(i.Times(stride))))
		})
		start := f.Var(end.Shr(1))
		f.While(end.Above(1), func() {
			f.IfElse(start, func() { f.Inc(start, -1) }, func() {
				f.Inc(end, -1)
				swap(entries, entry(end))
			})
			parent := f.Var(start)
			f.Loop(func(again label) {
				child := f.Var(parent.Shl(1).Plus(1))
				f.If(child.Lt(end), func() {
					f.Set(child, child.Add(child.Plus(1).Lt(end).AndThen(less.Call(first, entry(child), entry(child).Plus(8)))))
					f.If(less.Call(first, entry(parent), entry(child)), func() {
						swap(entry(parent), entry(child))
						f.Set(parent, child)
						f.Br(again)
					})
				})
			})
		})
		f.Return(entries)
	})
}
