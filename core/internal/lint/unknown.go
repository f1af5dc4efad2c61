package lint

import (
	"cmp"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/spelling"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// maxNearest bounds the different names that are compared with every keyword.
const maxNearest = 1 << 12

// unknown warns of member i, which is no keyword of any draft, if it was meant as a rule.
func (l *Linter) unknown(s subschema, i int) {
	name, value := s.Value.Key(i), s.Value.At(i)
	if !l.spend(len(name)>>3) || l.IsCustom(name) {
		return
	}
	if mend := kubernetesRule(s.Value, name, value); mend != "" {
		l.Warn(s.Child(i).Location, ForeignKeyword, "`"+name+"` is a keyword of Kubernetes, and checks nothing here", mend)
	}
	if isAnnotation(name) {
		return
	}
	if tool, kinds, mend := foreign(name); value.Is(kinds) {
		l.Warn(s.Child(i).Location, ForeignKeyword, "`"+name+"` is a keyword of "+tool+", and checks nothing here", mend)
	} else if meant := l.meant(s, name, value); meant != "" && !l.isCompiled(s.Child(i)) {
		l.Warn(s.Child(i).Location, UnknownKeyword, quoted(name)+" is not a keyword, so it checks nothing", "did you mean `"+meant+"`?")
	} else if mend := l.straySchemas(s, i); mend != "" {
		l.Warn(s.Child(i).Location, UnknownKeyword, quoted(name)+" is not a keyword, so its schema checks nothing", mend)
	}
}

// isAnnotation reports whether a name is marked as an extension, or is a usual word that only looks like a keyword.
func isAnnotation(name string) bool {
	switch name {
	case "", "cost", "href", "xref", "comment", "comments", "$comments", "titles", "tile", "descriptions", "$type", "examples", "example",
		"meta", "components", "xml", "links", "errorMessages", "defaultSnippets", "def":
		return true
	}
	return strings.HasPrefix(name, "x-") || strings.HasPrefix(name, "X-") || strings.IndexByte("_@#/", name[0]) >= 0 || strings.Contains(name, ":")
}

// kubernetesRule says what to do about one of Kubernetes' extensions that its API server enforces, unless the schema says the same itself.
func kubernetesRule(schema tape.Value, name string, value tape.Value) (mend string) {
	extension, ok := strings.CutPrefix(name, "x-kubernetes-")
	has := func(keyword string) bool { return schema.Get(keyword).Is(tape.Any &^ tape.False) }
	switch {
	case !ok:
	case (extension == "validations" || extension == "unions") && value.Len() > 0:
		return "say its rules in JSON Schema, or give it as a custom keyword"
	case extension == "int-or-string" && value.Is(tape.True) && !has("type") && !has("anyOf") && !has("oneOf") && !has("allOf"):
		return `add "type": ["integer", "string"]`
	case extension == "list-type" && value.Text() == "set" && !has("uniqueItems"):
		return `add "uniqueItems": true`
	case extension == "list-type" && value.Text() == "map":
		return "to refuse two items with the same keys, give it as a custom keyword"
	case extension == "embedded-resource" && value.Is(tape.True) && !has("required"):
		return "list `apiVersion` and `kind` under `required`"
	}
	return ""
}

// foreign gives the tool that has a keyword of this name, the kinds of value that it takes there, and what to do here.
func foreign(name string) (tool string, kinds tape.Kind, mend string) {
	const ajvKeywords, custom = "ajv-keywords", "give it as a custom keyword, or remove it"
	switch name {
	case "range", "exclusiveRange":
		return ajvKeywords, tape.Array, "use `minimum` and `maximum`, or their exclusive forms"
	case "regexp":
		return ajvKeywords, tape.String | tape.Object, "use `pattern`"
	case "allRequired":
		return ajvKeywords, tape.True, "list the names in `required`"
	case "anyRequired", "oneRequired", "prohibited", "deepRequired":
		return ajvKeywords, tape.Array, "say it with `required`, under `anyOf`, `oneOf`, `not` or `properties`"
	case "transform", "patternRequired", "uniqueItemProperties":
		return ajvKeywords, tape.Array, custom
	case "typeof", "instanceof":
		return ajvKeywords, tape.String | tape.Array, "use `type`"
	case "deepProperties", "dynamicDefaults", "selectCases":
		return ajvKeywords, tape.Object, custom
	case "select", "selectDefault":
		return ajvKeywords, tape.Object, "use `if` and `then`"
	case "$merge", "$patch":
		return "ajv-merge-patch", tape.Object, "use `allOf`, or write the result out"
	case "$filters", "$slots", "$inject", "$pragma", "$globals":
		return "Opis", tape.Any, custom
	case "$error":
		return "Opis", tape.Any, "use `errorMessage`"
	case "divisibleBy":
		return "draft-03", tape.Number, "use `multipleOf`"
	case "extends":
		return "draft-03", tape.Container, "use `allOf`"
	case "disallow":
		return "draft-03", tape.String | tape.Array, "use `not`"
	case "optional":
		return "draft-02", tape.False, "list the property's name under `required` in the object's own schema"
	case "elements":
		return "JSON Type Definition", tape.Object, "use `items`"
	case "optionalProperties":
		return "JSON Type Definition", tape.Object, "use `properties`"
	case "notEmpty", "notBlank", "nonempty", "nonEmpty":
		return "other validation libraries", tape.True, "set `minLength` or `minItems` to 1"
	case "bsonType":
		return "MongoDB", tape.String | tape.Array, "use `type`"
	}
	return "", 0, ""
}

// meant is the keyword that a name is another word for, or a near miss of, provided that the value suits it.
func (l *Linter) meant(s subschema, name string, value tape.Value) string {
	keyword := s.synonym(name)
	if keyword == "" {
		var known bool
		if keyword, known = l.nearest[name]; !known && len(l.nearest) < maxNearest {
			if l.nearest == nil {
				l.nearest = map[string]string{}
			}
			keyword = spelling.Nearest(name, dialect.Suggestions())
			l.nearest[name] = keyword
		}
	}
	if keyword == "" || !value.Is(takes(keyword)) {
		return ""
	}
	return keyword
}

// synonym is the keyword for a word that other validation libraries use.
func (s subschema) synonym(name string) string {
	switch name {
	case "min", "max":
		return name + cmp.Or(s.boundSuffix(), "imum")
	case "minValue", "minVal", "ge", "gte":
		return "minimum"
	case "maxValue", "maxVal", "le", "lte":
		return "maximum"
	case "gt", "exclusiveMin", "minExclusive", "minimumExclusive":
		return "exclusiveMinimum"
	case "lt", "exclusiveMax", "maxExclusive", "maximumExclusive":
		return "exclusiveMaximum"
	case "minLen", "maxLen", "minSize", "maxSize", "minCount", "maxCount", "minimumLength", "maximumLength", "minimumItems", "maximumItems":
		return name[:3] + cmp.Or(s.boundSuffix(), "Length")
	case "length":
		return "max" + cmp.Or(s.boundSuffix(), "Length")
	case "minProps", "maxProps":
		return name[:3] + "Properties"
	case "regex", "matches":
		return "pattern"
	case "unique":
		return "uniqueItems"
	case "allowedValues", "validValues":
		return "enum"
	case "constant", "equals":
		return "const"
	case "isRequired", "requiredProperties", "requiredFields", "mandatory":
		return "required"
	case "props":
		return "properties"
	case "additionalProps", "allowAdditionalProperties":
		return "additionalProperties"
	}
	return ""
}

// takes gives the kinds of value that someone who means the keyword would write.
func takes(keyword string) tape.Kind {
	switch keyword {
	case "const", "default":
		return tape.Any
	case "type":
		return tape.String | tape.Array
	case "required":
		return tape.Array | tape.True
	case "enum", "allOf", "anyOf", "oneOf", "prefixItems":
		return tape.Array
	case "items":
		return tape.Container | tape.False
	case "additionalProperties", "additionalItems", "unevaluatedProperties", "unevaluatedItems":
		return tape.Object | tape.Boolean
	case "uniqueItems":
		return tape.Boolean
	case "pattern", "format", "title", "description", "$schema", "$ref", "$dynamicRef", "$recursiveRef":
		return tape.String
	case "exclusiveMinimum", "exclusiveMaximum":
		return tape.Number | tape.Boolean
	}
	switch {
	case strings.HasPrefix(keyword, "format"):
		return tape.String | tape.Object
	case strings.HasPrefix(keyword, "m"):
		return tape.Number
	}
	return tape.Object
}

// straySchemas says where member i belongs, if it is a schema or a map of them to which nothing refers, and its own schema seems to lack it.
func (l *Linter) straySchemas(s subschema, i int) (mend string) {
	value := s.Value.At(i)
	if !value.Is(tape.Object) || value.Len() == 0 || !l.spend(s.Value.Len()+value.Len()) {
		return ""
	}
	at, hasProperties := s.Child(i), s.Value.Get("properties").Is(tape.Object)
	switch {
	case !looksLikeSchema(value):
		if s.kinds == tape.Object && s.ruleCount() == 1 && l.areStraySchemas(at) {
			return "if these are the properties, name it `properties`"
		}
	case l.isCompiled(at):
	case s.kinds == tape.Array && !hasProperties && !s.Value.Get("items").Is(tape.Any):
		return "if it is for the items, name it `items`"
	case s.kinds == tape.Object || hasProperties || s.ruleCount() == 0:
		return "if it is a property, move it under `properties`"
	}
	return ""
}

func (l *Linter) areStraySchemas(object *resolve.Site) bool {
	for i := range object.Value.Len() {
		if member := object.Value.At(i); !l.spend(member.Len()) || !looksLikeSchema(member) || l.isCompiled(object.Child(i)) {
			return false
		}
	}
	return true
}

func looksLikeSchema(value tape.Value) bool {
	return dialect.KindsOf(string(value.Get("type").Bytes())) != 0 || value.Get("$ref").Is(tape.String)
}

// ruleCount counts the keywords that are more than annotations.
func (s subschema) ruleCount() (count int) {
	for i := range s.Value.Len() {
		if k, _ := dialect.Lookup(s.Value, i); k != nil && k.IsRule() {
			count++
		}
	}
	return count
}

// isCompiled reports whether a reference has made a subschema of the site.
func (l *Linter) isCompiled(site *resolve.Site) bool {
	if l.compiled == nil {
		l.compiled = map[*resolve.Site]bool{}
		for _, s := range l.subschemas {
			l.compiled[s.Site] = true
		}
	}
	return l.compiled[site]
}
