package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// world writes the component whose interface is core/wasmschema.wit.
type world struct{ *emitter }

// A lowering is one of the world's types, with the way to lay a node of a report out as that type, by the canonical ABI.
type lowering struct {
	assemble.ValueType
	size, align int
	// store writes to memory that is zeroed.
	store func(f *fn, to, node i32)
}

// A recordField has a label in WIT, and is filled from a member of the report.
type recordField struct {
	label, member string
	lowering
}

// payload is where the value of an option or a variant lies, after the byte that tells its case.
const payload = 4

// The component's table holds the report that validate returns.
const componentTableSize = 32

func adaptToComponent(e *emitter, table int) {
	e.component = new(assemble.Component)
	w := world{e}
	report, document := w.reportType(), assemble.Labelled{Label: "document", Type: assemble.StringType}
	e.component.Export("validate", report.ValueType, document)
	e.component.Export("is-valid", assemble.BoolType, document)

	// The host places one string a call, so that can always be the input. The ABI's only way to refuse is a trap.
	e.Export(assemble.Realloc, e.function("", func(f *fn, _, _, _, size i32) {
		f.If(e.reserveInput(size).Not(), f.Trap)
		f.Return(e.DataEnd())
	}))
	e.Export("is-valid", e.function("", func(f *fn, _, length i32) { f.Return(e.validateInput(length, 0).Is(program.StatusValid)) }))
	e.Export("validate", e.function("", func(f *fn, _, length i32) { w.call(f, report, length, num(table)) }))
}

// call is the address of the report. That of a valid document needs no scan: it is `valid`, and perhaps `value`.
func (w world) call(f *fn, report lowering, length, result i32) {
	const optionSize = payload + 8
	status := f.Var(w.validateInput(length, program.FlagReport))
	for offset := 0; offset < report.size; offset += 4 {
		f.Store(result, offset, num(0))
	}
	f.IfElse(status.Is(program.StatusInvalid), func() {
		w.convertReport(f, func(root i32) { report.store(f, result, root) })
	}, func() {
		value := report.size - optionSize
		f.Store8(result, 0, num(1))
		f.Store8(result, value, status.Is(program.StatusChanged))
		storeSlice(f, result.Plus(value+payload), w.Global("output"), w.Global("outputLength"))
	})
	f.Return(result)
}

func (w world) reportType() lowering {
	text, flag := w.text(), w.flag()
	fields := []recordField{
		{"code", "code", text},
		{"keyword", "keyword", text},
		{"message", "message", text},
		{"path", "path", w.list(w.step())},
		{"pointer", "pointer", text},
		{"schema-location", "schemaLocation", text},
		{"params", "params", w.source()},
		{"span", "span", w.option(w.span())},
		{"worded", "worded", flag},
		{"from-default", "fromDefault", flag},
	}
	// WIT has no recursive types, and a cause has no causes.
	cause := w.record("cause", fields)
	issue := w.record("issue", append(fields, recordField{"causes", "causes", w.list(cause)}))
	return w.record("report", []recordField{
		{"valid", "valid", flag},
		{"errors", "errors", w.list(issue)},
		{"truncated", "truncated", flag},
		{"value", "value", w.option(w.source())},
	})
}

// storeSlice writes a string or a list.
func storeSlice(f *fn, to, address, length i32) {
	f.Store(to, 0, address)
	f.Store(to, 4, length)
}

// called is a store function whose code stands once in the module.
func (w world) called(name string, store func(f *fn, to, node i32)) func(f *fn, to, node i32) {
	return func(f *fn, to, node i32) {
		f.Do(w.procedure("lower "+name, func(f *fn, to, node i32) { store(f, to, node) }), to, node)
	}
}

func (w world) flag() lowering {
	return lowering{assemble.BoolType, 1, 1, func(f *fn, to, node i32) { f.Store8(to, 0, is(node, tape.True).IsNot(0)) }}
}

// text is a string. A lone surrogate would make the host trap, so it becomes U+FFFD, which is as long.
func (w world) text() lowering {
	return lowering{assemble.StringType, 8, 4, w.called("text", func(f *fn, to, node i32) {
		storeSlice(f, to, atOf(node), lenOf(node))
		f.ReturnIf(is(node, tape.Escaped).Not(), nil)
		f.For(atOf(node), atOf(node).Add(lenOf(node)), 1, func(p i32) {
			f.If(p.Load8(0).Is(0xED).And(p.Load8(1).Above(0x9F)), func() { f.Copy(p, num(w.Data("\uFFFD")), num(len("\uFFFD"))) })
		})
	})}
}

// source is any value, as its JSON text.
func (w world) source() lowering {
	return lowering{assemble.StringType, 8, 4, w.called("source", func(f *fn, to, node i32) {
		storeSlice(f, to, w.spanStart(node), w.spanLength(node))
	})}
}

func (w world) span() lowering {
	return lowering{w.component.Pair(assemble.U32Type), 8, 4, func(f *fn, to, node i32) {
		f.Store(to, 0, w.leadingNumber(atOf(atOf(node))))
		f.Store(to, 4, w.leadingNumber(atOf(atOf(node).Plus(nodeSize))))
	}}
}

func (w world) step() lowering {
	name, index := assemble.Labelled{Label: "name", Type: assemble.StringType}, assemble.Labelled{Label: "index", Type: assemble.U32Type}
	return lowering{w.component.Variant("step", name, index), payload + 8, 4, func(f *fn, to, node i32) {
		f.IfElse(is(node, tape.String), func() { w.text().store(f, to.Plus(payload), node) }, func() {
			f.Store8(to, 0, num(1))
			f.Store(to, payload, w.leadingNumber(atOf(node)))
		})
	}}
}

func (w world) option(value lowering) lowering {
	return lowering{w.component.Option(value.ValueType), payload + value.size, 4, func(f *fn, to, node i32) {
		present := f.Var(node)
		f.If(present, func() {
			f.Store8(to, 0, num(1))
			value.store(f, to.Plus(payload), present)
		})
	}}
}

func (w world) list(item lowering) lowering {
	list := w.component.List(item.ValueType)
	return lowering{list, 8, 4, w.called(string(list), func(f *fn, to, node i32) {
		f.ReturnIf(lenOf(node).Not(), nil)
		next := f.Var(w.zeros(lenOf(node).Times(item.size).Plus(3)))
		f.ReturnIf(next.Not(), nil)
		f.Set(next, next.Plus(3).Mask(-4))
		storeSlice(f, to, next, lenOf(node))
		eachItem(f, node, func(child i32) {
			item.store(f, next, child)
			f.Inc(next, item.size)
		})
	})}
}

func (w world) record(name string, fields []recordField) lowering {
	var declared []assemble.Labelled
	var offsets []int
	size := 0
	for _, field := range fields {
		size = alignUp(size, field.align)
		declared, offsets = append(declared, assemble.Labelled{Label: field.label, Type: field.ValueType}), append(offsets, size)
		size += field.size
	}
	return lowering{w.component.Record(name, declared...), alignUp(size, 4), 4, func(f *fn, to, node i32) {
		for i, field := range fields {
			field.store(f, to.Plus(offsets[i]), w.field(node, field.member))
		}
	}}
}

func alignUp(offset, align int) int { return (offset + align - 1) &^ (align - 1) }
