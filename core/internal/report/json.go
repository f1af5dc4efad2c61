package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Comma separates what comes next from an earlier item or member, if there is one.
func Comma(out []byte) []byte {
	if last := out[len(out)-1]; last == '[' || last == '{' {
		return out
	}
	return append(out, ',')
}

// Key starts a member.
func Key(out []byte, name string) []byte { return append(tape.AppendQuoted(Comma(out), name), ':') }

// Text appends a member whose value is a string.
func Text(out []byte, name, value string) []byte { return tape.AppendQuoted(Key(out, name), value) }

// Number appends a member whose value is an integer.
func Number(out []byte, name string, value int) []byte {
	return strconv.AppendInt(Key(out, name), int64(value), 10)
}

// Span appends the member "span", unless the range is zero.
func Span(out []byte, span [2]int) []byte {
	if span == [2]int{} {
		return out
	}
	return AppendPath(Key(out, "span"), []any{span[0], span[1]})
}

// Object is a JSON object that is being written, off the validating path. It holds its members, each after a comma.
type Object []byte

// Put adds a member, unless its JSON is empty.
func (o *Object) Put(name, json string) {
	if json != "" {
		*o = append(append(tape.AppendQuoted(append(slices.Grow(*o, 64+len(json)), ','), name), ':'), json...)
	}
}

// Text adds a string, unless it is empty.
func (o *Object) Text(name, text string) {
	if text != "" {
		o.Put(name, tape.Quote(text))
	}
}

// Flag adds the member true, if it is set.
func (o *Object) Flag(name string, set bool) {
	if set {
		o.Put(name, "true")
	}
}

// Nest adds another object, unless that is empty.
func (o *Object) Nest(name string, inner Object) {
	if len(inner) > 0 {
		o.Put(name, inner.JSON())
	}
}

// List adds an array of JSON texts, unless it is empty.
func (o *Object) List(name string, items []string) {
	if len(items) > 0 {
		o.Put(name, Array(items))
	}
}

// JSON is the finished object.
func (o *Object) JSON() string { return "{" + string((*o)[min(len(*o), 1):]) + "}" }

// Array is the array of some JSON texts.
func Array(items []string) string { return "[" + strings.Join(items, ",") + "]" }

// Quoted turns texts into JSON strings.
func Quoted(texts []string) []string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = tape.Quote(text)
	}
	return quoted
}
