package compile

// A property is withheld if its sender leaves it out: a readOnly one from a request, a writeOnly one from a response.
// OpenAPI does not require it, even where one schema says readOnly and another, for the same object, says required.

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// question asks one schema for some names.
type question uint8

const (
	askWithheld question = iota // the names of its withheld properties
	askRequired                 // the names that it requires
	askDeclared                 // the names of its properties
	askMarks                    // the keywords by which it is itself withheld
)

type asking struct {
	site *resolve.Site
	question
}

func (c *compiler) withheldIn(site *resolve.Site) []string { return c.certain(site, askWithheld) }

// certain gives, in order, the names that a schema answers, with those of all that apply wherever it does, and those
// on which all the branches of one of its unions agree.
func (c *compiler) certain(site *resolve.Site, q question) []string {
	// Most schemas have no parts, and their answer is not worth remembering.
	if !hasParts(site.Value) {
		return c.answer(site, q)
	}
	key := asking{site, q}
	names, known := c.answers[key]
	if known {
		return names
	}
	c.depth.Descend(1)
	defer c.depth.Ascend(1)
	// A cycle finds the names that are known so far.
	c.answers[key] = nil
	add := func(more []string) {
		c.program.Work(1 + (len(names)+len(more))>>3)
		names = merged(names, more)
		c.answers[key] = names
	}
	if !isOnlyReference(site) {
		add(c.answer(site, q))
	}
	for _, base := range c.directBases(site) {
		add(c.certain(base, q))
	}
	for _, keyword := range [...]string{"anyOf", "oneOf"} {
		if union := site.Member(keyword); union != nil && !isOnlyReference(site) {
			add(c.agreed(union, q))
		}
	}
	return names
}

func hasParts(schema tape.Value) bool {
	for i := 0; schema.Is(tape.Object) && i < schema.Len(); i++ {
		switch string(schema.KeyBytes(i)) {
		case "$ref", "allOf", "anyOf", "oneOf", "properties":
			return true
		}
	}
	return false
}

// agreed gives the names that all of a union's branches answer. One that takes only null has no say.
func (c *compiler) agreed(union *resolve.Site, q question) (names []string) {
	first := true
	for _, branch := range union.Items() {
		switch {
		case branch.Value.Get("type").Text() == "null":
		case first:
			names, first = c.certain(branch, q), false
		case len(names) > 0:
			names = without(names, without(names, c.certain(branch, q)))
		}
	}
	return names
}

func (c *compiler) answer(site *resolve.Site, q question) (names []string) {
	if q != askMarks {
		c.registry.Unfold(site)
	}
	switch q {
	case askWithheld, askDeclared:
		for _, property := range site.Member("properties").Members() {
			if q == askDeclared || len(c.certain(property, askMarks)) > 0 {
				names = append(names, property.Location.Token)
			}
		}
	case askRequired:
		for _, name := range site.Member("required").Items() {
			names = append(names, name.Value.Text())
		}
	case askMarks:
		if site.Value.Get("readOnly").Is(tape.True) {
			names = append(names, "readOnly")
		}
		if c.OpenAPI.Responses && site.Value.Get("writeOnly").Is(tape.True) {
			names = append(names, "writeOnly")
		}
	}
	slices.Sort(names)
	return names
}

// withheldInBranch gives the withheld names that a branch of the oneOf is told of. A branch that requires nothing else
// is told apart from the others by them, and would match everything without them.
func (s *schema) withheldInBranch(branch *resolve.Site) []string {
	required := s.certain(branch, askRequired)
	if s.get("discriminator") != nil || len(required) == 0 || len(without(required, s.withheld)) > 0 {
		return s.withheld
	}
	s.program.Work(s.current.Value.Len() >> 3)
	return without(s.withheld, without(s.withheld, s.agreed(s.current, askRequired)))
}

func (s *schema) isWithheld(name string) bool { return has(s.withheld, name) }

// isRefused reports whether a property is read-only, and may not be sent.
func (s *schema) isRefused(name string) bool {
	o := s.OpenAPI
	return s.isWithheld(name) && !o.Responses && (o.ReadOnly == "refuse" || o.ReadOnly == "" && o.release() == "3.0")
}

// property is the block for an entry of `properties`.
func (s *schema) property(entry *resolve.Site) *program.Block {
	if !s.isRefused(entry.Location.Token) {
		return s.sub(entry)
	}
	f := &program.Failure{Code: "NOT_PASSED", Keyword: "readOnly", Location: entry.Location, Message: []string{"is read-only"}, Worded: true}
	return s.graph.link(entry, s.failing(f))
}

// Sets of names are sorted lists, which are shared and so never changed.

func has(set []string, name string) bool {
	_, found := slices.BinarySearch(set, name)
	return found
}

func without(set, others []string) (rest []string) {
	for _, name := range set {
		if !has(others, name) {
			rest = append(rest, name)
		}
	}
	return rest
}

func merged(set, others []string) []string {
	if more := without(others, set); more != nil {
		set = append(more, set...)
		slices.Sort(set)
	}
	return set
}
