package report

import (
	"strconv"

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
