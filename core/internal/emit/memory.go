package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

const (
	// slack follows all allocated memory, so that loops may read whole words.
	slack = 64
	// mostMemory keeps every address and sum of two sizes within 32 bits.
	mostMemory = 1<<31 - 1<<16
	// growthShift turns the size of memory into the least that it grows by. In V8 each growth costs a collection.
	growthShift = 2
)

// allocate is the address of size new bytes on top of the stack, or 0. Allocations
// are not aligned, so successive ones form one text.
func (e *emitter) allocate(size i32) i32 {
	return e.function("allocate", func(f *fn, size i32) {
		start := f.Var(e.top)
		end := f.Var(start.Add(size))
		f.ReturnIf(size.Or(end).Above(mostMemory), e.exceed(tape.LimitMemory))
		missing := f.Var(end.Plus(slack).Shr(16).Plus(1).Sub(assemble.Pages()))
		f.If(missing.GtS(num(0)), func() {
			refused := func(pages i32) i32 { return assemble.Grow(pages).Negative() }
			f.ReturnIf(refused(missing.Max(assemble.Pages().Shr(growthShift))).AndThen(refused(missing)), e.exceed(tape.LimitMemory))
		})
		f.Set(e.top, end)
		f.Return(start)
	}).Call(size)
}

// zeros is allocate, cleared.
func (e *emitter) zeros(size i32) i32 {
	return e.function("zeros", func(f *fn, size i32) {
		start := f.Var(e.allocate(size))
		f.ReturnIf(start.Not(), num(0))
		// Filling memory calls out of the module, and most tables are a few words. Slack follows top.
		f.For(start, e.top, 8, func(at i32) { f.Store64(at, 0, assemble.Long(0)) })
		f.Return(start)
	}).Call(size)
}

// scratch is memory that the next allocation takes back.
func (e *emitter) scratch(size i32) i32 {
	return e.function("scratch", func(f *fn, size i32) {
		start := f.Var(e.allocate(size.Plus(8).Max(size)))
		f.ReturnIf(start.Not(), num(0))
		f.Set(e.top, start)
		f.Return(start.Plus(7).Mask(-8))
	}).Call(size)
}

// release frees what was allocated since top was at mark, except what keep has pinned.
func (e *emitter) release(f *fn, mark i32) { f.Set(e.top, mark.Max(e.Global("floor"))) }

// keep pins all that is allocated until the validation ends.
func (e *emitter) keep(f *fn) {
	f.Set(e.Global("floor"), e.top)
	if e.counts() {
		f.Set(e.Global("floorUsed"), e.Global("used"))
	}
}

// counts reports whether the program can reach maxMemory. By default a document alone cannot.
func (e *emitter) counts() bool { return e.changes() || e.marks || e.program.Limits.MaxMemory > 0 }

// A checkpoint is a tape.Mark, for code that takes memory before it releases.
type checkpoint struct{ top, used i32 }

func (e *emitter) checkpoint(f *fn) checkpoint {
	return checkpoint{f.Var(e.top), f.Var(e.Global("used"))}
}

func (e *emitter) rewind(f *fn, to checkpoint) {
	e.release(f, to.top)
	f.Set(e.Global("used"), to.used.Max(e.Global("floorUsed")))
}

// allow starts the count for the document, and goes to a label if that does not fit by itself.
func (e *emitter) allow(f *fn, exceeded label) {
	base, rate := int64(program.BaseMemory), int64(program.MemoryRate)
	if most := e.program.Limits.MaxMemory; most > 0 {
		base, rate = most, 0
	}
	f.Set64(e.Global64("allowed"), e.Global("length").Wide().Times(rate-nodeSize-1).Plus(base))
	e.clear(f, "used", "floorUsed", "counted")
	if rate == 0 {
		f.BrIf(exceeded, e.take(num(0)).Not())
	}
}

// take counts memory as used, and is true if the limit held.
func (e *emitter) take(bytes i32) i32 {
	return e.function("take", func(f *fn, bytes i32) {
		used, allowed := e.Global("used"), e.Global64("allowed")
		f.Set(used, used.Add(bytes))
		f.ReturnIf(used.Wide().LeS(allowed), num(1))
		f.If(e.Global("counted").Not(), func() {
			f.Set(e.Global("counted"), num(1))
			f.Set64(allowed, allowed.Add(e.Global("length").Wide().Sub(e.countNodes(f).Wide()).Times(nodeSize)))
		})
		f.Return(used.Wide().LeS(allowed).OrElse(e.exceed(tape.LimitMaxMemory)))
	}).Call(bytes)
}

func (e *emitter) countNodes(f *fn) i32 {
	count, quoted := f.Var(num(1)), f.Var(num(0))
	f.For(e.DataEnd(), e.DataEnd().Add(e.Global("length")), 1, func(p i32) {
		c := f.Var(p.Load8(0))
		f.Set(p, p.Add(c.Is('\\')))
		f.Set(quoted, quoted.Xor(c.Is('"')))
		f.If(quoted.Not(), func() { f.Set(count, count.Add(c.Or(num(0x20)).Is('{').Shl(1)).Add(c.Is(',')).Add(c.Is(':'))) })
	})
	return count
}
