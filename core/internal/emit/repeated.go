package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
)

// dropRepeat takes back the error that was just made if it says nothing that an earlier one did not, and is true then.
func (e *emitter) dropRepeat(issue, underWording i32) i32 {
	return e.function("dropRepeat", func(f *fn, issue, underWording i32) {
		other, left := f.Var(num(0).Load(errorList)), f.Var(num(program.RepeatWindow))
		same := func(from, to int) i32 {
			length := issue.Load(to).Sub(issue.Load(from))
			return length.Eq(other.Load(to).Sub(other.Load(from))).AndThen(e.sameText(issue.Load(from), other.Load(from), length))
		}
		f.While(other.AndThen(left), func() {
			e.spend(f, assemble.Long(1))
			// Only issues that could be the same are put into words.
			f.If(underWording.Or(issue.Load(program.RecordStart).Eq(other.Load(program.RecordStart))), func() {
				f.If(other.Load(issueText).Not(), func() {
					e.putIssue(f, other, noExtras())
					e.keep(f)
				})
				f.If(issue.Load(issueText).Not(), func() { e.putIssue(f, issue, noExtras()) })
				sameKeyword := same(issueParams, issueEnd).AndThen(same(issueText, issueMessage))
				refined := hasFlag(issue.Load(issueFailure), failureRefined).Or(hasFlag(other.Load(issueFailure), failureRefined))
				f.If(underWording.Or(refined).OrElse(sameKeyword).AndThen(same(issueMessage, issueLocation)), func() {
					e.release(f, issue)
					f.Inc(e.Global("room"), 1)
					f.Inc(e.Global("pathRoom"), -program.RepeatBytes)
					f.Return(num(1))
				})
			})
			f.Set(other, other.Load(program.RecordNext))
			f.Inc(left, -1)
		})
		f.Return(num(0))
	}).Call(issue, underWording)
}
