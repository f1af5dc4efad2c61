package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// A program.Failure in memory is its flags, the parent of its location, and its texts.
// They stand in line because addresses, unlike repeated words, do not compress.
const (
	failureFlags  = 0
	failureParent = 2
	failureTexts  = 6
	// Before the record: with failureMember, the missing name and its length; with failureHinted, the hint and the table of names.
	failureFirst  = -8
	failureSecond = -4
)

// The texts of a failure, each ready for JSON and ended by a zero byte. In the message, a byte 1 stands for params.expected.
const (
	codeText = iota
	keywordText
	segmentText
	paramsText
	messageText
)

// The flags of a failure, above its program.Actual.
const (
	failureActual = 3
	failureWorded = 4 << (iota - 1)
	failureAtKey
	failureLate
	failureMember
	failureHinted
	failureReplied
	failureRefined
)

func hasFlag(failure i32, flag int) i32 { return failure.Load16(failureFlags).Mask(flag) }

func before(failure i32, field int) i32 { return failure.Plus(field).Load(0) }

func (e *emitter) failureText(failure i32, index int) i32 {
	return e.skipTexts(failure.Plus(failureTexts), num(index))
}

// skipTexts is the address after so many zero bytes.
func (e *emitter) skipTexts(text, count i32) i32 {
	return e.function("skipTexts", func(f *fn, p, skip i32) {
		f.While(skip, func() {
			f.Set(skip, skip.Sub(p.Load8(0).Not()))
			f.Inc(p, 1)
		})
		f.Return(p)
	}).Call(text, count)
}

func (e *emitter) failureRecord(f *program.Failure) int {
	flags := uint16(f.Actual)
	for i, set := range [...]bool{f.Worded, f.AtKey, f.Late, f.Member != nil, f.Hint != nil && e.hints, f.Replied, f.Reason != ""} {
		if set {
			flags |= failureWorded << i
		}
	}
	var lead, segment string
	parent := 0
	if f.Member != nil {
		lead = record(e.Data(f.Member.Name), len(f.Member.Name))
	} else if f.Hint != nil && e.hints {
		lead = record(e.failureRecord(f.Hint), e.explainTable(f.Names))
	}
	if f.Location != nil {
		segment = f.Location.Segment()
		if f.Location.Root == nil {
			parent = e.locationRecord(f.Location.Parent)
		}
	}
	out := append(append([]byte(lead), byte(flags), byte(flags>>8)), record(parent)...)
	for _, text := range [...]string{f.Code, f.Keyword, segment} {
		out = append(tape.AppendEscaped(out, text), 0)
	}
	return e.Data(string(appendMessage(append(f.AppendParams(out), 0), f.Message))) + len(lead)
}

func appendMessage(out []byte, parts []string) []byte {
	for _, part := range parts {
		out = append(tape.AppendEscaped(out, part), 1)
	}
	out[len(out)-1] = 0
	return out
}

// locationRecord is a program.Location in memory: its parent, and then its segment.
func (e *emitter) locationRecord(p *program.Location) int {
	if e.locations[p] == 0 {
		parent := 0
		if p.Root == nil {
			parent = e.locationRecord(p.Parent)
		}
		e.locations[p] = e.Data(record(parent) + string(tape.AppendEscaped(nil, p.Segment())) + "\x00")
	}
	return e.locations[p]
}

func (e *emitter) putLocation(f *fn, location i32) {
	f.Do(e.procedure("putLocation", func(f *fn, location i32) {
		f.If(location, func() {
			e.putLocation(f, location.Load(0))
			e.putConstant(f, location.Plus(4))
		})
	}), location)
}
