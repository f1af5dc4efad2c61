package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

const slipRow = program.SuggestLength + program.SuggestSlips + 1

// suggest is a string node for the name in a table that is nearest to a key, or 0. It leaves the name's entry in suggested.
func (e *emitter) suggest(table, key i32) i32 {
	return e.function("suggest", func(f *fn, table, key i32) {
		length := f.Var(lenOf(key))
		f.ReturnIf(length.Above(program.SuggestLength), num(0))
		most, best, entry := f.Var(length.Plus(1).Shr(2).Min(num(program.SuggestSlips))), f.Var(num(0)), f.Var(firstEntry(table))
		f.For(num(0), table.Load(tableCount).Min(num(program.SuggestNames)), 1, func(i32) {
			f.If(most.GeS(num(0)).And(entry.Load(entryLength).Sub(length).Add(most).Le(most.Shl(1))), func() {
				e.spend(f, length.Mul(length).Wide())
				slips := distance(f, atOf(key), length, entry.Plus(entryText), entry.Load(entryLength), most)
				f.If(slips.Le(most), func() {
					f.Set(best, entry)
					f.Set(most, slips.Minus(1))
				})
			})
			f.Set(entry, nextEntry(entry))
		})
		f.Set(e.Global("suggested"), best)
		f.ReturnIf(best.Not(), num(0))
		start, node := f.Var(e.top), f.Var(num(0))
		e.putByte(f, num('"'))
		e.putEscaped(f, best.Plus(entryText), best.Load(entryLength), num(0))
		e.putByte(f, num('"'))
		f.Return(e.parseTop(f, start, node, tape.ReadDepth).Select(num(0), node))
	}).Call(table, key)
}

// distance is a variable that holds the slips between two texts. A count above most is not exact.
func distance(f *fn, a, aLength, b, bLength, most i32) i32 {
	slips := f.Var(num(0))
	f.Block(func(tooMany label) {
		f.For(num(0), aLength.Plus(1), 1, func(i i32) {
			near := f.Var(num(0))
			f.For(num(0), bLength.Plus(1), 1, func(j i32) {
				cell, p, q := f.Var(i.Times(slipRow).Add(j).Plus(slipTable)), f.Var(a.Add(i).Minus(2)), f.Var(b.Add(j).Minus(2))
				back := func(rows, columns int) i32 { return cell.Minus(rows*slipRow + columns).Load8(0) }
				same := func(x, y int) i32 { return p.Load8(x).Xor(q.Load8(y)).Mask(^0x20).Not() }
				lower := func(other i32) { f.If(other.Lt(slips), func() { f.Set(slips, other) }) }
				f.Set(slips, i.Add(j))
				f.If(i.Mul(j), func() {
					f.Set(slips, back(1, 1))
					f.If(same(1, 1).Not(), func() {
						lower(back(1, 0))
						lower(back(0, 1))
						f.Inc(slips, 1)
					})
					f.If(i.Above(1).And(j.Above(1)).And(same(1, 0)).And(same(0, 1)), func() { lower(back(2, 2).Plus(1)) })
				})
				f.Store8(cell, 0, slips)
				f.Set(near, near.Or(slips.Le(most)))
			})
			// No later row has a lower count.
			f.BrIf(tooMany, near.Not())
		})
	})
	return slips
}
