package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The fields of a list's index.
const (
	indexStart = 0
	indexStamp = 4
	indexLinks = 8
	indexSize  = 12
)

// isListed is true if a value equals an item of the list that an enum's $data has found.
func (e *emitter) isListed(f *fn, d *program.Data, node, list i32, equals func(item i32) i32) i32 {
	found := f.Var(num(0))
	f.Block(func(stop label) {
		try := func(item i32) {
			f.BrIf(stop, e.overdraws(lenOf(node).Shr(3).Plus(2)))
			f.Set(found, equals(item))
			f.BrIf(stop, found)
		}
		if e.program.Revisits {
			links := f.Var(e.indexOf(d, node, list))
			f.If(links, func() {
				link := f.Var(e.bucket(links, node, list).Load(0))
				f.While(link, func() {
					try(f.Var(atOf(list).Add(link.Minus(1).Times(nodeSize))))
					f.Set(link, links.Add(lenOf(list).Add(link).Minus(1).Shl(2)).Load(0))
				})
				f.Br(stop)
			})
		}
		f.For(atOf(list), endOf(list), nodeSize, try)
	})
	return found
}

// bucket is the address of the first link for a value.
func (e *emitter) bucket(links, node, list i32) i32 {
	return links.Add(e.hash(node).Times(tape.HashMix).Shr(4).Rem(lenOf(list)).Shl(2))
}

// indexOf is the links in which to look for a value, or 0.
func (e *emitter) indexOf(d *program.Data, node, list i32) i32 {
	return e.function("indexOf", func(f *fn, keyword, node, list i32) {
		indexes, indexed := e.Global("indexes"), e.Global("indexed")
		count := f.Var(lenOf(list))
		f.ReturnIf(count.Below(program.LongList+1).Or(is(list, tape.Made)).OrElse(e.inInput(list).Not()), num(0))
		if e.program.Fill != nil {
			f.ReturnIf(is(node, tape.Container), num(0))
		}
		f.If(indexes.Not(), func() {
			f.Set(indexes, e.zeros(num(indexSize*e.program.DataEnums)))
			f.ReturnIf(indexes.Not(), num(0))
			f.Set(indexed, num(0))
			e.keep(f)
		})
		index, start, stamp := f.Var(indexes.Add(keyword.Times(indexSize))), f.Var(e.spanStart(list)), f.Var(stampOf(list))
		f.If(index.Load(indexStart).Ne(start).Or(index.Load(indexStamp).Ne(stamp)), func() {
			f.Store(index, indexStart, start)
			f.Store(index, indexStamp, stamp)
			f.Store(index, indexLinks, num(0))
			f.Return(num(0))
		})
		hasRoom := indexed.Add(count).Le(e.Global("length").Shr(1))
		f.If(index.Load(indexLinks).Not().AndThen(hasRoom).AndThen(e.overdrawsEach(count, num(program.VisitCost)).Not()), func() {
			links := f.Var(e.zeros(count.Shl(3)))
			f.ReturnIf(links.Not(), num(0))
			f.Store(index, indexLinks, links)
			f.Set(indexed, indexed.Add(count))
			e.keep(f)
			f.For(num(0), count, 1, func(i i32) {
				head := f.Var(e.bucket(links, f.Var(atOf(list).Add(i.Times(nodeSize))), list))
				f.Store(links.Add(count.Add(i).Shl(2)), 0, head.Load(0))
				f.Store(head, 0, i.Plus(1))
			})
		})
		f.Return(index.Load(indexLinks))
	}).Call(num(d.Index), node, list)
}
