package emit

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// extras are what an issue's words may owe to more than its record. Each is 0 where it has no part in them.
type extras struct {
	// expected is the node of a late params.expected, and wording the errorMessage in force.
	expected, wording i32
	reply             reply
}

func noExtras() extras {
	none := num(0)
	return extras{none, none, reply{none, none, none, none}}
}

// words is the variables of putIssue.
type words struct {
	*emitter
	extras
	f                      *fn
	issue, failure, worded i32
}

// putIssue writes an issue's JSON, short of its causes and its closing brace, and notes where that lies.
func (e *emitter) putIssue(f *fn, issue i32, extra extras) {
	args := []i32{issue, extra.expected, extra.wording}
	if r := extra.reply; e.askKeyword != nil {
		args = append(args, r.code, r.message, r.params, r.expected)
	}
	f.Do(e.Func("putIssue", len(args), assemble.Void, func(f *fn) {
		given := extras{f.Param(1), f.Param(2), reply{f.Param(3), f.Param(4), f.Param(5), f.Param(6)}}
		w := &words{emitter: e, extras: given, f: f, issue: f.Param(0), failure: f.Var(f.Param(0).Load(issueFailure))}
		w.write()
	}), args...)
}

func (w *words) write() {
	f, end := w.f, w.issue.Load(program.RecordEnd)
	f.Store(w.issue, issueText, w.top)
	w.putText(f, `{"code":"`)
	w.replied(w.reply.code, func() { w.putContent(w.reply.code) }, func() { w.putConstant(f, w.failureText(w.failure, codeText)) })
	w.putText(f, `","keyword":"`)
	w.putConstant(f, w.failureText(w.failure, keywordText))
	w.messageAndPlace()
	w.putText(f, `","schemaLocation":"`)
	w.mark(issueLocation)
	w.putLocation(f, w.failure.Load(failureParent))
	w.putConstant(f, w.failureText(w.failure, segmentText))
	w.mark(issueParams)
	w.putText(f, `","params":`)
	w.replied(w.reply.params, func() { w.putSource(f, w.reply.params) }, w.params)
	f.If(end, func() { w.putSpan(f, w.issue.Load(program.RecordStart), end) })
	w.ifDefault(`,"fromDefault":true`, w.constant)
	f.If(w.worded, func() { w.putText(f, `,"worded":true`) })
	f.Store(w.issue, issueEnd, w.top)
}

// putListedIssue is putIssue for an issue that dropRepeat will not compare again, so it may be terse. One with a
// reason is written whole, since an answer may name the members in its params.
func (e *emitter) putListedIssue(f *fn, issue i32) {
	whole := func() { e.putIssue(f, issue, noExtras()) }
	if !e.terse {
		whole()
		return
	}
	w := &words{emitter: e, extras: noExtras(), f: f, issue: issue, failure: f.Var(issue.Load(issueFailure))}
	f.IfElse(hasFlag(w.failure, failureRefined), whole, func() {
		w.putText(f, `{"code":"`)
		w.putConstant(f, w.failureText(w.failure, codeText))
		w.messageAndPlace()
		w.putByte(f, num('"'))
	})
}

// messageAndPlace closes the string before it, and leaves the pointer's string open.
func (w *words) messageAndPlace() {
	f := w.f
	w.putText(f, `","message":"`)
	w.mark(issueMessage)
	w.message()
	w.ifDefault(w.program.DefaultNote(), w.escaped)
	w.putText(f, `","path":[`)
	f.Do(w.putPath(), w.issue, num(0))
	w.putText(f, `],"pointer":"`)
	f.Do(w.putPath(), w.issue, num(1))
}

// mark notes where a part of the text starts, for dropRepeat.
func (w *words) mark(field int) {
	if w.program.Overlaps {
		w.f.Store(w.issue, field, w.top)
	}
}

// replied writes a part of the reply if there is one, and otherwise the usual.
func (w *words) replied(part i32, write, usual func()) {
	if w.askKeyword == nil {
		usual()
		return
	}
	w.f.IfElse(part, write, usual)
}

func (w *words) putContent(node i32) { w.putEscaped(w.f, atOf(node), lenOf(node), num(0)) }

// ifDefault writes a text, which place lays out, if the issue is about a value that a default put in.
func (w *words) ifDefault(text string, place func(string) int) {
	if w.program.Fill != nil {
		w.f.If(w.issue.Load(program.RecordEnd).Not(), func() { w.putConstant(w.f, num(place(text))) })
	}
}

func (e *emitter) putSpan(f *fn, start, end i32) {
	e.putText(f, `,"span":[`)
	e.putNumber(f, start)
	e.putByte(f, num(','))
	e.putNumber(f, end)
	e.putByte(f, num(']'))
}

func (w *words) message() {
	f := w.f
	text := f.Var(w.failureText(w.failure, messageText))
	w.worded = f.Var(hasFlag(w.failure, failureWorded).Or(w.wording))
	f.If(w.wording, func() {
		f.Set(text, w.wording)
		f.Set(w.Global("worded"), num(1))
	})
	var fromReply i32
	if w.askKeyword != nil {
		entry := f.Var(w.reply.code.AndThen(w.worded.Not()).AndThen(w.lookup(w.translations(), w.reply.code)))
		f.If(entry, func() { f.Set(text, entry.Load(entryValue)) })
		fromReply = w.reply.message.AndThen(w.worded.Or(entry).Not())
	}
	w.replied(fromReply, func() {
		w.putContent(w.reply.message)
		f.Set(w.worded, w.reply.code.Not())
	}, func() {
		f.Loop(func(again label) {
			f.Set(text, w.putUntil().Call(text))
			f.If(text.Minus(1).Load8(0), func() {
				w.replied(w.reply.expected, func() { w.putBare(f, w.reply.expected) }, func() { w.putContent(w.expected) })
				f.Br(again)
			})
		})
	})
}

func (w *words) params() {
	f := w.f
	w.putByte(f, num('{'))
	f.IfElse(w.expected, func() {
		w.putText(f, `"expected":`)
		w.putSource(f, w.expected)
	}, func() { w.putConstant(f, w.failureText(w.failure, paramsText)) })
	length := w.issue.Load(program.RecordActualLength)
	f.If(length.Or(hasFlag(w.failure, failureActual).Is(int(program.ActualType))), func() {
		w.putComma(f)
		w.putText(f, `"actual":`)
		f.IfElse(length, func() { w.put(f, w.issue.Load(program.RecordActual), length) }, func() {
			w.putConstant(f, w.typeName(w.issue.Load(issueKind)))
		})
	})
	w.putByte(f, num('}'))
}

func (e *emitter) typeName(kind i32) i32 {
	return e.skipTexts(num(e.constant(`"`+strings.Join(tape.TypeNames[:], "\"\x00\"")+`"`)), kind)
}
