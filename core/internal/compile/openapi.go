package compile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// OpenAPI reads schemas by the rules that OpenAPI has for requests.
type OpenAPI struct {
	// Version is that of the document: "3.0", "3.1" or "3.2", with or without a patch number.
	Version string
	// ReadOnly says whether a readOnly property may be sent: "refuse" or "allow". The default is to refuse in 3.0 only.
	ReadOnly string
	// Responses says that the data may be a response too. It may then have readOnly properties, and lack writeOnly ones.
	Responses bool
}

// release is the version without its patch number; empty if the option is off.
func (o *OpenAPI) release() string {
	if o == nil {
		return ""
	}
	if len(o.Version) > 3 && o.Version[3] == '.' {
		return o.Version[:3]
	}
	return o.Version
}

// context is what a subschema's meaning owes, in OpenAPI, to the schemas that apply it to their own object.
// Equal contexts are one pointer, and the empty one is nil.
type context struct {
	// withheld are the names of the object's properties that are not required, in order.
	withheld []string
	// settled are the locations of the schemas whose discriminator has already picked, in order.
	settled []string
	// lenient lets an object pass whose tag the schema's discriminator does not know.
	lenient bool
}

func (c *compiler) intern(x context) *context {
	if len(x.withheld)+len(x.settled) == 0 && !x.lenient {
		return nil
	}
	key := report.Array(report.Quoted(x.withheld)) + report.Array(report.Quoted(x.settled)) + strconv.FormatBool(x.lenient)
	c.program.Work(len(key) >> 5)
	if c.contexts[key] == nil {
		c.contexts[key] = &x
	}
	return c.contexts[key]
}

// enterOpenAPI finds the schema's context, and reports whether its keywords are still to be compiled.
func (s *schema) enterOpenAPI(given *context) bool {
	if fault := s.registry.Unfold(s.site); fault != nil {
		s.report(s.site, *fault)
		return false
	}
	if given != nil {
		s.context = *given
	}
	s.withheld = merged(s.withheld, s.withheldIn(s.site))
	if s.pickHeir() {
		return false
	}
	s.settleParents()
	return true
}

// contextFor is the context of a subschema of the keyword that is being compiled. `if` and `not` hand nothing on:
// there, to drop a name from `required` would turn passes into failures.
func (s *schema) contextFor(site *resolve.Site) *context {
	if len(s.withheld)+len(s.settled) == 0 {
		return nil
	}
	names := s.withheld
	switch s.current.Location.Token {
	case "oneOf":
		names = s.withheldInBranch(site)
	case "$ref", "$dynamicRef", "allOf", "anyOf", "if", "then", "else", "dependencies", "dependentSchemas":
	default:
		return nil
	}
	return s.intern(context{withheld: without(names, s.withheldIn(site)), settled: s.settled})
}

// openAPIFormat compiles the formats that OpenAPI reads in its own way, and reports whether k is one.
func (s *schema) openAPIFormat(k *resolve.Site) bool {
	name := k.Value.Text()
	if name == "binary" {
		s.annotateFile()
		return !slices.Contains(s.Formats, "binary")
	}
	if name != "int32" && name != "int64" {
		return false
	}
	// int32 and int64 promise the server a number that fits, so they hold even where formats are not asserted.
	limits, _ := numberFormatOf(name)
	bound := func(limit string, accept program.Accept) {
		f := s.failure(k, bounds[accept].code, bounds[accept].ofNumber+" "+limit, limit).Giving(program.ActualValue)
		s.add(program.Instr{Op: program.OpCompare, On: tape.Number, Bound: program.NewBound(limit, accept), Failure: f})
	}
	bound(limits.least, program.Above|program.Equal)
	bound(limits.most, program.Below|program.Equal)
	return true
}

// openAPIContent notes a file that is described as OpenAPI 3.1 has it: by its media type, with no encoding as text.
func (s *schema) openAPIContent(k *resolve.Site) {
	text, encoding := k.Value.Text(), s.get("contentEncoding")
	kind, _, _ := strings.Cut(text, "/")
	isMedia := kind == "image" || kind == "audio" || kind == "video" || strings.Contains(text, "octet-stream") || strings.Contains(text, "pdf")
	if s.get("format") == nil && (k == encoding && text == "binary" || encoding == nil && isMedia) {
		s.annotateFile()
	}
}

// annotateFile gives the format "binary" to a file of which nothing is asked but its size, so that a host need not send its bytes.
func (s *schema) annotateFile() {
	if s.get("pattern") == nil && s.get("enum") == nil && s.get("const") == nil {
		s.block.Annotations = append(s.block.Annotations, program.Annotation{Keyword: "format", JSON: `"binary"`, On: tape.Any})
	}
}
