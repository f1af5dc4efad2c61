package lint

import (
	"cmp"
	"slices"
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
	if !l.spend(len(name)>>3) || l.isCustom(name) {
		return
	}
	if mend := kubernetesRule(s.Value, name, value); mend != "" {
		l.Warn(s.Child(i).Location, ForeignKeyword, "`"+name+"` is a keyword of Kubernetes, and checks nothing here", mend)
	}
	if isAnnotation(name) {
		return
	}
	for _, row := range foreign {
		if slices.Contains(row.names, name) && value.Is(row.takes) {
			l.Warn(s.Child(i).Location, ForeignKeyword, "`"+name+"` is a keyword of "+row.tool+", and checks nothing here", row.mend)
			return
		}
	}
	if meant := l.meant(s, name, value); meant != "" && !l.isCompiled(s.Child(i)) {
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
const ajvKeywords, asCustom = "ajv-keywords", "give it as a custom keyword, or remove it"

// foreign lists the keywords of other tools, with the kinds of value that they take there, and what to do here.
var foreign = []struct {
	tool  string
	names []string
	takes tape.Kind
	mend  string
}{
	{ajvKeywords, []string{"range", "exclusiveRange"}, tape.Array, "use `minimum` and `maximum`, or their exclusive forms"},
	{ajvKeywords, []string{"regexp"}, tape.String | tape.Object, "use `pattern`"},
	{ajvKeywords, []string{"allRequired"}, tape.True, "list the names in `required`"},
	{ajvKeywords, []string{"anyRequired", "oneRequired", "prohibited", "deepRequired"}, tape.Array, "say it with `required`, under `anyOf`, `oneOf`, `not` or `properties`"},
	{ajvKeywords, []string{"transform", "patternRequired", "uniqueItemProperties"}, tape.Array, asCustom},
	{ajvKeywords, []string{"typeof", "instanceof"}, tape.String | tape.Array, "use `type`"},
	{ajvKeywords, []string{"deepProperties", "dynamicDefaults", "selectCases"}, tape.Object, asCustom},
	{ajvKeywords, []string{"select", "selectDefault"}, tape.Object, "use `if` and `then`"},
	{"ajv-merge-patch", []string{"$merge", "$patch"}, tape.Object, "use `allOf`, or write the result out"},
	{"Opis", []string{"$filters", "$slots", "$inject", "$pragma", "$globals"}, tape.Any, asCustom},
	{"Opis", []string{"$error"}, tape.Any, "use `errorMessage`"},
	{"draft-03", []string{"divisibleBy"}, tape.Number, "use `multipleOf`"},
	{"draft-03", []string{"extends"}, tape.Container, "use `allOf`"},
	{"draft-03", []string{"disallow"}, tape.String | tape.Array, "use `not`"},
	{"draft-02", []string{"optional"}, tape.False, "list the property's name under `required` in the object's own schema"},
	{"JSON Type Definition", []string{"elements"}, tape.Object, "use `items`"},
	{"JSON Type Definition", []string{"optionalProperties"}, tape.Object, "use `properties`"},
	{"other validation libraries", []string{"notEmpty", "notBlank", "nonempty", "nonEmpty"}, tape.True, "set `minLength` or `minItems` to 1"},
	{"MongoDB", []string{"bsonType"}, tape.String | tape.Array, "use `type`"},
}

// meant is the keyword that a name is another word for, or a near miss of, provided that the value suits it.
func (l *Linter) meant(s subschema, name string, value tape.Value) string {
	if _, known := l.nearest[name]; !known && len(l.nearest) < maxNearest {
		l.nearest[name] = spelling.Nearest(name, dialect.Suggestions())
	}
	if k, _ := dialect.ByKeyword(cmp.Or(s.synonym(name), l.nearest[name])); k != nil && value.Is(k.Takes) {
		return k.Name
	}
	return ""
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
	return !slices.ContainsFunc(object.Members(), func(member *resolve.Site) bool {
		return !l.spend(member.Value.Len()) || !looksLikeSchema(member.Value) || l.isCompiled(member)
	})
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
