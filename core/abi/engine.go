// Package abi is the engine's side of docs/abi.md, for the wasm package to
// export. Programs should use package core, or the ABI itself.
package abi

import (
	"unsafe"

	"github.com/wasmschema/wasmschema/core/internal/ajv"
	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/pipeline"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/shape"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Version is what abi_version returns.
const Version = program.ABIVersion

// Imports are the host's functions.
type Imports struct {
	Format  func(index int, text []byte) int32
	Keyword func(index int, data, path, root []byte, rootVersion int) int32
	Reply   func(into []byte)
}

// Engine holds the state behind the exports.
type Engine struct {
	Imports Imports
	// Output is what the last call wrote.
	Output []byte
	// Issues has the records that the last validation left, if it left any.
	Issues interpret.Records
	// AjvLog has the errors and changes of the last validation in Ajv's way.
	AjvLog ajv.Log

	input    []byte
	programs map[uint32]*program.Program
	handles  uint32
	// warnings are those of the last compile or build.
	warnings []resolve.Fault
	// last spares a map lookup when one schema is used again and again.
	last       *program.Program
	lastHandle uint32
	// machines has one for each level of callbacks that validate in turn.
	machines []*interpret.Stream
	level    int
	layout   tape.Layout
	utf16    tape.UTF16
	// runners and ajvLevel are the same for validating in Ajv's way.
	runners  []*ajv.Runner
	ajvLevel int
}

// maxInput is the most that Reserve gives: the greatest maxBytes.
const maxInput = 1 << 30

// Reserve returns room for the input, or nil.
func (e *Engine) Reserve(size uint32) []byte {
	if size > maxInput {
		e.input = nil
	} else if e.input == nil || int(size) > len(e.input) {
		e.input = make([]byte, size, size+tape.Padding)
	}
	return e.input
}

// answer reads a request and has it carried out. It reports whether that went without faults, which it otherwise writes.
func (e *Engine) answer(length uint32, building bool, carryOut func(*request) []resolve.Fault) bool {
	e.warnings = nil
	var r *request
	faults := []resolve.Fault{requestFault("", "is longer than the room reserved")}
	if int(length) <= len(e.input) {
		r, faults = readRequest(string(e.input[:length]), building)
	}
	if faults == nil {
		r.Warn = func(found []resolve.Fault) { e.warnings = found }
		faults = carryOut(r)
	}
	if faults != nil {
		e.warnings, e.Output = nil, faultsJSON(faults)
	}
	return faults == nil
}

// Warnings is the export of that name.
func (e *Engine) Warnings() uint32 {
	e.Output = faultsJSON(e.warnings)
	return uint32(len(e.warnings))
}

func faultsJSON(faults []resolve.Fault) []byte {
	out := []byte(`{"faults":[`)
	for _, f := range faults {
		out = report.Text(append(report.Comma(out), '{'), "location", f.Location)
		out = report.Text(report.Text(report.Text(out, "message", f.Message), "mend", f.Mend), "uri", f.URI)
		out = report.Span(out, f.Span)
		if f.Line != 0 {
			out = report.Number(report.Number(out, "line", f.Line), "column", f.Column)
		}
		if f.Missing != "" {
			out = report.Text(out, "missing", f.Missing)
		}
		if f.Code != "" {
			out = report.Text(out, "code", f.Code)
		}
		out = append(out, '}')
	}
	return append(out, "]}"...)
}

// Compile is the export of that name.
func (e *Engine) Compile(length uint32) uint32 {
	var p *program.Program
	if !e.answer(length, false, func(r *request) (faults []resolve.Fault) {
		p, faults = pipeline.Compile(r.schema, &r.Options)
		return faults
	}) {
		return 0
	}
	if e.programs == nil {
		e.programs = map[uint32]*program.Program{}
	}
	e.handles++
	e.programs[e.handles] = p
	return e.handles
}

// Build is the export of that name.
func (e *Engine) Build(length uint32) bool {
	return e.answer(length, true, func(r *request) []resolve.Fault {
		p, faults := pipeline.Compile(r.schema, &r.Options)
		if faults == nil {
			e.Output, faults = pipeline.Build(p, r.build)
		}
		return faults
	})
}

// Graph is the export of that name.
func (e *Engine) Graph(length uint32) bool {
	return e.answer(length, false, func(r *request) (faults []resolve.Fault) {
		e.Output, faults = pipeline.Graph(r.schema, &r.Options)
		return faults
	})
}

// Dispose is the export of that name.
func (e *Engine) Dispose(handle uint32) {
	delete(e.programs, handle)
	e.last, e.lastHandle = nil, 0
	for _, m := range e.machines[e.level:] {
		m.Program = nil
		m.Forget()
	}
	e.Issues.List.First = 0
}

// Describe is the export of that name.
func (e *Engine) Describe(handle uint32) uint32 {
	return e.describe(handle, func(p *program.Program) []byte { return shape.Describe(p, true) })
}

// DescribeBriefly is the export describe_briefly.
func (e *Engine) DescribeBriefly(handle uint32) uint32 {
	return e.describe(handle, shape.DescribeBriefly)
}

func (e *Engine) describe(handle uint32, write func(*program.Program) []byte) uint32 {
	p := e.programs[handle]
	if p == nil {
		return program.StatusBadCall
	}
	e.Output = write(p)
	if set, isAjv := p.Ajv.(*rules.Set); isAjv {
		e.Output = append(append(e.Output[:len(e.Output)-1], set.Listing...), "]}"...)
	}
	return program.StatusValid
}

const knownFlags = program.FlagReport | program.FlagHoles | program.FlagsFormat | program.FlagRecords | program.FlagOnTape

// Validate is the export of that name.
func (e *Engine) Validate(handle, length, flags uint32) uint32 {
	if handle != e.lastHandle {
		e.last, e.lastHandle = e.programs[handle], handle
	}
	p := e.last
	if flags == program.FlagRecorded {
		return e.writeRecorded()
	}
	e.Issues.List.First = 0
	if p != nil && p.Ajv != nil {
		return e.runAjv(p, length, flags)
	}
	call := int(flags >> program.CallShift)
	flags &= 1<<program.CallShift - 1
	switch {
	case call == 0:
	case p == nil || p.Streams == nil || call > program.CallLeast:
		return program.StatusBadCall
	case call == program.CallAdvance:
		return e.advance(p, length)
	case call == program.CallPolicy:
		e.Output = []byte(p.Streams[0].Policy.JSON())
		return program.StatusValid
	}
	abridged := flags == program.FlagAbridged && p != nil && p.Abridges()
	if p == nil || flags&^knownFlags != 0 && !abridged || flags&program.FlagHoles != 0 && p.Fill == nil {
		e.lastHandle, e.last = 0, nil
		return program.StatusBadCall
	}
	m, valid := &e.machine().Machine, false
	m.SetProgram(p)
	m.Abridged = abridged
	e.level++
	if int(length) > len(e.input) || e.input == nil {
		m.Refuse(int(length))
	} else {
		input := e.input[:length]
		if call != 0 {
			input = m.SetCall(call, input)
		}
		if p.Formats != nil || p.Keywords != nil {
			// A callback may write another document over this one.
			input = append(make([]byte, 0, length+tape.Padding), input...)
		}
		valid = m.Judge(input, flags&program.FlagHoles != 0)
	}
	if valid && (abridged || flags&(program.FlagReport|program.FlagsFormat) == program.FlagReport) {
		valid = m.Strip()
	}
	status := uint32(program.StatusInvalid)
	if valid && abridged && m.Changed() {
		status = program.StatusChanged
	} else if valid {
		status = program.StatusValid
	}
	e.Issues.List.SafeNumbers = 1
	if m.DoubtfulNumbers {
		e.Issues.List.SafeNumbers = 0
	}
	// A callback may have left records of its own.
	e.Issues.List.First = 0
	if flags&(program.FlagReport|program.FlagsFormat) != 0 && !m.GaveUp() {
		status = e.write(m, valid, flags, status)
	}
	e.level--
	if m.GaveUp() {
		return program.StatusGaveUp
	}
	return status
}

// machine is the one for this level of callbacks.
func (e *Engine) machine() *interpret.Stream {
	if e.level == len(e.machines) {
		e.machines = append(e.machines, &interpret.Stream{Machine: interpret.Machine{Host: host{&e.Imports}}})
	}
	return e.machines[e.level]
}

func (e *Engine) write(m *interpret.Machine, valid bool, flags, status uint32) uint32 {
	// Output is set only once the callbacks, which may write their own, are done.
	switch format := interpret.Format(flags & program.FlagsFormat >> program.FlagFormatShift); {
	case format != 0:
		e.Output, e.Issues.List.First = m.AppendOutput(nil, valid, format), 0
	case !valid && flags&program.FlagRecords != 0:
		m.Find()
		e.Issues.Lay(m)
	case !valid:
		result := m.Explain()
		e.Output, e.Issues.List.First = report.Append(e.Output[:0], &result), 0
	case flags&(program.FlagOnTape|program.FlagHoles) == program.FlagOnTape && m.Changed() && !m.KeepLast && !m.DoubtfulNumbers:
		status = program.StatusOnTape
	case m.Changed():
		e.Output, status = m.AppendValue(e.Output[:0]), program.StatusChanged
	default:
		e.Output = e.Output[:0]
	}
	return status
}

// Tape is the export of that name. The machine of the call that has just ended is the next to be used.
func (e *Engine) Tape() *tape.Layout {
	if e.level == len(e.machines) || e.machines[e.level].KeepLast {
		return nil
	}
	e.layout = e.machines[e.level].Layout()
	return &e.layout
}

// ToUTF16 is the export to_utf16.
func (e *Engine) ToUTF16(text unsafe.Pointer, length uint32) *tape.UTF16 {
	e.utf16.Convert(text, length)
	return &e.utf16
}

// writeRecorded writes the report of the records that the last validation left.
func (e *Engine) writeRecorded() uint32 {
	if e.Issues.List.First == 0 || e.level == len(e.machines) {
		return program.StatusBadCall
	}
	result := e.machines[e.level].Report()
	e.Output = report.Append(e.Output[:0], &result)
	return program.StatusInvalid
}

type host struct{ imports *Imports }

func (h host) Format(index int, text []byte) interpret.Answer {
	return interpret.Answer(max(-1, min(1, h.imports.Format(index, text))))
}

func (h host) Keyword(index int, data, path, root []byte, rootVersion int) (interpret.Answer, []byte) {
	answer := h.imports.Keyword(index, data, path, root, rootVersion)
	if answer < 2 {
		return interpret.Answer(max(-1, answer)), nil
	}
	reply := make([]byte, answer)
	h.imports.Reply(reply)
	return interpret.Fail, reply
}
