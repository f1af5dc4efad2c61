package rules

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// applicators has, by operation, the keywords that apply their own subschemas.
var applicators = [...]string{
	OpAllOf: " allOf ", OpIf: " if ", OpAnyOf: " anyOf ", OpOneOf: " oneOf ", OpNot: " not ", OpContains: " contains ",
	OpNames: " propertyNames ", OpProperties: " properties ", OpPatterns: " patternProperties ", OpAdditional: " additionalProperties ",
	OpItems: " prefixItems items additionalItems ", OpUnevaluated: " unevaluatedItems unevaluatedProperties ",
}

func (b *builder) addKeyword(k *resolve.Site) {
	name := k.Location.Token
	if b.kinds == tape.Object && !b.isCustom(name) && !b.readsMembers {
		refusal := b.add("type", OpFail)
		b.readsMembers, refusal.On, refusal.Min = true, Collection, 1
	}
	if name == "properties" && b.is("removeAdditional", "all") && b.standard("additionalProperties") == nil {
		removal := b.add("additionalProperties", OpAdditional)
		removal.Removes, removal.Instruction = true, b.instruction(program.OpMembers, "")
	}
	r := b.add(name, OpAssert)
	r.site, r.Checks, r.Forbids = k, b.checksOf(k), k.Value.Is(tape.False)
	switch format := b.Site.Value.Get("format"); {
	case b.isCustom(name) && k.Member("$expansion") != nil:
		// The host has put a macro's expansion in its place, which Ajv applies like a union's only branch.
		r.Op, r.Subs = OpOneOf, []*Schema{b.sub(k.Member("$expansion"))}
		b.Block.Checks = append(b.Block.Checks, program.Instr{Op: program.OpCall, On: tape.Any, Block: r.Subs[0].Block})
	case b.isCustom(name):
		r.Op = OpHost
	case listed(formats, name) && b.standard(name) == nil:
		// A format that the host lists as false has a function for its order, and one that it does not list is ignored.
		if b.takesData(format) || b.settings.Get("formats").Get(format.Text()).Is(tape.False) {
			r.Op = OpHost
		}
	case b.takesData(k.Value) && (r.Checks != nil || listed(" pattern uniqueItems ", name)):
		r.Op = OpData
	default:
		b.setStandard(r)
	}
}

// setStandard completes the rule of a keyword that is more than an assertion.
func (b *builder) setStandard(r *Rule) {
	k := r.site
	for o := range Op(len(applicators)) {
		if listed(applicators[o], r.Keyword) {
			r.Op, r.Subs, r.Instruction = o, b.subschemasIn(k, o == OpProperties || o == OpPatterns), b.instruction(program.OpMembers, "")
		}
	}
	switch r.Keyword {
	case "$ref", "$recursiveRef", "$dynamicRef":
		r.Op, r.Subs = OpCall, []*Schema{b.schemaOf(b.instruction(program.OpCall, r.Keyword).Block)}
	case "oneOf":
		if b.Site.Member("discriminator") != nil && b.on("discriminator") {
			r.Op, r.Subs = OpAssert, nil
		}
	case "discriminator":
		if union := b.standard("oneOf"); union != nil {
			r.Op, r.Subs, r.When = OpTagged, b.subschemasIn(union, false), new(program.NewKey(k.Value.Get("propertyName").Text()))
		}
	case "if":
		r.Subs = append(r.Subs, b.sub(b.standard("then")), b.sub(b.standard("else")))
	case "prefixItems", "items", "additionalItems":
		switch tuple := b.instruction(program.OpItems, ""); {
		case r.Keyword == "additionalItems" && (tuple == nil || tuple.Blocks == nil):
			r.Op, r.Subs = OpAssert, nil
		case k.Value.Is(tape.Array):
			r.Op = OpTuple
		default:
			r.Min, r.Forbids = len(tuple.Blocks), r.Forbids && tuple.Blocks != nil
		}
	case "contains":
		r.Instruction = b.instruction(program.OpContains, "")
	case "uniqueItems":
		if r.Checks != nil {
			r.Op = OpUnique
		}
	case "required":
		r.Op, r.Names = OpRequired, NamesIn(k.Value)
	case "properties":
		r.Names = r.Instruction.Keys.Entries
	case "additionalProperties":
		r.Removes = b.is("removeAdditional", "all") || b.on("removeAdditional") && r.Forbids
	case "dependencies", "dependentRequired", "dependentSchemas":
		b.addDependencies(k, true)
		b.addDependencies(k, false)
	case "unevaluatedItems", "unevaluatedProperties":
		b.schema.ReadsEvaluated = true
	case "errorMessage":
		// Min is about the number of messages.
		b.schema.ErrorMessage, r.Min = r, k.Value.Slots()
	}
}

// subschemasIn gives those of a keyword that has one, a list of them, or some by name.
func (b *builder) subschemasIn(k *resolve.Site, byName bool) (subs []*Schema) {
	if !byName && !k.Value.Is(tape.Array) {
		return []*Schema{b.sub(k)}
	}
	for _, site := range k.Children(tape.Container) {
		subs = append(subs, b.sub(site))
	}
	return subs
}

// addDependencies adds a rule for each entry that is a list of names, or else for each that is a schema.
func (b *builder) addDependencies(k *resolve.Site, lists bool) {
	for _, entry := range k.Members() {
		if entry.Value.Is(tape.Array) == lists {
			r := b.add(k.Location.Token, OpRequired)
			if r.When = new(program.NewKey(entry.Location.Token)); lists {
				r.Names = NamesIn(entry.Value)
			} else {
				r.Op, r.Subs = OpAllOf, []*Schema{b.sub(entry)}
			}
		}
	}
}

// NamesIn prepares the names in an array for looking them up.
func NamesIn(list tape.Value) (names []program.Key) {
	for i := range list.Len() {
		names = append(names, program.NewKey(list.At(i).Text()))
	}
	return names
}
