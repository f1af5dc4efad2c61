// Package metaschema holds the standard meta-schemas, for schemas that refer to
// them. They have structure only: no titles, descriptions or defaults.
package metaschema

import "strings"

// Lookup returns the JSON text of the meta-schema at a URI, which has no fragment
// and may begin with http or https.
func Lookup(uri string) (text string, ok bool) {
	scheme, path, _ := strings.Cut(uri, "://json-schema.org/")
	if scheme != "http" && scheme != "https" {
		return "", false
	}
	switch path {
	case "draft-04/schema":
		text = draft04()
	case "draft-06/schema":
		text = draft06()
	case "draft-07/schema":
		text = draft07()
	default:
		if path, ok = strings.CutPrefix(path, "draft/"); ok {
			date, name, _ := strings.Cut(path, "/")
			text = dated(date, name)
		}
	}
	return text, text != ""
}

// The schemas that many keywords share.
const (
	aString    = `{"type":"string"}`
	aBoolean   = `{"type":"boolean"}`
	aNumber    = `{"type":"number"}`
	anArray    = `{"type":"array"}`
	aCount     = `{"type":"integer","minimum":0}`
	aRegex     = `{"type":"string","format":"regex"}`
	aURI       = `{"type":"string","format":"uri"}`
	aReference = `{"type":"string","format":"uri-reference"}`
	aDivisor   = `{"type":"number","exclusiveMinimum":0}`
	aTypeName  = `{"enum":["array","boolean","integer","null","number","object","string"]}`

	someDistinct = `"type":"array","minItems":1,"uniqueItems":true`
	names        = `{"type":"array","items":` + aString + `,"uniqueItems":true}`
	schemaType   = `"type":["object","boolean"]`
)

// each gives members of these names, parted by spaces, one value.
//
//go:noinline
func each(names, value string) string {
	return `"` + strings.ReplaceAll(names, " ", `":`+value+`,"`) + `":` + value
}

//go:noinline
func object(members ...string) string { return "{" + strings.Join(members, ",") + "}" }

//go:noinline
func ref(uri string) string { return `{"$ref":"` + uri + `"}` }

//go:noinline
func either(a, b string) string { return `{"anyOf":[` + a + "," + b + "]}" }

//go:noinline
func mapOf(value string) string { return `{"type":"object","additionalProperties":` + value + "}" }

func patternMapOf(value string) string {
	return `{"type":"object","propertyNames":{"format":"regex"},"additionalProperties":` + value + "}"
}

func listOf(item string) string { return `{"type":"array","minItems":1,"items":` + item + "}" }

// assertions are the keywords that every draft has in the same form. Their
// definitions lie under defs, that of a count by the given name.
func assertions(defs, count string) string {
	typeName := ref(defs + "simpleTypes")
	return each("maximum minimum", aNumber) +
		"," + each("maxLength maxItems maxProperties", ref(defs+count)) +
		"," + each("minLength minItems minProperties", ref(defs+count+"Default0")) +
		`,"pattern":` + aRegex + `,"uniqueItems":` + aBoolean + `,"required":` + ref(defs+"stringArray") +
		`,"type":` + either(typeName, "{"+someDistinct+`,"items":`+typeName+"}")
}

// laterAssertions came with draft 6.
const laterAssertions = `"multipleOf":` + aDivisor + `,"exclusiveMaximum":` + aNumber + `,"exclusiveMinimum":` + aNumber + `,"const":true`
