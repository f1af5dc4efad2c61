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
	// On are the kinds of instance that it checks, and Takes the kinds of value that someone who means it would write.
	On, Takes tape.Kind
}

// keywords is in the order of evaluation, which docs/keywords.md repeats.
var keywords = [...]Keyword{
	{"$schema", Draft4, Latest, Core, Nothing, tape.Any, tape.String},
	{"id", Draft4, Draft4, Core, Nothing, tape.Any, tape.String},
	{"$id", Draft6, Latest, Core, Nothing, tape.Any, tape.String},
	{"$anchor", Draft2019, Latest, Core, Nothing, tape.Any, tape.String},
	{"$dynamicAnchor", Draft2020, Latest, Core, Nothing, tape.Any, tape.String},
	{"$recursiveAnchor", Draft2019, Draft2019, Core, Nothing, tape.Any, tape.Boolean},
	{"$vocabulary", Draft2019, Latest, Core, Nothing, tape.Any, tape.Object},
	{"$comment", Draft4, Latest, Core, Nothing, tape.Any, tape.String},
	{"definitions", Draft4, Latest, Core, Named, tape.Any, tape.Object},
	{"$defs", Draft4, Latest, Core, Named, tape.Any, tape.Object},
	{"title", Draft4, Latest, Core, Nothing, tape.Any, tape.String},
	{"description", Draft4, Latest, Core, Nothing, tape.Any, tape.String},
	{"default", Draft4, Latest, Core, Nothing, tape.Any, tape.Any},
	{"errorMessage", Draft4, Latest, Core, Nothing, tape.Any, tape.Object},
	{"type", Draft4, Latest, Validation, Nothing, tape.Any, tape.String | tape.Array},
	{"$vars", Draft4, Latest, Core, Nothing, tape.Any, tape.Object},
	{"$map", Draft4, Latest, Core, Nothing, tape.Any, tape.Container},
	{"$ref", Draft4, Latest, Core, Nothing, tape.Any, tape.String},
	{"$recursiveRef", Draft2019, Draft2019, Core, Nothing, tape.Any, tape.String},
	{"$dynamicRef", Draft2020, Latest, Core, Nothing, tape.Any, tape.String},
	{"const", Draft6, Latest, Validation, Nothing, tape.Any, tape.Any},
	{"enum", Draft4, Latest, Validation, Nothing, tape.Any, tape.Array},
	{"multipleOf", Draft4, Latest, Validation, Nothing, tape.Number, tape.Number},
	{"minimum", Draft4, Latest, Validation, Nothing, tape.Number, tape.Number},
	{"exclusiveMinimum", Draft4, Latest, Validation, Nothing, tape.Number, tape.Number | tape.Boolean},
	{"maximum", Draft4, Latest, Validation, Nothing, tape.Number, tape.Number},
	{"exclusiveMaximum", Draft4, Latest, Validation, Nothing, tape.Number, tape.Number | tape.Boolean},
	{"minLength", Draft4, Latest, Validation, Nothing, tape.String, tape.Number},
	{"maxLength", Draft4, Latest, Validation, Nothing, tape.String, tape.Number},
	{"pattern", Draft4, Latest, Validation, Nothing, tape.String, tape.String},
	{"format", Draft4, Latest, Format, Nothing, tape.Any, tape.String},
	{"formatMinimum", Draft4, Latest, Format, Nothing, tape.String, tape.String | tape.Object},
	{"formatExclusiveMinimum", Draft4, Latest, Format, Nothing, tape.String, tape.String | tape.Object},
	{"formatMaximum", Draft4, Latest, Format, Nothing, tape.String, tape.String | tape.Object},
	{"formatExclusiveMaximum", Draft4, Latest, Format, Nothing, tape.String, tape.String | tape.Object},
	{"contentEncoding", Draft7, Latest, Core, Nothing, tape.Any, tape.String},
	{"contentMediaType", Draft7, Latest, Core, Nothing, tape.Any, tape.String},
	{"contentSchema", Draft2019, Latest, Core, Schemas, tape.Any, tape.Object},
	{"prefixItems", Draft2020, Latest, Applicator, Schemas, tape.Array, tape.Array},
	{"items", Draft4, Latest, Applicator, Schemas, tape.Array, tape.Container | tape.False},
	{"additionalItems", Draft4, Draft2019, Applicator, Schemas, tape.Array, tape.Object | tape.Boolean},
	{"minItems", Draft4, Latest, Validation, Nothing, tape.Array, tape.Number},
	{"maxItems", Draft4, Latest, Validation, Nothing, tape.Array, tape.Number},
	{"uniqueItems", Draft4, Latest, Validation, Nothing, tape.Array, tape.Boolean},
	{"contains", Draft6, Latest, Applicator, Schemas, tape.Array, tape.Object},
	{"minContains", Draft2019, Latest, Validation, Nothing, tape.Array, tape.Number},
	{"maxContains", Draft2019, Latest, Validation, Nothing, tape.Array, tape.Number},
	{"required", Draft4, Latest, Validation, Nothing, tape.Object, tape.Array | tape.True},
	{"properties", Draft4, Latest, Applicator, Named, tape.Object, tape.Object},
	{"patternProperties", Draft4, Latest, Applicator, Named, tape.Object, tape.Object},
	{"additionalProperties", Draft4, Latest, Applicator, Schemas, tape.Object, tape.Object | tape.Boolean},
	{"propertyNames", Draft6, Latest, Applicator, Schemas, tape.Object, tape.Object},
	{"minProperties", Draft4, Latest, Validation, Nothing, tape.Object, tape.Number},
	{"maxProperties", Draft4, Latest, Validation, Nothing, tape.Object, tape.Number},
	{"dependencies", Draft4, Latest, Applicator, Named, tape.Object, tape.Object},
	{"dependentRequired", Draft2019, Latest, Validation, Nothing, tape.Object, tape.Object},
	{"dependentSchemas", Draft2019, Latest, Applicator, Named, tape.Object, tape.Object},
	{"allOf", Draft4, Latest, Applicator, Schemas, tape.Any, tape.Array},
	{"anyOf", Draft4, Latest, Applicator, Schemas, tape.Any, tape.Array},
	{"oneOf", Draft4, Latest, Applicator, Schemas, tape.Any, tape.Array},
	{"discriminator", Draft4, Latest, Discriminator, Nothing, tape.Any, tape.Object},
	{"not", Draft4, Latest, Applicator, Schemas, tape.Any, tape.Object},
	{"if", Draft7, Latest, Applicator, Schemas, tape.Any, tape.Object},
	{"then", Draft7, Latest, Applicator, Schemas, tape.Any, tape.Object},
	{"else", Draft7, Latest, Applicator, Schemas, tape.Any, tape.Object},
	{"unevaluatedItems", Draft2019, Latest, Unevaluated, Schemas, tape.Array, tape.Object | tape.Boolean},
	{"unevaluatedProperties", Draft2019, Latest, Unevaluated, Schemas, tape.Object, tape.Object | tape.Boolean},
	{"nullable", Draft4, Latest, Nullable, Nothing, tape.Any, tape.Boolean},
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
var Suggestions = sync.OnceValue(func() []string {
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
