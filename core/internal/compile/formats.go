package compile

import (
	"math"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/lint"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/spelling"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

const invalidFormat = "INVALID_FORMAT"

func (s *schema) assertsFormats() bool {
	return !s.AnnotateFormats || s.dialect.Vocabularies&dialect.FormatAssertion != 0
}

func (s *schema) format(k *resolve.Site) {
	if s.OpenAPI != nil && s.openAPIFormat(k) {
		return
	}
	s.annotate(k.Location.Token, k.Value, tape.Any)
	if !s.assertsFormats() || !s.expect(k, tape.String, "a format's name", `"email"`) {
		return
	}
	name := k.Value.Text()
	switch f := format.Lookup(name, int(s.dialect.Draft), s.likeAjv()); {
	case slices.Contains(s.NumberFormats, name):
		s.customFormat(k, tape.Number)
	case slices.Contains(s.Formats, name):
		s.customFormat(k, tape.String)
	case f != nil:
		s.add(program.Instr{Op: program.OpFormat, On: tape.String, Format: f, Failure: s.valueFailure(k, invalidFormat, "must be "+f.Noun)})
	case !s.numberFormat(k) && !slices.Contains(format.Names(), name):
		s.unknownFormat(k)
	}
}

func (s *schema) unknownFormat(k *resolve.Site) {
	name, mend := k.Value.Text(), "give a function for it in `formats`, or remove it"
	// ULID, CUID and their like are kinds of identifier in their own right.
	if near := spelling.Nearest(name, slices.Concat(format.Names(), s.Formats, s.NumberFormats)); near != "" && !slices.Contains([]string{"ulid", "cuid", "guid", "xid"}, name) {
		mend = "write " + tape.Quote(near) + ", or give a function for it in `formats`"
	} else if s.get("pattern") != nil {
		return // the pattern is the rule, and the format its label, as Zod writes them
	}
	s.warn(k, lint.UnknownFormat, "the format "+phrase.Clip(k.Value.JSON())+" is not known, so it checks nothing", mend)
}

func (s *schema) customFormat(k *resolve.Site, on tape.Kind) {
	p, name := s.program, k.Value.Text()
	if !slices.Contains(p.Formats, name) {
		p.Formats = append(p.Formats, name)
		if on == tape.Number {
			p.NumberFormats = append(p.NumberFormats, name)
		}
	}
	s.add(program.Instr{Op: program.OpHostFormat, On: on, Index: slices.Index(p.Formats, name), Failure: s.valueFailure(k, invalidFormat, "must be a valid "+name)})
}

// formatBound compiles formatMinimum and its kin, which order dates and times.
func (s *schema) formatBound(k *resolve.Site) {
	if !s.assertsFormats() {
		return
	}
	var operand *format.Format
	if name := s.get("format"); name != nil {
		if f := format.Lookup(name.Value.Text(), int(s.dialect.Draft), false); f != nil {
			operand = f.Operand()
		}
	}
	if operand == nil {
		s.warn(k, lint.IgnoredKeyword, "`"+k.Location.Token+"` checks nothing without a `format` of dates or times beside it",
			`add "format": "date", "time", "date-time", "iso-time" or "iso-date-time"; for numbers, use `+"`minimum` or `maximum`")
		return
	}
	accept := accepted(k.Location.Token)
	code, message := bounds[accept].code, bounds[accept].ofTime
	if s.data(k, tape.String, program.Data{Test: program.DataMoment, Accept: accept, Operand: operand}, code, message) {
		return
	}
	limit, steps := k.Value.Text(), int64(math.MaxInt64)
	if !k.Value.Is(tape.String) || !operand.Match([]byte(limit), &pattern.Scratch{}, &steps) {
		s.reject(k, "`"+k.Location.Token+"` must be "+operand.Noun+", not "+phrase.Clip(k.Value.JSON()), "write it in the `format` beside it")
		return
	}
	s.add(program.Instr{
		Op: program.OpMoment, On: tape.String, Format: operand, Bound: &program.Bound{Text: []byte(limit), Accept: accept},
		Failure: s.valueFailure(k, code, message+" "+phrase.Clip(limit)),
	})
}
