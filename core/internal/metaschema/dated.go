package metaschema

import "strings"

// From 2019-09 on, a draft has a document for each vocabulary and one that joins them.

type draft struct {
	base         string // of its URIs
	anchor, self string // how a schema offers itself for extension, and refers to the extended one
	vocabularies string // of the whole
	// latest is set for 2020-12.
	latest bool
}

// dated returns a document of a draft by its path there, or nothing.
func dated(date, path string) string {
	d := draft{base: "https://json-schema.org/draft/" + date + "/"}
	switch date {
	case "2019-09":
		d.anchor, d.self = `"$recursiveAnchor":true`, `{"$recursiveRef":"#"}`
		d.vocabularies = "core applicator validation meta-data format content"
	case "2020-12":
		d.anchor, d.self, d.latest = `"$dynamicAnchor":"meta"`, `{"$dynamicRef":"#meta"}`, true
		d.vocabularies = "core applicator unevaluated validation meta-data format-annotation content"
	default:
		return ""
	}
	body := ""
	if path == "schema" {
		body = d.whole()
	} else if name, ok := strings.CutPrefix(path, "meta/"); ok {
		body, d.vocabularies = d.vocabulary(name), name
	}
	if body == "" {
		return ""
	}
	var used []string
	for _, name := range strings.Split(d.vocabularies, " ") {
		required := "true"
		if name == "format" && path == "schema" {
			required = "false"
		}
		used = append(used, each(d.base+"vocab/"+name, required))
	}
	return object(`"$schema":"`+d.base+`schema","$id":"`+d.base+path+`","$vocabulary":`+object(used...), d.anchor, schemaType, body)
}

func (d draft) whole() string {
	// Keywords of earlier drafts stay reserved.
	retired := []string{
		each("definitions", mapOf(d.self)),
		each("dependencies", mapOf(either(d.self, ref("meta/validation#/$defs/stringArray")))),
	}
	if d.latest {
		retired = append(retired,
			`"$recursiveAnchor":{"$ref":"meta/core#/$defs/anchorString"},"$recursiveRef":{"$ref":"meta/core#/$defs/uriReferenceString"}`)
	}
	return `"allOf":[{"$ref":"meta/` + strings.ReplaceAll(d.vocabularies, " ", `"},{"$ref":"meta/`) + `"}],` + properties(retired...)
}

//go:noinline
func properties(keywords ...string) string { return `"properties":` + object(keywords...) }

func (d draft) vocabulary(name string) string {
	switch {
	case name == "core":
		return d.core()
	case name == "applicator":
		return d.applicator()
	case name == "unevaluated" && d.latest:
		return properties(each("unevaluatedItems unevaluatedProperties", d.self))
	case name == "validation":
		return properties(
			assertions("#/$defs/", "nonNegativeInteger"), laterAssertions+`,"enum":`+anArray,
			each("maxContains minContains", ref("#/$defs/nonNegativeInteger")),
			each("dependentRequired", mapOf(ref("#/$defs/stringArray"))),
		) + `,"$defs":{"nonNegativeInteger":` + aCount + `,"nonNegativeIntegerDefault0":{"$ref":"#/$defs/nonNegativeInteger"}` +
			`,"simpleTypes":` + aTypeName + `,"stringArray":` + names + "}"
	case name == "meta-data":
		return properties(each("title description", aString), each("deprecated readOnly writeOnly", aBoolean), `"default":true,"examples":`+anArray)
	case name == "format" && !d.latest, (name == "format-annotation" || name == "format-assertion") && d.latest:
		return properties(`"format":` + aString)
	case name == "content":
		return properties(each("contentMediaType contentEncoding", aString), each("contentSchema", d.self))
	}
	return ""
}

func (d draft) core() string {
	const noFragment = `"pattern":"^[^#]*#?$"`
	uri, reference, defs := aURI, aReference, ""
	own := `"$id":{"type":"string","format":"uri-reference",` + noFragment + `},"$recursiveRef":` + aReference +
		`,"$recursiveAnchor":` + aBoolean + `,"$anchor":{"type":"string","pattern":"^[A-Za-z][-A-Za-z0-9.:_]*$"}`
	if d.latest {
		uri, reference = ref("#/$defs/uriString"), ref("#/$defs/uriReferenceString")
		own = `"$id":{"$ref":"#/$defs/uriReferenceString",` + noFragment + `},"$dynamicRef":` + reference +
			"," + each("$anchor $dynamicAnchor", ref("#/$defs/anchorString"))
		defs = `,"$defs":{"anchorString":{"type":"string","pattern":"^[A-Za-z_][-A-Za-z0-9._]*$"}` +
			`,"uriString":` + aURI + `,"uriReferenceString":` + aReference + "}"
	}
	return properties(own, each("$schema", uri), each("$ref", reference), `"$comment":`+aString, each("$defs", mapOf(d.self)),
		`"$vocabulary":{"type":"object","propertyNames":`+uri+`,"additionalProperties":`+aBoolean+"}") + defs
}

func (d draft) applicator() string {
	schemaArray := ref("#/$defs/schemaArray")
	own := each("items", either(d.self, schemaArray)) + "," + each("additionalItems unevaluatedItems unevaluatedProperties", d.self)
	if d.latest {
		own = each("prefixItems", schemaArray) + "," + each("items", d.self)
	}
	return properties(own,
		each("contains additionalProperties propertyNames if then else not", d.self),
		each("properties dependentSchemas", mapOf(d.self)),
		each("patternProperties", patternMapOf(d.self)),
		each("allOf anyOf oneOf", schemaArray),
	) + `,"$defs":` + object(each("schemaArray", listOf(d.self)))
}
