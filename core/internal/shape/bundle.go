package shape

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
)

// Linked holds the descriptions of a bundle's schemas in parts, so that what they share stands once.
type Linked struct {
	// Head is what follows the member defaults, up to the first entry of shape.
	Head string
	// Entries are those of all the shapes. One refers to another by a byte 1 and its index in four bytes, lowest first.
	Entries []string
	// Roots holds the index of each handle's first entry.
	Roots []int
}

// Link describes a bundle.
func Link(p *program.Program) Linked {
	var head report.Object
	head.Put("schemas", strconv.Itoa(len(p.Bundle)))
	putOptions(&head, p)
	entries, roots := shapes(p.Bundle, true)
	return Linked{Head: string(head) + `,"shape":[`, Entries: entries, Roots: roots}
}
