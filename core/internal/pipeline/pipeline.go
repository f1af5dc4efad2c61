// Package pipeline joins the stages for the two public faces, core and core/abi.
package pipeline

import (
	"github.com/wasmschema/wasmschema/core/internal/compile"
	"github.com/wasmschema/wasmschema/core/internal/diagnose"
	"github.com/wasmschema/wasmschema/core/internal/optimise"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/stream"
)

// Compile turns a schema's text into a program that either back end can run.
func Compile(text string, o *compile.Options) (p *program.Program, faults []resolve.Fault) {
	defer giveUp(&faults)
	compiled, linter, faults := compile.Compile(text, o)
	if faults != nil {
		return nil, faults
	}
	compiled.FindCoarseNumbers()
	analyser := optimise.Optimise(compiled)
	diagnose.Diagnose(analyser)
	if o.Streams {
		stream.AddWatches(analyser)
	}
	optimise.Link(compiled)
	if o.Ajv != nil {
		o.Ajv.Link(compiled)
		return compiled, nil
	}
	warnings := linter.Finish(analyser)
	if o.Strict && warnings != nil {
		return nil, warnings[:min(len(warnings), compile.MaxFaults)]
	}
	if o.Warn != nil {
		o.Warn(warnings)
	}
	return compiled, nil
}

// Graph writes a schema's resolved graph.
func Graph(text string, o *compile.Options) (graph []byte, faults []resolve.Fault) {
	defer giveUp(&faults)
	return compile.Graph(text, *o)
}

func giveUp(faults *[]resolve.Fault) {
	switch reason := recover().(type) {
	case nil:
	case program.TooComplex:
		*faults = []resolve.Fault{{Location: "#", Message: string(reason), Mend: "split it into smaller schemas, or simplify it"}}
	default:
		panic(reason)
	}
}
