package abi

import (
	"github.com/wasmschema/wasmschema/core/internal/ajv"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
)

// runAjv is Validate for a schema that was compiled with the member `ajv`.
func (e *Engine) runAjv(p *program.Program, length, flags uint32) uint32 {
	if e.ajvLevel == len(e.runners) {
		e.runners = append(e.runners, &ajv.Runner{Log: &e.AjvLog})
		e.runners[e.ajvLevel].Host = host{&e.Imports}
	}
	m, done := e.runners[e.ajvLevel], false
	m.Program = p
	e.ajvLevel++
	if int(length) > len(e.input) {
		m.Refuse(int(length))
	} else {
		done = m.Run(e.input[:length], flags&program.FlagHoles != 0)
	}
	status := uint32(program.StatusChanged)
	switch e.ajvLevel--; {
	case m.GaveUp():
		status = program.StatusGaveUp
	case !done:
		result := m.Explain()
		e.Output, status = report.Append(e.Output[:0], &result), program.StatusInvalid
	case m.IsQuiet():
		status = program.StatusValid
	}
	return status
}
