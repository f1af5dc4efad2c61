package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// mix is one round of tape.HashText.
func mix(f *fn, h, first, second assemble.I64) {
	f.Set64(h, h.Xor(first).Times(tape.HashFirst))
	f.Set64(h, h.Xor(h.Shr(32)).Xor(second).Times(tape.HashSecond))
}

// hashInLine is tape.HashText. It changes the variables text and length.
func (e *emitter) hashInLine(f *fn, text, length i32) i32 {
	h := f.Var64(length.Wide())
	f.Repeat(length.Above(16), func() {
		mix(f, h, text.Load64(0), text.Load64(8))
		f.Inc(text, 16)
		f.Inc(length, -16)
	})
	mask := num(e.Data(tape.Masks) + 16).Sub(length)
	mix(f, h, text.Load64(0).And(mask.Load64(0)), text.Load64(8).And(mask.Load64(8)))
	return h.Shr(32).Low()
}

func (e *emitter) hashText(text, length i32) i32 {
	return e.function("hashText", func(f *fn, text, length i32) { f.Return(e.hashInLine(f, text, length)) }).Call(text, length)
}

// agreement counts the leading bytes in which two texts agree, up to the width of one comparison.
func (e *emitter) agreement(a, b i32) (count i32, width int) {
	if e.simd {
		return a.Load128(0).Eq(b.Load128(0)).Bits().Plus(1).Ctz(), 16
	}
	return a.Load64(0).Xor(b.Load64(0)).Ctz().Low().Shr(3), 8
}

// sameText compares two texts of one length.
func (e *emitter) sameText(a, b, length i32) i32 {
	return e.function("sameText", func(f *fn, a, b, length i32) {
		f.Loop(func(again label) {
			count, width := e.agreement(a, b)
			same := f.Var(count)
			f.ReturnIf(same.Ge(length), num(1))
			f.Inc(a, width)
			f.Inc(b, width)
			f.Inc(length, -width)
			f.BrIf(again, same.Is(width))
		})
		f.Return(num(0))
	}).Call(a, b, length)
}

// record lays out 32-bit fields.
func record(fields ...int) string {
	out := make([]byte, 0, 4*len(fields))
	for _, n := range fields {
		out = append(out, byte(n), byte(n>>8), byte(n>>16), byte(n>>24))
	}
	return string(out)
}

// A table is a program.Keys in memory: a header, the slots, and the entries one after another in
// their order. An entry is named by its offset in the table, so tables of the same keys start alike.
const (
	tableMultiplier = 0
	tableShift      = 4
	tableCount      = 8
	tableFirst      = 12
	tableLongest    = 16
	tableEach       = 20
	tableSlots      = 24

	entryLength = 0
	entryValue  = 4 // what the instruction attaches
	entryExtra  = 8 // and a second such field
	entryText   = 12
)

func (e *emitter) table(keys *program.Keys, attach func(i int, key *program.Key) (value, extra int)) i32 {
	return num(e.tableAddress(keys, attach))
}

func (e *emitter) tableAddress(keys *program.Keys, attach func(i int, key *program.Key) (value, extra int)) int {
	var entries []byte
	slots, multiplier := keys.Slots, keys.Multiplier
	if e.forForms {
		slots, multiplier = nil, 0
	}
	first, offsets := tableSlots+4*len(slots), make([]int, 1, 1+len(keys.Entries))
	for i := range keys.Entries {
		key, value, extra := &keys.Entries[i], 0, 0
		if attach != nil {
			value, extra = attach(i, key)
		}
		offsets = append(offsets, first+len(entries))
		entries = append(append(entries, record(len(key.Name), value, extra)...), key.Name...)
	}
	fields := []int{int(multiplier), int(keys.Shift), len(keys.Entries), first, keys.Longest, keys.Each()}
	for _, slot := range slots {
		fields = append(fields, offsets[slot])
	}
	return e.Data(record(fields...) + string(entries))
}

func firstEntry(table i32) i32 { return table.Add(table.Load(tableFirst)) }

func nextEntry(entry i32) i32 { return entry.Add(entry.Load(entryLength)).Plus(entryText) }

// find is the entry for a node's text, given its hash, or 0.
func (e *emitter) find(table, node, hash i32) i32 {
	if e.forForms {
		return e.findInOrder(table, node)
	}
	return e.function("find", func(f *fn, table, node, hash i32) {
		shift := table.Load(tableShift)
		slot := f.Var(hash.Mul(table.Load(tableMultiplier)).ShrBy(shift))
		f.Loop(func(again label) {
			entry := f.Var(table.Add(slot.Shl(2)).Load(tableSlots))
			f.ReturnIf(entry.Not(), num(0))
			f.Set(entry, entry.Add(table))
			f.If(entry.Load(entryLength).Eq(lenOf(node)), func() {
				count, width := e.agreement(entry.Plus(entryText), atOf(node))
				same := f.Var(count)
				f.ReturnIf(same.Ge(lenOf(node)), entry)
				f.ReturnIf(same.Is(width).AndThen(e.sameText(entry.Plus(entryText), atOf(node), lenOf(node))), entry)
			})
			f.Set(slot, slot.Plus(1).And(num(-1).ShrBy(shift)))
			f.Br(again)
		})
	}).Call(table, node, hash)
}

// probe sets entry to findKey's result, with no call for a short key in its first slot or an empty one.
// In a perfect table no key is anywhere else.
func (e *emitter) probe(f *fn, entry i32, keys *program.Keys, perfect bool, table int, key i32) {
	if e.forForms {
		f.Set(entry, e.findInOrder(num(table), key))
		return
	}
	f.Set(entry, auxOf(key).Times(int(keys.Multiplier)).Shr(int(keys.Shift)).Shl(2).Load(table+tableSlots))
	same, width := e.agreement(entry.Plus(entryText), atOf(key))
	if equal := func(at int) i32 { return entry.Load128(entryText + at).Eq(atOf(key).Load128(at)).Bits() }; e.simd && keys.Longest > width {
		same, width = equal(0).Or(equal(16).Shl(16)).Plus(1).Ctz(), 32
	}
	f.Block(func(found label) {
		f.BrIf(found, entry.Not())
		f.Inc(entry, table)
		f.If(entry.Load(entryLength).Eq(lenOf(key)), func() { f.BrIf(found, same.Ge(lenOf(key))) })
		if perfect && keys.Longest <= width {
			f.Set(entry, num(0))
		} else {
			f.Set(entry, e.findKey(num(table), key))
		}
	})
}

func (e *emitter) findKey(table, key i32) i32 { return e.find(table, key, auxOf(key)) }

// lookup is find for a value, which carries no hash.
func (e *emitter) lookup(table, node i32) i32 {
	if e.forForms {
		return e.findInOrder(table, node)
	}
	return e.function("lookup", func(f *fn, table, node i32) {
		f.ReturnIf(lenOf(node).Gt(table.Load(tableLongest)), num(0))
		f.Return(e.find(table, node, e.hashInLine(f, f.Var(atOf(node)), f.Var(lenOf(node)))))
	}).Call(table, node)
}

// named is the value of the member with a constant name, or 0.
func (e *emitter) named(object i32, key *program.Key) i32 {
	return e.member(object, num(e.Data(key.Name)), num(len(key.Name)), num(int(key.Hash)))
}
