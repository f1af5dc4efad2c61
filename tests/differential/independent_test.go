package differential

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/wasm/host"
)

func TestVerdictsAgreeWithAnIndependentValidator(t *testing.T) {
	drafts := map[string]*jsonschema.Draft{
		"draft-04": jsonschema.Draft4, "draft-06": jsonschema.Draft6, "draft-07": jsonschema.Draft7,
		"2019-09": jsonschema.Draft2019, "2020-12": jsonschema.Draft2020,
	}
	read := func(text string) any { return must(jsonschema.UnmarshalJSON(strings.NewReader(text))) }
	rounds(t, 10, func(g *generator) {
		g.ownKeywords = true
		schema, compiler := g.root(), jsonschema.NewCompiler()
		compiler.DefaultDraft(drafts[g.draft])
		if err := compiler.AddResource("urn:generated", read(schema)); err != nil {
			t.Fatal(err)
		}
		theirs, ours := compiler.MustCompile("urn:generated"), must(compile(schema, host.Options{Dialect: core.Dialect(g.draft)}))
		for i := 0; i < 40 && !t.Failed(); i++ {
			doc := g.value(3)
			if err := theirs.Validate(read(doc)); (err == nil) != ours.Valid([]byte(doc)) {
				t.Errorf("%s schema %s\ndocument %s\ntheirs: %v\nours: %s", g.draft, schema, doc, err, must(ours.Validate([]byte(doc)).MarshalJSON()))
			}
		}
	})
}

// A branch is chosen before its defaults are in, so one that fills in what the
// choice depends on may be chosen differently next time. Otherwise nothing is left to do.
func TestDefaultsAreStable(t *testing.T) {
	filled := 0
	rounds(t, 40, func(g *generator) {
		g.defaults, g.certain = true, g.IntN(2) == 0
		schema := g.root()
		s := must(compile(schema, host.Options{Dialect: core.Dialect(g.draft), Defaults: true, Limits: core.Limits{MaxDepth: 12, MaxSteps: 100_000}}))
		plain := must(compile(schema, host.Options{Dialect: core.Dialect(g.draft)}))
		for range 20 {
			doc := g.value(3)
			first := s.Validate([]byte(doc))
			if !first.Valid || string(first.Value) == doc {
				continue
			}
			if filled++; !strings.Contains(schema, "oneOf") && !plain.Valid(first.Value) {
				t.Fatalf("schema %s\ndocument %s\nbecame %s, which is not valid", schema, doc, first.Value)
			}
			if second := s.Validate(first.Value); g.certain && !bytes.Equal(first.Value, second.Value) {
				t.Errorf("%s schema %s\ndocument %s\nfirst  %s\nsecond %s %v", g.draft, schema, doc, first.Value, second.Value, second.Errors)
				return
			}
		}
	})
	if filled == 0 {
		t.Error("no document took a default")
	}
}

func (g *generator) damage(text string) string {
	pieces := []string{
		"", `"`, `\`, `\u`, `\ud83d`, `\ude00`, `\u00e9`, ",", ":", "]", "}", "[", "{", "-", ".", "e", "E+", "0", "\x00", "\x1f", "\x7f", " ", "\r\n",
		"\xc3", "\xe0\x80\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xf0\x9f\x98", "\xef\xbf\xbd", "//", "'", "“", "tru", `"a":1,`, `"\u0061":2,`,
	}
	for range g.IntN(3) {
		at := g.IntN(len(text) + 1)
		text = text[:at] + pick(g, pieces...) + text[min(at+g.IntN(2), len(text)):]
	}
	return text
}

func TestParserAgreesWithEncodingJSON(t *testing.T) {
	// The default makes every document be written out again from its nodes.
	const schema = `{"properties":{"added":{"default":0}}}`
	strict := everywhere(t, schema, host.Options{})
	lenient := everywhere(t, schema, host.Options{Defaults: true, DuplicateKeys: core.DuplicateKeysLast})
	defer strict.close()
	defer lenient.close()
	decode := func(text []byte) (value map[string]any) {
		d := json.NewDecoder(bytes.NewReader(text))
		if d.UseNumber(); d.Decode(&value) != nil {
			t.Fatalf("cannot decode %q", text)
		}
		delete(value, "added")
		return value
	}
	rounds(t, 100, func(g *generator) {
		doc := g.damage(`{"value":` + g.value(3) + `}`)
		wellFormed := json.Valid([]byte(doc)) && utf8.ValidString(doc)
		if result := strict.validate(t, doc); (result.Valid || result.Errors[0].Code == "DUPLICATE_KEY") != wellFormed {
			t.Errorf("%q: %v, but well-formed is %v", doc, result, wellFormed)
		}
		if result := lenient.validate(t, doc); result.Valid != wellFormed {
			t.Errorf("%q: %v, but well-formed is %v", doc, result, wellFormed)
		} else if wellFormed && fmt.Sprint(decode(result.Value)) != fmt.Sprint(decode([]byte(doc))) {
			t.Errorf("%q was read as %q", doc, result.Value)
		}
	})
}

func (g *generator) decimal() string {
	digits := func() string {
		out := make([]byte, 1+g.IntN(pick(g, 2, 4, 11, 25)))
		for i := range out {
			out[i] = pick[byte](g, '0', '0', '1', '2', '5', '9')
		}
		return string(out)
	}
	whole := strings.TrimLeft(digits(), "0")
	if whole == "" {
		whole = "0"
	}
	return pick(g, "", "", "-") + whole + pick(g, "", "", "."+digits()) + pick(g, "", "", fmt.Sprintf("e%d", g.IntN(61)-30), "E+02")
}

func TestNumbersAgreeWithMathBig(t *testing.T) {
	keywords := func(b string) string {
		// The type comes last, since nothing more is said of a value of the wrong one.
		return fmt.Sprintf(`"const":%s,"multipleOf":%s,"minimum":%[1]s,"exclusiveMaximum":%[1]s,"allOf":[{"type":"integer"}]`, b, strings.TrimPrefix(b, "-"))
	}
	fromData := everywhere(t, `{"uniqueItems":true,"prefixItems":[{`+keywords(`{"$data":"1/1"}`)+`}]}`, host.Options{})
	defer fromData.close()
	rounds(t, 60, func(g *generator) {
		a, b := g.decimal(), g.decimal()
		x, _ := new(big.Rat).SetString(a)
		y, _ := new(big.Rat).SetString(b)
		if g.IntN(3) == 0 {
			x.Mul(y, big.NewRat(pick(g, 1, 1, 3, 1024, g.Int64()), pick[int64](g, 1, 1, 2)))
			a = x.FloatString(60)
		}
		if y.Sign() == 0 {
			return
		}
		want := map[string]bool{
			"INVALID_TYPE": !x.IsInt(), "CONST_MISMATCH": x.Cmp(y) != 0, "MULTIPLE_OF": !new(big.Rat).Quo(x, y).IsInt(),
			"MINIMUM": x.Cmp(y) < 0, "MAXIMUM_EXCLUSIVE": x.Cmp(y) >= 0,
		}
		check := func(result core.Result) {
			got := map[string]bool{}
			for _, issue := range result.Errors {
				got[issue.Code] = true
			}
			for code := range want {
				if got[code] != want[code] {
					t.Errorf("%s against %s: %s is %v", a, b, code, got[code])
				}
			}
		}
		check(must(compile("{"+keywords(b)+"}", host.Options{})).Validate([]byte(a)))
		want["ARRAY_UNIQUE"], want["MULTIPLE_OF"], want["INVALID_DATA_REFERENCE"] = x.Cmp(y) == 0, want["MULTIPLE_OF"] && y.Sign() > 0, y.Sign() < 0
		check(fromData.validate(t, "["+a+","+b+"]"))
	})
}

// Most comparisons are settled by a number's whole part, so these lie on each side of where that changes or grows long.
func TestBoundsAgreeWithMathBig(t *testing.T) {
	var numbers []string
	for _, number := range strings.Fields("0 0.0 0.01 0.99 1 1.000000000 1.0000000001 1.5 15e-1 2 1e2 999999999 999999999.5 " +
		"1000000000 4294967297 4294967297.0 9999999999.5 10000000000 1e30") {
		numbers = append(numbers, number, "-"+number)
	}
	for _, bound := range numbers {
		s := everywhere(t, fmt.Sprintf(`{"const":%s,"minimum":%[1]s,"maximum":%[1]s,"exclusiveMinimum":%[1]s,"exclusiveMaximum":%[1]s}`, bound), host.Options{})
		y, _ := new(big.Rat).SetString(bound)
		for _, number := range numbers {
			x, _ := new(big.Rat).SetString(number)
			var got []string
			for _, issue := range s.validate(t, number).Errors {
				got = append(got, issue.Keyword)
			}
			slices.Sort(got)
			want := []string{"const exclusiveMinimum minimum", "exclusiveMaximum exclusiveMinimum", "const exclusiveMaximum maximum"}[1+x.Cmp(y)]
			if strings.Join(got, " ") != want {
				t.Errorf("%s against %s fails %v, want %s", number, bound, got, want)
			}
		}
		s.close()
	}
}
