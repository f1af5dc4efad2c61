// Package rules holds each subschema's keywords in the order in which Ajv 8 applies them, for package ajv to follow.
// The compiler hands it each subschema that it has read, so references, drafts and assertions stay the compiler's.
package rules

import (
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Set is the rules of a whole schema, in Ajv's order.
type Set struct {
	// Listing describes the set to the host.
	Listing string

	Root *Schema

	// These are Ajv's options allErrors, useDefaults, coerceTypes and removeAdditional.
	AllErrors                                    bool
	useDefaults, FillsEmpty                      bool
	coerces, CoercesArrays                       bool
	RemovesForbidden, RemovesFailing, RemovesAll bool

	settings  tape.Value
	schemas   map[*program.Block]*Schema
	ruleCount uint32
}

// Schema is one subschema.
type Schema struct {
	// Sure are the kinds that pass with nothing to do.
	Sure tape.Kind
	// Changes are the kinds of value that may be changed even though the block passes them, or that only the host can
	// judge. For other kinds, the block's pass is the whole answer. mayChange adds those that are changed only if they fail.
	Changes, mayChange tape.Kind
	// ChangesOnceFilled are the same without what the schema's own defaults change.
	ChangesOnceFilled tape.Kind
	Block             *program.Block
	// Typed and ErrorMessage are the two rules that run apart from the others: before them, and after.
	Typed, ErrorMessage *Rule
	Rules               []*Rule
	// Types are the kinds that each name in `type` allows, in the order in which a value is coerced to them.
	Types []tape.Kind
	// OnlyMembers is set if there are keywords for objects. It refuses one that keeps its content where they cannot see it.
	OnlyMembers *Rule
	// Gate is the schema's `required`, or that of the schema it only refers to, if nothing else comes first for an object.
	Gate *Rule
	// ReadsEvaluated says that there are unevaluated* keywords.
	ReadsEvaluated bool

	// ID counts from 1, once the listing has come to the schema.
	ID      uint32
	site    *resolve.Site
	unknown []string
	// searched says that refers is known: whether there is a reference anywhere within.
	searched, refers bool
}

// New takes the member `ajv` of a compile request.
func New(settings tape.Value) *Set {
	set := &Set{settings: settings, schemas: map[*program.Block]*Schema{}}
	set.AllErrors, _ = set.option("allErrors", "")
	set.useDefaults, set.FillsEmpty = set.option("useDefaults", "empty")
	set.coerces, set.CoercesArrays = set.option("coerceTypes", "array")
	set.RemovesForbidden, set.RemovesAll = set.option("removeAdditional", "all")
	_, set.RemovesFailing = set.option("removeAdditional", "failing")
	return set
}

func (set *Set) option(name, mode string) (on, inMode bool) {
	value := set.settings.Get(name)
	return value.Is(tape.True | tape.String), value.Text() == mode
}

func (set *Set) on(name string) bool { return set.settings.Get(name).Is(tape.True) }

// position finds a word in a list that has a space on either side of each, or returns -1.
func position(list, word string) int { return strings.Index(list, " "+word+" ") }

func listed(list, word string) bool { return position(list, word) >= 0 }

// groups are Ajv's. It applies one after another, each to the values of its type. A keyword
// of the core's that is not named here comes last among those for all values.
var groups = [...]struct{ name, keywords string }{
	{"any", " $dynamicRef $recursiveRef $ref const enum not anyOf oneOf allOf if "},
	{"number", " maximum minimum exclusiveMaximum exclusiveMinimum multipleOf format "},
	{"string", " maxLength minLength pattern format formatMaximum formatMinimum formatExclusiveMaximum formatExclusiveMinimum "},
	{"array", " maxItems minItems additionalItems prefixItems items contains uniqueItems unevaluatedItems "},
	{"object", " maxProperties minProperties required propertyNames additionalProperties dependencies properties " +
		"patternProperties dependentRequired dependentSchemas unevaluatedProperties discriminator "},
	{"integer", ""},
	{"boolean", ""},
	{"null", ""},
	{"post", ""},
}

// annotations are those that Ajv knows in every draft, and the core does not.
const annotations = " $async $anchor $vocabulary title description deprecated readOnly writeOnly examples " +
	"contentMediaType contentEncoding contentSchema "

// Takes reports whether the compiler is to leave a keyword of a schema to the set.
func (set *Set) Takes(site *resolve.Site, i int) bool {
	name, value := site.Value.Key(i), site.Value.At(i)
	switch {
	case set.custom(name).Is(tape.Any), listed(" errorMessage discriminator $map $vars ", name):
		return true
	case isFormat(name):
		known := set.settings.Get("formats").Get(site.Value.Get("format").Text())
		return !known.Is(tape.Any) || known.Is(tape.False) && name != "format"
	}
	return set.takesData(value) && listed(" pattern uniqueItems ", name)
}

// isFormat reports whether a keyword is `format`, or a bound on one.
func isFormat(name string) bool {
	return strings.HasPrefix(name, "format") && listed(groups[2].keywords, name)
}

func (set *Set) custom(name string) tape.Value { return set.settings.Get("keywords").Get(name) }

func (set *Set) takesData(argument tape.Value) bool {
	return argument.Len() == 1 && argument.Get("$data").Is(tape.String) && set.on("$data")
}

// Compiled is a subschema as the compiler has read it.
type Compiled struct {
	Site  *resolve.Site
	Block *program.Block
	// Keywords are the standard ones that are in force.
	Keywords []*resolve.Site
	IsFaulty bool
	// Subschema gives the block of a schema within this one.
	Subschema func(*resolve.Site) *program.Block
}

// builder makes the rules of one subschema.
type builder struct {
	*Set
	Compiled
	schema *Schema
	// checks are a copy of the block's, which later stages rewrite.
	checks []program.Instr
	// inForce are the standard keywords, with those that the set has taken from the compiler.
	inForce []*resolve.Site
}

// Add makes the rules of a subschema. It adds to the block's Checks a call of each macro's expansion.
func (set *Set) Add(c Compiled) {
	if c.IsFaulty {
		return
	}
	s := set.schemaOf(c.Block)
	s.site = c.Site
	b := &builder{Set: set, Compiled: c, schema: s, checks: slices.Clone(c.Block.Checks)}
	if c.Site.Value.Is(tape.False) {
		b.add("false schema", OpFail, AnyValue)
	}
	if k := b.standard("type"); k != nil {
		b.addType(k)
	}
	for i := range c.Site.Value.Len() {
		switch name := c.Site.Value.Key(i); {
		case set.custom(name).Is(tape.Any):
			s.unknown, b.inForce = append(s.unknown, name), append(b.inForce, c.Site.Child(i))
		case name == "errorMessage":
			// Min is about the number of messages.
			s.ErrorMessage = &Rule{Keyword: name, Min: c.Site.Value.At(i).Slots()}
		case b.standard(name) != nil, isFormat(name), listed(" pattern uniqueItems ", name), name == "discriminator" && set.on(name):
			b.inForce = append(b.inForce, c.Site.Child(i))
		case !listed(annotations, name):
			s.unknown = append(s.unknown, name)
		}
	}
	for g := range groups {
		b.addGroup(g)
	}
}

func (set *Set) schemaOf(b *program.Block) *Schema {
	if set.schemas[b] == nil {
		set.schemas[b] = &Schema{Block: b}
	}
	return set.schemas[b]
}

// standard is the keyword of that name, if the compiler has read it.
func (b *builder) standard(name string) *resolve.Site {
	for _, k := range b.Keywords {
		if k.Location.Token == name {
			return k
		}
	}
	return nil
}

func (b *builder) addType(k *resolve.Site) {
	s := b.schema
	s.Typed = &Rule{Keyword: "type", Op: OpFail, On: AnyValue}
	if k.Value.Is(tape.String) {
		s.Types = append(s.Types, dialect.KindsOf(k.Value.Text()))
	}
	for i := range k.Value.Len() {
		s.Types = append(s.Types, dialect.KindsOf(k.Value.At(i).Text()))
	}
	if nullable := b.standard("nullable"); nullable != nil && nullable.Value.Is(tape.True) {
		s.Types = append(s.Types, tape.Null)
	}
	for _, kinds := range s.Types {
		if s.Typed.On &^= kinds; b.Coercible(kinds) {
			s.Typed.Op = OpCoerce
		}
	}
}

// Coercible reports whether the options let a value be converted to a type.
func (set *Set) Coercible(kinds tape.Kind) bool {
	return set.coerces && kinds != tape.Object && (kinds != tape.Array || set.CoercesArrays)
}

func (b *builder) addGroup(g int) {
	s, on := b.schema, dialect.KindsOf(groups[g].name)
	var order []uint64
	for i, k := range b.inForce {
		if rank := b.rank(g, k); rank >= 0 {
			order = append(order, uint64(rank)<<32|uint64(i))
		}
	}
	if order == nil {
		return
	}
	slices.Sort(order)
	first := len(s.Rules)
	if on == 0 {
		on = AnyValue
	} else if len(s.Types) == 1 && s.Types[0] == on && s.Typed.Op != OpCoerce {
		// Ajv reports a lone type only when it comes to the keywords for that type.
		s.Rules, s.Typed = append(s.Rules, s.Typed), nil
	}
	b.addDefaults(on)
	for _, entry := range order {
		b.addKeyword(b.inForce[uint32(entry)], on)
	}
	for _, r := range s.Rules[first:] {
		r.Group = g
	}
}

// rank is a keyword's position in a group, or negative if it has none. Each standard keyword leaves room for custom ones before it.
func (b *builder) rank(g int, k *resolve.Site) int {
	const room = 1 << 12
	name, keywords := k.Location.Token, groups[g].keywords
	if custom := b.custom(name); custom.Is(tape.Any) {
		if !listed(custom.Get("groups").Text(), groups[g].name) {
			return -1
		}
		before := position(keywords, custom.Get("before").Text())
		if before < 0 {
			before = len(keywords)
		}
		return before*room + int(custom.Node-b.settings.Get("keywords").At(0).Node)
	}
	if at := position(keywords, name); at >= 0 {
		return at*room + room
	}
	if g > 0 || name == "type" || b.checksOf(k) == nil {
		return -1
	}
	for i := range groups {
		if listed(groups[i].keywords, name) {
			return -1
		}
	}
	return len(keywords) * room
}
