package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/lexer"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The fields of a program.Stream in memory.
const (
	streamWatch        = 0
	streamPolicy       = 4
	streamPolicyLength = 8
)

func (e *emitter) streams() bool { return e.program.Streams != nil }

// streamField reads a field of the schema in use. Its records are as large as those of entries, so one offset serves both.
func (e *emitter) streamField(field int) i32 {
	var fields []int
	for _, s := range e.program.Streams {
		fields = append(fields, watchName(s.Watch), e.Data(s.Policy.JSON()), len(s.Policy.JSON()), 0)
	}
	return e.Global("schema").Load(e.Data(record(fields...)) + field)
}

// streamCall answers the calls that need no validation. For the others it picks the entry, and takes the call out of the
// variable flags and the trailer out of length.
func (e *emitter) streamCall(f *fn, length, flags i32) {
	call := e.Global("call")
	f.Set(call, flags.Shr(program.CallShift))
	f.Set(flags, flags.Mask(1<<program.CallShift-1))
	f.ReturnIf(call.Above(program.CallLeast), num(program.StatusBadCall))
	f.If(call.Is(program.CallPolicy), func() {
		f.Set(e.Global("output"), e.streamField(streamPolicy))
		f.Set(e.Global("outputLength"), e.streamField(streamPolicyLength))
		f.Return(num(program.StatusValid))
	})
	isWritten := length.Le(e.Global("reserved"))
	f.If(call.Is(program.CallAdvance), func() {
		s := &streamer{emitter: e, lexer: e.Data(string(lexer.Table())), watches: e.placeWatches()}
		e.unmetered(f)
		e.clear(f, "outputLength")
		f.Return(isWritten.Choose(s.advance(length), num(program.StatusInvalid)))
	})
	f.If(num(program.HasTrailer).ShrBy(call).Mask(1).And(isWritten).And(length.Ge(num(program.TrailerBytes))), func() {
		f.Inc(length, -program.TrailerBytes)
		f.Set(e.Global("cut"), e.DataEnd().Add(length).Load(0))
		f.Set(e.Global("blame"), e.DataEnd().Add(length).Load(4))
	})
	f.If(call.Ge(num(program.CallItems)), func() {
		f.Set(e.Global("schema"), e.Global("schema").Add(call.Minus(program.CallItems-1).Times(schemaSize*len(e.program.Streams))))
	})
}

// countItems gives the empty array of a call about the number of items that number, which stands where a cut would.
func (e *emitter) countItems(f *fn) {
	f.If(e.Global("call").Ge(num(program.CallMost)).AndThen(is(e.Global("root"), tape.Array)), func() { f.Store(e.Global("root"), lenField, e.Global("cut")) })
}

// openness is 0 in an ordinary validation, and otherwise says how far a node had come when its stream was cut.
func (e *emitter) openness(node i32) i32 {
	return e.function("openness", func(f *fn, node i32) {
		f.ReturnIf(e.Global("call").IsNot(program.CallCut), num(0))
		start, cut := f.Var(e.offsetOf(node)), e.Global("cut")
		f.ReturnIf(start.Gt(cut), num(int(program.IsNotBegun)))
		f.ReturnIf(start.Add(e.spanLength(node)).Le(cut), num(int(program.IsClosed)))
		f.Return(start.Ge(e.Global("blame")).Select(num(int(program.IsBlamed)), num(int(program.IsOpen))))
	}).Call(node)
}

func (e *emitter) isUnfinished(node i32) i32 { return e.openness(node).Above(int(program.IsClosed)) }

// ifCertain runs body unless the rest of a stream might have changed what the instruction finds wrong with a node.
func (c *coder) ifCertain(in *program.Instr, node i32, body func()) {
	if !c.streams() || in.MostOpen() == program.IsNotBegun {
		body()
		return
	}
	most := num(int(in.MostOpen()))
	if in.Op == program.OpEnum {
		most = is(node, in.Enum.Kinds).Select(num(int(program.IsClosed)), most) // it may yet become any constant of its kind
	}
	if in.Op == program.OpData {
		// The other end may yet come.
		holder := c.f.Var(c.Global("call").Is(program.CallCut).AndThen(c.climb(c.here, num(in.Data.Pointer.Holder()))))
		node = holder.Choose(nodeIn(holder), node)
	}
	c.f.If(c.openness(node).Le(most), body)
}
