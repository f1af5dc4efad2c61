package dialect

import (
	"strings"
	"sync"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Holds says where a keyword's value has subschemas.
type Holds uint8

// The ways to hold subschemas.
const (
	Nothing Holds = iota
	Schemas       // one, or an array of them
	Named         // an object of them
)

// Keyword is a row of the table.
type Keyword struct {
	Name         string
	since, until Draft
	vocabulary   Vocabulary
	Holds        Holds
}

// keywords is in the order of evaluation, which docs/keywords.md repeats.
var keywords = [...]Keyword{
	{"$schema", Draft4, Latest, Core, Nothing},
	{"id", Draft4, Draft4, Core, Nothing},
	{"$id", Draft6, Latest, Core, Nothing},
	{"$anchor", Draft2019, Latest, Core, Nothing},
	{"$dynamicAnchor", Draft2020, Latest, Core, Nothing},
	{"$recursiveAnchor", Draft2019, Draft2019, Core, Nothing},
	{"$vocabulary", Draft2019, Latest, Core, Nothing},
	{"$comment", Draft4, Latest, Core, Nothing},
	{"definitions", Draft4, Latest, Core, Named},
	{"$defs", Draft4, Latest, Core, Named},
	{"title", Draft4, Latest, Core, Nothing},
	{"description", Draft4, Latest, Core, Nothing},
	{"default", Draft4, Latest, Core, Nothing},
	{"errorMessage", Draft4, Latest, Core, Nothing},
	{"type", Draft4, Latest, Validation, Nothing},
	{"$vars", Draft4, Latest, Core, Nothing},
	{"$map", Draft4, Latest, Core, Nothing},
	{"$ref", Draft4, Latest, Core, Nothing},
	{"$recursiveRef", Draft2019, Draft2019, Core, Nothing},
	{"$dynamicRef", Draft2020, Latest, Core, Nothing},
	{"const", Draft6, Latest, Validation, Nothing},
	{"enum", Draft4, Latest, Validation, Nothing},
	{"multipleOf", Draft4, Latest, Validation, Nothing},
	{"minimum", Draft4, Latest, Validation, Nothing},
	{"exclusiveMinimum", Draft4, Latest, Validation, Nothing},
	{"maximum", Draft4, Latest, Validation, Nothing},
	{"exclusiveMaximum", Draft4, Latest, Validation, Nothing},
	{"minLength", Draft4, Latest, Validation, Nothing},
	{"maxLength", Draft4, Latest, Validation, Nothing},
	{"pattern", Draft4, Latest, Validation, Nothing},
	{"format", Draft4, Latest, Format, Nothing},
	{"formatMinimum", Draft4, Latest, Format, Nothing},
	{"formatExclusiveMinimum", Draft4, Latest, Format, Nothing},
	{"formatMaximum", Draft4, Latest, Format, Nothing},
	{"formatExclusiveMaximum", Draft4, Latest, Format, Nothing},
	{"contentEncoding", Draft7, Latest, Core, Nothing},
	{"contentMediaType", Draft7, Latest, Core, Nothing},
	{"contentSchema", Draft2019, Latest, Core, Schemas},
	{"prefixItems", Draft2020, Latest, Applicator, Schemas},
	{"items", Draft4, Latest, Applicator, Schemas},
	{"additionalItems", Draft4, Draft2019, Applicator, Schemas},
	{"minItems", Draft4, Latest, Validation, Nothing},
	{"maxItems", Draft4, Latest, Validation, Nothing},
	{"uniqueItems", Draft4, Latest, Validation, Nothing},
	{"contains", Draft6, Latest, Applicator, Schemas},
	{"minContains", Draft2019, Latest, Validation, Nothing},
	{"maxContains", Draft2019, Latest, Validation, Nothing},
	{"required", Draft4, Latest, Validation, Nothing},
	{"properties", Draft4, Latest, Applicator, Named},
	{"patternProperties", Draft4, Latest, Applicator, Named},
	{"additionalProperties", Draft4, Latest, Applicator, Schemas},
	{"propertyNames", Draft6, Latest, Applicator, Schemas},
	{"minProperties", Draft4, Latest, Validation, Nothing},
	{"maxProperties", Draft4, Latest, Validation, Nothing},
	{"dependencies", Draft4, Latest, Applicator, Named},
	{"dependentRequired", Draft2019, Latest, Validation, Nothing},
	{"dependentSchemas", Draft2019, Latest, Applicator, Named},
	{"allOf", Draft4, Latest, Applicator, Schemas},
	{"anyOf", Draft4, Latest, Applicator, Schemas},
	{"oneOf", Draft4, Latest, Applicator, Schemas},
	{"discriminator", Draft4, Latest, Discriminator, Nothing},
	{"not", Draft4, Latest, Applicator, Schemas},
	{"if", Draft7, Latest, Applicator, Schemas},
	{"then", Draft7, Latest, Applicator, Schemas},
	{"else", Draft7, Latest, Applicator, Schemas},
	{"unevaluatedItems", Draft2019, Latest, Unevaluated, Schemas},
	{"unevaluatedProperties", Draft2019, Latest, Unevaluated, Schemas},
	{"nullable", Draft4, Latest, Nullable, Nothing},
}

// Since is the first draft that has the keyword.
func (k *Keyword) Since() Draft { return k.since }

// IsRule reports whether the keyword bears on a verdict, rather than naming or describing.
func (k *Keyword) IsRule() bool {
	return k.vocabulary != Core || strings.HasSuffix(k.Name, "Ref") || k.Name == "$ref"
}

// IsIdentifier reports whether the keyword serves only to find schemas and their dialect.
func (k *Keyword) IsIdentifier() bool {
	switch k.Name {
	case "$schema", "id", "$id", "$anchor", "$dynamicAnchor", "$recursiveAnchor", "$vocabulary", "definitions", "$defs":
		return true
	}
	return false
}

// IsExtension reports whether the keyword is another tool's. A custom keyword may take its place.
func (k *Keyword) IsExtension() bool {
	return k.isOpenAPI() || k.vocabulary == Format && k.Name != "format"
}

func (k *Keyword) isOpenAPI() bool { return k.vocabulary&(Nullable|Discriminator) != 0 }

// Suggestions lists the keywords that a misspelt name is compared with.
func Suggestions() []string { return suggestions() }

var suggestions = sync.OnceValue(func() []string {
	names := []string{"$schema", "title", "description", "default", "errorMessage"}
	for i := range keywords {
		if k := &keywords[i]; k.IsRule() && !k.isOpenAPI() {
			names = append(names, k.Name)
		}
	}
	return names
})

// KindsOf gives the kinds of value that a name under type stands for; none if it is no type.
func KindsOf(typeName string) (kinds tape.Kind) {
	if typeName == "number" {
		return tape.Number
	}
	for i, name := range tape.TypeNames {
		if name == typeName {
			kinds |= 1 << i
		}
	}
	return kinds
}

// Count is the number of keywords; their ranks lie below it.
const Count = len(keywords)

// ByKeyword finds a keyword of any draft, and its rank in the order of evaluation.
func ByKeyword(name string) (k *Keyword, rank int) {
	for rank := range keywords {
		if keywords[rank].Name == name {
			return &keywords[rank], rank
		}
	}
	return nil, 0
}

// slots is a hash table of one more than each rank, by the top byte of the name's hash.
var slots = sync.OnceValue(func() *[256]uint8 {
	var table [256]uint8
	for rank := range keywords {
		slot := uint8(tape.HashText(tape.Pad(keywords[rank].Name)) >> 24)
		for table[slot] != 0 {
			slot++
		}
		table[slot] = uint8(rank + 1)
	}
	return &table
})

// Lookup is ByKeyword for the name of an object's member i, whose hash is at hand.
func Lookup(object tape.Value, i int) (k *Keyword, rank int) {
	name, table := object.KeyBytes(i), slots()
	for slot := uint8(object.KeyHash(i) >> 24); table[slot] != 0; slot++ {
		if rank := int(table[slot] - 1); keywords[rank].Name == string(name) {
			return &keywords[rank], rank
		}
	}
	return nil, 0
}
