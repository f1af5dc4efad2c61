package program

import "slices"

// Entry is what validating by one schema starts from.
type Entry struct {
	Root *Block
	// Fill puts in defaults before Root is run; nil if there are none.
	Fill *Block
	// Strip marks the members that a valid document keeps; nil if it keeps all.
	Strip *Block
	// Rate is the steps that the schema's size adds to the budget, for each of a document's first RatedBytes.
	Rate int64
}

// Schemas lists the schemas by handle: those of the bundle, or else the program's own.
func (p *Program) Schemas() []Entry {
	if p.Bundle == nil {
		return []Entry{p.Entry}
	}
	return slices.Clone(p.Bundle)
}

// Entries lists the program's own entry, a bundle's schemas, and the parts of streams.
func (p *Program) Entries() []*Entry {
	entries := []*Entry{&p.Entry}
	for i := range p.Bundle {
		entries = append(entries, &p.Bundle[i])
	}
	for i := range p.Streams {
		for k := range p.Streams[i].Parts {
			entries = append(entries, &p.Streams[i].Parts[k])
		}
	}
	return entries
}

// Roots lists the root of each entry, and no block twice.
func (p *Program) Roots() []*Block {
	roots := NewWalk()
	for _, entry := range p.Entries() {
		roots.Add(entry.Root)
	}
	return roots.Met
}

// Starts is Roots, followed by the blocks that fill in their defaults and those that strip.
func (p *Program) Starts() []*Block {
	starts := NewWalk(p.Roots()...)
	for _, entry := range p.Entries() {
		starts.Add(entry.Fill, entry.Strip)
	}
	return starts.Met
}
