package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The modes of explaining.
const (
	listing = iota
	causing
	probing
)

// An issue in memory is the record of docs/abi.md, then these fields, and then the steps of its path.
// The global tail is the address of the link that the next one goes in.
const (
	issueFailure = program.RecordHead + 4*iota
	// issueKind numbers the type that is params.actual, if one is.
	issueKind
	// The issue's JSON, short of its causes and its closing brace, lies from issueText to issueEnd once it has been
	// written. Where keywords overlap, three marks in that text are noted too.
	issueText
	issueEnd
	issueMessage
	issueLocation
	issueParams
	issueSteps
)

// causes files what explain raises under the error that has come into a link, if one has.
func (e *emitter) causes(f *fn, link i32, explain func()) {
	f.If(e.Global("mode").Is(listing).AndThen(link.Load(0)), func() {
		e.saving(f, []string{"mode", "tail", "mistyped", "wording", "worded"}, func() {
			tail := e.Global("tail")
			f.Set(e.Global("mode"), num(causing))
			f.Set(tail, link.Load(0).Plus(program.RecordCauses))
			f.While(tail.Load(0), func() { f.Set(tail, tail.Load(0)) })
			e.clear(f, "mistyped", "wording")
			f.Set(e.Global("causesLeft"), e.Global("causeRoom").Min(num(program.CausesEach)))
			explain()
		})
	})
}

// admit returns from raise unless the failure becomes an issue.
func (e *emitter) admit(f *fn, failure, node i32) {
	mode, crowded := e.Global("mode"), e.Global("pathRoom").Negative()
	f.ReturnIf(e.spent(), nil)
	if e.unions {
		f.If(mode.Is(probing), func() {
			e.note(f, failure, node)
			f.Return(nil)
		})
	}
	f.ReturnIf(e.Global("mistyped").Eq(node).And(hasFlag(failure, failureAtKey).Not()), nil)
	f.ReturnIf(e.Global("wording").AndThen(e.Global("worded")).And(hasFlag(failure, failureWorded).Not()), nil)
	f.IfElse(mode, func() {
		f.ReturnIf(e.Global("causesLeft").Not().Or(crowded), nil)
		f.Inc(e.Global("causesLeft"), -1)
		f.Inc(e.Global("causeRoom"), -1)
	}, func() {
		f.If(e.Global("room").Not().Or(crowded), func() {
			f.Drop(e.exceed(tape.LimitSteps))
			f.Return(nil)
		})
		f.Inc(e.Global("room"), -1)
	})
	mistyped := hasFlag(failure, failureActual).Is(int(program.ActualType))
	if e.program.Fill != nil {
		mistyped = mistyped.AndThen(e.Global("mapped").Or(e.inInput(node)))
	}
	f.If(mistyped, func() { f.Set(e.Global("mistyped"), node) })
}

// raise(failure, node, name) makes an issue of a failure. Name, unless 0, is the node of a member's name that the node lacks.
func (e *emitter) raise() *fn {
	return e.procedure("raise", func(f *fn, failure, node, missing i32) {
		e.admit(f, failure, node)
		extra := extras{expected: f.Var(hasFlag(failure, failureLate).AndThen(e.short(e.Global("expected"))))}
		extra.wording = f.Var(hasFlag(failure, failureWorded).Select(num(0), e.Global("wording")))
		// The words have no id if they are unique, and otherwise variant tells apart those of one failure.
		unique, variant := f.Var(extra.expected), f.Var(extra.wording)
		subject := f.Var(node.Sub(hasFlag(failure, failureAtKey).IsNot(0).Shl(4)))
		if e.hints {
			f.If(hasFlag(failure, failureHinted), func() {
				f.Set(extra.expected, e.suggest(before(failure, failureSecond), subject))
				f.If(extra.expected, func() {
					f.Set(failure, before(failure, failureFirst))
					f.Set(unique, variant)
					f.Set(variant, e.Global("suggested"))
				})
			})
		}
		if e.askKeyword != nil {
			extra.reply = e.readReply(f, failure)
			f.Set(unique, unique.Or(extra.reply.code).Or(extra.reply.message).Or(extra.reply.params))
		}
		member := hasFlag(failure, failureMember)
		name, length := f.Var(member.Select(before(failure, failureFirst), atOf(missing))), member.Select(before(failure, failureSecond), lenOf(missing))
		top, base := f.Var(e.here), f.Var(e.Global("base"))
		if e.maps {
			f.If(e.Global("mapped"), func() { e.unmap(f, node, subject, base, name) })
		}
		issue := f.Var(e.newIssue(base, name, length))
		f.Set(e.here, top)
		f.ReturnIf(issue.Not(), nil)
		f.Store(issue, issueFailure, failure)
		e.noteActual(f, issue, failure, node)
		f.IfElse(e.inInput(subject), func() {
			start := f.Var(e.offsetOf(subject))
			f.Store(issue, program.RecordStart, start)
			f.Store(issue, program.RecordEnd, start.Add(e.spanLength(subject)))
		}, func() { f.Set(unique, num(1)) })
		f.Store(issue, program.RecordID, unique.Select(num(0), failure.Add(issue.Load(issueKind))))
		f.Store(issue, program.RecordVariant, variant)
		// The extras will not last, so words that need them are written now.
		f.If(unique.Or(variant), func() { e.putIssue(f, issue, extra) })
		link := func() {
			f.Store(e.Global("tail"), 0, issue)
			f.Set(e.Global("tail"), issue)
		}
		if e.program.Overlaps {
			f.If(e.Global("mode").OrElse(e.dropRepeat(issue, extra.wording).Not()), link)
		} else {
			link()
		}
		e.keep(f)
	})
}

func (e *emitter) noteActual(f *fn, issue, failure, node i32) {
	actual := f.Var(hasFlag(failure, failureActual))
	f.If(actual.Is(int(program.ActualType)), func() { f.Store(issue, issueKind, kindOf(node).Ctz()) })
	f.If(actual.Is(int(program.ActualValue)), func() {
		f.Store(issue, program.RecordActual, e.spanStart(node))
		f.Store(issue, program.RecordActualLength, e.spanLength(e.short(node)))
	})
	f.If(actual.Is(int(program.ActualCount)), func() {
		f.Store(issue, program.RecordActual, e.top)
		e.putNumber(f, e.Global("count"))
		f.Store(issue, program.RecordActualLength, e.top.Sub(issue.Load(program.RecordActual)))
	})
}

// short is the node if it is a short scalar, or 0.
func (e *emitter) short(node i32) i32 {
	return e.function("short", func(f *fn, n i32) {
		if e.streams() {
			f.ReturnIf(n.AndThen(e.isUnfinished(n)), num(0))
		}
		f.Return(n.AndThen(is(n, tape.Container|tape.Hole).Not().And(e.spanLength(n).Below(program.ShortValue+1))).Select(n, num(0)))
	}).Call(node)
}

// unmap moves the subject, and the path, to the nearest value that the user wrote.
func (e *emitter) unmap(f *fn, node, subject, base, name i32) {
	origin, at := f.Var(subject), f.Var(e.here)
	f.While(at.Ge(num(frameTable)).And(e.inInput(origin).Not()), func() {
		f.Set(origin, nodeIn(at))
		f.Inc(at, -frameSize)
	})
	f.If(origin.Ne(subject).Or(is(node, tape.Made)), func() { f.Set(name, num(0)) })
	f.Set(subject, origin)
	f.Set(base, e.here.Plus(frameSize))
	f.Drop(e.locate(e.spanStart(origin)))
}
