package differential

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/wasm/host"
)

// readsEntry is one of a description's `reads`. Its references are true, false, absent or an index.
type readsEntry struct {
	Scalars                  bool
	Lengths, Numbers, Counts bounds
	Members                  map[string]any
	PrefixItems              []any
	Others, Items            any
}

// bounds is a range of an entry, with nil for an open end. One that is absent holds nothing.
type bounds []*float64

func (b bounds) holds(n float64) bool {
	return b != nil && (b[0] == nil || *b[0] <= n) && (b[1] == nil || n <= *b[1])
}

// isAlike reports whether an entry's ranges hold both values.
func (entry readsEntry) isAlike(a, b any) bool {
	holds := func(value any) bool {
		switch value := value.(type) {
		case string:
			return entry.Lengths.holds(float64(utf8.RuneCountInString(value)))
		case json.Number:
			// Only a number that a double holds, as a host's are.
			number, _ := value.Float64()
			return len(value) < 15 && !strings.ContainsAny(string(value), "eE") && entry.Numbers.holds(number)
		}
		return false
	}
	return holds(a) && holds(b)
}

func readsOf(description []byte) []readsEntry {
	var d struct{ Reads []readsEntry }
	if err := json.Unmarshal(description, &d); err != nil {
		panic(err)
	}
	return d.Reads
}

func decodeExactly(text string) (value any) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&value); err != nil {
		panic(err)
	}
	return value
}

// another is a random value of the same kind.
func (g *generator) another(value any) any {
	if number, ok := value.(json.Number); ok {
		switch text := string(number); {
		case !strings.ContainsAny(text, ".eE"):
			return json.Number(pick(g, "0", "1", "2", "3", "-7", "12345678901234567890"))
		case !strings.ContainsAny(text, "eE") && !strings.HasSuffix(text, "0"):
			return json.Number(pick(g, "0.5", "2.5", "-0.5", "-1e-9"))
		}
		return value
	}
	if _, ok := value.(bool); ok {
		return value
	}
	for {
		if other := decodeExactly(g.value(2)); reflect.TypeOf(other) == reflect.TypeOf(value) {
			return other
		}
	}
}

// scramble changes all that is not read at a place.
func (g *generator) scramble(value any, reads []readsEntry, reference any) any {
	index, isEntry := reference.(float64)
	if !isEntry {
		if reference == true {
			return value
		}
		return g.another(value)
	}
	entry := reads[int(index)]
	switch value := value.(type) {
	case map[string]any:
		members := map[string]any{}
		for _, name := range slices.Sorted(maps.Keys(value)) {
			within, named := entry.Members[name]
			if !named {
				within = entry.Others
			}
			members[name] = g.scramble(value[name], reads, within)
		}
		return members
	case []any:
		items := []any{}
		for i, item := range value {
			within := entry.Items
			if i < len(entry.PrefixItems) {
				within = entry.PrefixItems[i]
			}
			items = append(items, g.scramble(item, reads, within))
		}
		if count := len(items); entry.Counts.holds(float64(count)) && entry.Counts.holds(float64(count+1)) {
			items = append(items, items[count-1])
		}
		return items
	}
	for range 8 {
		if other := g.another(value); entry.isAlike(value, other) {
			return other
		}
	}
	return g.scramble(value, reads, entry.Scalars)
}

func TestWhatIsNotReadChangesNeitherVerdictNorSteps(t *testing.T) {
	changed := map[bool]int{}
	rounds(t, 20, func(g *generator) {
		g.extensions = g.IntN(8) == 0
		source, o := g.root(), host.Options{Dialect: core.Dialect(g.draft)}
		o.Limits.MaxSteps = pick(g, 0, int64(1+g.IntN(100)))
		schema := must(compile(source, o))
		reads := readsOf(schema.Describe())
		for i := 0; i < 60 && reads != nil && !t.Failed(); i++ {
			value := decodeExactly(g.value(3))
			doc, scrambled := must(json.Marshal(value)), must(json.Marshal(g.scramble(value, reads, 0.0)))
			if schema.Valid(doc) != schema.Valid(scrambled) {
				t.Errorf("schema %s\nreads %v\ndocument %s\nscrambled %s", source, reads, doc, scrambled)
			}
			if !bytes.Equal(doc, scrambled) {
				changed[schema.Valid(doc)]++
			}
		}
	})
	if changed[true] < 100 || changed[false] < 100 {
		t.Errorf("too few documents were changed, by verdict: %v", changed)
	}
}

func TestTheDescriptionTellsWhatIsRead(t *testing.T) {
	for _, c := range []struct {
		schema  string
		options host.Options
		want    string
	}{
		{schema: `{"type":"object"}`, want: `[{}]`},
		{schema: `{"properties":{"a":{"type":"string"},"b":{"minLength":1},"c":{"required":["d"]}}}`, want: `[{"members":{"b":1,"c":2}},{"scalars":true,"lengths":[1,null]},{}]`},
		{schema: `{"properties":{"a":{"minLength":1}}}`, options: host.Options{Limits: core.Limits{MaxSteps: 99}}, want: `[{"members":{"a":true}}]`},
		{schema: `{"minLength":1e30}`, want: `[{"scalars":true,"lengths":[2147483647,null]}]`},
		{schema: `{"items":{"maxLength":9,"pattern":"a"}}`, want: `[{"items":true}]`},
		{schema: `{"items":{"exclusiveMinimum":0,"maximum":9.5},"maxItems":5}`, want: `[{"items":1,"counts":[1,5]},{"scalars":true,"numbers":[1,9]}]`},
		{schema: `{"items":{"type":"null"},"contains":{"type":"null"},"maxContains":2}`, want: `[{}]`},
		{schema: `{"prefixItems":[{"maximum":1},{"type":"null"}]}`, want: `[{"items":1,"prefixItems":[1,false],"counts":[3,null]},{"scalars":true,"numbers":[null,1]}]`},
		{schema: `{"items":{"oneOf":[{"maximum":1},{"maximum":2},{"maximum":3},{"maximum":4}]}}`, want: `[{"items":true}]`},
		{schema: `{"multipleOf":2,"items":{"$ref":"#"}}`, want: `[{"scalars":true,"items":1,"counts":[1,null]},{"scalars":true,"items":1,"counts":[1,null]}]`},
		{schema: `{"properties":{"a":{"type":"array"}},"additionalProperties":{"uniqueItems":true}}`, want: `[{"members":{"a":false},"others":true}]`},
		{schema: `{"enum":[{"a":1}]}`},
		{schema: `{"properties":{"a":{"const":{"$data":"1/b"}}}}`},
		{schema: `{"properties":{"a":{"echo":1}}}`},
		{schema: `{"properties":{"a":{"default":1}}}`, options: host.Options{Defaults: true}},
		{schema: `{"properties":{"a":{"format":"even"}}}`},
		{schema: `{"type":"object"}`, options: host.Options{Limits: core.Limits{MaxMemory: 1 << 20}}},
		{schema: `{"type":"object"}`, options: host.Options{Limits: core.Limits{MaxDepth: 255}}},
	} {
		schema := must(compile(c.schema, c.options))
		var got struct{ Reads json.RawMessage }
		if err := json.Unmarshal(schema.Describe(), &got); err != nil || string(got.Reads) != c.want {
			t.Errorf("%s: reads %s, want %s (%v)", c.schema, got.Reads, c.want, err)
		}
		if bytes.Contains(must(schema.Build()), []byte(`"reads":`+c.want)) != (c.want != "") {
			t.Errorf("%s: its standalone module tells other reads", c.schema)
		}
	}
}

// Each place costs the length of the long list, though that list says nothing.
func TestReadsStayShortBesideALongList(t *testing.T) {
	list := `{"prefixItems":[` + strings.Repeat("true,", 20_000) + `{"minimum":0}]}`
	if reads := readsOf(must(compile(manyPlaces(list), host.Options{})).Describe()); len(reads) == 0 || len(reads) > 20 {
		t.Errorf("%d entries", len(reads))
	}
}

const levels = 24

// Which of the last 24 names were "a" decides the set of subschemas that apply, so there are 2²⁴ of those sets.
func manyPlaces(everywhere string) string {
	definitions := fmt.Sprintf(`"d%d":{"maxLength":1}`, levels)
	for i := range levels {
		definitions += fmt.Sprintf(`,"d%d":{"additionalProperties":{"$ref":"#/$defs/d%d"}}`, i, i+1)
	}
	rules := `{"additionalProperties":{"$ref":"#"}},{"properties":{"a":{"$ref":"#/$defs/d0"}}},` + everywhere
	return `{"allOf":[` + rules + `],"$defs":{` + definitions + `}}`
}

func TestReadsOfExponentiallyManyPlacesAreCutShort(t *testing.T) {
	schema := must(compile(manyPlaces("true"), host.Options{}))
	reads := readsOf(schema.Describe())
	if len(reads) == 0 || len(reads) > 5000 {
		t.Fatalf("%d entries", len(reads))
	}
	rounds(t, 1, func(g *generator) {
		var value any = "too long"
		for range levels {
			value = map[string]any{pick(g, "a", "b"): value}
		}
		scrambled := must(json.Marshal(g.scramble(map[string]any{"a": value}, reads, 0.0)))
		if !bytes.Contains(scrambled, []byte("too long")) || schema.Valid(scrambled) {
			t.Errorf("a string that is read was changed: %s", scrambled)
		}
	})
}
