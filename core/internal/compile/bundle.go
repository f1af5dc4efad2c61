package compile

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
)

// register adds all the documents, and returns those that are roots: the text, or the bundle's.
func (o *Options) register(registry *resolve.Registry, text string) (roots []*resolve.Document, fault *resolve.Fault) {
	registry.Holes = o.Holes
	if o.Bundle == nil {
		roots = make([]*resolve.Document, 1)
		roots[0], fault = registry.Add(o.URI, text)
	}
	added := map[Source]*resolve.Document{}
	for i := 0; i < len(o.Bundle) && fault == nil; i++ {
		source := o.Bundle[i]
		if added[source] == nil {
			added[source], fault = registry.AddBundled(source.URI, "bundle/"+strconv.Itoa(i), source.Text)
		}
		roots = append(roots, added[source])
	}
	for i := 0; i < len(o.Schemas) && fault == nil; i++ {
		_, fault = registry.Add(o.Schemas[i].URI, o.Schemas[i].Text)
	}
	return roots, fault
}

// start queues the roots. They begin in one scope, so a subschema that several refer to is one block.
func (c *compiler) start(roots []*resolve.Document, filling bool) {
	outermost := &scope{filling: filling}
	c.program.Root = c.block(c.registry.Root(roots[0]), outermost, nil)
	for i := 0; i < len(roots) && len(roots) > 1; i++ {
		c.program.Bundle = append(c.program.Bundle, program.Entry{Root: c.block(c.registry.Root(roots[i]), outermost, nil)})
	}
}
