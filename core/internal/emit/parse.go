package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// spareNodes is what the scanner may need beyond a node for each byte.
const spareNodes = 6

// inputStart is the address of the input, past any BOM.
func (e *emitter) inputStart() i32 {
	return e.DataEnd().Add(e.DataEnd().Load(0).Shl(8).Is(0xBFBBEF00).Times(len(tape.BOM)))
}

// parseInput scans the document and sets root.
func (e *emitter) parseInput(f *fn, length, reason, flags i32) {
	largest := e.Global("largest")
	end := f.Var(e.DataEnd().Add(length))
	f.Store8(end, 0, num(0))
	root := f.Var(end.Plus(2 * nodeSize).Mask(-nodeSize))
	f.Set(e.Global("root"), root)
	e.clear(f, "floor")
	if !e.forForms {
		f.Store(num(0), safeNumbers, num(1))
	}
	if e.program.Fill != nil {
		f.Set(e.Global("holes"), flags.Mask(program.FlagHoles))
	}
	start, depth := f.Var(e.inputStart()), num(e.program.Limits.MaxDepth)
	most, chart := length.Plus(spareNodes), e.chartSize(length)
	fitting := f.Var(assemble.Pages().Shl(12).Sub(root.Add(chart).Shr(4)).Minus(nodeSize))
	// A short text has all the nodes that it could need. A longer one first tries as many as any has taken, if they fit.
	f.IfElse(most.LtS(fitting).And(most.Below(tape.FirstGuess)), func() {
		heap := f.Var(root.Add(most.Times(nodeSize)))
		f.Set(e.top, heap.Add(chart))
		f.Set(reason, e.scan().Call(start, end, root, heap, depth))
	}, func() {
		f.Set(e.top, root)
		guess := f.Var(fitting.LtS(largest).Select(fitting, largest))
		f.Set(guess, guess.LtS(num(tape.FirstGuess)).Select(num(tape.FirstGuess), guess))
		f.Set(reason, e.parse(start, end, most.Min(guess), depth))
	})
	if e.program.Fill != nil {
		e.clear(f, "holes")
	}
}

// parse scans text, which a zero byte follows, into nodes from top on; the root is the first of them.
func (e *emitter) parse(text, end, guess, maxDepth i32) i32 {
	return e.function("parse", func(f *fn, text, end, guess, maxDepth i32) {
		root := f.Var(e.top)
		f.Loop(func(again label) {
			f.Set(e.top, root)
			size := f.Var(guess.Min(num(1 << 27)).Times(nodeSize))
			f.ReturnIf(e.allocate(size.Add(e.chartSize(end.Sub(text)))).Not(), num(int(tape.Full)))
			f.Set(e.Global("largest"), guess.Max(e.Global("largest")))
			heap, chartEnd := root.Add(size), f.Var(e.top)
			reason := f.Var(e.scan().Call(text, end, root, heap, maxDepth))
			if e.changes() {
				// Constants that last may be many, so their charts are given back, unless escaped text lies above.
				f.If(e.top.Eq(chartEnd), func() { f.Set(e.top, heap) })
			}
			f.ReturnIf(reason.IsNot(int(tape.Full)), reason)
			length := f.Var64(end.Sub(text).Wide())
			more := f.Var64(guess.Wide().Mul(length).Div(e.Global("errorAt").Sub(text).Plus(1).Wide()))
			f.Set64(more, more.Add(more.Shr(4)).Add(guess.Shr(1).Wide()))
			f.Set(guess, more.Lt(length).Select64(more, length).Low().Plus(spareNodes))
			f.Br(again)
		})
	}).Call(text, end, guess, maxDepth)
}

// The fields of a program.Literal in memory.
const (
	literalLength = 0
	literalSlots  = 4
	literalCost   = 8
	literalText   = 12
)

func (e *emitter) literalRecord(l *program.Literal) int {
	return e.Data(record(len(l.JSON), l.Slots, l.Cost()) + l.JSON + "\x00")
}

// literal scans a constant onto the tape; 0 means that a limit was reached.
func (e *emitter) literal(address i32) i32 {
	return e.function("literal", func(f *fn, l i32) {
		f.ReturnIf(e.overdraws(l.Load(literalCost)), num(0))
		root, text := f.Var(e.top), l.Plus(literalText)
		f.Drop(e.parse(text, text.Add(l.Load(literalLength)), l.Load(literalSlots), num(tape.ReadDepth+1)))
		f.Return(e.spent().Select(num(0), root))
	}).Call(address)
}

// made is literal for a value that lasts, and so counts as memory.
func (e *emitter) made(address i32) i32 {
	return e.function("made", func(f *fn, l i32) {
		f.Return(e.take(l.Load(literalSlots).Times(nodeSize).Add(l.Load(literalLength))).AndThen(e.literal(l)))
	}).Call(address)
}

// parseTop scans the text that lies from start to top. It sets root and returns the reason.
func (e *emitter) parseTop(f *fn, start, root i32, maxDepth int) (reason i32) {
	end := f.Var(e.top)
	e.putByte(f, num(0))
	f.Set(root, e.top)
	return f.Var(e.spent().Choose(num(int(tape.Full)), e.parse(start, end, end.Sub(start).Shr(3).Plus(spareNodes), num(maxDepth))))
}
