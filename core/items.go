package core

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/items"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
)

// Items reads a root array and gives each item's JSON as it closes, filled and stripped as by [Schema.Validate].
// It ends with a [*ValidationError] at the first thing wrong, or with the reader's error. The limits hold for each item,
// and only one is in memory unless a rule needs them all: see docs/streams.md.
func (s *Schema) Items(r io.Reader) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		p, err := s.forStreams()
		if err == nil {
			a := array{schema: s, program: p, policy: p.Streams[0].Policy, place: items.Start}
			err = a.read(items.NewSplitter(r, p.Limits.MaxBytes), func(item []byte) bool { return yield(item, nil) })
			a.placeExcess(err)
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// Lines is [Schema.Items] for JSON Lines, where each line that is not blank is a document of the schema.
// The path of an issue starts with the index of its document.
func (s *Schema) Lines(r io.Reader) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		lines, index := bufio.NewReader(r), 0
		for place, done := items.Start, false; !done; {
			line, err := items.ReadLine(lines, s.program.Limits.MaxBytes)
			if done = err != nil; done && !errors.Is(err, io.EOF) {
				yield(nil, err)
				return
			}
			if document := bytes.TrimRight(line, "\r\n"); !items.IsBlank(document) || len(document) > s.program.Limits.MaxBytes {
				result := s.Validate(document)
				items.Move(result.Errors, place, 0, document, func(path []any) []any { return append([]any{index}, path...) })
				if !yield(result.Value, result.Err()) || !result.Valid {
					return
				}
				index++
			}
			place = place.After(line)
		}
	}
}

// array is a root array that is being read.
type array struct {
	schema  *Schema
	program *program.Program
	policy  program.Policy
	// held is the start of the text: all of it if the policy holds items, and otherwise up to the end of the first ones, at leadEnd.
	held    []byte
	leadEnd int
	// checked is how much was held when all of it was last judged together.
	checked int
	// count is the items so far, and place where they end.
	count int
	place items.Place
}

func (a *array) read(splitter *items.Splitter, yield func([]byte) bool) error {
	for {
		text, isItem, err := splitter.Next()
		switch {
		case err != nil:
			return err
		case a.policy.Holds && len(a.held)+len(text) > a.policy.Room:
			return Result{Errors: []Issue{report.NewIssue(a.program.HeldFailure(), nil, "", nil)}}.Err()
		case !isItem:
			return a.finish(text, yield)
		case !a.policy.Defers:
			if item, err := a.judge(text); err != nil || !yield(item) {
				return err
			}
		}
		if a.count++; a.policy.Holds || a.count <= a.policy.First {
			a.held = append(a.held, text...)
		}
		a.place = a.place.After(text)
		if a.count <= a.policy.First {
			a.leadEnd = len(a.held)
		}
	}
}

// placeExcess puts an issue of maxBytes at the item under way, since the array itself may be of any size.
func (a *array) placeExcess(err error) {
	if invalid, ok := err.(*ValidationError); ok && invalid.Errors[0].Code == "LIMIT_EXCEEDED" && invalid.Errors[0].Keyword == "maxBytes" { //nolint:errorlint // a reader's error may wrap another array's
		items.Move(invalid.Errors, a.place, 0, nil, func([]any) []any { return []any{a.count} })
	}
}

// judge gives the value of the next item, whose text starts where the last one's ended.
func (a *array) judge(text []byte) (item []byte, err error) {
	if err := a.judgeCount(program.CallMost, a.count+1); err != nil {
		return nil, err
	}
	if a.policy.Holds && (len(a.held) <= program.AlwaysTogether || len(a.held) >= 2*a.checked) {
		a.checked = len(a.held)
		return a.judgeAfter(a.held, a.count, text)
	}
	item, err = a.judgeAfter(a.held[:a.leadEnd], min(a.count, a.policy.First), text)
	if err != nil && a.policy.Holds {
		return a.judgeAfter(a.held, a.count, text) // for issues that count items
	}
	return item, err
}

// judgeAfter judges an item behind the start of the text, which has so many others.
func (a *array) judgeAfter(lead []byte, others int, text []byte) ([]byte, error) {
	place := a.place
	if others == 0 && a.count > 0 {
		before, rest, found := bytes.Cut(text, []byte{','})
		if !found || !items.IsBlank(before) {
			return nil, a.judgeRest(text)
		}
		lead, text, place = []byte{'['}, rest, place.After(text[:len(before)+1])
	}
	w, valid := a.schema.judge(a.program, program.CallItems, slices.Concat(lead, text, []byte{']'}))
	defer w.release()
	if valid && w.Strip() {
		return w.AppendItem(nil, others), nil
	}
	result := w.Explain()
	items.Move(result.Errors, place, len(lead), text, func(path []any) []any {
		if len(path) > 0 && path[0] == others {
			path[0] = a.count
		}
		return path
	})
	return nil, result.Err()
}

func (a *array) judgeCount(call, count int) error {
	result := a.schema.validate(a.program, call, interpret.AppendTrailer([]byte("[]"), uint32(min(count, program.Unbounded)), 0))
	for i := range result.Errors {
		result.Errors[i].Span = [2]int{}
	}
	return result.Err()
}

// judgeRest checks the syntax of what follows an item.
func (a *array) judgeRest(text []byte) error {
	const lead = `[""`
	result := a.schema.validate(a.program, program.CallMost, interpret.AppendTrailer(append([]byte(lead), text...), 0, 0))
	items.Move(result.Errors, a.place, len(lead), text, func(path []any) []any { return path })
	return result.Err()
}

// finish judges the array's own rules, given the text after its last item.
func (a *array) finish(rest []byte, yield func([]byte) bool) (err error) {
	if a.count == 0 {
		err = a.schema.validate(a.program, program.CallItems, items.Abridge(rest)).Err()
	} else if !a.policy.Holds {
		err = a.judgeRest(rest)
	}
	switch {
	case err != nil:
		return err
	case !a.policy.Holds:
		return a.judgeCount(program.CallLeast, a.count)
	}
	w, valid := a.schema.judge(a.schema.program, 0, append(a.held, rest...))
	defer w.release()
	if !valid || !w.Strip() {
		return w.Explain().Err()
	}
	for i := 0; a.policy.Defers && i < a.count && yield(w.AppendItem(nil, i)); {
		i++
	}
	return nil
}
