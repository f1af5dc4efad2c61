package core

import (
	_ "embed" // for WIT

	"github.com/wasmschema/wasmschema/core/internal/pipeline"
	"github.com/wasmschema/wasmschema/core/internal/program"
)

// Target is a standard interface, by which hosts can run a module without knowing the project's own ABI.
type Target string

// The targets. docs/hosts.md says how each is used.
const (
	// WASI is a command of WASI preview 1, which reads standard input.
	WASI Target = "wasi"
	// Component is a component with the world in [WIT].
	Component Target = "component"
	// Extism is a plug-in with the function validate.
	Extism Target = "extism"
	// HTTPWasm is a guest that checks request bodies in a proxy such as Traefik.
	HTTPWasm Target = "http-wasm"
)

// WIT is the text of wasmschema.wit, the interface of every [Component].
//
//go:embed wasmschema.wit
var WIT string

// Build writes a standalone WebAssembly module for the schema. Its custom formats
// and keywords become imports. A keyword that no such module can check is a [*SchemaError].
func (s *Schema) Build() ([]byte, error) { return s.BuildFor("") }

// BuildWithoutSIMD is Build for runtimes that lack SIMD instructions.
func (s *Schema) BuildWithoutSIMD() ([]byte, error) { return s.BuildForWithoutSIMD("") }

// BuildFor is Build for a target. No target can call a custom format or keyword, so using one is a [*SchemaError].
func (s *Schema) BuildFor(target Target) ([]byte, error) {
	return s.build(program.BuildOptions{Target: string(target)})
}

// BuildForWithoutSIMD is BuildFor for runtimes that lack SIMD instructions.
func (s *Schema) BuildForWithoutSIMD(target Target) ([]byte, error) {
	return s.build(program.BuildOptions{Target: string(target), NoSIMD: true})
}

func (s *Schema) build(options program.BuildOptions) ([]byte, error) {
	module, faults := pipeline.Build(s.program, options)
	return module, schemaError(faults)
}
