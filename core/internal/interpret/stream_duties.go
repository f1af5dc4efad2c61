package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The helpers that are used in many places stay calls, since copies of them would add to the engine's download.

// credit is the steps that the stream has left. One that runs short gives up duties, and never fails for it.
//
//go:noinline
func (s *Stream) credit() uint32 {
	earned := int64(s.State[program.StateAt]-s.State[program.StatePaid]) * int64(s.Program.StreamRate())
	s.State[program.StateCredit] = uint32(min(int64(s.State[program.StateCredit])+earned, program.MostCredit))
	s.State[program.StatePaid] = s.State[program.StateAt]
	return s.State[program.StateCredit]
}

// pay takes steps from the credit, if there are that many.
func (s *Stream) pay(steps uint32) bool {
	if steps > s.credit() {
		return false
	}
	s.State[program.StateCredit] -= steps
	return true
}

func (s *Stream) dropDuties(level uint32) {
	s.State[level+program.LevelDutiesEnd] = level + program.LevelWords
}

// eachDuty visits the live duties of a level. One whose owner has died is of no more use, and dies too.
//
//go:noinline
func (s *Stream) eachDuty(level uint32, visit func(duty uint32, w *program.Watch)) {
	for duty := level + program.LevelWords; duty < s.State[level+program.LevelDutiesEnd]; duty += program.DutyWords {
		if owner := s.State[duty+program.DutyOwner]; owner != 0 && s.State[owner+program.DutyLives] == 0 {
			s.State[duty+program.DutyLives] = 0
		}
		if s.State[duty+program.DutyLives] != 0 {
			visit(duty, s.Program.Watches[s.State[duty+program.DutyWatch]-1])
		}
	}
}

// enter makes the level for the root, the next item, or the value of the name that has just been scanned.
func (s *Stream) enter() (level uint32) {
	outer, level := s.State[program.StateLevel], uint32(len(s.State))
	s.State = append(s.State, outer, s.State[program.StateAt], uint32(program.Pending), 0, 0, 0, 0)
	if s.State[program.StateLevel] = level; outer == 0 {
		s.addDuty(s.Program.Streams[0].Watch, 0)
	} else {
		if !s.pay((s.State[outer+program.LevelDutiesEnd] - outer - program.LevelWords) / program.DutyWords) {
			s.dropDuties(outer)
		}
		s.State[outer+program.LevelCount]++
		s.sift(outer)
		s.eachDuty(outer, func(duty uint32, w *program.Watch) { s.addDuty(s.childWatch(w, outer), duty) })
	}
	for duty := level + program.LevelWords; int(duty) < len(s.State); duty += program.DutyWords {
		if parts := s.Program.Watches[s.State[duty+program.DutyWatch]-1].Parts; s.pay(uint32(len(parts))) {
			for _, part := range parts {
				s.addDuty(part, duty)
			}
		}
	}
	s.State[level+program.LevelDutiesEnd], s.State[level+program.LevelNames] = uint32(len(s.State)), uint32(len(s.State))
	return level
}

func (s *Stream) addDuty(w *program.Watch, owner uint32) {
	if w == nil || len(s.State) >= program.MostStateWords {
		return
	}
	lives := 1
	if w.Either {
		lives = len(w.Parts)
	}
	s.State = append(s.State, uint32(w.ID+1), owner, uint32(lives), s.State[program.StateLevel])
}

// childWatch is the watch for the newest child of a container.
func (s *Stream) childWatch(w *program.Watch, level uint32) *program.Watch {
	if tape.Kind(s.State[level+program.LevelKind]) != w.On {
		return nil
	}
	index := int(s.State[level+program.LevelCount]) - 1
	if w.Keys != nil {
		index = s.lookup(w.Keys, &s.Nodes[0])
	}
	if uint(index) < uint(len(w.Listed)) {
		return w.Listed[index]
	}
	if w.Test != nil && s.ask(w.Test) != Pass {
		return nil
	}
	return w.Rest
}

// sift ends the duties that the kind or the count of an open value has failed.
func (s *Stream) sift(level uint32) {
	kind, count, lowest := tape.Kind(s.State[level+program.LevelKind]), s.State[level+program.LevelCount], uint32(program.Unbounded)
	s.eachDuty(level, func(duty uint32, w *program.Watch) {
		switch most := uint32(w.Most[program.MostIndex(kind)]); {
		case w.Kinds&kind == 0:
			s.kill(duty, s.State[level+program.LevelStart])
		case count > most:
			s.kill(duty, s.State[program.StateAt]+1)
		default:
			lowest = min(lowest, most)
		}
	})
	s.State[level+program.LevelMost] = lowest
}

// kill ends a duty, and those that have no other life left. If the root's is among them, the stream has failed.
func (s *Stream) kill(duty, blame uint32) {
	for s.State[duty+program.DutyLives] = 0; s.State[duty+program.DutyOwner] != 0; {
		duty = s.State[duty+program.DutyOwner]
		lives := s.State[duty+program.DutyLives]
		if s.State[duty+program.DutyLives] = max(lives, 1) - 1; lives != 1 {
			return
		}
		if s.Program.Watches[s.State[duty+program.DutyWatch]-1].Either {
			blame = s.State[s.State[duty+program.DutyLevel]+program.LevelStart]
		}
	}
	s.State[program.StateBlame] = blame + 1
}

// failHere fails the stream, and blames no open value.
func (s *Stream) failHere() { s.State[program.StateBlame] = s.State[program.StateAt] + 2 }

// asks reports whether any duty needs the verdict of a block on the value that closes.
func (s *Stream) asks(level uint32) (asks bool) {
	kind := tape.Kind(s.State[level+program.LevelKind])
	s.eachDuty(level, func(_ uint32, w *program.Watch) { asks = asks || w.Closed != nil && kind&^w.Closed.Sure != 0 })
	return asks
}

func (s *Stream) judgeClosed(level, start, end uint32) {
	if s.pay(end - start); s.scan(start, end) == tape.Repeated {
		s.failHere()
		return
	}
	s.eachDuty(level, func(duty uint32, w *program.Watch) {
		if w.Closed != nil && s.ask(w.Closed) == Fail {
			s.kill(duty, end)
		}
	})
}

// ask gives a block's verdict on what has been scanned, or GiveUp at a limit. It may take half of the credit.
func (s *Stream) ask(b *program.Block) Answer {
	if s.GaveUp() {
		return GiveUp
	}
	steps := int64(s.credit() / 2)
	s.Fund(steps)
	passes := s.passes(b, 0)
	switch s.pay(uint32(steps - max(s.Steps, 0))); {
	case s.Steps < 0:
		return GiveUp
	case passes:
		return Pass
	}
	return Fail
}
