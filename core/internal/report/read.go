package report

import (
	"errors"
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// UnmarshalJSON reads a report, and the member "value" that the target extism adds to one.
func (r *Result) UnmarshalJSON(text []byte) error {
	return unmarshal(text, func(in *reader, report tape.Value) {
		*r = Result{
			Valid:     in.member(report, "valid", tape.Boolean).Is(tape.True),
			Errors:    in.issues(in.member(report, "errors", tape.Array)),
			Truncated: in.member(report, "truncated", tape.Boolean).Is(tape.True),
			Value:     source(report.Get("value")),
		}
	})
}

// UnmarshalJSON reads an issue as it stands in a report.
func (i *Issue) UnmarshalJSON(text []byte) error {
	return unmarshal(text, func(in *reader, issue tape.Value) { *i = in.issue(issue) })
}

// A reader keeps the first fault of a report. It reads from a tape, and so keeps a lone surrogate as validation does.
// encoding/json would put U+FFFD in its place, and a path would then name no member of the document.
type reader struct{ err error }

func unmarshal(text []byte, read func(*reader, tape.Value)) error {
	// The params may quote a constant that is as deep as a schema can be.
	root, outcome := tape.ReadDeep(string(text))
	var in reader
	if in.check(outcome.Reason == tape.Fine && root.Is(tape.Object|tape.Null), "the text") && root.Is(tape.Object) {
		read(&in, root)
	}
	return in.err
}

func (in *reader) check(holds bool, subject string) bool {
	if !holds && in.err == nil {
		in.err = errors.New("wasmschema: " + subject + " is not as a report has it")
	}
	return holds
}

// member may be absent, which reads as its kind's zero value.
func (in *reader) member(object tape.Value, name string, kinds tape.Kind) tape.Value {
	member := object.Get(name)
	if member.Is(tape.Any) && in.check(member.Is(kinds), strconv.Quote(name)) {
		return member
	}
	return tape.Value{}
}

func (in *reader) index(v tape.Value) int {
	n, err := strconv.Atoi(v.Text())
	in.check(err == nil && v.Is(tape.Int), "an index")
	return n
}

func source(v tape.Value) []byte {
	if !v.Is(tape.Any) {
		return nil
	}
	text := v.Tape.Source(v.Node)
	return text[:len(text):len(text)]
}

func (in *reader) issues(list tape.Value) (issues []Issue) {
	for i := range list.Len() {
		issues = append(issues, in.issue(list.At(i)))
	}
	return issues
}

func (in *reader) issue(v tape.Value) Issue {
	in.check(v.Is(tape.Object), "an issue")
	text := func(name string) string { return in.member(v, name, tape.String).Text() }
	issue := Issue{
		Code: text("code"), Keyword: text("keyword"), Message: text("message"),
		Pointer: text("pointer"), SchemaLocation: text("schemaLocation"),
		Params:      source(in.member(v, "params", tape.Object)),
		Causes:      in.issues(in.member(v, "causes", tape.Array)),
		Worded:      in.member(v, "worded", tape.Boolean).Is(tape.True),
		FromDefault: in.member(v, "fromDefault", tape.Boolean).Is(tape.True),
	}
	path := in.member(v, "path", tape.Array)
	for i := range path.Len() {
		if step := path.At(i); step.Is(tape.String) {
			issue.Path = append(issue.Path, step.Text())
		} else {
			issue.Path = append(issue.Path, in.index(step))
		}
	}
	if span := in.member(v, "span", tape.Array); span.Is(tape.Array) && in.check(span.Len() == 2, `"span"`) {
		issue.Span = [2]int{in.index(span.At(0)), in.index(span.At(1))}
	}
	return issue
}
