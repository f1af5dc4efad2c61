package metaschema

// The drafts up to 7 are one document each.

const root = `{"$ref":"#"}`

func draft04() string {
	return numbered("04", "id", "positiveInteger", "{"+someDistinct+`,"items":`+aString+"}",
		`"type":"object","dependencies":{"exclusiveMaximum":["maximum"],"exclusiveMinimum":["minimum"]}`,
		`"id":`+aString+`,"multipleOf":{"type":"number","minimum":0,"exclusiveMinimum":true}`,
		each("exclusiveMaximum exclusiveMinimum", aBoolean),
		each("additionalItems additionalProperties", either(aBoolean, root)),
		each("patternProperties", mapOf(root)))
}

func draft06() string { return sinceDraft06("06", each("patternProperties", mapOf(root))) }

func draft07() string {
	return sinceDraft06("07", each("patternProperties", patternMapOf(root)), each("if then else", root),
		each("$comment contentMediaType contentEncoding", aString), `"readOnly":`+aBoolean)
}

func sinceDraft06(number string, keywords ...string) string {
	return numbered(number, "$id", "nonNegativeInteger", names, schemaType, append(keywords,
		each("$id $ref", aReference), laterAssertions+`,"format":`+aString+`,"examples":`+anArray,
		each("additionalItems additionalProperties contains propertyNames", root))...)
}

func numbered(number, id, count, stringArray, constraints string, keywords ...string) string {
	const defs = "#/definitions/"
	schemaArray := ref(defs + "schemaArray")
	return object(
		each("$schema "+id, `"http://json-schema.org/draft-`+number+`/schema#"`),
		constraints,
		`"properties":`+object(append(keywords,
			`"$schema":`+aURI+`,"default":{},"not":`+root+`,"enum":{`+someDistinct+"}",
			each("title description", aString),
			assertions(defs, count),
			each("items", either(root, schemaArray)),
			each("definitions properties", mapOf(root)),
			each("dependencies", mapOf(either(root, ref(defs+"stringArray")))),
			each("allOf anyOf oneOf", schemaArray),
		)...),
		`"definitions":`+object(
			each("schemaArray", listOf(root)),
			each(count, aCount),
			each(count+"Default0", `{"allOf":[`+ref(defs+count)+",{}]}"),
			`"simpleTypes":`+aTypeName,
			each("stringArray", stringArray),
		),
	)
}
