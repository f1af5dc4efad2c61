package items

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Place is a position in a stream. The column counts code points.
type Place struct{ Offset, Line, Column int }

// Start is the place of the first byte.
var Start = Place{Line: 1, Column: 1}

// After is the place at the end of a text that starts at p.
func (p Place) After(text []byte) Place {
	if p.Offset += len(text); p.Offset == len(text) {
		text = bytes.TrimPrefix(text, []byte(tape.BOM))
	}
	if last := bytes.LastIndexByte(text, '\n'); last >= 0 {
		p.Line, p.Column, text = p.Line+bytes.Count(text, []byte{'\n'}), 1, text[last+1:]
	}
	p.Column += utf8.RuneCount(text)
	return p
}

// Move turns the issues of a document into those of the stream. The document had so many bytes of its own, and then a text from a place.
func Move(issues []report.Issue, from Place, lead int, text []byte, movePath func([]any) []any) {
	for i := range issues {
		issue := &issues[i]
		Move(issue.Causes, from, lead, text, movePath)
		issue.Path = movePath(issue.Path)
		issue.Pointer = report.Pointer(issue.Path)
		start := issue.Span[0] - lead
		if start < 0 || issue.Span[1] == 0 {
			issue.Span = [2]int{}
			continue
		}
		issue.Span = [2]int{from.Offset + start, from.Offset + issue.Span[1] - lead}
		if issue.Code == "INVALID_JSON" {
			relocate(issue, from.After(text[:min(start, len(text))]))
		}
	}
}

// relocate gives a syntax error its line and column.
func relocate(issue *report.Issue, at Place) {
	words := &program.SyntaxWords
	if _, cause, found := strings.Cut(issue.Message, words[2]); found && strings.HasPrefix(issue.Message, words[0]) {
		issue.Message = words[0] + strconv.Itoa(at.Line) + words[1] + strconv.Itoa(at.Column) + words[2] + cause
	}
	issue.Params = append(report.Number(report.Number([]byte{'{'}, "line", at.Line), "column", at.Column), '}')
}
