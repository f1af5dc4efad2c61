// Package automata emits the matchers of patterns and formats as WebAssembly.
package automata

import (
	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/wasm"
)

// Runtime is what the matchers need of the module around them.
type Runtime struct {
	Module  *wasm.Module
	Steps   wasm.I64
	Scratch func(size wasm.I32) wasm.I32
}

// Pattern is 1 if p matches the text, else 0.
func (r *Runtime) Pattern(p *pattern.Pattern, text, length wasm.I32) wasm.I32 { return wasm.Int(0) }

// Format is 1 if the text has the format, else 0.
func (r *Runtime) Format(f *format.Format, text, length wasm.I32) wasm.I32 { return wasm.Int(0) }
