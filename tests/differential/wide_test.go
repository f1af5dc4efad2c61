package differential

import (
	"fmt"
	"strings"
	"testing"
)

// A tagging is where the branches of a wide schema look for their tag: it wraps a test of the tag, and a value for it.
type tagging struct{ test, value string }

var taggings = []tagging{
	{`"properties":{"c":{%s}}`, `{"c":%s}`},
	{`"properties":{"c":{%s}},"required":["c"]`, `{"c":%s,"b":1}`},
	{`"properties":{"d":{%s}},"required":["d"]`, `{"d":%s}`},
	{`"properties":{"c":{"properties":{"a":{%s}}}}`, `{"c":{"a":%s}}`},
	{`"prefixItems":[{%s}]`, `[%s,{}]`},
	{`"prefixItems":[{},{%s}]`, `[{},%s]`},
	{`"allOf":[{%s}]`, `%s`},
	{`"contains":{%s}`, `[null,%s,{}]`},
	{`"contains":{%s},"allOf":[{"contains":{"type":"null"}},{"contains":{"type":"integer","minimum":99}}]`, `[null,%s,99]`},
	{`"properties":{"c":{"contains":{"properties":{"a":{%s}}}}},"required":["c"]`, `{"c":[{"a":null},{"a":%s}]}`},
}

// tagTest is what branch i asks of its tag, in one of four styles. Now and then it asks what another does.
func (g *generator) tagTest(style, i, count int) string {
	i = pick(g, i, i, i, i, g.IntN(count))
	switch style {
	case 0:
		return `"const":` + pick(g, fmt.Sprint(i), fmt.Sprint(i), fmt.Sprintf(`"t%d"`, i), pick(g, "null", `{"a":1}`, fmt.Sprint(i)))
	case 1:
		return fmt.Sprintf(pick(g, `"type":"string","pattern":"^t%d$"`, `"type":"string","pattern":"t%d"`, `"pattern":"^t{1,2}%d\\b"`), i)
	case 2:
		return fmt.Sprintf(pick(g, `"type":"integer","minimum":%d,"maximum":%d`, `"minimum":%d,"maximum":%d`, `"type":"integer","maximum":%[2]d`), i, i+g.IntN(2))
	}
	return g.tagTest(g.IntN(3), i, count)
}

// wide is a schema of many branches or conditions, which tags or the names that they require tell apart, as a rule.
func (g *generator) wide(count int, ways []tagging) string {
	style, byName := g.IntN(4), g.IntN(4) == 0
	applicator := pick(g, "anyOf", "oneOf", "allOf", "implications", "implications", "else", "else", "dependentSchemas", "patternProperties")
	branches, chain := make([]string, count), pick(g, "false", "true", `{"properties":{"z":{"default":0}}}`)
	for i := range branches {
		test := fmt.Sprintf(pick(g, ways...).test, g.tagTest(style, i, count))
		if g.IntN(count) == 0 {
			test = `"maxProperties":1`
		} else if byName && g.IntN(8) > 0 {
			test = fmt.Sprintf(`"required":["k%d"]`, i)
		}
		filling := pick(g, `{"properties":{"c":{"default":`+g.tagValue(count)+`}}}`, `{"properties":{"c":{"properties":{"a":{"default":1}}}}}`,
			fmt.Sprintf(`{"properties":{"k%d":{"default":0}}}`, g.IntN(count)), fmt.Sprintf(`{"properties":{"b":{"default":%d}}}`, i),
			fmt.Sprintf(`{"items":{"properties":{"b":{"default":%d}}}}`, i), `{"required":["b"]}`, `{"type":"object"}`)
		switch applicator {
		case "allOf":
			branches[i] = `{"if":{` + test + `},"then":` + filling + pick(g, "", "", "", "", "", `,"else":{"properties":{"a":{"default":2}}}`) + `}`
		case "implications":
			branches[i] = fmt.Sprintf(pick(g, `{"anyOf":[{"not":{%s}},%s]}`, `{"anyOf":[{"not":{%s}},%s]}`, `{"anyOf":[{"not":{%s}},%s]}`,
				`{"anyOf":[{"not":{%s}},%s,{"required":["d"]}]}`, `{"anyOf":[%[2]s,{"not":{%[1]s}}]}`), test, filling)
		case "else":
			chain = `{"if":{` + test + `},"then":` + filling + `,"else":` + chain + `}`
		case "dependentSchemas":
			branches[i] = fmt.Sprintf(`"k%d":%s`, i, filling)
		case "patternProperties":
			branches[i] = fmt.Sprintf(pick(g, `"^k%d$":%s`, `"k%d":%s`), i, filling)
		default:
			branches[i] = `{` + test + `,"if":true,"then":` + filling + `}`
		}
	}
	keyword := `"` + strings.Replace(applicator, "implications", "allOf", 1) + `":[` + strings.Join(branches, ",") + `]`
	if applicator == "else" {
		keyword = `"allOf":[` + chain + `]`
	} else if branches[0][0] == '"' {
		keyword = `"` + applicator + `":{` + strings.Join(branches, ",") + `}`
	}
	return `{` + keyword + pick(g, "", "", `,"unevaluatedProperties":{"type":"object"}`) + `}`
}

func (g *generator) tagValue(count int) string {
	return pick(g, fmt.Sprint(g.IntN(count)), fmt.Sprintf(`"t%d"`, g.IntN(count)), fmt.Sprint(g.IntN(count)), fmt.Sprintf(`"t%d"`, g.IntN(count)), pick(g, "{}", "null"))
}

func TestNarrowingWideSchemasChangesNothing(t *testing.T) {
	outcomes := map[bool]int{}
	rounds(t, 3, func(g *generator) {
		count, way := pick(g, 6, 20, 40), pick(g, taggings...)
		ways := []tagging{way, pick(g, way, way, pick(g, taggings...))}
		schema := `{"items":` + g.wide(count, ways) + `}`
		o := fillingOptions
		o.Defaults, o.Strip = g.IntN(4) > 0, g.IntN(3) == 0
		s, judge := &targets{source: schema, native: must(compile(schema, o))}, reference{root: readValue(schema), strips: o.Strip, noDefaults: !o.Defaults}
		if g.IntN(20) == 0 { // starting modules takes far longer than the rest
			s = standalone(schema, s.native, true)
		}
		defer s.close()
		name := func() string {
			return pick(g, `"c"`, `"c"`, `"b"`, fmt.Sprintf(`"k%d"`, g.IntN(count)), fmt.Sprintf(`"k%d"`, g.IntN(count)))
		}
		value := func() string { return pick(g, g.tagValue(count), "{}") }
		for i := 0; i < 30 && !t.Failed(); i++ {
			tagged := fmt.Sprintf(pick(g, ways...).value, g.tagValue(count))
			doc := "[" + pick(g, tagged, tagged, tagged, g.object(3, name, value), g.object(2, name, value), g.fillable(1)) + "]"
			valid, filled, _ := judge.judge(doc)
			result := s.validate(t, doc)
			if outcomes[valid]++; result.Valid != valid || valid && readValue(string(result.Value)).String() != filled {
				t.Errorf("schema %s\ndocument %s\ngot  %t %s\nwant %t %s", schema, doc, result.Valid, result.Value, valid, filled)
			}
		}
	})
	if outcomes[true] < outcomes[false]/10 || outcomes[false] < outcomes[true]/10 {
		t.Errorf("the generator is lopsided: %v", outcomes)
	}
}
