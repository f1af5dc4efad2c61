package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/shape"
)

// All that depends on which schema is asked for is written here. For one schema
// it is a constant. A bundle has a record for each handle, as has each part of
// a stream, and the global "schema" holds the offset of the one in use.

// The fields of a program.Entry in memory.
const (
	schemaVerdict = 0
	schemaExplain = 4
	schemaFill    = 8 // one more than the reference, or 0
	schemaRate    = 12
	schemaSize    = 16
)

func (e *emitter) bundled() bool { return e.program.Bundle != nil || e.streams() }

// entries lists the schemas by handle, and then each part of their streams in the same order.
func (e *emitter) entries() []program.Entry {
	p := e.program
	entries := p.Schemas()
	for part := range len(program.Stream{}.Parts) {
		for handle := range p.Streams {
			entry := p.Streams[handle].Parts[part]
			entry.Rate = entries[handle].Rate
			entries = append(entries, entry)
		}
	}
	return entries
}

// verdictOrZero is one more than the reference of a block's verdict, or 0 for nil.
func (e *emitter) verdictOrZero(b *program.Block) int {
	if b == nil {
		return 0
	}
	return e.Ref(e.verdict(b)) + 1
}

// pick makes the handle's schema the one in use, or returns if there is none.
func (e *emitter) pick(f *fn, handle i32) {
	if e.program.Bundle != nil {
		f.ReturnIf(handle.Ge(num(len(e.program.Bundle))), num(program.StatusBadCall))
		f.Set(e.Global("schema"), handle.Times(schemaSize))
	} else if e.streams() {
		e.clear(f, "schema")
	}
}

func (e *emitter) schemaField(field int) i32 {
	if e.schemas == 0 {
		var fields []int
		for _, entry := range e.entries() {
			fill := e.verdictOrZero(entry.Fill)
			fields = append(fields, e.Ref(e.verdict(entry.Root)), e.Ref(e.explainer(entry.Root, false)), fill, int(entry.Rate))
		}
		e.schemas = e.Data(record(fields...))
	}
	return e.Global("schema").Load(e.schemas + field)
}

// refusedFlags is the flags that the schema does not have.
func (e *emitter) refusedFlags(flags i32) i32 {
	always := program.FlagReport | program.FlagRecords | program.FlagOnTape
	switch {
	case e.program.Abridges():
		return flags.Mask(^always).AndThen(flags.IsNot(program.FlagAbridged))
	case e.program.Fill == nil:
		return flags.Mask(^always)
	case e.bundled():
		return flags.And(e.schemaField(schemaFill).Select(num(^(always | program.FlagHoles)), num(^always)))
	}
	return flags.Mask(^(always | program.FlagHoles))
}

// allowance is the steps that a document of this length adds to the budget.
func (e *emitter) allowance(length assemble.I64) assemble.I64 {
	if e.bundled() {
		return length.Mul(e.schemaField(schemaRate).Wide())
	}
	return length.Times(e.program.Rate)
}

// fillRoot puts in the schema's defaults, if it has any.
func (e *emitter) fillRoot(f *fn, root i32) {
	if !e.bundled() {
		f.Do(e.verdict(e.program.Fill), root)
		return
	}
	fill := e.schemaField(schemaFill)
	f.If(fill, func() { f.Drop(e.CallRef(fill.Minus(1), root)) })
}

// stripRoot marks the members that the schema keeps. A bundle lists its keepers apart from its records, which so stay short without them.
func (e *emitter) stripRoot(f *fn, root i32) {
	if !e.bundled() {
		f.Do(e.verdict(e.program.Strip), root)
		return
	}
	var references []int
	for _, entry := range e.entries() {
		references = append(references, e.verdictOrZero(entry.Strip))
	}
	keeper := f.Var(e.Global("schema").Div(num(schemaSize / 4)).Load(e.Data(record(references...))))
	f.If(keeper, func() { f.Drop(e.CallRef(keeper.Minus(1), root)) })
}

func (e *emitter) rootVerdict(root i32) i32 {
	if e.bundled() {
		return e.CallRef(e.schemaField(schemaVerdict), root)
	}
	return e.verdict(e.program.Root).Call(root)
}

func (e *emitter) explainRoot(f *fn) {
	if e.bundled() {
		f.Drop(e.CallRef(e.schemaField(schemaExplain), e.Global("root")))
		return
	}
	f.Do(e.explainer(e.program.Root, false), e.Global("root"))
}

// describer returns the body of the export describe, and the memory that it needs after the data.
func (e *emitter) describer() (body func(f *fn, handle i32), room int) {
	if e.program.Bundle == nil {
		return func(f *fn, _ i32) {
			e.outputConstant(f, string(shape.Describe(e.program, false)))
			f.Return(num(program.StatusValid))
		}, 0
	}
	linked := shape.Link(e.program)
	// An entry takes a place in each of two tables, and a number in digits is under twice as long as a link.
	room = len(linked.Head) + slack
	for _, entry := range linked.Entries {
		room += 8 + 2*len(entry)
	}
	return func(f *fn, handle i32) { e.describeLinked(f, handle, &linked) }, room
}

// describeLinked writes the entries that a handle's root reaches, and numbers them as it meets them.
func (e *emitter) describeLinked(f *fn, handle i32, linked *shape.Linked) {
	e.pick(f, handle)
	texts := make([]int, len(linked.Entries))
	for i, entry := range linked.Entries {
		texts[i] = e.constant(entry)
	}
	f.Set(e.top, e.DataEnd())
	// numbers holds, for each entry, one more than its place in the queue.
	numbers, queue, count := f.Var(e.zeros(num(4*len(texts)))), f.Var(e.allocate(num(4*len(texts)))), f.Var(num(0))
	number := func(entry i32) i32 {
		slot := f.Var(numbers.Add(entry.Shl(2)))
		f.If(slot.Load(0).Not(), func() {
			f.Store(queue.Add(count.Shl(2)), 0, entry.Shl(2).Load(e.Data(record(texts...))))
			f.Inc(count, 1)
			f.Store(slot, 0, count)
		})
		return slot.Load(0).Minus(1)
	}
	number(handle.Shl(2).Load(e.Data(record(linked.Roots...))))
	f.Set(e.Global("output"), e.top)
	f.IfElse(e.schemaField(schemaFill), func() { e.putText(f, `{"defaults":true`) }, func() { e.putText(f, `{"defaults":false`) })
	e.putText(f, linked.Head)
	f.For(num(0), count, 1, func(i i32) {
		e.putComma(f)
		text := f.Var(queue.Add(i.Shl(2)).Load(0))
		f.Loop(func(again label) {
			f.Set(text, e.putUntil().Call(text))
			f.If(text.Minus(1).Load8(0), func() {
				e.putNumber(f, number(text.Load(0)))
				f.Inc(text, 4)
				f.Br(again)
			})
		})
	})
	e.putText(f, "]}")
	f.Set(e.Global("outputLength"), e.top.Sub(e.Global("output")))
	f.Return(num(program.StatusValid))
}
