package compile

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
)

// Options are those of the public interfaces. The zero value is the default.
type Options struct {
	URI             string
	Dialect         string
	Schemas         []Source
	Bundle          []Source // if not nil, the roots, in place of the text and URI
	Load            func(uri string) ([]byte, error)
	AnnotateFormats bool
	Formats         []string
	NumberFormats   []string
	Keywords        []Keyword
	Defaults        bool
	Strip           bool
	Streams         bool
	Holes           bool
	NoMap           bool
	NoVars          bool
	NoData          bool
	Messages        map[string]string
	DuplicateKeys   string
	Numbers         string
	TrustPatterns   bool
	Limits          program.Limits
	Compat          string
	OpenAPI         *OpenAPI
	Strict          bool
	// Ajv, if set, is given each subschema, to apply it as Ajv does.
	Ajv *rules.Set
	// Warn, if set, gets the warnings of a schema that has no faults.
	Warn func([]resolve.Fault)
	// graph is set while Graph compiles.
	graph *graph
}

// likeAjv reports whether schemas are read as Ajv 8 reads them.
func (o *Options) likeAjv() bool { return o.Compat == "ajv" }

// Source is a document's text, and its URI unless it has an id.
type Source struct{ URI, Text string }

// Keyword declares a keyword that the host checks.
type Keyword struct {
	Name          string
	Types         []string
	Before, After string
}

// OptionFault is a fault with an option rather than a schema.
func OptionFault(option, message, mend string) resolve.Fault {
	return resolve.Fault{Location: "options/" + option, Message: message, Mend: mend}
}

func (o *Options) check() (custom map[string]customKeyword, faults []resolve.Fault) {
	choose := func(option, noun, value, mend string, choices ...string) {
		if !slices.Contains(choices, value) {
			faults = append(faults, OptionFault(option, "this "+noun+" is not known", "use "+mend))
		}
	}
	if api := o.OpenAPI; api != nil {
		choose("openapi/version", "version of OpenAPI", api.release(), `"3.0", "3.1" or "3.2"`, "3.0", "3.1", "3.2")
		choose("openapi/readOnly", "way of treating read-only properties", api.ReadOnly, `"refuse" or "allow"`, "", "refuse", "allow")
	}
	choose("dialect", "dialect", o.Dialect, dialect.Names, "", dialect.ByName(o.Dialect).String())
	choose("compat", "way of reading schemas", o.Compat, `"ajv", or leave it out`, "", "ajv")
	if o.Bundle != nil && len(o.Bundle) == 0 {
		faults = append(faults, OptionFault("bundle", "the bundle is empty", "give it at least one schema"))
	}
	choose("duplicateKeys", "way of reading keys", o.DuplicateKeys, `"error" or "last"`, "", "error", "last")
	choose("numbers", "way of reading numbers", o.Numbers, `"safe", "bigint" or "round"`, "", "safe", "bigint", "round")
	for _, limit := range [...]struct {
		name        string
		value, most int64
	}{
		{"maxBytes", int64(o.Limits.MaxBytes), program.MostBytes},
		{"maxDepth", int64(o.Limits.MaxDepth), 2048},
		{"maxErrors", int64(o.Limits.MaxErrors), 100_000_000},
		{"maxSteps", o.Limits.MaxSteps, 1 << 53},
		{"maxMemory", o.Limits.MaxMemory, 1 << 53},
	} {
		if limit.value < 0 || limit.value > limit.most {
			mend := "use a whole number from 1 to " + strconv.FormatInt(limit.most, 10)
			faults = append(faults, OptionFault("limits/"+limit.name, "this limit is out of range", mend))
		}
	}
	custom, more := rankKeywords(o.Keywords)
	return custom, append(faults, more...)
}

func (o *Options) limits() program.Limits {
	l := o.Limits
	l.MaxBytes, l.MaxDepth, l.MaxErrors = cmp.Or(l.MaxBytes, 64<<20), cmp.Or(l.MaxDepth, 512), cmp.Or(l.MaxErrors, program.DefaultMaxErrors)
	return l
}
