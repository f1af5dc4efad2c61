package emit

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The fields of a program.Fault. Texts are constants, ready for a JSON string;
// in a message, a byte 1 stands for params.expected.
const (
	faultFlags    = 0
	faultCode     = 4
	faultKeyword  = 8
	faultMessage  = 12
	faultPlace    = 16
	faultExpected = 20
	// With faultMember, the missing name and its length; with faultHinted, the hint and the table of names.
	faultFirst  = 24
	faultSecond = 28
)

// The flags of a fault, above its program.Actual.
const (
	faultActual = 3
	faultWorded = 4 << (iota - 1)
	faultAtKey
	faultLate
	faultMember
	faultHinted
	faultReplied
)

func hasFlag(fault i32, flag int) i32 { return fault.Load(faultFlags).Mask(flag) }

func (e *emitter) faultRecord(f *program.Fault) int {
	var parts []string
	for _, part := range f.Message {
		parts = append(parts, string(tape.AppendEscaped(nil, part)))
	}
	fields := []int{
		int(f.Actual), e.escaped(f.Code), e.escaped(f.Keyword), e.constant(strings.Join(parts, "\x01")),
		e.placeRecord(f.Place), e.constant(f.Expected),
	}
	for i, set := range [...]bool{f.Worded, f.AtKey, f.Late, f.Member != nil, f.Hint != nil, f.Replied} {
		if set {
			fields[0] |= faultWorded << i
		}
	}
	if f.Member != nil {
		fields = append(fields, e.Data(f.Member.Name), len(f.Member.Name))
	} else if f.Hint != nil {
		fields = append(fields, e.faultRecord(f.Hint), e.explainTable(f.Names))
	}
	return e.Data(record(fields...))
}

// placeRecord is a program.Place in memory: its parent, and then its segment.
func (e *emitter) placeRecord(p *program.Place) int {
	if p != nil && e.places[p] == 0 {
		parent := 0
		if !p.Root {
			parent = e.placeRecord(p.Parent)
		}
		e.places[p] = e.Data(record(parent) + string(tape.AppendEscaped(nil, p.Segment())) + "\x00")
	}
	return e.places[p]
}

func (e *emitter) putPlace(f *fn, place i32) {
	f.Do(e.procedure("putPlace", 1, func(f *fn) {
		f.If(f.Param(0), func() {
			e.putPlace(f, f.Param(0).Load(0))
			e.putConstant(f, f.Param(0).Plus(4))
		})
	}), place)
}
