package emit

import "github.com/wasmschema/wasmschema/core/internal/program"

func Module(p *program.Program, simd bool) []byte {
	panic(program.TooComplex("emitter not written yet"))
}
