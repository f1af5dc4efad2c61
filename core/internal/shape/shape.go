// Package shape writes a program's description for hosts: its callbacks, and an
// outline of the data by which forms are decoded.
package shape

import (
	"maps"
	"slices"
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// writer numbers the shapes as it meets them.
type writer struct {
	// linked writes references as the entries of a Linked have them.
	linked  bool
	entries []*program.Block
	index   map[*program.Block]int
	// leaves holds the entries that refer to no other, by their text, so that equal ones are shared.
	leaves map[string]int
}

// shapes writes the entries of some roots and of all that they refer to, and gives the index of each root's.
func shapes(schemas []program.Entry, linked bool) (entries []string, roots []int) {
	w := writer{linked: linked, index: map[*program.Block]int{}, leaves: map[string]int{}}
	for _, schema := range schemas {
		roots = append(roots, w.entry(schema.Root))
	}
	for len(entries) < len(w.entries) {
		entries = append(entries, w.write(w.entries[len(entries)]))
	}
	return entries, roots
}

// Describe is the description that docs/abi.md specifies. With full, it has what only an engine tells.
func Describe(p *program.Program, full bool) []byte {
	entries, _ := shapes([]program.Entry{p.Entry}, false)
	return describe(p, full, entries)
}

// DescribeBriefly is Describe with an empty shape, which may be far longer than the rest.
func DescribeBriefly(p *program.Program) []byte { return describe(p, true, nil) }

func describe(p *program.Program, full bool, shape []string) []byte {
	var o report.Object
	o.Put("defaults", strconv.FormatBool(p.Fill != nil))
	o.Flag("checksNothing", checksNothing(p.Root))
	if secrets := p.Secrets; secrets != nil && full && secrets.Unnamed {
		o.Flag("secrets", true)
	} else if secrets != nil && full {
		o.Put("secrets", report.Array(report.Quoted(secrets.Names)))
	}
	putOptions(&o, p)
	o.Put("shape", report.Array(shape))
	o.List("reads", readsOf(p))
	return []byte(o.JSON())
}

// putOptions writes the limits, the replaced messages and the callbacks.
func putOptions(o *report.Object, p *program.Program) {
	if p.Limits.MaxErrors != program.DefaultMaxErrors {
		o.Put("maxErrors", strconv.Itoa(p.Limits.MaxErrors))
	}
	o.Flag("strip", p.Strip != nil)
	o.Text("numbers", p.Numbers)
	if p.Pointed != nil {
		o.Put("pointed", report.Array(report.Quoted(slices.Compact(slices.Sorted(slices.Values(p.Pointed))))))
	}
	var hostMessages report.Object
	for _, key := range program.HostMessages {
		if text, ok := p.Messages[key]; ok {
			hostMessages.Put(key, tape.Quote(text))
		}
	}
	o.Nest("hostMessages", hostMessages)
	o.Put("maxBytes", strconv.Itoa(p.Limits.MaxBytes))
	o.Put("messages", report.Array(report.Quoted(slices.Sorted(maps.Keys(p.Messages)))))
	o.Put("formats", report.Array(report.Quoted(p.Formats)))
	o.List("numberFormats", report.Quoted(p.NumberFormats))
	var keywords []string
	for _, site := range p.Keywords {
		keywords = append(keywords, `{"name":`+tape.Quote(site.Name)+`,"argument":`+site.Argument+"}")
	}
	o.Put("keywords", report.Array(keywords))
}

// refer is a reference to a block's entry; empty for nil.
func (w *writer) refer(b *program.Block) string {
	if b == nil {
		return ""
	}
	index := w.entry(b)
	if w.linked {
		return string([]byte{1, byte(index), byte(index >> 8), byte(index >> 16), 0})
	}
	return strconv.Itoa(index)
}

func (w *writer) entry(b *program.Block) int {
	if b.Original != nil {
		b = b.Original
	}
	if _, ok := w.index[b]; !ok {
		w.index[b] = len(w.entries)
		if program.Plain(b.Checks) {
			text := w.write(b)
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

func (w *writer) list(blocks []*program.Block) (references []string) {
	for _, b := range blocks {
		if b != nil {
			references = append(references, w.refer(b))
		}
	}
	return references
}

func (w *writer) write(b *program.Block) string {
	var o, properties, data report.Object
	var all, maybe, others, tests, contains []*program.Block
	var unions []string
	var items *program.Block
	kinds := tape.Any
	for i := range b.Checks {
		switch in := &b.Checks[i]; in.Op {
		case program.OpFail:
			kinds &^= in.On
		case program.OpEnum:
			kinds &= in.Enum.Kinds
		case program.OpMembers:
			for _, key := range in.Keys.Entries {
				properties.Put(key.Name, w.refer(key.Block))
			}
			o.Nest("properties", properties)
			for _, p := range in.Patterns {
				others = append(others, p.Block)
			}
			if at := slices.IndexFunc(in.Patterns, needsCapital); at >= 0 {
				o.Text("capitals", in.Patterns[at].Pattern.Source())
			}
			others = append(others, in.Else)
		case program.OpItems:
			o.List("prefixItems", w.list(in.Blocks))
			items = in.Else
		case program.OpUnevaluated:
			if in.On == tape.Object {
				others = append(others, in.Else)
			} else if items == nil && len(all) == 0 && unions == nil {
				items = in.Else
			}
		case program.OpData:
			data.Put(in.Failure.Keyword, in.Other.Expected)
		case program.OpCall:
			all = append(all, in.Block)
		case program.OpAnyOf, program.OpOneOf:
			unions = append(unions, report.Array(w.list(in.Blocks)))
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
	o.Put("items", w.refer(items))
	o.Nest("data", data)
	o.List("any", unions)
	o.List("others", w.list(others))
	o.List("all", w.list(all))
	o.List("maybe", w.list(maybe))
	o.List("tests", w.list(tests))
	o.List("contains", w.list(contains))
	o.List("asks", report.Quoted(asks(b)))
	if kinds != tape.Any {
		o.Put("types", report.Array(report.Quoted(phrase.TypeNames(kinds))))
	}
	for _, a := range b.Annotations {
		if a.Keyword == "format" && a.JSON[0] == '"' {
			o.Put("format", a.JSON)
		}
	}
	o.Flag("choice", b.Check(program.OpEnum) != nil)
	return o.JSON()
}

// asks lists the names whose presence a block asks about, apart from those that it has as properties.
func asks(b *program.Block) (names []string) {
	members := b.Check(program.OpMembers)
	ask := func(name *program.Key) {
		if members == nil || members.Keys.Get(name) == nil {
			names = append(names, name.Name)
		}
	}
	for i := range b.Checks {
		in := &b.Checks[i]
		if in.Op == program.OpHas {
			ask(in.Name)
		}
		for k := 0; in.Op == program.OpRequired && k < in.Keys.Len(); k++ {
			ask(&in.Keys.Entries[k])
		}
	}
	return names
}

func needsCapital(p program.PatternBlock) bool { return p.Pattern.NeedsCapital() }
