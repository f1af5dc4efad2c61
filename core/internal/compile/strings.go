package compile

import (
	"errors"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/lint"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

func (s *schema) pattern(k *resolve.Site) {
	if s.expect(k, tape.String, "a regular expression", `"^[a-z]+$"`) {
		s.add(program.Instr{
			Op: program.OpPattern, On: tape.String, Pattern: s.automaton(k, k.Value.Text()),
			Failure: s.valueFailure(k, "PATTERN", "must match the pattern "+phrase.Clip(k.Value.Text())),
		})
	}
}

// automaton compiles a pattern, once however often it is used.
func (s *schema) automaton(at *resolve.Site, source string) *pattern.Pattern {
	s.program.Work(len(source) >> 8)
	p := s.patterns[source]
	if p == nil {
		p = s.newAutomaton(at, source)
	}
	if p != nil && p.Warning() != nil {
		s.warn(at, lint.ForeignPattern, "the pattern "+p.Warning().Message, p.Warning().Mend)
	}
	return p
}

func (s *schema) newAutomaton(at *resolve.Site, source string) *pattern.Pattern {
	p, err := pattern.Compile(source, s.TrustPatterns)
	if bad, ok := errors.AsType[*pattern.Error](err); ok {
		s.program.Work(1 << 12) // a refusal may come after the most work that one pattern is allowed
		s.reject(at, "the pattern "+bad.Message, bad.Mend)
		return nil
	}
	s.program.Work(p.Size() >> 4)
	s.patterns[source] = p
	return p
}

// content annotates, and in draft-07 also asserts as formats do.
func (s *schema) content(k *resolve.Site) {
	if k.Location.Token != "contentSchema" || s.get("contentMediaType") != nil {
		s.annotate(k.Location.Token, k.Value, tape.String)
	}
	if s.OpenAPI != nil {
		s.openAPIContent(k)
	}
	if s.dialect.Draft != dialect.Draft7 || s.AnnotateFormats || s.likeAjv() {
		return
	}
	const code = "INVALID_CONTENT"
	encoding, in := s.get("contentEncoding"), program.Instr{On: tape.String}
	if encoding != nil && uri.Lower(encoding.Value.Text()) == "base64" {
		in.Format = format.Base64()
	}
	media, _, _ := strings.Cut(k.Value.Text(), ";")
	switch {
	case k == encoding && in.Format != nil:
		in.Op, in.Failure = program.OpFormat, s.valueFailure(k, code, "must be base64")
	case k != encoding && uri.Lower(media) == "application/json" && (encoding == nil || in.Format != nil):
		in.Op, in.Failure = program.OpContent, s.valueFailure(k, code, "must hold JSON")
	default:
		return
	}
	s.add(in)
}
