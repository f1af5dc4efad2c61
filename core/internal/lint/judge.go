package lint

import (
	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// failure lists the first issues of a value that a block is certain to refuse, and otherwise none.
func (l *Linter) failure(b *program.Block, json string) []report.Issue {
	// One value may take so many steps, so that it leaves some for the others.
	const trialCost, mostSteps = 32, 1 << 15
	if !l.isExplained(b) || !l.spend(trialCost+len(json)>>2) || l.unbounded && l.reaches(b, hasPattern) {
		return nil
	}
	trial := *l.program
	trial.Root, trial.Fill, trial.Messages = b, nil, nil
	trial.Limits = program.Limits{MaxBytes: len(json), MaxDepth: tape.ReadDepth, MaxErrors: 4, MaxSteps: mostSteps + int64(len(json))}
	m := &l.machine
	m.Program, m.Host = &trial, absentHost{}
	valid := m.Judge(tape.Pad(json), false)
	l.spend(int(trial.Limits.MaxSteps - max(m.Steps, 0)))
	if valid || m.Steps < 0 || l.program.Looks && l.reaches(b, looksAround) {
		return nil
	}
	issues := m.Explain().Errors
	l.spend(int(trial.Limits.MaxSteps-max(m.Steps, 0)) + writingCost(issues))
	if issues[0].Code == "LIMIT_EXCEEDED" {
		return nil
	}
	return issues
}

// writingCost charges for the locations of issues, which a validation's steps leave out.
func writingCost(issues []report.Issue) (steps int) {
	for i := range issues {
		steps += len(issues[i].SchemaLocation) + writingCost(issues[i].Causes)
	}
	return steps
}

// isExplained reports whether an explanation can lead to a block. Only those have the routines that bound
// their nesting. The others lie under not, if or contains, where no default is ever filled in.
func (l *Linter) isExplained(b *program.Block) bool {
	if l.explained == nil {
		l.explained = program.NewWalk(l.program.Roots()...)
		for _, in := range l.explained.Checks {
			in.EachBlock(func(child **program.Block) {
				if child != &in.Block || in.Op == program.OpCall || in.Op == program.OpMap || in.Op == program.OpNames {
					l.explained.Add(*child)
				}
			})
		}
	}
	return l.explained.Has(b)
}

// absentHost gives up on custom formats and keywords, whose functions are not called while compiling.
type absentHost struct{}

func (absentHost) Format(int, []byte) interpret.Answer { return interpret.GiveUp }

func (absentHost) Keyword(int, []byte, []byte, []byte, int) (interpret.Answer, []byte) {
	return interpret.GiveUp, nil
}

func hasPattern(b *program.Block) bool {
	return b.Find(func(in *program.Instr) bool { return in.Pattern != nil || in.Patterns != nil }) != nil
}

// looksAround reports whether a block reads data outside its instance.
func looksAround(b *program.Block) bool {
	return b.Find(func(in *program.Instr) bool { return in.Data != nil || in.Template != nil || in.Vars != nil }) != nil
}

// reaches reports whether a block, or one that it leads to, passes a test. With no steps left, any might.
func (l *Linter) reaches(from *program.Block, test func(*program.Block) bool) bool {
	const visitCost = 4
	walk := program.NewWalk(from)
	for b := range walk.Blocks {
		if !l.spend(len(b.Checks)+len(b.Annotations)) || test(b) {
			return true
		}
		for i := range b.Checks {
			l.spend(visitCost * (1 + b.Checks[i].Keys.Len() + len(b.Checks[i].Blocks) + len(b.Checks[i].Patterns)))
			walk.Follow(&b.Checks[i])
		}
	}
	return false
}
