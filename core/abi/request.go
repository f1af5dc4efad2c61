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

// members says where each member of an object goes.
type members map[string]any

// opposite is a flag that holds the opposite of an option.
type opposite struct{ flag *bool }

// schemaText takes a schema given as a string of JSON text, or in place.
type schemaText struct{ text *string }

// read checks the field against the type of its destination, and stores it there.
func (f field) read(destination any) {
	switch into := destination.(type) {
	case *string:
		f.must(tape.String, "a string")
		*into = f.Text()
	case *bool:
		*into = f.must(tape.Boolean, "true or false") && f.Is(tape.True)
	case opposite:
		f.read(into.flag)
		*into.flag = !*into.flag
	case *int64:
		*into = f.limit()
	case *int:
		*into = int(f.limit())
	case schemaText:
		*into.text = f.Text()
		if !f.Is(tape.String) {
			*into.text = string(f.Tape.Source(f.Node))
		}
	case *[]string:
		*into = make([]string, f.Len())
		f.each(tape.Array, "an array", func(i int, item field) { item.read(&(*into)[i]) })
	case *[]compile.Source:
		sources := make([]compile.Source, f.Len())
		f.each(tape.Array, "an array", func(i int, item field) {
			item.read(members{"uri": &sources[i].URI, "schema": schemaText{&sources[i].Text}})
		})
		*into = sources
	case members:
		f.each(tape.Object, "an object", func(i int, member field) { member.read(into[f.Key(i)]) })
	case func(field):
		into(f)
	default:
		f.request.faults = append(f.request.faults, requestFault(f.path, "is not an option"))
	}
}

// each visits the children of a field, which must be a container of one kind.
func (f field) each(kind tape.Kind, noun string, visit func(i int, child field)) {
	for i := 0; f.must(kind, noun) && i < f.Len(); i++ {
		token := strconv.Itoa(i)
		if kind == tape.Object {
			token = f.Key(i)
		}
		visit(i, field{f.At(i), strings.TrimPrefix(f.path+"/"+token, "/"), f.request})
	}
}

// limit leaves the range to the compiler, which reads 0 as the default.
func (f field) limit() int64 {
	if !f.must(tape.Integer, "a whole number") {
		return 0
	}
	n, isPlain := decimal.Plain(f.Text())
	if !isPlain {
		d := decimal.Parse(f.Bytes())
		n = int64(d.Sign * d.Count())
	}
	if n == 0 {
		return -1
	}
	return n
}

func readRequest(text string, building bool) (*request, []resolve.Fault) {
	value, outcome := tape.ReadDeep(text)
	if outcome.Reason != tape.Fine || value.Get("schema").Is(tape.Any) == value.Get("bundle").Is(tape.Any) {
		return nil, []resolve.Fault{requestFault("", "must be a JSON object with a `schema`, or else a `bundle`")}
	}
	r := &request{}
	field{value, "", r}.read(r.members())
	if r.Bundle != nil && (!building || r.URI != "") {
		r.faults = append(r.faults, requestFault("bundle", "is only for `build`, and takes the place of `uri`"))
	}
	return r, r.faults
}

func (r *request) members() members {
	return members{
		"schema":        schemaText{&r.schema},
		"uri":           &r.URI,
		"schemas":       &r.Schemas,
		"bundle":        &r.Bundle,
		"dialect":       &r.Dialect,
		"compat":        &r.Compat,
		"openapi":       r.readOpenAPI,
		"ajv":           func(f field) { r.Ajv = rules.New(f.Value) },
		"strict":        &r.Strict,
		"assertFormats": opposite{&r.AnnotateFormats},
		"defaults":      &r.Defaults,
		"strip":         &r.Strip,
		"streams":       &r.Streams,
		"holes":         &r.Holes,
		"extensions":    members{"map": opposite{&r.NoMap}, "vars": opposite{&r.NoVars}, "data": opposite{&r.NoData}},
		"duplicateKeys": &r.DuplicateKeys,
		"numbers":       &r.Numbers,
		"trustPatterns": &r.TrustPatterns,
		"limits": members{
			"maxBytes": &r.Limits.MaxBytes, "maxDepth": &r.Limits.MaxDepth, "maxErrors": &r.Limits.MaxErrors,
			"maxSteps": &r.Limits.MaxSteps, "maxMemory": &r.Limits.MaxMemory,
		},
		"messages":      r.readMessages,
		"formats":       &r.Formats,
		"numberFormats": &r.NumberFormats,
		"keywords":      func(f field) { f.each(tape.Array, "an array", r.readKeyword) },
		"simd":          opposite{&r.build.NoSIMD},
		"fold":          &r.build.Fold,
		"target":        &r.build.Target,
	}
}

func (r *request) readOpenAPI(f field) {
	r.OpenAPI = &compile.OpenAPI{}
	f.read(members{"version": &r.OpenAPI.Version, "readOnly": &r.OpenAPI.ReadOnly, "responses": &r.OpenAPI.Responses})
}

func (r *request) readMessages(f field) {
	r.Messages = map[string]string{}
	f.each(tape.Object, "an object", func(i int, message field) {
		message.must(tape.String, "a string")
		r.Messages[f.Key(i)] = message.Text()
	})
}

func (r *request) readKeyword(_ int, f field) {
	var k compile.Keyword
	var types any = &k.Types
	if f.Get("type").Is(tape.Any &^ tape.Array) {
		k.Types = []string{""}
		types = &k.Types[0]
	}
	f.read(members{"name": &k.Name, "before": &k.Before, "after": &k.After, "type": types})
	r.Keywords = append(r.Keywords, k)
}
