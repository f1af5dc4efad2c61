package compile

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// failure is what a keyword reports when it fails. Its message is, in order of preference,
// the schema's errorMessage, the messages option, or the one given.
func (s *schema) failure(k *resolve.Site, code, message, expected string) *program.Failure {
	if len(expected) > program.MaxExpected {
		expected = ""
	}
	f := &program.Failure{Code: code, Keyword: k.Location.Token, Location: k.Location, Message: []string{message}, Expected: expected}
	if demand, ok := strings.CutPrefix(message, "must "); ok {
		f.Demand = demand
	}
	if k == s.site {
		f.Keyword = "false"
	}
	return s.word(f)
}

// valueFailure is a failure that gives the keyword's value as expected and the instance as actual.
func (s *schema) valueFailure(k *resolve.Site, code, message string) *program.Failure {
	return s.failure(k, code, message, k.Value.JSON()).Giving(program.ActualValue)
}

// lateFailure is a failure whose params.expected is found at run time, and goes between the message's parts.
func (s *schema) lateFailure(k *resolve.Site, code string, message ...string) *program.Failure {
	return s.word(&program.Failure{Code: code, Keyword: k.Location.Token, Location: k.Location, Message: message, Late: true})
}

func (s *schema) word(f *program.Failure) *program.Failure {
	s.reword(f, s.ownMessage(f.Keyword))
	s.program.Work(len(s.program.Translate(f).Message[0]) >> 6)
	return f
}

// ownMessage is the schema's errorMessage for a keyword: a string, or messages by property or item.
func (s *schema) ownMessage(keyword string) *resolve.Site {
	return s.get("errorMessage").Member(keyword)
}

func (s *schema) reword(f *program.Failure, message *resolve.Site) {
	if message != nil && message.Value.Is(tape.String) {
		f.Message, f.Worded = []string{message.Value.Text()}, true
		s.program.Work(len(f.Message[0]) >> 6)
	}
}

// errorMessage reads the forms that speak for the whole schema. Keywords look up their own.
func (s *schema) errorMessage(k *resolve.Site) {
	s.noteChildMessages(k)
	if message := k.Value.Get("_"); message.Is(tape.String) {
		s.block.Wording = message.Text()
	} else if k.Value.Is(tape.String) {
		s.block.Wording = k.Value.Text()
	}
}

func describe(v tape.Value) string {
	return phrase.Types(phrase.TypeNames(v.Kind()))
}

// counted words "1 item" and "2 items".
func counted(number, one, many string) string {
	if number == "1" {
		return "1 " + one
	}
	return phrase.Clip(number) + " " + many
}
