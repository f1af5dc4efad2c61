// Package shape writes a program's description for hosts: its callbacks, and an
// outline of the data by which forms are decoded.
package shape

import (
	"maps"
	"slices"
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

type writer struct {
	// linked writes references as the entries of a Linked have them.
	linked  bool
	out     []byte
	entries []*program.Block
	index   map[*program.Block]int
	// leaves holds the entries that refer to no other, by their text, so that equal ones are shared.
	leaves map[string]int
}

// Describe is the description that docs/abi.md specifies. With full, it has what only an engine tells.
func Describe(p *program.Program, full bool) []byte {
	w := writer{out: opening(p, full), index: map[*program.Block]int{}, leaves: map[string]int{}}
	w.entry(p.Root)
	for i := 0; i < len(w.entries); i++ { //nolint:intrange // writing an entry adds those it refers to
		w.out = w.write(report.Comma(w.out), w.entries[i])
	}
	return appendEnd(w.out, p)
}

// DescribeBriefly is Describe with an empty shape, which may be far longer than the rest.
func DescribeBriefly(p *program.Program) []byte { return appendEnd(opening(p, true), p) }

// opening is a description up to the first entry of its shape.
func opening(p *program.Program, full bool) []byte {
	out := strconv.AppendBool([]byte(`{"defaults":`), p.Fill != nil)
	if checksNothing(p.Root) {
		out = append(out, `,"checksNothing":true`...)
	}
	if secrets := p.Secrets; secrets != nil && full && secrets.Unnamed {
		out = append(out, `,"secrets":true`...)
	} else if secrets != nil && full {
		out = append(out, `,"secrets":[`...)
		for _, name := range secrets.Names {
			out = tape.AppendQuoted(report.Comma(out), name)
		}
		out = append(out, ']')
	}
	return appendHead(out, p)
}

// appendEnd writes what follows the last.
func appendEnd(out []byte, p *program.Program) []byte {
	return append(appendReads(append(out, ']'), p), '}')
}

// appendHead writes the limits, the replaced messages and the callbacks, and opens the shape.
func appendHead(out []byte, p *program.Program) []byte {
	if p.Limits.MaxErrors != program.DefaultMaxErrors {
		out = report.Number(out, "maxErrors", p.Limits.MaxErrors)
	}
	if p.Strip != nil {
		out = append(out, `,"strip":true`...)
	}
	if p.Numbers != "" {
		out = report.Text(out, "numbers", p.Numbers)
	}
	out = appendHostMessages(out, p)
	out = append(report.Key(report.Number(out, "maxBytes", p.Limits.MaxBytes), "messages"), '[')
	for _, code := range slices.Sorted(maps.Keys(p.Messages)) {
		out = tape.AppendQuoted(report.Comma(out), code)
	}
	out = append(out, `],"formats":[`...)
	for _, name := range p.Formats {
		out = tape.AppendQuoted(report.Comma(out), name)
	}
	if p.NumberFormats != nil {
		out = append(out, `],"numberFormats":[`...)
	}
	for _, name := range p.NumberFormats {
		out = tape.AppendQuoted(report.Comma(out), name)
	}
	out = append(out, `],"keywords":[`...)
	for _, site := range p.Keywords {
		out = report.Text(append(report.Comma(out), '{'), "name", site.Name)
		out = append(append(report.Key(out, "argument"), site.Argument...), '}')
	}
	return append(out, `],"shape":[`...)
}

func appendHostMessages(out []byte, p *program.Program) []byte {
	texts := []byte{'{'}
	for _, key := range program.HostMessages {
		if text, ok := p.Messages[key]; ok {
			texts = report.Text(texts, key, text)
		}
	}
	if len(texts) == 1 {
		return out
	}
	return append(append(report.Key(out, "hostMessages"), texts...), '}')
}

// refer writes a reference to a block's entry.
func (w *writer) refer(out []byte, b *program.Block) []byte {
	index := w.entry(b)
	if w.linked {
		return append(out, 1, byte(index), byte(index>>8), byte(index>>16), 0)
	}
	return strconv.AppendInt(out, int64(index), 10)
}

func (w *writer) entry(b *program.Block) int {
	if b.Original != nil {
		b = b.Original
	}
	if _, ok := w.index[b]; !ok {
		w.index[b] = len(w.entries)
		if program.Plain(b.Checks) {
			text := string(w.write(nil, b))
			if twin, ok := w.leaves[text]; ok {
				w.index[b] = twin
				return twin
			}
			w.leaves[text] = w.index[b]
		}
		w.entries = append(w.entries, b)
	}
	return w.index[b]
}

func (w *writer) list(out []byte, blocks []*program.Block) []byte {
	out = append(out, '[')
	for _, b := range blocks {
		out = w.refer(report.Comma(out), b)
	}
	return append(out, ']')
}

func (w *writer) member(out []byte, name string, blocks ...*program.Block) []byte {
	if blocks = slices.DeleteFunc(slices.Clone(blocks), func(b *program.Block) bool { return b == nil }); len(blocks) == 0 {
		return out
	}
	return w.list(report.Key(out, name), blocks)
}

func (w *writer) write(out []byte, b *program.Block) []byte {
	out = append(out, '{')
	var all, maybe, others, tests, contains []*program.Block
	var unions []byte
	references := []byte{'{'}
	var items *program.Block
	kinds, isChoice := tape.Any, false
	for i := range b.Checks {
		switch in := &b.Checks[i]; in.Op {
		case program.OpFail:
			kinds &^= in.On
		case program.OpEnum:
			kinds, isChoice = kinds&in.Enum.Kinds, true
		case program.OpMembers:
			out = w.properties(out, in.Keys)
			for _, p := range in.Patterns {
				others = append(others, p.Block)
			}
			if at := slices.IndexFunc(in.Patterns, needsCapital); at >= 0 {
				out = report.Text(out, "capitals", in.Patterns[at].Pattern.Source())
			}
			others = append(others, in.Else)
		case program.OpItems:
			out, items = w.member(out, "prefixItems", in.Blocks...), in.Else
		case program.OpUnevaluated:
			if in.On == tape.Object {
				others = append(others, in.Else)
			} else if items == nil && len(all) == 0 && unions == nil {
				items = in.Else
			}
		case program.OpData:
			references = append(report.Key(references, in.Failure.Keyword), in.Other.Expected...)
		case program.OpCall:
			all = append(all, in.Block)
		case program.OpAnyOf, program.OpOneOf:
			unions = w.list(append(unions, ','), in.Blocks)
		case program.OpIf, program.OpHas:
			if !in.Opaque {
				maybe = append(maybe, in.Then, in.Else)
			}
			tests = append(tests, in.Block)
		case program.OpContains:
			contains = append(contains, in.Block)
		default:
		}
	}
	if items != nil {
		out = w.refer(report.Key(out, "items"), items)
	}
	if len(references) > 1 {
		out = append(append(report.Key(out, "data"), references...), '}')
	}
	if unions != nil {
		out = append(append(append(report.Key(out, "any"), '['), unions[1:]...), ']')
	}
	out = w.member(w.member(w.member(out, "others", others...), "all", all...), "maybe", maybe...)
	out = asks(w.member(w.member(out, "tests", tests...), "contains", contains...), b.Checks)
	out = types(out, kinds)
	for _, a := range b.Annotations {
		if a.Keyword == "format" && a.JSON[0] == '"' {
			out = append(report.Key(out, "format"), a.JSON...)
		}
	}
	if isChoice {
		out = append(report.Key(out, "choice"), "true"...)
	}
	return append(out, '}')
}

func needsCapital(p program.PatternBlock) bool { return p.Pattern.NeedsCapital() }

// asks writes the names whose presence the checks ask about, apart from those that they have as properties.
func asks(out []byte, checks []program.Instr) []byte {
	var asked []program.Key
	var properties *program.Keys
	for i := range checks {
		switch in := &checks[i]; in.Op {
		case program.OpRequired:
			asked = append(asked, in.Keys.Entries...)
		case program.OpHas:
			asked = append(asked, *in.Name)
		case program.OpMembers:
			properties = in.Keys
		default:
		}
	}
	names := []byte{'['}
	for i := range asked {
		if properties == nil || properties.Get(&asked[i]) == nil {
			names = tape.AppendQuoted(report.Comma(names), asked[i].Name)
		}
	}
	if len(names) == 1 {
		return out
	}
	return append(append(report.Key(out, "asks"), names...), ']')
}

func types(out []byte, kinds tape.Kind) []byte {
	if kinds == tape.Any {
		return out
	}
	if out = append(report.Key(out, "types"), '['); kinds&tape.Fraction != 0 {
		kinds &^= tape.Integer
	}
	last := ""
	for i, name := range tape.TypeNames {
		if kinds>>i&1 != 0 && name != last {
			out, last = tape.AppendQuoted(report.Comma(out), name), name
		}
	}
	return append(out, ']')
}

func (w *writer) properties(out []byte, keys *program.Keys) []byte {
	if len(keys.Entries) == 0 {
		return out
	}
	out = append(report.Key(out, "properties"), '{')
	for i := range keys.Entries {
		out = w.refer(report.Key(out, keys.Entries[i].Name), keys.Entries[i].Block)
	}
	return append(out, '}')
}
