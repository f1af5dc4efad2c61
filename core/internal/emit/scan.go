package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// scanner writes the twin of tape's scan: the same stack and heap of nodes, and
// the same reliance on a zero byte after the text.
type scanner struct {
	*emitter
	f *fn
	// p is the place in the text, and c the byte there.
	p, c i32
	// stack is the next free node, heap the lowest moved one, and open the innermost open container.
	stack, heap, open i32
	closer, depth     i32
	// chart plus an eighth of a byte's address is where that byte's bit lies.
	chart i32
}

// scan(text, end, root, heap, maxDepth) is a tape.Reason, with its place in errorAt. The chart needs room from heap on.
// Plain strings, numbers and white space take no call, which would send every variable to memory.
func (e *emitter) scan() *fn {
	return e.function("scan", func(f *fn, text, end, root, heapStart, maxDepth i32) {
		s := &scanner{emitter: e, f: f, p: text, stack: root, heap: heapStart}
		s.c, s.closer, s.open, s.depth = f.Var(num(0)), f.Var(num(0)), f.Var(num(0)), maxDepth
		e.clear(f, "repeated")
		s.makeChart(end)
		f.Loop(func(next label) {
			s.limitIf(s.stack.Plus(3*nodeSize).Gt(s.heap), tape.Full)
			f.If(s.closer.Is('}'), s.key)
			s.value(next)
			s.after(next, end)
		})
	})
}

// failAt returns the reason why a text is no JSON, from a function that has read up to p.
func (e *emitter) failAt(f *fn, condition, p, reason i32) {
	if !e.trustsText {
		e.stopAt(f, condition, p, reason)
	}
}

func (e *emitter) stopAt(f *fn, condition, p, reason i32) {
	f.If(condition, func() {
		f.Set(e.Global("errorAt"), p)
		f.Return(reason)
	})
}

func (s *scanner) failIf(condition i32, reason tape.Reason) {
	s.failAt(s.f, condition, s.p, num(int(reason)))
}

// limitIf is failIf for a text that may well be JSON, but is too deep or has too many nodes.
func (s *scanner) limitIf(condition i32, reason tape.Reason) {
	s.stopAt(s.f, condition, s.p, num(int(reason)))
}

func isSpace(c i32) i32 {
	return c.Below(' ' + 1).And(assemble.Long(tape.Spaces).ShrBy(c.Wide()).Low())
}

func (s *scanner) advance() {
	s.f.Inc(s.p, 1)
	s.f.Set(s.c, s.p.Load8(0))
}

// token sets c to the next byte that is not white space. One space, the usual amount, enters no loop.
func (s *scanner) token() {
	f := s.f
	f.Set(s.c, s.p.Load8(0))
	f.If(s.c.Below(' '+1), func() {
		f.Block(func(past label) {
			f.If(s.c.Is(' '), func() {
				s.advance()
				f.BrIf(past, s.c.Above(' '))
			})
			f.While(isSpace(s.c), s.advance)
		})
	})
}

// plain fills the free node with a string that has nothing special in it.
func (s *scanner) plain(start, length i32) {
	s.f.Store64(s.stack, kindField, length.Wide().Shl(32).Plus(int64(tape.String)))
	s.f.Store(s.stack, atField, start)
}

// text reads the string at p into the free node, and goes on at done.
func (s *scanner) text(done label) {
	f := s.f
	f.Inc(s.p, 1)
	start := f.Var(s.p)
	if !s.forForms {
		s.searchFar()
		f.If(s.p.Load8(0).Is('"'), func() {
			s.plain(start, s.p.Sub(start))
			f.Inc(s.p, 1)
			f.Br(done)
		})
	}
	s.resume(s.scanString().Call(start, s.p, s.stack))
	f.Br(done)
}

// resume goes on from the place that scanString returned, unless that is a reason instead.
func (s *scanner) resume(result i32) {
	s.f.Set(s.p, result)
	s.f.ReturnIf(s.p.Below(int(tape.Full)+1), s.p)
}

// expect moves p to a byte that must come next, after any white space.
func (s *scanner) expect(c int, reason tape.Reason) {
	s.f.If(s.p.Load8(0).IsNot(c), func() {
		s.token()
		s.failIf(s.c.IsNot(c), reason)
	})
}

func (s *scanner) key() {
	f := s.f
	f.IfElse(s.p.Load16(0).Is(' '|'"'<<8), func() { f.Inc(s.p, 2) }, func() {
		s.expect('"', tape.ExpectKey)
		f.Inc(s.p, 1)
	})
	start, length := f.Var(s.p), f.Var(num(0))
	anyKey := func() {
		s.resume(s.scanString().Call(start, s.p, s.stack))
		f.Set(start, atOf(s.stack))
		f.Set(length, lenOf(s.stack))
		s.expect(':', tape.ExpectColon)
		f.Inc(s.p, 1)
	}
	if s.forForms {
		anyKey()
	} else {
		s.searchNear()
		f.IfElse(s.p.Load16(0).Is('"'|':'<<8), func() {
			f.Set(length, s.p.Sub(start))
			s.plain(start, length)
			f.Inc(s.p, 2)
		}, anyKey)
	}
	f.Store(s.stack, auxField, s.hashInLine(f, start, length))
	f.Inc(s.stack, nodeSize)
}

func (s *scanner) value(next label) {
	f := s.f
	s.token()
	f.Block(func(done label) {
		f.If(s.c.Is('"'), func() { s.text(done) })
		f.If(s.c.Or(num(0x20)).Is('{'), func() {
			f.Inc(s.depth, -1)
			s.limitIf(s.depth.Negative(), tape.TooDeep)
			f.Store(s.stack, kindField, s.closer)
			f.Store(s.stack, atField, s.p)
			f.Store(s.stack, auxField, s.open)
			f.Set(s.open, s.stack)
			f.Set(s.closer, s.c.Plus(2))
			f.Inc(s.p, 1)
			s.token()
			f.BrIf(done, s.c.Eq(s.closer))
			f.Inc(s.stack, nodeSize)
			f.Br(next)
		})
		f.Store(s.stack, atField, s.p)
		word := func(matches i32, kind tape.Kind, length int) {
			f.If(matches, func() {
				f.Store64(s.stack, kindField, assemble.Long(int64(length)<<32|int64(kind)))
				f.Inc(s.p, length)
				f.Br(done)
			})
		}
		word(s.p.Load(0).Is(tape.WordTrue), tape.True, 4)
		word(s.p.Load64(0).Shl(24).Eq(assemble.Long((tape.WordAlse<<8|'f')<<24)), tape.False, 5)
		f.If(isDigit(s.c).Or(s.c.Is('-')), func() { s.number(done) })
		word(s.p.Load(0).Is(tape.WordNull), tape.Null, 4)
		if s.program.Fill != nil {
			undefined := s.c.Is('u').And(s.p.Load64(1).Eq(assemble.Long(tape.WordUndefined)))
			word(s.Global("holes").AndThen(s.closer.IsNot('}').And(undefined)), tape.Null|tape.Hole, 9)
		}
		s.failAt(f, num(1), s.p, s.closer.Is(']').Plus(int(tape.ExpectValue)))
	})
	f.Inc(s.stack, nodeSize)
}

// after reads what follows a value: a comma, closing brackets, or the end.
func (s *scanner) after(next label, end i32) {
	f := s.f
	comma := func() {
		f.Set(s.c, s.p.Load8(0))
		f.Inc(s.p, 1)
		f.If(s.c.Is(','), func() { f.BrIf(next, s.closer) })
	}
	// The comma is tried outside the loop, whose every round has a cost in some hosts.
	comma()
	f.Loop(func(again label) {
		f.Block(func(read label) {
			f.If(s.c.Eq(s.closer), func() {
				f.If(s.c, func() {
					s.close()
					f.Br(read)
				})
			})
			f.BrIf(read, isSpace(s.c))
			f.Inc(s.p, -1)
			s.failIf(s.closer, tape.ExpectComma)
			s.failIf(s.p.Ne(end), tape.ExpectEnd)
			s.failAt(f, s.Global("repeated"), s.Global("repeated"), num(int(tape.Repeated)))
			f.Return(num(int(tape.Fine)))
		})
		comma()
		f.Br(again)
	})
}

// close moves the open container's children and head to the heap, and leaves its node on the stack.
func (s *scanner) close() {
	f := s.f
	s.limitIf(s.stack.Plus(nodeSize).Gt(s.heap), tape.Full)
	first := f.Var(s.open.Plus(nodeSize))
	kind, count := f.Var(num(int(tape.Array))), f.Var(s.stack.Sub(first).Shr(4))
	move := func(size int) {
		f.Inc(s.stack, -size)
		f.Inc(s.heap, -size)
		for at := size - nodeSize; at >= 0; at -= nodeSize {
			s.copyNodeAt(f, s.heap, s.stack, at)
		}
	}
	f.IfElse(s.closer.Is('}'), func() {
		f.Set(kind, num(int(tape.Object)))
		f.Set(count, count.Shr(1))
		if s.trustsText {
			f.While(s.stack.Gt(first), func() { move(keyStride) })
			return
		}
		// Each key stamps a slot for its hash; one stamped twice may mean a repeated key.
		stamp, suspect := f.Var(s.Global("stamp").Plus(1).Mask(0xFFFF)), f.Var(num(0))
		f.Set(s.Global("stamp"), stamp)
		f.While(s.stack.Gt(first), func() {
			slot := f.Var(s.stack.Minus(keyStride).Load16(auxField + 2).Mask(2*tape.StampSlots - 2))
			move(keyStride)
			f.Set(suspect, suspect.Or(slot.Load16(stampTable).Eq(stamp)))
			f.Store16(slot, stampTable, stamp)
		})
		f.If(suspect, func() { f.Set(count, s.settleKeys().Call(s.heap, count)) })
	}, func() { f.While(s.stack.Gt(first), func() { move(itemStride) }) })
	f.Inc(s.heap, -nodeSize)
	start := f.Var(atOf(s.open))
	f.Store(s.heap, atField, start)
	f.Store(s.heap, lenField, s.p.Sub(start))
	f.Set(s.closer, kindOf(s.open))
	f.Store(s.open, kindField, kind)
	f.Store(s.open, lenField, count)
	f.Store(s.open, atField, s.heap.Plus(nodeSize))
	f.Set(first, s.open)
	f.Set(s.open, auxOf(first))
	f.Store(first, auxField, num(0))
	f.Inc(s.depth, 1)
}
