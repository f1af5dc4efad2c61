package program

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Actual says what an issue gives as params.actual.
type Actual uint8

// The sources of params.actual.
const (
	ActualNone  Actual = iota
	ActualValue        // the instance, if it is a short scalar
	ActualType         // the name of its type; also marks the issue as one of a wrong type
	ActualCount        // a number that the failed instruction worked out
)

// ShortValue is the longest scalar, in bytes, that an issue repeats.
const ShortValue = 256

// Placeholder stands in a message for params.expected.
const Placeholder = "{expected}"

// Failure is what a keyword reports when it fails: all of an issue that is known before there is data.
type Failure struct {
	Code, Keyword string
	Location      *Location
	// Late says that params.expected is found at run time. It goes between the parts of the message.
	Late     bool
	Message  []string
	Worded   bool
	Expected string // JSON
	Actual   Actual
	// Demand is the English message without its "must", if it has one, for a union to join with others.
	Demand string
	// Diagnosis may say more exactly why a union or a `not` failed. Reason is params.reason, in the failures that it holds.
	Diagnosis *Diagnosis
	Reason    string
	// Member is the name that is missing from the instance.
	Member *Key
	// Replied marks the failure of a custom keyword, whose reply may reword it.
	Replied bool
	// Secret marks a failure that may concern a secret value, and so repeats none.
	Secret bool
	// AtKey marks a failure with a member's name rather than its value.
	AtKey bool
	// ID is the failure's first id in the engine's issue records, once it has been in any.
	ID uint32
	// Hint takes this failure's place when the key is close to one of Names.
	Hint  *Failure
	Names *Keys
}

// Giving sets the source of params.actual, and returns the failure.
func (f *Failure) Giving(actual Actual) *Failure {
	f.Actual = actual
	return f
}

// AppendParams appends the members of params that are known before there is data.
func (f *Failure) AppendParams(out []byte) []byte {
	if f.Expected != "" {
		out = append(append(out, `"expected":`...), f.Expected...)
		if f.Reason != "" {
			out = append(out, ',')
		}
	}
	if f.Reason != "" {
		out = append(append(append(out, `"reason":"`...), f.Reason...), '"')
	}
	return out
}

// Suggestions are made for keys up to SuggestLength bytes, among the first
// SuggestNames names, and forgive at most SuggestSlips.
const (
	SuggestSlips  = 3
	SuggestLength = 64
	SuggestNames  = 1024
)

// Bare is JSON as a message shows it: a string without quotes, an array without brackets.
func Bare(json string) string {
	v, outcome := tape.Read(json)
	switch {
	case outcome.Reason != tape.Fine:
		return ""
	case v.Is(tape.String):
		return v.Text()
	case !v.Is(tape.Array):
		return json
	}
	items := make([]string, v.Len())
	for i := range items {
		items[i] = string(v.Tape.Source(v.At(i).Node))
	}
	return strings.Join(items, ", ")
}

// Translate applies the messages option, in which the message for a reason comes before the one for a code.
func (p *Program) Translate(f *Failure) *Failure {
	message, ok := p.Messages[f.Code]
	if f.Reason != "" && f.Reason != ReasonAlternatives {
		if byReason, found := p.Messages[ReasonPrefix+f.Reason]; found {
			message, ok = byReason, true
		}
	}
	if ok && !f.Worded {
		f.Message = strings.Split(message, Placeholder)
		if !f.Late {
			f.Message = []string{strings.Join(f.Message, Bare(f.Expected))}
		}
	}
	return f
}
