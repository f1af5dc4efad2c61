package interpret

import (
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// Format is one of the specification's output formats.
type Format int

// The formats, numbered as in the ABI's flags.
const (
	Flag Format = iota + 1
	Basic
	Detailed
)

// unit is the specification's output unit: an error, an annotation, or a group of them.
type unit struct {
	keywordLocation, absolute, instance string
	field, value                        string
	nested                              []unit
}

// outputs walks the blocks whose verdict is the document's: those that fail an
// invalid one, for errors, or those that a valid one passes, for annotations.
type outputs struct {
	*Machine
	valid bool
}

// AppendOutput appends the specification's output for the document that Judge gave this verdict.
func (m *Machine) AppendOutput(out []byte, valid bool, format Format) []byte {
	if format == Flag {
		return append(strconv.AppendBool(append(out, `{"valid":`...), valid), '}')
	}
	o, root := outputs{m, valid}, unit{absolute: m.Program.Root.Location.String()}
	if m.Steps >= 0 && m.outcome.Reason == tape.Fine {
		m.refund(m.Program.ExplainBudget(m.Steps))
		m.sink = sink{room: m.Program.Limits.MaxErrors, pathRoom: program.ReportPathBytes, unrefined: true}
		root.nested = o.block(m.Program.Root, 0, "")
	}
	if valid && m.Steps < 0 {
		root.nested, o.valid = nil, false
	}
	if !o.valid && root.nested == nil && !m.GaveUp() {
		for _, issue := range m.Explain().Errors {
			root.nested = append(root.nested, errorUnit(&issue, ""))
		}
	}
	if format == Basic {
		root.nested = flatten(nil, root.nested)
	}
	return o.appendUnit(out, &root)
}

func errorUnit(issue *report.Issue, location string) unit {
	return unit{keywordLocation: location, absolute: issue.SchemaLocation, instance: issue.Pointer, field: "error", value: tape.Quote(issue.Message)}
}

func (o outputs) unit(at *program.Location, location string, n uint32) unit {
	start := len(o.steps)
	o.addPath(n)
	path := o.takePath(start)
	u := unit{keywordLocation: location, absolute: at.String(), instance: report.Pointer(path)}
	o.account(32+len(path), unitBytes+len(u.keywordLocation)+len(u.absolute)+len(u.instance))
	return u
}

// unitBytes is about the text of a unit, beside its locations and its value.
const unitBytes = 80

// account charges for text that stays until the output is written.
func (o outputs) account(steps, bytes int) bool {
	ok := o.Charge(steps+bytes>>3) && o.Take(bytes)
	o.Keep()
	return ok
}

func (o outputs) block(b *program.Block, n uint32, location string) (units []unit) {
	const weight = 4
	if !o.Enter(weight, b.ExplainCost+len(location)>>3) {
		return nil
	}
	defer o.Leave(weight)
	for _, a := range b.Annotations {
		if o.valid && o.Nodes[n].Kind&a.On != 0 && o.account(0, len(a.JSON)) {
			u := o.unit(&program.Location{Parent: b.Location, Token: a.Keyword}, location+"/"+uri.Token(a.Keyword), n)
			u.field, u.value = "annotation", a.JSON
			units = append(units, u)
		}
	}
	for i := range b.Checks {
		if in := &b.Checks[i]; o.Nodes[n].Kind&in.On != 0 {
			units = append(units, o.check(b, in, n, location)...)
		}
	}
	return units
}

func (o outputs) check(b *program.Block, in *program.Instr, n uint32, location string) (units []unit) {
	visit := func(child *program.Block, n uint32) bool {
		if child == nil || o.passes(child, n) != o.valid || in.Op == program.OpMap && o.valid {
			return o.Steps >= 0
		}
		inner := location
		if in.Reference == "" {
			inner += child.Location.Below(b.Location)
		} else if in.Op != program.OpVars {
			inner += "/" + in.Reference
		}
		// As the specification has it, a group of one is that one.
		if nested := o.block(child, n, inner); len(nested) > 1 {
			units = append(units, o.unit(child.Location, inner, n))
			units[len(units)-1].nested = nested
		} else {
			units = append(units, nested...)
		}
		return o.Steps >= 0
	}
	switch {
	case in.Op == program.OpAnyOf || in.Op == program.OpOneOf:
		if !o.valid {
			own := *o.asJudged(in, n)
			own.Guards = nil // no branch leads
			units = o.errors(b, &own, n, location)
		}
		if o.valid || units != nil && o.matches(in.Blocks, n, 1) == 0 {
			for _, branch := range in.Blocks {
				visit(branch, n)
			}
		}
	case in.Op == program.OpContains && o.valid:
		o.each(n, func(child uint32) bool { return visit(in.Block, child) })
	case in.Op.Assertion() || in.Op == program.OpContains || in.Op == program.OpNames:
		if !o.valid {
			return o.errors(b, in, n, location)
		}
	default:
		if in.Op == program.OpIf && o.valid && !in.Opaque {
			visit(in.Block, n)
		}
		if !o.applications(in, n, visit) {
			return o.errors(b, in, n, location)
		}
	}
	return units
}

// errors is the issues of one instruction, as units.
func (o outputs) errors(b *program.Block, in *program.Instr, n uint32, location string) (units []unit) {
	o.startFindings()
	o.mistyped = 0
	o.explainCheck(in, n)
	issues := o.causesOf(0)
	o.Forget()
	for i := range issues {
		// A block that compiling made, as for "not", already stands at its keyword.
		keyword, below := strings.CutPrefix(issues[i].SchemaLocation, b.Location.String())
		if !below {
			keyword = ""
		}
		u := errorUnit(&issues[i], location+uri.Decode(keyword))
		// The specification places a missing member's error at the object.
		if path := issues[i].Path; in.Op == program.OpRequired && o.mapped == 0 {
			u.instance = report.Pointer(path[:len(path)-1])
		}
		units = append(units, u)
	}
	return units
}

func flatten(flat, units []unit) []unit {
	for _, u := range units {
		if u.field != "" {
			flat = append(flat, u)
		}
		flat = flatten(flat, u.nested)
	}
	return flat
}

func (o outputs) appendUnit(out []byte, u *unit) []byte {
	out = strconv.AppendBool(append(out, `{"valid":`...), o.valid)
	out = report.Text(out, "keywordLocation", u.keywordLocation)
	out = report.Text(out, "absoluteKeywordLocation", u.absolute)
	out = report.Text(out, "instanceLocation", u.instance)
	if u.field != "" {
		out = append(report.Key(out, u.field), u.value...)
	}
	if u.nested != nil {
		name := "errors"
		if o.valid {
			name = "annotations"
		}
		out = append(report.Key(out, name), '[')
		for i := range u.nested {
			out = o.appendUnit(report.Comma(out), &u.nested[i])
		}
		out = append(out, ']')
	}
	return append(out, '}')
}
