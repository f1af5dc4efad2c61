package compile

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// schema is one schema object being compiled.
type schema struct {
	*compiler
	site    *resolve.Site
	scope   *scope
	dialect dialect.Dialect
	block   *program.Block
	// current is the keyword that is being compiled.
	current *resolve.Site
	context
}

// rankScale leaves room between the standard keywords' ranks for custom ones.
const rankScale = 1 << 16

func (s *schema) compile() {
	value := s.site.Value
	hidden := s.dialect.RefHidesSiblings() && value.Get("$ref").Is(tape.Any)
	order := make([]uint64, 0, 16)
	for i := range value.Len() {
		name := value.KeyBytes(i)
		k, rank := dialect.Lookup(value, i)
		custom, isCustom := s.custom[string(name)]
		// Values are copied, and again for each scope that the schema is met in.
		s.program.Work(1 + len(name)>>6)
		if k == nil || k.Holds == dialect.Nothing {
			s.program.Work(len(value.Tape.Source(value.At(i).Node)) >> 5)
		}
		switch {
		case hidden && !dialect.BesideRef(string(name)), s.Ajv != nil && s.Ajv.Takes(s.site, i):
		case k != nil && (k.Name == "title" || k.Name == "description"):
			s.annotate(k.Name, value.At(i), tape.Any)
		case k != nil && s.dialect.Has(k) && (!isCustom || !k.IsExtension()) && s.site.Child(i).Flaw == "":
			if s.dialect.Borrows(k) {
				s.borrowed[s.site.Child(i).Location] = s.site.Child(i)
			}
			s.present = append(s.present, s.site.Child(i))
			order = append(order, uint64((rank+1)*rankScale)<<32|uint64(i))
		case isCustom:
			order = append(order, uint64(custom.rank)<<32|uint64(i))
		default:
			s.annotate(string(name), value.At(i), tape.Any)
		}
	}
	slices.Sort(order)
	for _, entry := range order {
		if k := s.site.Child(int(uint32(entry))); slices.Contains(s.present, k) {
			s.keyword(k)
		} else {
			s.customKeyword(k)
		}
	}
	if s.get("nullable") == nil && s.isSwaggerNullable(s.site) {
		s.keyword(s.site.Member("x-nullable"))
	}
}

// keyword compiles one keyword. Those not named here are read by a sibling, or by the resolver.
func (s *schema) keyword(k *resolve.Site) {
	s.current = k
	switch k.Location.Token {
	case "default":
		s.defaultValue(k)
	case "errorMessage":
		s.errorMessage(k)
	case "$map", "$vars":
		s.needsRef(k)
	case "$ref", "$dynamicRef", "$recursiveRef":
		s.reference(k)
	case "type":
		s.types(k)
	case "const", "enum":
		s.enum(k)
	case "multipleOf":
		s.multipleOf(k)
	case "minimum", "maximum":
		s.inclusiveBound(k)
	case "exclusiveMinimum", "exclusiveMaximum":
		s.exclusiveBound(k)
	case "minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties":
		s.size(k)
	case "pattern":
		s.pattern(k)
	case "format":
		s.format(k)
	case "formatMinimum", "formatExclusiveMinimum", "formatMaximum", "formatExclusiveMaximum":
		s.formatBound(k)
	case "contentEncoding", "contentMediaType", "contentSchema":
		s.content(k)
	case "prefixItems", "items":
		s.items(k)
	case "uniqueItems":
		s.uniqueItems(k)
	case "contains":
		s.contains(k)
	case "required":
		s.required(k)
	case "properties", "patternProperties", "additionalProperties":
		s.members(k)
	case "propertyNames":
		s.propertyNames(k)
	case "dependencies", "dependentRequired", "dependentSchemas":
		s.dependencies(k)
	case "allOf":
		s.allOf(k)
	case "anyOf", "oneOf":
		s.union(k)
	case "discriminator":
		s.familyOf(s.site) // for its warnings, where no union has asked
	case "nullable", "x-nullable":
		s.nullable(k)
	case "not":
		s.not(k)
	case "if":
		s.condition(k)
	case "unevaluatedItems", "unevaluatedProperties":
		s.unevaluated(k)
	}
}

// get is the keyword of that name, if it is here and in force.
func (s *schema) get(name string) *resolve.Site {
	for _, k := range s.present {
		if k.Location.Token == name {
			return k
		}
	}
	return nil
}

// isTrue reports whether the keyword of that name is in force here, and true.
func (s *schema) isTrue(name string) bool {
	return s.get(name) != nil && s.get(name).Value.Is(tape.True)
}

func (s *schema) add(in program.Instr) { s.checks = append(s.checks, in) }

func (s *schema) annotate(keyword string, value tape.Value, on tape.Kind) {
	a := program.Annotation{Keyword: keyword, JSON: value.JSON(), On: on}
	s.block.Annotations = append(s.block.Annotations, a)
}

func (s *schema) key(name string) program.Key {
	s.program.Work(2 + len(name)>>5)
	return program.NewKey(name)
}

// sub is the block of a subschema whose defaults count; nil if the keyword is absent.
func (s *schema) sub(site *resolve.Site) *program.Block {
	if site == nil {
		return nil
	}
	return s.compiler.block(site, s.scope, s.contextFor(site))
}

// test is the block of a subschema that only looks at the data as it is.
func (s *schema) test(site *resolve.Site) *program.Block {
	return s.compiler.block(site, s.withoutFilling(s.scope), nil)
}

func (s *schema) report(at *resolve.Site, f resolve.Fault) {
	f = resolve.Blame(at.Location, f)
	s.program.Work(8 + len(f.Message)>>6)
	s.faults[s.block] = append(s.faults[s.block], f)
}

func (s *schema) reject(at *resolve.Site, message, mend string) {
	if isDataReference(at.Value) {
		message, mend = s.unsupportedData(at)
	}
	s.report(at, resolve.Fault{Message: message, Mend: mend})
}

// expect reports whether a keyword's value is of the kinds, and rejects it if not.
func (s *schema) expect(k *resolve.Site, kinds tape.Kind, noun, example string) bool {
	if !k.Value.Is(kinds) {
		s.reject(k, "`"+k.Location.Token+"` must be "+noun+", not "+describe(k.Value), "write it like "+example)
	}
	return k.Value.Is(kinds)
}
