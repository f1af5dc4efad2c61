//go:build !wasmschema_lite

package pipeline

import (
	"github.com/wasmschema/wasmschema/core/internal/compile"
	"github.com/wasmschema/wasmschema/core/internal/emit"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
)

// Build writes a program's standalone module.
func Build(p *program.Program, o program.BuildOptions) (module []byte, faults []resolve.Fault) {
	defer giveUp(&faults)
	if !emit.KnowsTarget(o.Target) {
		return nil, []resolve.Fault{compile.OptionFault("target", "this target is not known", `use "wasi", "component", "extism" or "http-wasm"`)}
	}
	if o.Target != "" && p.Bundle != nil {
		return nil, []resolve.Fault{compile.OptionFault("target", "a target has no way to pick one of a bundle's schemas", "build each by itself")}
	}
	if o.Target != "" && p.Streams != nil {
		return nil, []resolve.Fault{compile.OptionFault("target", "a target has no calls for streams", "build it without `streams`")}
	}
	if faults := emit.Refusals(p, o.Target, compile.MaxFaults); faults != nil {
		return nil, faults
	}
	return emit.Module(p, o), nil
}
