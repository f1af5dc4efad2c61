package report

import (
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// NewIssue is the issue of a failure at a path. Expected, for a failure that has none of its own, and actual are
// JSON texts that were found in the data, and either may be absent.
func NewIssue(f *program.Failure, path []any, expected string, actual []byte) Issue {
	params := append(make([]byte, 0, 24+len(f.Expected)+len(expected)+len(actual)), '{')
	if expected != "" {
		params = append(append(params, `"expected":`...), expected...)
	} else {
		params, expected = f.AppendParams(params), f.Expected
	}
	if len(actual) > 0 {
		params = append(append(Comma(params), `"actual":`...), actual...)
	}
	message := f.Message[0]
	if len(f.Message) > 1 {
		message = strings.Join(f.Message, program.Bare(expected))
	}
	return Issue{
		Code: f.Code, Keyword: f.Keyword, Message: message, Path: path, Pointer: Pointer(path),
		SchemaLocation: f.Location.String(), Params: append(params, '}'), Worded: f.Worded,
	}
}

// Pointer is a path as a JSON Pointer.
func Pointer(path []any) string {
	out := make([]byte, 0, 128)
	for _, step := range path {
		out = append(out, '/')
		switch step := step.(type) {
		case string:
			out = append(out, uri.Token(step)...)
		case int:
			out = strconv.AppendInt(out, int64(step), 10)
		}
	}
	return string(out)
}
