package compile

// The resolved graph shows hosts a schema as the compiler has read it: a node for each subschema that it compiled,
// with the keywords in force, spelt as in 2020-12. docs/abi.md specifies it. A keyword needs nothing here unless the
// drafts spell it differently, since the table of keywords says which ones hold subschemas.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

type graph struct {
	// nodes holds each node as JSON. numbers gives, for a block, the index of its node.
	nodes   []string
	numbers map[*program.Block]int
	// links holds the block for each subschema and reference of the schema that is being compiled.
	links map[*resolve.Site]*program.Block
	// picks holds what its discriminators come to.
	picks []cases
}

// node is a node that is being written.
type node struct {
	keywords, subschemas, needs report.Object
	// spelt lists the keywords in subschemas.
	spelt, allOf []string
}

// Graph compiles a schema, and writes its resolved graph.
func Graph(text string, o Options) ([]byte, []resolve.Fault) {
	o.graph = &graph{}
	if _, _, faults := Compile(text, &o); faults != nil {
		return nil, faults
	}
	return []byte(report.Array(o.graph.nodes)), nil
}

func (g *graph) restart() {
	if g != nil {
		*g = graph{numbers: map[*program.Block]int{}, links: map[*resolve.Site]*program.Block{}}
	}
}

// link notes the block for a subschema or a reference, and returns it.
func (g *graph) link(site *resolve.Site, b *program.Block) *program.Block {
	if g != nil {
		g.links[site] = b
	}
	return b
}

// reserve numbers the block of a subschema, whose node is written when it is compiled.
func (g *graph) reserve(b *program.Block) {
	if g != nil {
		g.numbers[b], g.nodes = len(g.nodes), append(g.nodes, "")
	}
}

// put adds a node that stands for no subschema of the text, and gives its number.
func (g *graph) put(json string) string {
	g.nodes = append(g.nodes, json)
	return strconv.Itoa(len(g.nodes) - 1)
}

// add is put for the members of a node's keywords and of its subschemas.
func (g *graph) add(keywords, subschemas string) string {
	return g.put(`{"keywords":{` + keywords + `},"subschemas":{` + subschemas + `}}`)
}

func (g *graph) never() string { return g.put(`{"boolean":false,"keywords":{},"subschemas":{}}`) }

// number finds a block's node. A block that is no subschema's combines some that are, or takes everything or nothing.
func (g *graph) number(b *program.Block) string {
	if number, known := g.numbers[b]; known {
		return strconv.Itoa(number)
	}
	if b.Check(program.OpFail) != nil {
		return g.never()
	}
	var parts []string
	for i := range b.Checks {
		b.Checks[i].EachBlock(func(part **program.Block) { parts = append(parts, g.number(*part)) })
	}
	switch {
	case b.Check(program.OpAnyOf) != nil:
		return g.add("", `"anyOf":`+report.Array(parts))
	case b.Check(program.OpOneOf) != nil:
		return g.add("", `"oneOf":`+report.Array(parts))
	case parts == nil:
		return g.add("", "")
	}
	return g.add("", `"allOf":`+report.Array(parts))
}

// writeNode writes the node of the schema that has just been compiled.
func (s *schema) writeNode() {
	g, at, outer := s.graph, s.site.Location, &node{}
	var annotations report.Object
	rules := outer
	// With no type to widen, nullable means "all of this, or null".
	if s.isNullable() && s.get("type") == nil {
		rules = &node{}
	}
	for i, k := range s.site.Members() {
		row, _ := dialect.Lookup(s.site.Value, i)
		isCustom := s.custom[k.Location.Token].on != 0 && (row == nil || row.IsExtension())
		switch {
		case isCustom && !isOnlyReference(s.site):
			rules.keywords.Put(k.Location.Token, tape.Quote(k.Value.JSON()))
		case isCustom, row != nil && row.IsIdentifier():
		case row != nil && (row.IsRule() || row.Name == "$map" || row.Name == "$vars"):
			if s.get(row.Name) != nil {
				s.writeRule(rules, k, row)
			}
		case row != nil && row.Holds != dialect.Nothing:
			outer.subschemas.Put(row.Name, g.number(s.test(k)))
		default:
			annotations.Put(k.Location.Token, tape.Quote(k.Value.JSON()))
		}
	}
	for i := range g.picks {
		s.apply(rules, "anyOf", s.writeCases(&g.picks[i]))
	}
	rules.subschemas.List("allOf", rules.allOf)
	if rules != outer {
		inner := g.put(`{"keywords":` + rules.keywords.JSON() + `,"subschemas":` + rules.subschemas.JSON() + "}")
		outer.subschemas.List("anyOf", []string{inner, g.add(`"type":"\"null\""`, "")})
	}
	var o report.Object
	o.Text("location", at.String())
	o.Put("uri", tape.Quote(at.Document()))
	o = report.Span(o, [2]int{int(at.Start), int(at.End)})
	o.Text("name", definitionName(at))
	if s.site.Value.Is(tape.Boolean) {
		o.Put("boolean", s.site.Value.JSON())
	}
	o.Flag("fills", s.block.Default != nil)
	o.Nest("annotations", annotations)
	o.Nest("needs", rules.needs)
	o.Put("keywords", outer.keywords.JSON())
	o.Put("subschemas", outer.subschemas.JSON())
	g.nodes[g.numbers[s.block]], g.picks = o.JSON(), nil
	s.program.Work(len(o) >> 6)
	if len(g.links) > 0 {
		g.links = map[*resolve.Site]*program.Block{}
	}
}

// writeRule adds a keyword that is in force to a node.
func (s *schema) writeRule(n *node, k *resolve.Site, row *dialect.Keyword) {
	name, json := row.Name, k.Value.JSON()
	switch name {
	case "$map", "$vars":
		if !s.NoVars && (!s.NoMap || name == "$vars") {
			n.needs.Put(name, tape.Quote(name))
		}
		return
	case "nullable", "discriminator":
		return
	case "anyOf", "oneOf":
		if slices.ContainsFunc(s.graph.picks, func(c cases) bool { return c.union == k }) {
			return
		}
	case "$ref", "$dynamicRef", "$recursiveRef":
		s.apply(n, "$ref", s.linksIn(k, dialect.Schemas))
		return
	case "dependencies", "dependentRequired":
		var lists report.Object
		for _, entry := range k.Members() {
			if entry.Value.Is(tape.Array) {
				lists.Put(entry.Location.Token, s.requiredIn(entry))
			}
		}
		if lists != nil && name == "dependencies" && s.get("dependentRequired") != nil {
			n.allOf = append(n.allOf, s.graph.add(`"dependentRequired":`+tape.Quote(lists.JSON()), ""))
		} else if lists != nil {
			n.keywords.Put("dependentRequired", tape.Quote(lists.JSON()))
		}
		s.apply(n, "dependentSchemas", s.linksIn(k, dialect.Named))
		return
	case "items":
		if k.Value.Is(tape.Array) {
			name = "prefixItems"
		}
	case "additionalItems":
		name = "items"
	case "type":
		if s.isNullable() && !strings.Contains(json, `"null"`) {
			json = "[" + strings.Trim(json, "[]") + `,"null"]`
		}
	case "required":
		if k.Value.Is(tape.Array) {
			json = s.requiredIn(k)
		}
	case "minimum", "maximum":
		if flag := "exclusiveM" + name[1:]; s.isTrue(flag) {
			name = flag
		}
	case "exclusiveMinimum", "exclusiveMaximum":
		if k.Value.Is(tape.Boolean) {
			return
		}
	}
	if row.Holds == dialect.Nothing && !s.NoData && isDataReference(k.Value) {
		n.needs.Put(name, `"$data"`)
	} else if row.Since() > dialect.Draft7 {
		n.needs.Put(name, tape.Quote(row.Since().String()))
	}
	if row.Holds == dialect.Nothing {
		n.keywords.Put(name, tape.Quote(json))
	} else {
		s.apply(n, name, s.linksIn(k, row.Holds))
	}
}

// linksIn writes the numbers of a keyword's subschemas. It is empty if none was compiled, as for `then` without `if`.
func (s *schema) linksIn(k *resolve.Site, holds dialect.Holds) string {
	g := s.graph
	if b := g.links[k]; b != nil {
		return g.number(b)
	}
	var named report.Object
	var listed []string
	for _, child := range k.Children(tape.Container) {
		if b := g.links[child]; b != nil {
			listed = append(listed, g.number(b))
			named.Put(child.Location.Token, listed[len(listed)-1])
		}
	}
	switch {
	case listed == nil && (k.Location.Token != "properties" || k.Value.Len() > 0):
		return ""
	case holds == dialect.Named:
		return named.JSON()
	}
	return report.Array(listed)
}

// apply gives a node some subschemas. If two keywords have come to one spelling, the later goes under allOf.
func (s *schema) apply(n *node, name, links string) {
	switch {
	case links == "":
	case name == "allOf":
		n.allOf = append(n.allOf, links[1:len(links)-1])
	case slices.Contains(n.spelt, name):
		n.allOf = append(n.allOf, s.graph.add("", tape.Quote(name)+":"+links))
	default:
		n.spelt = append(n.spelt, name)
		n.subschemas.Put(name, links)
	}
}

func (s *schema) requiredIn(list *resolve.Site) string {
	var names []string
	for _, name := range list.Items() {
		if !s.isWithheld(name.Value.Text()) {
			names = append(names, name.Value.JSON())
		}
	}
	return report.Array(names)
}

// writeCases spells a discriminator as the branches of an anyOf, of which a value can meet only one.
func (s *schema) writeCases(c *cases) string {
	const isObject = `"type":"\"object\""`
	g, tag := s.graph, tape.Quote(c.tag)
	var branches, all []string
	branch := func(b *program.Block, keywords, subschemas string) {
		if b != nil {
			branches = append(branches, g.add(keywords, subschemas+`,"allOf":[`+g.number(b)+"]"))
		}
	}
	hasTag, tagIs := isObject+`,"required":`+tape.Quote("["+tag+"]"), `"properties":{`+tag+":"
	for _, known := range c.known {
		values := program.Texts(known.values)
		all = append(all, values...)
		branch(known.block, hasTag, tagIs+g.add(`"enum":`+tape.Quote(report.Array(values)), "")+"}")
	}
	if c.unknown != nil {
		branch(c.unknown, hasTag, tagIs+g.add("", `"not":`+g.add(`"enum":`+tape.Quote(report.Array(all)), ""))+"}")
	}
	if c.absent != nil {
		branch(c.absent, isObject, tagIs+g.never()+"}")
	}
	if c.union == nil || slices.ContainsFunc(c.union.Items(), s.mayTakeOthers) {
		branch(c.other, "", `"not":`+g.add(isObject, ""))
	}
	return report.Array(branches)
}

// mayTakeOthers reports whether a branch may take a value that is no object.
func (s *schema) mayTakeOthers(branch *resolve.Site) bool {
	isNullable := func(site *resolve.Site) bool {
		return site.Value.Get("nullable").Is(tape.True) || s.isSwaggerNullable(site)
	}
	return isNullable(branch) || !slices.ContainsFunc(s.lineage(branch), func(site *resolve.Site) bool {
		return site.Value.Get("type").Text() == "object" && !isNullable(site) && !isOnlyReference(site)
	})
}

// definitionName is a definition's key, or the URI of a whole document.
func definitionName(at *program.Location) string {
	holder := at.Parent
	switch {
	case holder == nil:
		return at.Root.URI
	case holder.Parent != nil && holder.Parent.Token != "properties" &&
		(holder.Token == "$defs" || holder.Token == "definitions" || holder.Token == "schemas"):
		return at.Token
	}
	return ""
}
