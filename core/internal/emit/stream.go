package emit

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/lexer"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// A streamer writes the code that reads a stream. It works on a copy of the state, in which levels and
// duties name each other by their indexes, as they do in package interpret.
type streamer struct {
	*emitter
	// lexer is the address of lexer.Table's table, and watches that of the first watch.
	lexer, watches int
}

// goOn is no status: the byte has been dealt with.
const goOn = -1

// word is the address of the state's word at an index.
func (s *streamer) word(index i32) i32 { return s.Global("state").Add(index.Shl(2)) }

// field reads a field of the level or duty at an index, and state one of the state's own.
func (s *streamer) field(index i32, field int) i32 { return s.word(index).Load(4 * field) }

func (s *streamer) state(field int) i32 { return s.Global("state").Load(4 * field) }

func (s *streamer) setField(f *fn, index i32, field int, value i32) {
	f.Store(s.word(index), 4*field, value)
}

func (s *streamer) setState(f *fn, field int, value i32) { f.Store(s.Global("state"), 4*field, value) }

// push appends words to the state.
func (s *streamer) push(f *fn, words ...i32) {
	for i, word := range words {
		s.setField(f, s.state(program.StateSize), i, word)
	}
	s.setState(f, program.StateSize, s.state(program.StateSize).Plus(len(words)))
}

// textAt is the address of the stream's byte at an offset.
func (s *streamer) textAt(offset i32) i32 { return s.Global("window").Add(offset) }

// advance is the status of program.CallAdvance on an input of this length.
func (s *streamer) advance(length i32) i32 {
	return s.function("advance", func(f *fn, length i32) {
		p, state := s.program, s.Global("state")
		size := f.Var(s.DataEnd().Load(4 * program.StateSize).Max(num(program.StateWords)))
		room := program.MostStateWords + program.DutyWords + (p.Limits.MaxDepth+2)*program.LevelWords
		f.ReturnIf(size.Above(room).Or(size.Shl(2).Gt(length)), num(program.StatusBadCall))
		f.Set(s.top, s.DataEnd().Add(length).Plus(2*nodeSize).Mask(-nodeSize))
		f.Set(state, s.allocate(num(4*room)))
		f.ReturnIf(state.Not(), num(program.StatusInvalid))
		f.Set(s.Global("token"), s.top)
		f.Copy(state, s.DataEnd(), size.Shl(2))
		f.If(s.state(program.StateSize).Not(), func() {
			s.setState(f, program.StateSize, size)
			s.setState(f, program.StateCredit, num(int(min(p.Budget(0), program.MostCredit))))
		})
		f.Set(s.Global("window"), s.DataEnd().Add(size.Shl(2)).Sub(s.state(program.StateFrom)))
		status := f.Var(s.read(s.state(program.StateFrom).Add(length).Sub(size.Shl(2))))
		f.Set(s.Global("output"), state)
		f.Set(s.Global("outputLength"), s.state(program.StateSize).Shl(2))
		f.If(status.Is(program.StatusCut), func() { s.outputEnding(f) })
		f.Return(status)
	}).Call(length)
}

func (s *streamer) gaveUp() i32 {
	return s.spent().And(s.Global("exceeded").Is(int(tape.LimitCallback)))
}

func (s *streamer) read(end i32) i32 {
	return s.function("read", func(f *fn, end i32) {
		at, row := f.Var(s.state(program.StateAt)), f.Var(s.state(program.StateLex))
		save := func() {
			s.setState(f, program.StateAt, at)
			s.setState(f, program.StateLex, row)
		}
		f.ReturnIf(end.Above(s.program.StreamBytes()), num(program.StatusInvalid))
		f.While(at.Lt(end), func() {
			c := f.Var(s.textAt(at).Load8(0))
			next := f.Var(row.Shl(8).Or(c).Load8(s.lexer))
			f.IfElse(next.Below(lexer.Refuse), func() {
				f.Set(row, next)
				f.Inc(at, 1)
			}, func() {
				save()
				status := f.Var(s.act(next, c))
				f.ReturnIf(s.gaveUp(), num(program.StatusGaveUp))
				f.ReturnIf(s.state(program.StateBlame), num(program.StatusCut))
				f.ReturnIf(status.IsNot(goOn), status)
				f.Set(at, s.state(program.StateAt))
				f.Set(row, s.state(program.StateLex))
			})
		})
		save()
		s.setState(f, program.StateFrom, at.Max(num(program.LookBack)).Minus(program.LookBack))
		f.Return(num(program.StatusValid))
	}).Call(end)
}

// act does what the lexer asks at the byte c, and moves on to where the stream goes on or is cut.
func (s *streamer) act(action, c i32) i32 {
	return s.function("act", func(f *fn, action, c i32) {
		at, level := f.Var(s.state(program.StateAt)), f.Var(s.state(program.StateLevel))
		kind, count := f.Var(s.field(level, program.LevelKind)), s.field(level, program.LevelCount)
		inObject := kind.Is(int(tape.Object))
		f.If(action.Is(lexer.AtCharacter), func() {
			f.If(kind.Is(int(tape.String)), func() {
				s.setField(f, level, program.LevelCount, count.Plus(1))
				f.If(count.Gt(s.field(level, program.LevelMost)), func() { s.sift(f, level) })
			})
			f.Return(s.move(at.Plus(1), num(lexer.RowString)))
		})
		f.ReturnIf(action.Is(lexer.AtValue), s.begin(c))
		f.If(action.Is(lexer.AtName), func() {
			s.setState(f, program.StateName, at)
			f.Return(s.move(at.Plus(1), num(lexer.RowString)))
		})
		f.ReturnIf(action.Is(lexer.AtQuote).And(inObject), s.name(at.Plus(1)))
		f.ReturnIf(action.Is(lexer.AtComma), s.move(at.Plus(1), inObject.Select(num(lexer.RowName), num(lexer.RowValue))))
		f.ReturnIf(action.Is(lexer.Refuse).Or(action.Is(lexer.AtBracket).And(c.Is('}').Ne(inObject))), num(program.StatusInvalid))
		f.Return(s.close(at.Add(action.IsNot(lexer.AtNumberEnd))))
	}).Call(action, c)
}

func (s *streamer) move(at, row i32) i32 {
	return s.function("move", func(f *fn, at, row i32) {
		s.setState(f, program.StateAt, at)
		s.setState(f, program.StateLex, row)
		f.Return(num(goOn))
	}).Call(at, row)
}

// begin starts a value at its first byte.
func (s *streamer) begin(c i32) i32 {
	return s.function("begin", func(f *fn, c i32) {
		at, level := s.state(program.StateAt), f.Var(s.state(program.StateLevel))
		kind := f.Var(c.Load8(s.lexer + lexer.RowKind<<8).Shl(1).Max(num(int(tape.Null))))
		f.If(kind.Mask(int(tape.Container)), func() {
			s.setState(f, program.StateDepth, s.state(program.StateDepth).Plus(1))
			f.ReturnIf(s.state(program.StateDepth).Above(s.program.Limits.MaxDepth), num(program.StatusInvalid))
		})
		f.If(level.Not().Or(s.field(level, program.LevelKind).Is(int(tape.Array))), func() { f.Set(level, s.enter()) })
		s.setField(f, level, program.LevelStart, at)
		s.setField(f, level, program.LevelKind, kind)
		s.sift(f, level)
		f.ReturnIf(kind.Below(int(tape.String)).AndThen(s.state(program.StateBlame)), num(goOn))
		f.Return(s.move(at.Plus(1), c.Load8(s.lexer+lexer.RowOpening<<8)))
	}).Call(c)
}

// name ends a member's name, and makes the level for its value.
func (s *streamer) name(end i32) i32 {
	return s.function("endName", func(f *fn, end i32) {
		start := s.state(program.StateName)
		f.IfElse(end.Sub(start).Above(s.program.LongestWatched()), func() { s.dropDuties(f, s.state(program.StateLevel)) }, func() {
			s.needText(f, start)
			f.ReturnIf(s.scan(start, end), num(program.StatusInvalid))
			if !s.program.KeepLast {
				s.noteName(f)
			}
		})
		s.sift(f, s.enter())
		f.Return(s.move(end, num(lexer.RowColon)))
	}).Call(end)
}

// noteName fails the stream if the object has had the name that has just been scanned, and otherwise remembers it.
func (s *streamer) noteName(f *fn) {
	name, size := s.Global("root"), s.state(program.StateSize)
	first := f.Var(s.field(s.state(program.StateLevel), program.LevelNames))
	after := func(at, length i32) i32 { return at.Add(length.Plus(7).Shr(2)) }
	f.Block(func(done label) {
		at := f.Var(first)
		f.While(at.Lt(size), func() {
			f.If(s.field(at, 0).Eq(lenOf(name)).AndThen(s.sameText(s.word(at).Plus(4), atOf(name), lenOf(name))), func() {
				s.failHere(f)
				f.Br(done)
			})
			f.Set(at, after(at, s.field(at, 0)))
		})
		end := f.Var(after(size, lenOf(name)))
		f.BrIf(done, end.Sub(first).Above(program.MostNameWords).Or(end.Above(program.MostStateWords)))
		s.setField(f, end.Minus(1), 0, num(0)) // the padding after the name
		s.setField(f, size, 0, lenOf(name))
		f.Copy(s.word(size).Plus(4), atOf(name), lenOf(name))
		s.setState(f, program.StateSize, end)
	})
}

// close ends the innermost value.
func (s *streamer) close(end i32) i32 {
	return s.function("close", func(f *fn, end i32) {
		level := f.Var(s.state(program.StateLevel))
		outer, start := f.Var(s.field(level, program.LevelOuter)), f.Var(s.field(level, program.LevelStart))
		length := end.Sub(start)
		f.If(outer.AndThen(s.asks(level)).AndThen(length.Below(s.program.LongestWatched()+1)).AndThen(length.Le(s.credit().Shr(1))), func() {
			s.needText(f, start)
			s.judgeClosed(f, level, start, end)
		})
		s.setState(f, program.StateDepth, s.state(program.StateDepth).Sub(s.field(level, program.LevelKind).Mask(int(tape.Container)).IsNot(0)))
		s.setState(f, program.StateSize, level)
		s.setState(f, program.StateLevel, outer)
		f.ReturnIf(outer, s.move(end, num(lexer.RowAfter)))
		f.Drop(s.move(end, num(lexer.RowEnd)))
		f.Return(num(program.StatusWhole))
	}).Call(end)
}

// needText returns to ask for a window that reaches back to an offset, unless this one does.
func (s *streamer) needText(f *fn, start i32) {
	f.If(start.Lt(s.state(program.StateFrom)), func() {
		s.setState(f, program.StateFrom, start)
		f.Return(num(program.StatusValid))
	})
}

// scan makes a closed value or a name the root, and is the scanner's reason.
func (s *streamer) scan(start, end i32) i32 {
	return s.function("scanToken", func(f *fn, start, end i32) {
		f.Set(s.top, s.Global("token"))
		s.unmetered(f)
		s.clear(f, "floor", "used", "floorUsed", "mapped")
		f.Set64(s.Global64("allowed"), s.steps)
		f.Set64(s.Global64("memoBelow"), num(0).Wide())
		s.put(f, s.textAt(start), end.Sub(start))
		reason := s.parseTop(f, s.Global("token"), s.Global("root"), s.program.Limits.MaxDepth)
		s.startDocument(f)
		f.Return(reason)
	}).Call(start, end)
}

func (s *streamer) outputEnding(f *fn) {
	f.Set(s.Global("output"), s.top)
	level, endings := f.Var(s.state(program.StateLevel)), num(s.Data(strings.Join(program.Endings[:], "\x00")+"\x00"))
	f.While(level, func() {
		s.putConstant(f, s.skipTexts(endings, num(32).Sub(s.field(level, program.LevelKind).Clz())))
		f.Set(level, s.field(level, program.LevelOuter))
	})
	trailer := f.Var(s.allocate(num(program.TrailerBytes)))
	f.ReturnIf(trailer.Not(), num(program.StatusInvalid))
	f.Store(trailer, 0, s.state(program.StateAt))
	f.Store(trailer, 4, s.state(program.StateBlame).Minus(1))
	f.Set(s.Global("outputLength"), s.top.Sub(s.Global("output")))
}
