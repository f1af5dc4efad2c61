package compile

import (
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
)

// open is the blocks that can be reached without being applied to a secret.
func (s *secrets) open() *program.Walk {
	walk := program.NewWalk()
	reach := func(edge **program.Block) {
		if !s.edges[edge] {
			walk.Add(*edge)
		}
	}
	for _, entry := range s.program.Entries() {
		reach(&entry.Root)
	}
	for _, in := range walk.Checks {
		in.EachBlock(reach)
	}
	return walk
}

// conceal takes the values out of every failure that may concern a secret. A block that also serves
// other values, through $ref, is copied first, so that their issues stay as they were.
func (s *secrets) conceal() {
	p, open := s.program, s.open()
	copies, concealed := map[*program.Block]*program.Block{}, program.NewWalk()
	redirect := func(edge **program.Block) {
		b := *edge
		b.MeetsSecret = true
		if open.Has(b) {
			if copies[b] == nil {
				copies[b] = p.Copy(b)
				copies[b].Original = b
			}
			*edge = copies[b]
		}
		concealed.Add(*edge)
	}
	atSecrets := func(edge **program.Block) {
		if s.edges[edge] {
			redirect(edge)
		}
	}
	for _, entry := range p.Entries() {
		atSecrets(&entry.Root)
	}
	for b := range s.holders.Blocks {
		b.MeetsSecret = true
	}
	for b, in := range open.Checks {
		in.EachBlock(atSecrets)
		if in.Op == program.OpData && s.isPointedAt(in.Data.Pointer) || s.holders.Has(b) && listsContainers(in) {
			concealIn(p, in)
		}
	}
	for _, in := range concealed.Checks {
		in.Unshare()
		in.EachBlock(redirect)
		concealIn(p, in)
	}
}

// concealIn gives an instruction a failure that repeats neither its instance, nor any value that the instance is compared with for equality or found by $data.
func concealIn(p *program.Program, in *program.Instr) {
	if in.Failure == nil {
		return
	}
	f := *in.Failure
	in.Failure, f.Secret = &f, true
	if f.Actual == program.ActualValue {
		f.Actual = program.ActualNone
	}
	switch in.Op {
	case program.OpData:
		f.Late, f.Message = false, []string{strings.Join(f.Message, "")}
		return
	case program.OpEnum:
		values := slices.Clone(in.Enum.Values)
		for i := range values {
			values[i].Secret = true
		}
		in.Enum = p.NewEnum(values)
		f.Expected, f.Demand, f.Reason = "", "", program.ReasonExcludedValue
		restate(p, &f, phrase.NotAnAllowedValue)
	case program.OpAnyOf, program.OpOneOf:
		restate(p, &f, anyAllowedForm)
	default:
	}
}

// restate replaces a message, unless the schema's author wrote it.
func restate(p *program.Program, f *program.Failure, message string) {
	if !f.Worded {
		f.Message = []string{message}
		p.Translate(f)
	}
}
