package core

import (
	"io/fs"
	"maps"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/compile"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// Option changes how Compile reads a schema, or how the schema judges documents.
type Option func(*config)

type config struct {
	compile.Options
	formats  map[string]func(string) bool
	keywords map[string]Keyword
	faults   []resolve.Fault
}

func configure(opts []Option) config {
	c := config{formats: map[string]func(string) bool{}, keywords: map[string]Keyword{}}
	for _, opt := range opts {
		opt(&c)
	}
	return c
}

// Dialect is a draft of the specification.
type Dialect string

// The dialects that a document without $schema may be read in.
const (
	Draft04   Dialect = "draft-04"
	Draft06   Dialect = "draft-06"
	Draft07   Dialect = "draft-07"
	Draft2019 Dialect = "2019-09"
	Draft2020 Dialect = "2020-12"
)

// WithDialect sets the dialect of documents that have no $schema. Without it,
// one with a string id and no $id is draft-04, and any other is 2020-12.
func WithDialect(d Dialect) Option { return func(c *config) { c.Dialect = string(d) } }

// Compat is another validator whose way of reading schemas can be followed.
type Compat string

// CompatAjv reads schemas as Ajv 8 does; docs/schemas.md lists what that changes.
const CompatAjv Compat = "ajv"

// WithCompat reads schemas as another validator does.
func WithCompat(compat Compat) Option { return func(c *config) { c.Compat = string(compat) } }

// OpenAPI says how to read the schemas of an OpenAPI document; docs/schemas.md lists the rules.
type OpenAPI struct {
	// Version is the document's, such as "3.0" or "3.1.1".
	Version string `json:"version"`
	// ReadOnly says whether a readOnly property may be sent: "refuse" or "allow". The default is to refuse in 3.0 only.
	ReadOnly string `json:"readOnly,omitempty"`
	// Responses says that the data may be a response too. It may then have readOnly properties, and lack writeOnly ones.
	Responses bool `json:"responses,omitempty"`
}

// WithOpenAPI reads schemas by the rules that OpenAPI has for requests.
func WithOpenAPI(rules OpenAPI) Option {
	return func(c *config) { c.OpenAPI = new(compile.OpenAPI(rules)) }
}

// WithStrict can make every warning a fault of the schema. See [Schema.Warnings].
func WithStrict(strict bool) Option { return func(c *config) { c.Strict = strict } }

// WithURI says where the schema came from. Its relative references resolve against that.
func WithURI(uri string) Option { return func(c *config) { c.URI = uri } }

// WithSchema makes another document known, by uri and by its own id. The uri may be empty if it has one.
func WithSchema(uri string, src []byte) Option {
	return func(c *config) { c.Schemas = append(c.Schemas, compile.Source{URI: uri, Text: string(src)}) }
}

// WithLoader loads the documents that are referred to and not known, each once,
// during Compile. Without a loader nothing is ever loaded.
func WithLoader(load func(uri string) ([]byte, error)) Option {
	return func(c *config) { c.Load = load }
}

// WithFS is a loader that reads a relative or file: URI as a path from the root of fsys.
func WithFS(fsys fs.FS) Option {
	return WithLoader(func(address string) ([]byte, error) {
		path := strings.TrimLeft(strings.TrimPrefix(address, "file:"), "/")
		return fs.ReadFile(fsys, uri.Decode(path))
	})
}

// WithAssertFormats says whether format, and draft-07's content keywords, are checked. By default they are.
func WithAssertFormats(assert bool) Option { return func(c *config) { c.AnnotateFormats = !assert } }

// WithDefaults says whether default values are filled in. By default they are not.
func WithDefaults(fill bool) Option { return func(c *config) { c.Defaults = fill } }

// WithStrip says whether a valid document's Value leaves out the members that its schema does not know. By default it does not.
// It changes no verdict, and never the input.
func WithStrip(strip bool) Option { return func(c *config) { c.Strip = strip } }

// Strips reports whether a valid document's Value may lack members that were sent. See [WithStrip].
func (s *Schema) Strips() bool { return s.program.Strip != nil }

// WithStreams says whether a module that is built has the code for streams. By default it does not. A [Schema] needs no option for them.
func WithStreams(streams bool) Option { return func(c *config) { c.Streams = streams } }

// Extensions says which of the keywords beyond the specification are on. Map needs Vars.
type Extensions struct{ Map, Vars, Data bool }

// WithExtensions turns on just these of $map, $vars and $data. By default all are on.
func WithExtensions(e Extensions) Option {
	return func(c *config) { c.NoMap, c.NoVars, c.NoData = !e.Map, !e.Vars, !e.Data }
}

// WithMessages replaces messages by their code. In one, {expected} stands for params.expected.
func WithMessages(messages map[string]string) Option {
	return func(c *config) { c.Messages = maps.Clone(messages) }
}

// DuplicateKeys is a way to read an object that repeats a key.
type DuplicateKeys string

// The ways. An error is the default, because two readers may take different values.
const (
	DuplicateKeysError DuplicateKeys = "error"
	DuplicateKeysLast  DuplicateKeys = "last"
)

// WithDuplicateKeys sets how a repeated key is read.
func WithDuplicateKeys(d DuplicateKeys) Option {
	return func(c *config) { c.DuplicateKeys = string(d) }
}

// WithTrustPatterns can allow patterns with backreferences whose cost cannot be bounded.
func WithTrustPatterns(trust bool) Option { return func(c *config) { c.TrustPatterns = trust } }

// Limits bound one validation. A zero field keeps its default: 64 MiB, 512
// levels, 100 errors, steps that grow with the document and the schema, and
// 32 MiB of memory and 48 times the document.
type Limits struct {
	MaxBytes, MaxDepth, MaxErrors int
	MaxSteps, MaxMemory           int64
}

// WithLimits sets the limits.
func WithLimits(l Limits) Option { return func(c *config) { c.Limits = program.Limits(l) } }
