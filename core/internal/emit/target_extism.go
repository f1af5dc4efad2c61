package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
)

// An Extism plug-in shares no memory with its host. It takes its input and gives its output through the host's kernel,
// eight bytes to a call.
type extism struct {
	*emitter
	inputLength, loadByte, loadWord, alloc, storeWord, setOutput *fn
}

const wordSize = 8

func adaptToExtism(e *emitter, _ int) {
	const kernel, t64 = "extism:host/env", assemble.T64
	x := &extism{
		emitter:     e,
		inputLength: e.ImportTyped(kernel, "input_length", t64),
		loadByte:    e.ImportTyped(kernel, "input_load_u8", assemble.T32, t64),
		loadWord:    e.ImportTyped(kernel, "input_load_u64", t64, t64),
		alloc:       e.ImportTyped(kernel, "alloc", t64, t64),
		storeWord:   e.ImportTyped(kernel, "store_u64", assemble.Void, t64, t64),
		setOutput:   e.ImportTyped(kernel, "output_set", assemble.Void, t64, t64),
	}
	e.Export("validate", e.function("", x.call))
}

// call gives 0 for an invalid document too, because SDKs take any other code for a failure of the plug-in.
func (x *extism) call(f *fn) {
	const valid = `{"valid":true,"errors":[]`
	status := f.Var(x.validateInput(x.loadInput(f), program.FlagReport))
	f.If(status.Is(program.StatusValid), func() { x.outputConstant(f, valid+"}") })
	f.If(status.Is(program.StatusChanged), func() {
		output, length, start := x.Global("output"), x.Global("outputLength"), f.Var(x.top)
		x.putText(f, valid+`,"value":`)
		x.put(f, output, length)
		x.putByte(f, num('}'))
		f.Set(output, start)
		f.Set(length, x.top.Sub(start))
		f.If(x.spent(), func() { x.outputOutOfMemory(f) })
	})
	x.storeOutput(f)
}

// loadInput copies the document in, unless validate will refuse it for its length.
func (x *extism) loadInput(f *fn) (length i32) {
	limit := x.program.Limits.MaxBytes
	whole, over := f.Var64(x.inputLength.Call64()), assemble.Long(int64(limit+1))
	length = f.Var(whole.Lt(over).Select64(whole, over).Low())
	f.If(length.Below(limit+1).AndThen(x.reserveInput(length)), func() {
		f.IfElse(length.Below(wordSize), func() {
			f.For(num(0), length, 1, func(at i32) { f.Store8(x.DataEnd().Add(at), 0, i32(x.loadByte.Call64(at.Wide()))) })
		}, func() {
			eachWord(f, length, func(at i32) { f.Store64(x.DataEnd().Add(at), 0, x.loadWord.Call64(at.Wide())) })
		})
	})
	return length
}

func (x *extism) storeOutput(f *fn) {
	output, length := x.Global("output"), x.Global("outputLength")
	block := f.Var64(x.alloc.Call64(length.Wide()))
	f.ReturnIf(block.Not(), num(1))
	eachWord(f, length, func(at i32) { f.Do64(x.storeWord, block.Add(at.Wide()), output.Add(at).Load64(0)) })
	f.Do64(x.setOutput, block, length.Wide())
	f.Return(num(0))
}

// eachWord runs body with offsets that cover a text of at least one word. The last word overlaps the one before it,
// because hosts refuse one that passes the end.
func eachWord(f *fn, length i32, body func(offset i32)) {
	last, offset := f.Var(length.Minus(wordSize)), f.Var(num(0))
	f.Repeat(offset.Lt(last), func() {
		body(offset)
		f.Inc(offset, wordSize)
	})
	body(last)
}
