package differential

import (
	"strings"
	"testing"

	"github.com/wasmschema/wasmschema/wasm/host"
)

// Explaining an array starts at the item where its verdict failed. That place holds for one array, one subschema and one document.
func TestNoItemIsSkippedThatHasNotPassed(t *testing.T) {
	const defs = `"$defs":{"a":{"required":["a"]},"b":{"required":["b"]},"list":{"items":{"$ref":"#/$defs/a"}}}`
	for schema, documents := range map[string][][2]string{
		`"$ref":"#/$defs/list"`: {
			{`[{"a":1},{"a":1},{}]`, "/2/a"},
			{`[{},{"a":1},{}]`, "/0/a /2/a"},
		},
		`"minItems":3,"items":{"$ref":"#/$defs/a"}`: {
			{`[{"a":1},{},{"a":1}]`, "/1/a"},
			{`[{"b":1},{"a":1,"b":1}]`, "/0/a "},
		},
		`"items":{"$ref":"#/$defs/b"},"if":{"$ref":"#/$defs/list"},"else":false`: {
			{`[{"a":1},{"b":1}]`, "/0/b "},
		},
		`"items":{"$ref":"#/$defs/list"}`: {
			{`[[{"a":1}],[{"a":1},{}],[{},{"a":1}]]`, "/1/1/a /2/0/a"},
		},
	} {
		s := everywhere(t, "{"+schema+","+defs+"}", host.Options{})
		for _, each := range documents {
			var pointers []string
			for _, issue := range s.validate(t, each[0]).Errors {
				pointers = append(pointers, issue.Pointer)
			}
			if got := strings.Join(pointers, " "); got != each[1] {
				t.Errorf("%s on %s fails at %q, want %q", schema, each[0], got, each[1])
			}
		}
		s.close()
	}
}
