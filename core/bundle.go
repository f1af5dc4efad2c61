package core

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/compile"
)

// Bundle is many schemas that are built into one standalone module, where they
// share the runtime and every subschema that several of them refer to.
type Bundle struct{ whole *Schema }

// CompileBundle reads schemas from their JSON texts. Each one's handle in the
// module is its index. The options hold for all of them, and a document given
// by [WithSchema] or a loader is read once. Any error is a [*SchemaError], where
// the faults of srcs[3] have the URI "bundle/3" unless [WithURI] is given.
func CompileBundle(srcs [][]byte, opts ...Option) (*Bundle, error) {
	bundled := func(c *config) {
		c.Bundle = make([]compile.Source, len(srcs))
		for i, src := range srcs {
			c.Bundle[i] = compile.Source{URI: c.URI, Text: string(src)}
		}
	}
	whole, err := Compile(nil, append(slices.Clip(opts), bundled)...)
	if err != nil {
		return nil, err
	}
	return &Bundle{whole}, nil
}

// Warnings is [Schema.Warnings] for all the schemas.
func (b *Bundle) Warnings() []Fault { return b.whole.Warnings() }

// Build is [Schema.Build] for all the schemas. A bundle of one gives that schema's own module.
func (b *Bundle) Build() ([]byte, error) { return b.whole.Build() }

// BuildWithoutSIMD is Build for runtimes that lack SIMD instructions.
func (b *Bundle) BuildWithoutSIMD() ([]byte, error) { return b.whole.BuildWithoutSIMD() }
