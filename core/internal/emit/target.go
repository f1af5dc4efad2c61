package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// A target is a standard interface that a module can have in place of the project's own ABI. Its adapter makes the
// calls that a host of that ABI would: it reserves room, puts the document there, validates, and reads the output.
// This file has what the adapters share.
type target struct {
	// callsBack says that the host can run custom formats and keywords.
	callsBack bool
	// adapt declares the imports and the exports. The adapter's zeroed table lies at the address that it is given.
	adapt     func(e *emitter, table int)
	tableSize int
}

// KnowsTarget reports whether the name is a target's, or empty for the project's own ABI.
func KnowsTarget(name string) bool {
	_, known := targetNamed(name)
	return known
}

func targetNamed(name string) (t target, known bool) {
	switch name {
	case "":
		return target{adapt: (*emitter).exportABI, callsBack: true, tableSize: utf16Size}, true
	case "form":
		return target{adapt: adaptToForm, callsBack: true}, true
	case "wasi":
		return target{adapt: adaptToWASI, tableSize: wasiTableSize}, true
	case "component":
		return target{adapt: adaptToComponent, tableSize: componentTableSize}, true
	case "extism":
		return target{adapt: adaptToExtism}, true
	case "http-wasm":
		return target{adapt: adaptToHTTP, tableSize: httpTableSize}, true
	}
	return target{}, false
}

// reserveInput is the ABI's reserve: the address of the input, or 0.
func (e *emitter) reserveInput(size i32) i32 { return e.function("reserve", e.reserve).Call(size) }

// validateInput is the ABI's validate: a status, with the report or the changed document in the output.
func (e *emitter) validateInput(length i32, flags int) i32 {
	return e.function("validate", e.validate).Call(num(0), length, num(flags))
}

// firstRead is the room for the first part of an input whose length is not known. Later parts double it.
const firstRead = 8 << 10

// readInput fills the input from a stream, and is its length. It stops one byte past the limit, or where memory runs
// out, with a length that validate refuses for that reason.
func (e *emitter) readInput(f *fn, limit int, read func(to, room i32) (count, more i32)) (length i32) {
	length = f.Var(num(0))
	f.Block(func(done label) {
		f.Loop(func(again label) {
			room := f.Var(length.Max(num(firstRead)))
			f.Set(room, room.Min(num(limit+1).Sub(length)))
			f.If(e.reserveInput(length.Add(room)).Not(), func() {
				f.Set(length, e.Global("reserved").Plus(1))
				f.Br(done)
			})
			count, more := read(e.DataEnd().Add(length), room)
			f.Set(length, length.Add(count))
			f.BrIf(again, more.AndThen(length.Below(limit+1)))
		})
	})
	return length
}

// unmetered lifts the budget, for work that is no part of a verdict. From then on, spent means that memory has run out.
func (e *emitter) unmetered(f *fn) { f.Set64(e.steps, assemble.Long(1<<62)) }

func (e *emitter) outputOutOfMemory(f *fn) {
	e.outputConstant(f, string(appendReport(nil, e.program.LimitFailure(tape.LimitMemory))))
}

// convertReport scans the report in the output, over the input, and has convert turn its root node into what the host
// takes. Issue records would not do, since syntax errors and limits have none. If memory runs out on the way, the
// report of that is converted instead.
func (e *emitter) convertReport(f *fn, convert func(root i32)) {
	retried := f.Var(num(0))
	f.Block(func(converted label) {
		f.Loop(func(again label) {
			e.unmetered(f)
			e.clear(f, "floor")
			f.Set(e.top, e.DataEnd())
			f.Block(func(full label) {
				text, length := e.DataEnd(), e.Global("outputLength")
				// Where the two overlap the output is the higher, and put copies forwards.
				e.put(f, e.Global("output"), length)
				e.putByte(f, num(0))
				f.BrIf(full, e.spent())
				root := f.Var(e.top)
				// A report quotes values of the schema, a few levels down.
				f.BrIf(full, e.parse(text, text.Add(length), length.Shr(2), num(2*tape.ReadDepth)))
				convert(root)
				f.BrIf(converted, e.spent().Not())
			})
			f.If(retried, f.Trap)
			f.Set(retried, num(1))
			e.outputOutOfMemory(f)
			f.Br(again)
		})
	})
}

// field is a member of an object in a scanned report. An absent one is node 0, which reads as false, "", [] or {}.
func (e *emitter) field(object i32, name string) i32 {
	return e.named(object, new(program.NewKey(name)))
}

// eachItem runs body for the items of an array.
func eachItem(f *fn, array i32, body func(item i32)) {
	f.For(atOf(array), endOf(array), nodeSize, body)
}

// leadingNumber is the value of the digits at an address. It stops growing once it is past any length.
func (e *emitter) leadingNumber(text i32) i32 {
	return e.function("leadingNumber", func(f *fn, p i32) {
		n := f.Var(num(0))
		f.While(p.Load8(0).Between('0', '9'), func() {
			f.Set(n, n.Min(num(program.MostBytes/8)).Times(10).Add(p.Load8(0).Minus('0')))
			f.Inc(p, 1)
		})
		f.Return(n)
	}).Call(text)
}

// startsWith tells whether the text at an address starts with a constant.
func (e *emitter) startsWith(text i32, prefix string) i32 {
	return e.sameText(text, num(e.Data(prefix)), num(len(prefix)))
}

// spells tells whether a text is a constant.
func (e *emitter) spells(text, length i32, constant string) i32 {
	return length.Is(len(constant)).AndThen(e.startsWith(text, constant))
}
