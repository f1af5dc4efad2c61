package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The fields of a program.Watch in memory. A watch is named by one more than its ID, and a block by one more than its reference.
const (
	watchKinds = 4 * iota
	watchAsks  // the kinds that Closed is not sure of
	watchClosed
	watchEither
	watchParts
	watchPartCount
	watchOn
	watchKeys
	watchListed
	watchListedCount
	watchTest
	watchRest
	watchMost
	watchSize = watchMost + 4*4
)

func watchName(w *program.Watch) int {
	if w == nil {
		return 0
	}
	return w.ID + 1
}

// placeWatches lays out the program's watches, and returns the address of the first.
func (e *emitter) placeWatches() int {
	list := func(watches []*program.Watch) int {
		names := make([]int, len(watches))
		for i, w := range watches {
			names[i] = watchName(w)
		}
		return e.Data(record(names...))
	}
	var fields []int
	for _, w := range e.program.Watches {
		var asks, keys int
		if w.Closed != nil {
			asks = int(tape.Any &^ w.Closed.Sure)
		}
		if w.Keys != nil {
			keys = e.tableAddress(w.Keys, func(i int, _ *program.Key) (int, int) { return i, 0 })
		}
		fields = append(fields, int(w.Kinds), asks, e.verdictOrZero(w.Closed), bit(w.Either), list(w.Parts), len(w.Parts))
		fields = append(fields, int(w.On), keys, list(w.Listed), len(w.Listed), e.verdictOrZero(w.Test), watchName(w.Rest))
		fields = append(fields, w.Most[:]...)
	}
	return e.Data(record(fields...))
}

// watchNamed is the address of a watch.
func (s *streamer) watchNamed(name i32) i32 { return name.Times(watchSize).Plus(s.watches - watchSize) }

// credit is the steps that the stream has left.
func (s *streamer) credit() i32 {
	return s.function("credit", func(f *fn) {
		earned := s.state(program.StateAt).Sub(s.state(program.StatePaid)).Wide().Times(int64(s.program.StreamRate()))
		credit := f.Var64(earned.Add(s.state(program.StateCredit).Wide()))
		s.setState(f, program.StateCredit, credit.Lt(assemble.Long(program.MostCredit)).Select(credit.Low(), num(program.MostCredit)))
		s.setState(f, program.StatePaid, s.state(program.StateAt))
		f.Return(s.state(program.StateCredit))
	}).Call()
}

// pay takes steps from the credit, and is true, if there are that many.
func (s *streamer) pay(steps i32) i32 {
	return s.function("pay", func(f *fn, steps i32) {
		f.ReturnIf(steps.Gt(s.credit()), num(0))
		s.setState(f, program.StateCredit, s.state(program.StateCredit).Sub(steps))
		f.Return(num(1))
	}).Call(steps)
}

func (s *streamer) dropDuties(f *fn, level i32) {
	s.setField(f, level, program.LevelDutiesEnd, level.Plus(program.LevelWords))
}

// eachDuty visits the live duties of a level, each with the address of its watch.
func (s *streamer) eachDuty(f *fn, level i32, visit func(duty, watch i32)) {
	f.For(level.Plus(program.LevelWords), s.field(level, program.LevelDutiesEnd), program.DutyWords, func(duty i32) {
		owner := s.field(duty, program.DutyOwner)
		f.If(owner.AndThen(s.field(owner, program.DutyLives).Not()), func() { s.setField(f, duty, program.DutyLives, num(0)) })
		f.If(s.field(duty, program.DutyLives), func() { visit(duty, f.Var(s.watchNamed(s.field(duty, program.DutyWatch)))) })
	})
}

// enter makes the level for the root, the next item, or the value of the name that has just been scanned.
func (s *streamer) enter() i32 {
	return s.function("enterLevel", func(f *fn) {
		size := s.state(program.StateSize)
		outer, level := f.Var(s.state(program.StateLevel)), f.Var(size)
		s.push(f, outer, s.state(program.StateAt), num(int(program.Pending)), num(0), num(0), num(0), num(0))
		s.setState(f, program.StateLevel, level)
		f.IfElse(outer.Not(), func() { s.addDuty(f, s.streamField(streamWatch), num(0)) }, func() {
			duties := s.field(outer, program.LevelDutiesEnd).Sub(outer).Minus(program.LevelWords).Div(num(program.DutyWords))
			f.If(s.pay(duties).Not(), func() { s.dropDuties(f, outer) })
			s.setField(f, outer, program.LevelCount, s.field(outer, program.LevelCount).Plus(1))
			s.sift(f, outer)
			s.eachDuty(f, outer, func(duty, watch i32) { s.addDuty(f, s.childWatch(watch, outer), duty) })
		})
		f.For(level.Plus(program.LevelWords), size, program.DutyWords, func(duty i32) {
			watch := f.Var(s.watchNamed(s.field(duty, program.DutyWatch)))
			f.If(s.pay(watch.Load(watchPartCount)), func() {
				f.For(num(0), watch.Load(watchPartCount), 1, func(i i32) { s.addDuty(f, watch.Load(watchParts).Add(i.Shl(2)).Load(0), duty) })
			})
		})
		s.setField(f, level, program.LevelDutiesEnd, size)
		s.setField(f, level, program.LevelNames, size)
		f.Return(level)
	}).Call()
}

func (s *streamer) addDuty(f *fn, name, owner i32) {
	f.Do(s.procedure("addDuty", func(f *fn, name, owner i32) {
		f.ReturnIf(name.Not().Or(s.state(program.StateSize).Ge(num(program.MostStateWords))), nil)
		watch := f.Var(s.watchNamed(name))
		s.push(f, name, owner, watch.Load(watchEither).Select(watch.Load(watchPartCount), num(1)), s.state(program.StateLevel))
	}), name, owner)
}

// childWatch names the watch for the newest child of a container.
func (s *streamer) childWatch(watch, level i32) i32 {
	return s.function("childWatch", func(f *fn, watch, level i32) {
		f.ReturnIf(s.field(level, program.LevelKind).Ne(watch.Load(watchOn)), num(0))
		index := f.Var(s.field(level, program.LevelCount).Minus(1))
		f.If(watch.Load(watchKeys), func() {
			entry := f.Var(s.lookup(watch.Load(watchKeys), s.Global("root")))
			f.Set(index, entry.Select(entry.Load(entryValue), num(-1)))
		})
		f.ReturnIf(index.Lt(watch.Load(watchListedCount)), watch.Load(watchListed).Add(index.Shl(2)).Load(0))
		f.ReturnIf(watch.Load(watchTest).AndThen(s.ask(watch.Load(watchTest)).IsNot(1)), num(0))
		f.Return(watch.Load(watchRest))
	}).Call(watch, level)
}

// sift ends the duties that the kind or the count of an open value has failed.
func (s *streamer) sift(f *fn, level i32) {
	f.Do(s.procedure("sift", func(f *fn, level i32) {
		kind, lowest := f.Var(s.field(level, program.LevelKind)), f.Var(num(program.Unbounded))
		s.eachDuty(f, level, func(duty, watch i32) {
			most := f.Var(watch.Add(kind.Shr(program.MostShift).Mask(3).Shl(2)).Load(watchMost))
			f.IfElse(watch.Load(watchKinds).And(kind).Not(), func() { s.kill(f, duty, s.field(level, program.LevelStart)) }, func() {
				f.IfElse(s.field(level, program.LevelCount).Gt(most),
					func() { s.kill(f, duty, s.state(program.StateAt).Plus(1)) },
					func() { f.Set(lowest, lowest.Min(most)) })
			})
		})
		s.setField(f, level, program.LevelMost, lowest)
	}), level)
}

// kill ends a duty, and those that have no other life left.
func (s *streamer) kill(f *fn, duty, blame i32) {
	f.Do(s.procedure("kill", func(f *fn, duty, blame i32) {
		s.setField(f, duty, program.DutyLives, num(0))
		f.While(s.field(duty, program.DutyOwner), func() {
			f.Set(duty, s.field(duty, program.DutyOwner))
			lives := f.Var(s.field(duty, program.DutyLives))
			s.setField(f, duty, program.DutyLives, lives.Sub(lives.IsNot(0)))
			f.ReturnIf(lives.IsNot(1), nil)
			f.If(s.watchNamed(s.field(duty, program.DutyWatch)).Load(watchEither), func() {
				f.Set(blame, s.field(s.field(duty, program.DutyLevel), program.LevelStart))
			})
		})
		s.setState(f, program.StateBlame, blame.Plus(1))
	}), duty, blame)
}

// failHere fails the stream, and blames no open value.
func (s *streamer) failHere(f *fn) {
	s.setState(f, program.StateBlame, s.state(program.StateAt).Plus(2))
}

// asks is true if any duty needs the verdict of a block on the value that closes.
func (s *streamer) asks(level i32) i32 {
	return s.function("asks", func(f *fn, level i32) {
		kinds := f.Var(num(0))
		s.eachDuty(f, level, func(_, watch i32) { f.Set(kinds, kinds.Or(watch.Load(watchAsks))) })
		f.Return(kinds.And(s.field(level, program.LevelKind)))
	}).Call(level)
}

func (s *streamer) judgeClosed(f *fn, level, start, end i32) {
	f.Drop(s.pay(end.Sub(start)))
	reason := f.Var(s.scan(start, end))
	f.If(reason.Is(int(tape.Repeated)), func() { s.failHere(f) })
	f.If(reason.Not(), func() {
		s.eachDuty(f, level, func(duty, watch i32) {
			f.If(watch.Load(watchClosed).AndThen(s.ask(watch.Load(watchClosed)).Not()), func() { s.kill(f, duty, end) })
		})
	})
}

// ask is a block's verdict on what has been scanned, or -1 at a limit.
func (s *streamer) ask(block i32) i32 {
	return s.function("ask", func(f *fn, block i32) {
		f.ReturnIf(s.gaveUp(), num(-1))
		steps := f.Var(s.credit().Shr(1))
		f.Set64(s.steps, steps.Wide())
		s.clear(f, "exceeded", "nesting")
		s.startPath(f)
		passes := f.Var(s.CallRef(block.Minus(1), s.Global("root")))
		f.Drop(s.pay(steps.Sub(s.spent().Select(num(0), s.steps.Low()))))
		f.Return(s.spent().Select(num(-1), passes.IsNot(0)))
	}).Call(block)
}
