package compile

import (
	"cmp"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// members compiles properties, patternProperties and additionalProperties into
// one instruction, at the first of them.
func (s *schema) members(k *resolve.Site) {
	named, patterned, rest := s.get("properties"), s.get("patternProperties"), s.get("additionalProperties")
	if k != cmp.Or(named, patterned, rest) {
		return
	}
	in := program.Instr{Op: program.OpMembers, On: tape.Object}
	keys := make([]program.Key, 0, len(named.Members()))
	if named != nil && s.expect(named, tape.Object, "an object of schemas", `{"name": {"type": "string"}}`) {
		in.Unlisted = program.UnlistedDropped
		for i, property := range named.Members() {
			keys = append(keys, s.key(property.Location.Token))
			keys[i].Block = s.property(property)
		}
	}
	if patterned != nil && s.expect(patterned, tape.Object, "an object of schemas", `{"^x-": {"type": "string"}}`) {
		for _, entry := range patterned.Members() {
			in.Patterns = append(in.Patterns, program.PatternBlock{Pattern: s.automaton(entry, entry.Location.Token), Location: entry.Location, Block: s.sub(entry)})
		}
	}
	in.Keys = program.NewKeys(keys)
	in.Else = s.otherMembers(rest, in.Keys)
	s.add(in)
}

// otherMembers compiles a schema for the members that nothing else describes.
func (s *schema) otherMembers(k *resolve.Site, names *program.Keys) *program.Block {
	if k == nil || !k.Value.Is(tape.False) {
		return s.sub(k)
	}
	const code, message = "OBJECT_ADDITIONAL_PROPERTIES", "is not an allowed property"
	f := s.failure(k, code, message, "")
	f.AtKey = true
	if names.Len() > 0 {
		f.Names, f.Hint = names, s.lateFailure(k, code, message+`; did you mean "`, `"?`)
		f.Hint.AtKey = true
	}
	return s.graph.link(k, s.failing(f))
}

func (s *schema) propertyNames(k *resolve.Site) {
	f := s.failure(k, "OBJECT_PROPERTY_NAME", "is not an allowed property name", "")
	f.AtKey = true
	s.add(program.Instr{Op: program.OpNames, On: tape.Object, Block: s.test(k), Failure: f})
}

// items compiles the keywords for the first items and for the rest, at the first of them.
func (s *schema) items(k *resolve.Site) {
	prefix, rest := s.get("prefixItems"), s.get("items")
	if k != cmp.Or(prefix, rest) {
		return
	}
	if rest != nil && rest.Value.Is(tape.Array) {
		if prefix != nil || !s.dialect.Allows(dialect.Draft4, dialect.Draft2019) {
			s.reject(rest, "an array under `items` is draft-07", "set `$schema`, or use `prefixItems`")
			return
		}
		prefix, rest = rest, s.get("additionalItems")
	}
	in := program.Instr{Op: program.OpItems, On: tape.Array, Else: s.otherItems(rest)}
	if prefix != nil {
		in.Blocks = s.list(prefix)
	}
	s.add(in)
}

func (s *schema) otherItems(k *resolve.Site) *program.Block {
	if k == nil || !k.Value.Is(tape.False) {
		return s.sub(k)
	}
	return s.graph.link(k, s.failing(s.failure(k, "ARRAY_ADDITIONAL_ITEMS", "is one item too many", "")))
}

func (s *schema) contains(k *resolve.Site) {
	in := program.Instr{Op: program.OpContains, On: tape.Array, Block: s.test(k), Min: 1, Max: program.Unbounded}
	failure := func(at *resolve.Site, code, side, number string) *program.Failure {
		return s.failure(at, code, "must contain at "+side+" "+counted(number, "matching item", "matching items"), number).Giving(program.ActualCount)
	}
	at, number := k, "1"
	if least := s.get("minContains"); least != nil {
		at, number, in.Min = least, least.Value.JSON(), s.count(least)
	}
	in.Failure = failure(at, "ARRAY_CONTAINS_SHORT", "least", number)
	if most := s.get("maxContains"); most != nil {
		in.Max, in.Other = s.count(most), failure(most, "ARRAY_CONTAINS_LONG", "most", most.Value.JSON())
	}
	in.Opaque = s.dialect.Draft < dialect.Draft2020 && !s.dialect.Guessed
	s.add(in)
}
