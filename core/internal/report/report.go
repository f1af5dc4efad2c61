// Package report holds the result of a validation and writes it as JSON, byte
// for byte as standalone modules do.
package report

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Result is a verdict and what led to it.
type Result struct {
	Valid  bool
	Errors []Issue
	// Truncated says that there are more errors than were listed.
	Truncated bool
	// Value is a valid document with its defaults, and without what was stripped: the input itself if neither changed it.
	Value []byte
}

// Issue is one thing wrong with a document.
type Issue struct {
	Code, Keyword, Message string
	// Path leads to the value by names (string) and indexes (int).
	Path           []any
	Pointer        string
	SchemaLocation string
	// Params is a JSON object, as a rule with "expected" and "actual".
	Params []byte
	// Span is the value's byte range in the document; zero if it has none.
	Span   [2]int
	Causes []Issue
	// Worded says that the schema or a custom keyword wrote the message.
	Worded bool
	// FromDefault says that the value was not sent, but put in by a default.
	FromDefault bool
}

// MarshalJSON writes the report.
func (r Result) MarshalJSON() ([]byte, error) { return Append(nil, &r), nil }

// MarshalJSON writes the issue as it stands in a report.
func (i Issue) MarshalJSON() ([]byte, error) { return appendIssue(nil, &i), nil }

// Append appends the report.
func Append(out []byte, r *Result) []byte {
	out = strconv.AppendBool(append(out, `{"valid":`...), r.Valid)
	out = appendIssues(append(out, `,"errors":`...), r.Errors)
	if r.Truncated {
		out = append(out, `,"truncated":true`...)
	}
	return append(out, '}')
}

func appendIssues(out []byte, issues []Issue) []byte {
	out = append(out, '[')
	for i := range issues {
		out = appendIssue(Comma(out), &issues[i])
	}
	return append(out, ']')
}

func appendIssue(out []byte, i *Issue) []byte {
	out = Text(append(out, '{'), "code", i.Code)
	out = Text(out, "keyword", i.Keyword)
	out = Text(out, "message", i.Message)
	out = AppendPath(Key(out, "path"), i.Path)
	out = Text(out, "pointer", i.Pointer)
	out = Text(out, "schemaLocation", i.SchemaLocation)
	out = append(Key(out, "params"), i.Params...)
	if len(i.Params) == 0 {
		out = append(out, "{}"...)
	}
	out = Span(out, i.Span)
	if i.FromDefault {
		out = append(Key(out, "fromDefault"), "true"...)
	}
	if i.Worded {
		out = append(Key(out, "worded"), "true"...)
	}
	if len(i.Causes) > 0 {
		out = appendIssues(Key(out, "causes"), i.Causes)
	}
	return append(out, '}')
}

// AppendPath appends a path as a JSON array.
func AppendPath(out []byte, path []any) []byte {
	out = append(out, '[')
	for _, step := range path {
		switch step := step.(type) {
		case string:
			out = tape.AppendQuoted(Comma(out), step)
		case int:
			out = strconv.AppendInt(Comma(out), int64(step), 10)
		}
	}
	return append(out, ']')
}
