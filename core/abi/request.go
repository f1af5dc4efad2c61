package abi

import (
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/compile"
	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

type request struct {
	compile.Options
	schema string
	build  program.BuildOptions
	faults []resolve.Fault
}

func requestFault(path, message string) resolve.Fault {
	name := "the request"
	if path != "" {
		name = "`" + path + "`"
	}
	return compile.OptionFault(path, name+" "+message, "correct it, or leave it out")
}

// field is a value in the request, with the path that a fault names.
type field struct {
	tape.Value
	path    string
	request *request
}

func (f field) must(kinds tape.Kind, noun string) bool {
	if !f.Is(kinds) {
		f.request.faults = append(f.request.faults, requestFault(f.path, "must be "+noun))
	}
	return f.Is(kinds)
}

func (f field) text() string {
	f.must(tape.String, "a string")
	return f.Text()
}

func (f field) on() bool { return f.must(tape.Boolean, "true or false") && f.Is(tape.True) }

// limit leaves the range to the compiler, which reads 0 as the default.
func (f field) limit() int64 {
	if !f.must(tape.Integer, "a whole number") {
		return 0
	}
	n, isPlain := decimal.Plain(f.Text())
	if d := decimal.Parse(f.Bytes()); !isPlain {
		n = int64(d.Sign * d.Count())
	}
	if n == 0 {
		return -1
	}
	return n
}

// schemaText takes a schema given as a string of JSON text, or in place.
func (f field) schemaText() string {
	if f.Is(tape.String) {
		return f.Text()
	}
	return string(f.Tape.Source(f.Node))
}

func (f field) items(visit func(field)) {
	if f.must(tape.Array, "an array") {
		for i := range f.Len() {
			visit(field{f.At(i), f.path + "/" + strconv.Itoa(i), f.request})
		}
	}
}

// members visits an object's members; visit reports whether it knows the name.
func (f field) members(visit func(name string, member field) bool) {
	if f.must(tape.Object, "an object") {
		for i := range f.Len() {
			path := strings.TrimPrefix(f.path+"/"+f.Key(i), "/")
			if !visit(f.Key(i), field{f.At(i), path, f.request}) {
				f.request.faults = append(f.request.faults, requestFault(path, "is not an option"))
			}
		}
	}
}

func readRequest(text string, building bool) (*request, []resolve.Fault) {
	value, outcome := tape.ReadDeep(text)
	if outcome.Reason != tape.Fine || value.Get("schema").Is(tape.Any) == value.Get("bundle").Is(tape.Any) {
		return nil, []resolve.Fault{requestFault("", "must be a JSON object with a `schema`, or else a `bundle`")}
	}
	r := &request{}
	field{value, "", r}.members(r.member)
	if r.Bundle != nil && (!building || r.URI != "") {
		r.faults = append(r.faults, requestFault("bundle", "is only for `build`, and takes the place of `uri`"))
	}
	return r, r.faults
}

func (r *request) member(name string, f field) bool {
	switch name {
	case "schema":
		r.schema = f.schemaText()
	case "uri":
		r.URI = f.text()
	case "schemas":
		r.Schemas = f.sources()
	case "bundle":
		r.Bundle = f.sources()
	case "dialect":
		r.Dialect = f.text()
	case "compat":
		r.Compat = f.text()
	case "openapi":
		r.OpenAPI = &compile.OpenAPI{}
		f.members(r.openAPI)
	case "ajv":
		r.Ajv = rules.New(f.Value)
	case "strict":
		r.Strict = f.on()
	case "assertFormats":
		r.AnnotateFormats = !f.on()
	case "defaults":
		r.Defaults = f.on()
	case "strip":
		r.Strip = f.on()
	case "streams":
		r.Streams = f.on()
	case "holes":
		r.Holes = f.on()
	case "extensions":
		f.members(r.extension)
	case "duplicateKeys":
		r.DuplicateKeys = f.text()
	case "numbers":
		r.Numbers = f.text()
	case "trustPatterns":
		r.TrustPatterns = f.on()
	case "limits":
		f.members(r.limit)
	case "messages":
		r.Messages = map[string]string{}
		f.members(func(code string, message field) bool {
			r.Messages[code] = message.text()
			return true
		})
	case "formats":
		f.items(func(name field) { r.Formats = append(r.Formats, name.text()) })
	case "numberFormats":
		f.items(func(name field) { r.NumberFormats = append(r.NumberFormats, name.text()) })
	case "keywords":
		f.items(r.keyword)
	case "simd":
		r.build.NoSIMD = !f.on()
	case "fold":
		r.build.Fold = f.on()
	case "target":
		r.build.Target = f.text()
	default:
		return false
	}
	return true
}

func (f field) sources() []compile.Source {
	sources := []compile.Source{}
	f.items(func(item field) { sources = append(sources, item.source()) })
	return sources
}

func (f field) source() (s compile.Source) {
	f.members(func(name string, f field) bool {
		switch name {
		case "uri":
			s.URI = f.text()
		case "schema":
			s.Text = f.schemaText()
		default:
			return false
		}
		return true
	})
	return s
}

func (r *request) openAPI(name string, f field) bool {
	switch name {
	case "version":
		r.OpenAPI.Version = f.text()
	case "readOnly":
		r.OpenAPI.ReadOnly = f.text()
	case "responses":
		r.OpenAPI.Responses = f.on()
	default:
		return false
	}
	return true
}

func (r *request) extension(name string, f field) bool {
	switch name {
	case "map":
		r.NoMap = !f.on()
	case "vars":
		r.NoVars = !f.on()
	case "data":
		r.NoData = !f.on()
	default:
		return false
	}
	return true
}

func (r *request) limit(name string, f field) bool {
	switch name {
	case "maxBytes":
		r.Limits.MaxBytes = int(f.limit())
	case "maxDepth":
		r.Limits.MaxDepth = int(f.limit())
	case "maxErrors":
		r.Limits.MaxErrors = int(f.limit())
	case "maxSteps":
		r.Limits.MaxSteps = f.limit()
	case "maxMemory":
		r.Limits.MaxMemory = f.limit()
	default:
		return false
	}
	return true
}

func (r *request) keyword(f field) {
	var k compile.Keyword
	f.members(func(name string, f field) bool {
		switch {
		case name == "name":
			k.Name = f.text()
		case name == "before":
			k.Before = f.text()
		case name == "after":
			k.After = f.text()
		case name == "type" && f.Is(tape.Array):
			f.items(func(name field) { k.Types = append(k.Types, name.text()) })
		case name == "type":
			k.Types = []string{f.text()}
		default:
			return false
		}
		return true
	})
	r.Keywords = append(r.Keywords, k)
}
