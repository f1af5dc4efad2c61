// Package core validates JSON against a JSON Schema of draft 4, 6, 7, 2019-09 or
// 2020-12, and builds standalone WebAssembly modules that do the same.
//
// It judges a document's bytes without decoding them. Numbers are exact, and the
// work on any document is bounded.
package core

import (
	"slices"
	"sync"

	"github.com/wasmschema/wasmschema/core/internal/decode"
	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/pipeline"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/shape"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Result is a verdict and what led to it. Its method Err gives nil or a [*ValidationError], and it prints as
// that error does. It marshals to the JSON report that every host gets, which leaves Value out, and unmarshals from one.
//
//	Valid     bool
//	Errors    []Issue
//	Truncated bool   // there are more errors than were listed
//	Value     []byte // a valid document, filled and stripped: the input itself if neither changed it
type Result = report.Result

// Issue is one thing wrong with a document. The codes are listed in docs/errors.md.
// It is an error, which prints as "/age: must be at least 13".
//
//	Code, Keyword  string
//	Message        string  // for a person; never repeats the rejected value
//	Path           []any   // names (string) and indexes (int)
//	Pointer        string  // the same, as a JSON Pointer
//	SchemaLocation string
//	Params         []byte  // a JSON object, as a rule with "expected" and "actual"
//	Span           [2]int  // the value's byte range in the document; zero if it has none
//	Causes         []Issue // why the other branches of anyOf or oneOf failed
//	Worded         bool    // the schema or a custom keyword wrote the message
//	FromDefault    bool    // the value was not sent, but put in by a default
type Issue = report.Issue

// ValidationError is the error of an invalid document. It prints a line for each issue, and wraps each.
//
//	Errors    []Issue
//	Truncated bool
type ValidationError = report.Error

// Schema is a compiled schema. It is safe for concurrent use.
type Schema struct {
	program  *program.Program
	formats  map[string]func(string) bool
	keywords map[string]Keyword
	warnings []resolve.Fault

	// Most schemas never need these, so each is made when it is first asked for.
	forStreams func() (*program.Program, error)
	decoder    func() *decode.Decoder
}

// Compile reads a schema from its JSON text. Any error is a [*SchemaError].
func Compile(src []byte, opts ...Option) (*Schema, error) {
	c, source := configure(opts), string(src)
	if c.faults != nil {
		return nil, schemaError(c.faults)
	}
	s := &Schema{formats: c.formats, keywords: c.keywords}
	c.Warn, c.Load = func(found []resolve.Fault) { s.warnings = found }, remembering(c.Load)
	p, faults := pipeline.Compile(source, &c.Options)
	if faults != nil {
		return nil, schemaError(faults)
	}
	s.program, s.decoder = p, sync.OnceValue(func() *decode.Decoder { return decode.New(p, s.Valid) })
	s.forStreams = sync.OnceValues(func() (*program.Program, error) {
		if c.Streams {
			return p, nil
		}
		c.Streams, c.Warn = true, nil
		withStreams, faults := pipeline.Compile(source, &c.Options)
		return withStreams, schemaError(faults)
	})
	return s, nil
}

// remembering keeps a loader's answers, so that compiling again reads the same documents and calls nothing.
func remembering(load func(uri string) ([]byte, error)) func(uri string) ([]byte, error) {
	if load == nil {
		return nil
	}
	documents, errs := map[string][]byte{}, map[string]error{}
	return func(uri string) ([]byte, error) {
		if _, known := documents[uri]; !known {
			document, err := load(uri)
			documents[uri], errs[uri] = slices.Clone(document), err
		}
		return documents[uri], errs[uri]
	}
}

// Warnings lists what in the schema looks like a rule and checks nothing, or cannot be met.
func (s *Schema) Warnings() []Fault { return publicFaults(s.warnings) }

// worker is a machine with a buffer for the padded copy of a document.
type worker struct {
	interpret.Stream
	input     []byte
	callbacks callbacks
}

var workers = sync.Pool{New: func() any { return new(worker) }}

func (s *Schema) worker() *worker {
	w, _ := workers.Get().(*worker)
	w.Host, w.callbacks.schema = &w.callbacks, s
	return w
}

// judge returns a worker that holds the verdict's state, for the caller to
// release. If a callback panics the worker is dropped, so none is left half-way.
func (s *Schema) judge(p *program.Program, call int, doc []byte) (w *worker, valid bool) {
	w = s.worker()
	w.SetProgram(p)
	if call != 0 {
		doc = w.SetCall(call, doc)
	}
	if len(doc) > s.program.Limits.MaxBytes {
		w.Refuse(len(doc))
		return w, false
	}
	w.input = append(slices.Grow(w.input[:0], len(doc)+tape.Padding), doc...)
	return w, w.Judge(w.input, false)
}

// swollenBytes is the most memory that a worker may keep. The pool itself frees only workers that go unused.
const swollenBytes = 64 << 20

func (w *worker) release() {
	w.Program, w.callbacks = nil, (callbacks{})
	if cap(w.input)+w.Footprint() <= swollenBytes {
		workers.Put(w)
	}
}

// Valid reports whether doc is JSON that the schema accepts. It is the fast
// path, and allocates nothing once warm.
func (s *Schema) Valid(doc []byte) bool {
	w, valid := s.judge(s.program, 0, doc)
	w.release()
	return valid
}

// Validate is Valid with the reasons, and with the document as its defaults and stripping leave it.
func (s *Schema) Validate(doc []byte) Result { return s.validate(s.program, 0, doc) }

func (s *Schema) validate(p *program.Program, call int, doc []byte) Result {
	w, valid := s.judge(p, call, doc)
	result := Result{Valid: true, Value: doc}
	if !valid || !w.Strip() {
		result = w.Explain()
	} else if w.Changed() {
		result.Value = w.AppendValue(nil)
	}
	w.release()
	return result
}

// OutputFormat is one of the output formats of the JSON Schema specification.
type OutputFormat int

// The output formats.
const (
	Flag     = OutputFormat(interpret.Flag)
	Basic    = OutputFormat(interpret.Basic)
	Detailed = OutputFormat(interpret.Detailed)
)

// Output validates doc and returns the specification's output as JSON: errors
// for an invalid document, and annotations for a valid one.
func (s *Schema) Output(doc []byte, format OutputFormat) []byte {
	w, valid := s.judge(s.program, 0, doc)
	out := w.AppendOutput(nil, valid, interpret.Format(format))
	w.release()
	return out
}

// Graph writes the resolved graph of a schema as JSON, for a program that reads schemas itself. docs/abi.md specifies it.
func Graph(src []byte, opts ...Option) ([]byte, error) {
	c := configure(opts)
	if c.faults != nil {
		return nil, schemaError(c.faults)
	}
	graph, faults := pipeline.Graph(string(src), &c.Options)
	return graph, schemaError(faults)
}

// Describe returns the JSON description that docs/abi.md specifies, with its outline of the data.
func (s *Schema) Describe() []byte { return shape.Describe(s.program, true) }
