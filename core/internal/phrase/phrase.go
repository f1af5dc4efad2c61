// Package phrase puts a schema's types and constants into English, for the messages of issues and faults.
package phrase

import (
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// WithArticle is a type's name as a noun: "an object", "a string", "null".
func WithArticle(typeName string) string {
	switch typeName {
	case "null":
		return typeName
	case "integer", "array", "object":
		return "an " + typeName
	}
	return "a " + typeName
}

// TypeNames names the types of some kinds. Integers are not named beside all numbers.
func TypeNames(kinds tape.Kind) (names []string) {
	if kinds&tape.Fraction != 0 {
		kinds &^= tape.Integer
	}
	for i, name := range tape.TypeNames {
		if kinds>>i&1 != 0 {
			names = append(names, name)
		}
	}
	return slices.Compact(names)
}

// Types joins the names of types as "a string or null", and then any other nouns.
func Types(names []string, others ...string) string {
	var nouns []string
	for _, name := range names {
		nouns = append(nouns, WithArticle(name))
	}
	return Alternatives(append(nouns, others...))
}

// Alternatives joins items as "a, b or c".
func Alternatives(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " or " + items[last]
}

// Clip shortens a schema's text for a message.
func Clip(text string) string {
	const most = 200
	if len(text) <= most {
		return text
	}
	end := most
	for text[end]&0xC0 == 0x80 {
		end--
	}
	return text[:end] + "…"
}

// Shown is the first ten of some texts, as a message shows them.
func Shown(texts []string) (shown []string) {
	const most = 10
	for i, text := range texts {
		if i == most {
			return append(shown, "…")
		}
		shown = append(shown, Clip(text))
	}
	return shown
}

// OneOf words a choice among constants.
func OneOf(values []program.Constant) string {
	if len(values) == 1 {
		return Clip(values[0].JSON)
	}
	return "one of " + strings.Join(Shown(program.Texts(values)), ", ")
}

// NotAnAllowedValue is the message where naming the values would give one away.
const NotAnAllowedValue = "is not an allowed value"
