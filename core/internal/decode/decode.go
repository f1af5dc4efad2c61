// Package decode fills a Go value from a valid document, so that the value holds what the schema judged.
//
// encoding/json does the filling, but it reads some documents otherwise than a schema does: it takes "ROLE" for the field
// "role", merges the values of a repeated key, rounds numbers, and will not put 2.0 into an int. So the document is
// first walked beside the Go value. What would be misread is rewritten if its meaning is clear, and otherwise refused.
//
// The engines do not import this package.
package decode

import (
	"bytes"
	"encoding/json"
	"math"
	"reflect"
	"strconv"
	"sync"
	"unicode/utf8"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Error says why a Go value cannot hold what the schema judged.
type Error struct {
	// Pointer is the place in the document, as a JSON Pointer.
	Pointer string
	Message string
}

func (e *Error) Error() string {
	if e.Pointer == "" {
		return "the document " + e.Message
	}
	return strconv.Quote(e.Pointer) + " " + e.Message
}

// A Decoder decodes the documents of one schema. It is safe for concurrent use.
type Decoder struct {
	root    *program.Block
	names   spellings // all that the schema uses, at any depth
	isValid func(doc []byte) bool
}

// New makes the decoder for a program. isValid gives that program's verdict.
func New(p *program.Program, isValid func(doc []byte) bool) *Decoder {
	names := spellings{}
	for _, in := range p.Checks {
		names.addFrom(in)
	}
	return &Decoder{p.Root, names, isValid}
}

// Unmarshal fills what target points to from doc, which has passed the schema.
func (d *Decoder) Unmarshal(doc []byte, target any) error {
	w, _ := walkers.Get().(*walker)
	text, err := w.prepare(d, doc, reflect.ValueOf(target))
	if err == nil {
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		err = decoder.Decode(target)
	}
	if len(doc) <= pooledBytes {
		*w = walker{tape: w.tape, path: w.path[:0]}
		walkers.Put(w)
	}
	return err
}

// pooledBytes is the longest document whose tape is kept for the next.
const pooledBytes = 1 << 20

var walkers = sync.Pool{New: func() any { return &walker{tape: new(tape.Tape)} }}

// A walker follows a document and a Go value together.
type walker struct {
	*Decoder
	tape *tape.Tape
	path []level
	// outline is the schema's for the root. It is made only when a name is in doubt.
	outline *outline
	// edits make the text that encoding/json reads.
	edits splice
	// rounded is the document with its numbers as the floats will hold them, and firstRounded the error if that fails.
	rounded      splice
	firstRounded error
}

// A level is one step of the path from the root: to a container's member or item.
type level struct {
	container tape.Value
	index     int
	outline   *outline // of that child; nil until it is needed
}

// prepare gives the text from which encoding/json fills target rightly.
func (w *walker) prepare(d *Decoder, doc []byte, target reflect.Value) ([]byte, error) {
	doc = bytes.TrimPrefix(doc, []byte(tape.BOM))
	w.Decoder, w.tape.Steps = d, math.MaxInt64
	padded := append(append(w.tape.Input[:0], doc...), make([]byte, tape.Padding)...)
	switch outcome := w.tape.Parse(padded[:len(doc)], math.MaxInt32, false); outcome.Reason {
	case tape.Fine:
	case tape.Repeated:
		// A schema that allows a repeated key has judged only its last value.
		if lastValues, outcome := tape.ReadDeep(string(doc)); outcome.Reason == tape.Fine {
			return w.prepare(d, []byte(lastValues.JSON()), target)
		}
		fallthrough
	default:
		return nil, w.refuse("is not valid JSON")
	}

	w.edits.source, w.rounded.source = doc, doc
	if target.Kind() == reflect.Pointer {
		if err := w.value(tape.Value{Tape: w.tape}, target); err != nil {
			return nil, err
		}
	}
	if w.firstRounded != nil && !d.isValid(w.rounded.text()) {
		return nil, w.firstRounded
	}
	return w.edits.text(), nil
}

// value checks v against the Go value that it will go into. A mismatch of kinds is left for encoding/json to report.
func (w *walker) value(v tape.Value, into reflect.Value) error {
	into = pointee(into)
	t := typeOf(into.Type())
	switch {
	case t.isRaw:
		return nil
	case v.Is(tape.String):
		return w.text(v, v.Bytes())
	case v.Is(tape.Number):
		return w.number(v, t)
	case v.Is(tape.Array):
		return w.array(v, into, t)
	case v.Is(tape.Object):
		return w.object(v, into, t)
	}
	return nil
}

// pointee follows pointers, and interfaces that hold one, as encoding/json does. A nil pointer leads to a zero value.
func pointee(v reflect.Value) reflect.Value {
	for {
		switch {
		case v.Kind() == reflect.Pointer && v.IsNil():
			v = reflect.Zero(v.Type().Elem())
		case v.Kind() == reflect.Pointer:
			v = v.Elem()
		case v.Kind() == reflect.Interface && v.Elem().Kind() == reflect.Pointer && !v.Elem().IsNil() && v.Elem().Elem() != v:
			v = v.Elem()
		default:
			return v
		}
	}
}

// text refuses half of a surrogate pair, which encoding/json would turn into U+FFFD. Only an escape can spell one.
func (w *walker) text(v tape.Value, content []byte) error {
	if v.Is(tape.Escaped) && !utf8.Valid(content) {
		return w.refuse("has half of a surrogate pair, which a Go string cannot hold")
	}
	return nil
}

func (w *walker) array(v tape.Value, into reflect.Value, t *goType) error {
	isList := t.kind == reflect.Slice || t.kind == reflect.Array
	if t.kind == reflect.Array && v.Len() > into.Len() {
		return w.refuse("has more items than a " + into.Type().String() + " holds")
	}
	return w.children(v, func(i int) error {
		if isList && i < into.Len() {
			return w.value(v.At(i), into.Index(i))
		}
		return w.value(v.At(i), t.child)
	})
}

// children visits each member or item of a container, with the path leading to it.
func (w *walker) children(container tape.Value, visit func(index int) error) error {
	depth := len(w.path)
	for i := range container.Len() {
		w.path = append(w.path[:depth], level{container: container, index: i})
		if err := visit(i); err != nil {
			return err
		}
	}
	w.path = w.path[:depth]
	return nil
}

// refuse gives the error for the value that the path leads to.
func (w *walker) refuse(message string) error {
	path := make([]any, len(w.path))
	for i, step := range w.path {
		path[i] = step.index
		if step.container.Is(tape.Object) {
			path[i] = step.container.Key(step.index)
		}
	}
	return &Error{report.Pointer(path), message}
}

// A splice is a text with some of its values replaced, from left to right.
type splice struct {
	source []byte
	out    []byte
	copied uint32 // how much of source is accounted for in out
}

func (s *splice) replace(v tape.Value, replacement string) {
	start, end := v.Tape.Span(v.Node)
	s.out, s.copied = append(append(s.out, s.source[s.copied:start]...), replacement...), end
}

func (s *splice) text() []byte {
	if s.out == nil {
		return s.source
	}
	return append(s.out, s.source[s.copied:]...)
}
