package rules

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// NoKind is the kind of a JavaScript value that has no type, and AnyValue all kinds with that one.
const (
	NoKind   = tape.Hole
	AnyValue = tape.Any | NoKind
)

// Op is what a rule does.
type Op uint8

// The operations, with the fields that each reads.
const (
	OpAssert   Op = iota // Checks
	OpFail               // any value of a kind in On
	OpCoerce             // the same, unless it can be converted
	OpRequired           // Names, if the object has the member When or that is nil
	OpUnique             //
	OpDefaults           // Names, each with a Literal: an object that has the name and its default. Subs are their schemas
	// These two ask the host: for the argument, which is $data, and for the verdict.
	OpData // Checks
	OpHost //

	// These apply Subs to the value itself.
	OpReference // Inlined
	OpAllOf     // if the object has the member When or that is nil
	OpTagged    // the one whose Tags pass the member When
	OpIf        // the test, `then` and `else`
	// So do these, but a subschema may fail while the value passes.
	OpAnyOf
	OpOneOf
	OpNot
	OpMacro

	// These apply Subs to children, and the first two are conditional in the same way.
	OpContains    // Instruction
	OpNames       //
	OpProperties  // Names
	OpTuple       //
	OpPatterns    // Instruction
	OpAdditional  // Instruction, Forbids
	OpItems       // from Min on; Forbids
	OpUnevaluated // Forbids
)

func (o Op) inPlace() bool     { return OpReference <= o && o <= OpMacro }
func (o Op) conditional() bool { return OpAnyOf <= o && o <= OpNames }

// Rule is a keyword, or a part of one.
type Rule struct {
	Op Op
	// On are the kinds of value that it applies to.
	On tape.Kind
	// Forbids says that the keyword's subschema is false, and Inlined that Ajv reads a reference's target as if it stood here.
	Forbids, Inlined bool
	// Idle marks an anyOf with a branch that has no rules, or an `if` whose branches have none. Ajv then tries nothing, and so changes nothing.
	Idle bool
	// ID counts from 1, in the order of the listing. Group is an index into Ajv's groups of keywords.
	ID          uint32
	Group       int
	Min         int
	Subs        []*Schema
	Checks      []program.Instr
	Names       []program.Key
	When        *program.Key
	Instruction *program.Instr
	Tags        []*program.Instr
	Keyword     string
	site        *resolve.Site
}

func (b *builder) add(keyword string, o Op, on tape.Kind) *Rule {
	r := &Rule{Keyword: keyword, Op: o, On: on}
	b.schema.Rules = append(b.schema.Rules, r)
	return r
}

// sub is a subschema with its rules, or nil if the keyword is absent.
func (b *builder) sub(site *resolve.Site) *Schema {
	if site == nil {
		return nil
	}
	return b.schemaOf(b.Subschema(site))
}

func (b *builder) subs(list *resolve.Site) (subs []*Schema) {
	for i := range list.Value.Len() {
		subs = append(subs, b.sub(list.Child(i)))
	}
	return subs
}

// checksOf lists the assertions that a keyword was compiled to.
func (b *builder) checksOf(k *resolve.Site) (checks []program.Instr) {
	for i := range b.checks {
		if in := &b.checks[i]; in.Op.Assertion() && in.Failure != nil && in.Failure.Location == k.Location {
			checks = append(checks, b.checks[i:i+1]...)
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

// NamesIn prepares the names in an array for looking them up.
func NamesIn(list tape.Value) (names []program.Key) {
	for i := range list.Len() {
		names = append(names, program.NewKey(list.At(i).Text()))
	}
	return names
}

func (b *builder) addKeyword(k *resolve.Site, on tape.Kind) {
	name := k.Location.Token
	if name == "properties" && b.RemovesAll && b.standard("additionalProperties") == nil {
		b.add("additionalProperties", OpAdditional, on).Instruction = b.instruction(program.OpMembers, "")
	}
	r := b.add(name, OpAssert, on)
	r.site, r.Checks, r.Forbids = k, b.checksOf(k), k.Value.Is(tape.False)
	switch {
	case b.custom(name).Is(tape.Any):
		b.setCustom(r)
	case isFormat(name) && b.standard(name) == nil:
		// A format that the host lists as false has a function for its order, and one that it does not list is ignored.
		format := b.Site.Value.Get("format")
		if b.takesData(format) || b.settings.Get("formats").Get(format.Text()).Is(tape.False) {
			r.Op = OpHost
		}
	case b.takesData(k.Value) && (r.Checks != nil || listed(" pattern uniqueItems ", name)):
		r.Op = OpData
	default:
		b.setStandard(r)
	}
	if on == tape.Object && r.Op != OpHost && b.schema.OnlyMembers == nil {
		b.schema.OnlyMembers = &Rule{Keyword: "type"}
	}
}

// setCustom leaves a keyword to the host, unless the host has put a macro's expansion in its place.
func (b *builder) setCustom(r *Rule) {
	r.Op = OpHost
	if expansion := r.site.Member("$expansion"); expansion != nil {
		r.Op, r.Subs = OpMacro, []*Schema{b.sub(expansion)}
		b.Block.Checks = append(b.Block.Checks, program.Instr{Op: program.OpCall, On: tape.Any, Block: r.Subs[0].Block})
	}
}

func (b *builder) setStandard(r *Rule) {
	k := r.site
	one := func(o Op) { r.Op, r.Subs = o, []*Schema{b.sub(k)} }
	each := func(o Op) { r.Op, r.Subs = o, b.subs(k) }
	switch r.Keyword {
	case "$ref", "$recursiveRef", "$dynamicRef":
		r.Op, r.Subs = OpReference, []*Schema{b.schemaOf(b.instruction(program.OpCall, r.Keyword).Block)}
	case "not":
		one(OpNot)
	case "allOf":
		each(OpAllOf)
	case "anyOf":
		each(OpAnyOf)
	case "oneOf":
		if !b.Site.Value.Get("discriminator").Is(tape.Any) || !b.on("discriminator") {
			each(OpOneOf)
		}
	case "discriminator":
		if union := b.standard("oneOf"); union != nil {
			r.Op, r.Subs, r.When = OpTagged, b.subs(union), new(program.NewKey(k.Value.Get("propertyName").Text()))
		}
	case "if":
		r.Op, r.Subs = OpIf, []*Schema{b.sub(k), b.sub(b.standard("then")), b.sub(b.standard("else"))}
	case "prefixItems", "items", "additionalItems":
		if tuple := b.instruction(program.OpItems, ""); k.Value.Is(tape.Array) && r.Keyword != "additionalItems" {
			each(OpTuple)
		} else if r.Keyword == "items" || tuple != nil && tuple.Blocks != nil {
			one(OpItems)
			r.Min = len(tuple.Blocks)
			r.Forbids = r.Forbids && r.Min > 0
		}
	case "contains":
		one(OpContains)
		r.Instruction = b.instruction(program.OpContains, "")
	case "uniqueItems":
		if r.Checks != nil {
			r.Op = OpUnique
		}
	case "required":
		r.Op, r.Names = OpRequired, NamesIn(k.Value)
	case "propertyNames":
		one(OpNames)
	case "properties":
		each(OpProperties)
		r.Names = b.instruction(program.OpMembers, "").Keys.Entries
	case "patternProperties":
		each(OpPatterns)
		r.Instruction = b.instruction(program.OpMembers, "")
	case "additionalProperties":
		one(OpAdditional)
		r.Instruction = b.instruction(program.OpMembers, "")
	case "dependencies", "dependentRequired", "dependentSchemas":
		b.addDependencies(k, true)
		b.addDependencies(k, false)
	case "unevaluatedItems", "unevaluatedProperties":
		one(OpUnevaluated)
		b.schema.ReadsEvaluated = true
	}
}

// addDependencies adds a rule for each entry that is a list of names, or else for each that is a schema.
func (b *builder) addDependencies(k *resolve.Site, lists bool) {
	for i := range k.Value.Len() {
		if entry := k.Child(i); entry.Value.Is(tape.Array) == lists {
			r := b.add(k.Location.Token, OpRequired, tape.Object)
			if r.When = new(program.NewKey(entry.Location.Token)); lists {
				r.Names = NamesIn(entry.Value)
			} else {
				r.Op, r.Subs = OpAllOf, []*Schema{b.sub(entry)}
			}
		}
	}
}

// addDefaults adds the rule that gives an object's members, or a tuple's items, the defaults that stand directly in their schemas.
func (b *builder) addDefaults(on tape.Kind) {
	k := b.standard("properties")
	if on == tape.Array {
		k = b.standard("items")
	}
	if !b.useDefaults || k == nil || k.Value.Kind() != on {
		return
	}
	var subs []*Schema
	var names []program.Key
	for i := range k.Value.Len() {
		if value := k.Value.At(i).Get("default"); value.Is(tape.Any) {
			name := strconv.Itoa(i)
			if on == tape.Object {
				name = k.Value.Key(i)
			}
			key := program.NewKey(name)
			key.Literal = &program.Literal{JSON: "{" + tape.Quote(name) + ":" + value.JSON() + "}"}
			subs, names = append(subs, b.sub(k.Child(i))), append(names, key)
		}
	}
	if subs != nil {
		r := b.add("default", OpDefaults, on)
		r.Subs, r.Names = subs, names
	}
}
