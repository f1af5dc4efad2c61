package rules

import (
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// New takes the member `ajv` of a compile request.
func New(settings tape.Value) *Set {
	set := &Set{Listing: []byte(`,"subschemas":[`), settings: settings, schemas: map[*program.Block]*Schema{}}
	set.AllErrors, set.FillsEmpty = set.on("allErrors"), set.is("useDefaults", "empty")
	set.CoercesArrays, set.RemovesFailing = set.is("coerceTypes", "array"), set.is("removeAdditional", "failing")
	return set
}

func (set *Set) on(option string) bool       { return set.settings.Get(option).Is(tape.True | tape.String) }
func (set *Set) is(option, mode string) bool { return set.settings.Get(option).Text() == mode }

// isCustom reports whether the host has taken a keyword over, or has removed it.
func (set *Set) isCustom(name string) bool { return set.settings.Get("custom").Get(name).Is(tape.True) }

func (set *Set) takesData(argument tape.Value) bool {
	return argument.Len() == 1 && argument.Get("$data").Is(tape.String) && set.on("$data")
}

// listed finds a word in a list that has a space on either side of each.
func listed(list, word string) bool { return strings.Contains(list, " "+word+" ") }

// formats are `format` and the bounds on one.
const formats = " format formatMaximum formatMinimum formatExclusiveMaximum formatExclusiveMinimum "

// Takes reports whether the compiler is to leave a keyword of a schema to the set.
func (set *Set) Takes(site *resolve.Site, i int) bool {
	name := site.Value.Key(i)
	switch {
	case set.isCustom(name), listed(" errorMessage discriminator $map $vars ", name):
		return true
	case listed(formats, name):
		known := set.settings.Get("formats").Get(site.Value.Get("format").Text())
		return !known.Is(tape.Any) || known.Is(tape.False) && name != "format"
	}
	return set.takesData(site.Value.At(i)) && listed(" pattern uniqueItems ", name)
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
	// group is the one whose rules are being added, and kinds are those of its type.
	group int
	kinds tape.Kind
	// readsMembers says that a standard keyword for objects has been added.
	readsMembers bool
}

// Add makes the rules of a subschema. It adds to the block's Checks a call of each macro's expansion.
func (set *Set) Add(c Compiled) {
	if c.IsFaulty {
		return
	}
	s := set.schemaOf(c.Block)
	b := &builder{Set: set, Compiled: c, schema: s, checks: slices.Clone(c.Block.Checks), group: -1, kinds: AnyValue}
	if s.site = c.Site; c.Site.Value.Is(tape.False) {
		b.add("false schema", OpFail)
	}
	b.addType()
	for _, entry := range b.order() {
		if group := int(entry >> 48); group != b.group {
			b.startGroup(group)
		}
		b.addKeyword(c.Site.Child(int(uint32(entry))))
	}
}

// order lists the members that make rules. Each entry is the host's rank for a keyword, and then the member's index.
func (b *builder) order() (order []uint64) {
	for i, k := range b.Site.Members() {
		name := k.Location.Token
		isRead := b.standard(name) != nil || listed(formats+"errorMessage pattern uniqueItems ", name) || name == "discriminator" && b.on(name)
		if !isRead || b.isCustom(name) {
			b.schema.unknown = append(b.schema.unknown, name)
		}
		ranks := b.settings.Get("ranks").Get(name)
		for r := 0; r < ranks.Len() && (isRead || b.isCustom(name)); r++ {
			order = append(order, uint64(ranks.Tape.Nodes[ranks.At(r).Node].Aux)<<32|uint64(i))
		}
		// An assertion that Ajv does not have comes last in the first group.
		if ranks.Len() == 0 && name != "type" && b.checksOf(k) != nil {
			order = append(order, 0xffff<<32|uint64(i))
		}
	}
	slices.Sort(order)
	return order
}

func (set *Set) schemaOf(b *program.Block) *Schema {
	if set.schemas[b] == nil {
		set.schemas[b] = &Schema{Block: b}
	}
	return set.schemas[b]
}

func (b *builder) add(keyword string, o Op) *Rule {
	r := &Rule{Keyword: keyword, Op: o, On: b.kinds, Group: b.group}
	b.schema.Rules = append(b.schema.Rules, r)
	return r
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

// sub is a subschema with its rules, or nil if the keyword is absent.
func (b *builder) sub(site *resolve.Site) *Schema {
	if site == nil {
		return nil
	}
	return b.schemaOf(b.Subschema(site))
}

// checksOf gives the assertions that a keyword was compiled to, which stand together.
func (b *builder) checksOf(k *resolve.Site) (checks []program.Instr) {
	for i := range b.checks {
		if in := &b.checks[i]; in.Op.Assertion() && in.Failure != nil && in.Failure.Location == k.Location {
			checks = b.checks[i-len(checks) : i+1]
		}
	}
	return checks
}

// instruction is the schema's first with this operation, and with this Reference.
func (b *builder) instruction(o program.Op, reference string) *program.Instr {
	for i := range b.checks {
		if in := &b.checks[i]; in.Op == o && in.Reference == reference {
			return in
		}
	}
	return nil
}

func (b *builder) addType() {
	k, s := b.standard("type"), b.schema
	if k == nil {
		return
	}
	r, names := b.add("type", OpFail), strings.Split(k.Value.JSON(), `"`)
	if b.standard("nullable") != nil && b.Site.Value.Get("nullable").Is(tape.True) {
		names = append(names, "null")
	}
	for _, name := range names {
		if kinds := dialect.KindsOf(name); kinds != 0 {
			s.Types, r.On = append(s.Types, kinds), r.On&^kinds
			if b.on("coerceTypes") && kinds != tape.Object && (kinds != tape.Array || b.CoercesArrays) {
				r.Op = OpCoerce
			}
		}
	}
}

// startGroup adds what comes before the keywords for one type.
func (b *builder) startGroup(group int) {
	s := b.schema
	if b.group, b.kinds = group, dialect.KindsOf(b.settings.Get("groups").At(group).Text()); b.kinds == 0 {
		b.kinds = AnyValue
	}
	// Ajv reports a lone type only when it comes to the keywords for that type.
	if len(s.Types) == 1 && s.Types[0] == b.kinds && s.Rules[0].Op == OpFail {
		s.Rules[0].Group, s.Rules = group, append(s.Rules[1:], s.Rules[0])
	}
	holder := "items"
	if b.kinds == tape.Object {
		holder = "properties"
	}
	if k := b.standard(holder); k != nil && b.kinds != AnyValue && b.on("useDefaults") {
		b.addDefaults(k)
	}
}

// addDefaults adds the rule that gives an object's members, or a tuple's items, the defaults that stand directly in their schemas.
func (b *builder) addDefaults(k *resolve.Site) {
	var r *Rule
	for _, site := range k.Children(b.kinds) {
		if value := site.Member("default"); value != nil {
			if r == nil {
				r = b.add("default", OpDefaults)
			}
			key := program.NewKey(site.Location.Token)
			key.Literal = &program.Literal{JSON: "{" + tape.Quote(key.Name) + ":" + value.Value.JSON() + "}"}
			r.Subs, r.Names = append(r.Subs, b.sub(site)), append(r.Names, key)
		}
	}
}
