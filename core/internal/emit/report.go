package emit

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

const reportStart = `{"valid":false,"errors":[`

// report(reason, flags) writes the report of an invalid document to the output, or leaves its records if the flags
// ask for those. With FlagRecorded the records are there already.
func (e *emitter) report() *fn {
	return e.procedure("report", func(f *fn, reason, flags i32) {
		p, output := e.program, e.Global("output")
		f.If(reason.Is(int(tape.TooDeep)), func() { f.Drop(e.exceed(tape.LimitDepth)) })
		f.Block(func(written label) {
			f.Block(func(limited label) {
				f.BrIf(limited, e.spent())
				if !e.forForms {
					f.If(reason.Between(int(tape.ExpectValue), int(tape.BadEncoding)), func() {
						f.Set(output, e.top)
						e.putSyntaxReport(f, reason)
						f.Br(written)
					})
				}
				f.If(flags.Mask(program.FlagReport), func() {
					e.listIssues(f, reason)
					f.BrIf(limited, num(0).Load(errorList).Not().Or(e.Global("exceeded").Above(int(tape.LimitExponent))))
					f.Store(num(0), listTruncated, e.spent())
					f.Set64(e.steps, assemble.Long(0))
					f.ReturnIf(flags.Mask(program.FlagRecords), nil)
				})
				f.Set(output, e.top)
				e.putText(f, reportStart)
				f.Do(e.putIssues(), num(0).Load(errorList))
				f.If(num(0).Load(listTruncated), func() { e.putText(f, `,"truncated":true`) })
				e.putByte(f, num('}'))
				f.Br(written)
			})
			if p.Formats != nil || p.Keywords != nil || e.streams() {
				f.If(e.spent().Not(), func() {
					e.outputConstant(f, string(appendReport(nil, p.MismatchFailure())))
					f.Return(nil)
				})
			}
		})
		f.Set(e.Global("outputLength"), e.top.Sub(output))
		// These reports are constants, since there may be no memory left to write one.
		f.If(e.spent(), func() {
			f.Store(num(0), errorList, num(0))
			var reports []byte
			for limit := range tape.LimitCallback {
				if (limit != tape.LimitDefaults || p.Fill != nil) && (limit != tape.LimitMaxMemory || e.counts()) {
					reports = appendReport(reports, p.LimitFailure(limit))
				}
				reports = append(reports, 0)
			}
			f.Set(output, e.skipTexts(num(e.Data(string(reports)+"\x00")), e.Global("exceeded")))
			f.Set(e.Global("outputLength"), e.skipTexts(output, num(1)).Sub(output).Minus(1))
		})
	})
}

func appendReport(out []byte, failure *program.Failure) []byte {
	return report.Append(out, &report.Result{Errors: []report.Issue{report.NewIssue(failure, nil, "", nil)}})
}

func (e *emitter) listIssues(f *fn, reason i32) {
	p := e.program
	e.refund(f)
	e.startPath(f)
	e.clear(f, "mode", "mistyped", "wording", "mapped", "nesting")
	f.Set(e.Global("tail"), num(errorList))
	f.Set(e.Global("base"), e.here)
	f.Set(e.Global("room"), num(p.Limits.MaxErrors))
	f.Set(e.Global("causeRoom"), num(p.Causes()))
	f.Set(e.Global("pathRoom"), num(program.ReportPathBytes))
	if p.KeepLast || e.forForms {
		e.explainRoot(f)
		return
	}
	f.IfElse(reason, func() {
		f.Set64(e.steps, assemble.Long(-tape.Spent))
		f.Inc(e.Global("base"), frameSize)
		f.Do(e.raise(), num(e.failureRecord(p.RepeatFailure())), e.locate(e.Global("errorAt")), num(0))
	}, func() { e.explainRoot(f) })
}

// putIssues(first) writes a list of issues and closes its array.
func (e *emitter) putIssues() *fn {
	return e.procedure("putIssues", func(f *fn, issue i32) {
		f.While(issue, func() {
			e.putComma(f)
			text := issue.Load(issueText)
			f.IfElse(text, func() { e.put(f, text, issue.Load(issueEnd).Sub(text)) }, func() { e.putListedIssue(f, issue) })
			if !e.terse {
				f.If(issue.Load(program.RecordCauses), func() {
					e.putText(f, `,"causes":[`)
					f.Do(e.putIssues(), issue.Load(program.RecordCauses))
				})
			}
			e.putByte(f, num('}'))
			f.Set(issue, issue.Load(program.RecordNext))
		})
		e.putByte(f, num(']'))
	})
}

func (e *emitter) putSyntaxReport(f *fn, reason i32) {
	at, line, column := e.Global("errorAt"), f.Var(num(1)), f.Var(num(1))
	f.For(e.inputStart(), at, 1, func(p i32) {
		f.Set(column, column.Add(p.Load8(0).Mask(0xC0).IsNot(0x80)))
		f.If(p.Load8(0).Is('\n'), func() {
			f.Inc(line, 1)
			f.Set(column, num(1))
		})
	})
	offset := f.Var(at.Sub(e.DataEnd()))
	rest := e.Global("length").Sub(offset)
	failure, words := e.program.SyntaxFailure(), &program.SyntaxWords
	e.putText(f, reportStart+`{"code":"`+failure.Code+`","keyword":"","message":"`)
	if failure.Message != nil {
		e.putConstant(f, num(e.escaped(strings.Join(failure.Message, ""))))
	} else {
		e.putText(f, words[0])
		e.putNumber(f, line)
		e.putText(f, words[1])
		e.putNumber(f, column)
		e.putText(f, words[2])
		e.putConstant(f, e.cause(f, reason, at, f.Var(rest)))
	}
	e.putText(f, `","path":[],"pointer":"","schemaLocation":"","params":{"line":`)
	e.putNumber(f, line)
	e.putText(f, `,"column":`)
	e.putNumber(f, column)
	e.putByte(f, num('}'))
	f.If(e.Global("length"), func() { e.putSpan(f, offset, offset.Add(rest.IsNot(0))) })
	e.putText(f, "}]}")
}

// cause searches tape.Causes, laid out as: first reason, last reason, the prefix's length, the prefix, the message.
func (e *emitter) cause(f *fn, reason, at, rest i32) i32 {
	var rows []byte
	for _, c := range tape.Causes {
		rows = appendMessage(append(append(rows, byte(c.First), byte(c.Last), byte(len(c.Prefix))), c.Prefix...), []string{c.Message})
	}
	row, message := f.Var(num(e.Data(string(rows)))), f.Var(num(e.escaped(tape.EndsEarly)))
	f.While(rest, func() {
		f.Set(message, row.Plus(3).Add(row.Load8(2)))
		applies := row.Load8(0).Le(reason).And(reason.Le(row.Load8(1))).And(row.Load8(2).Le(rest))
		f.If(applies.And(e.sameText(at, row.Plus(3), row.Load8(2))), func() { f.Set(rest, num(0)) })
		f.Set(row, e.skipTexts(message, num(1)))
	})
	return message
}
