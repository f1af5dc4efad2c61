package metaschema

import (
	"encoding/json"
	"strings"
	"testing"
)

// What the documents accept is compared with Ajv's copies in tests/patterns.

func TestDocumentsKnowTheirURIs(t *testing.T) {
	paths := []string{"draft-04/schema", "draft-06/schema", "draft-07/schema", "draft/2019-09/schema", "draft/2020-12/schema"}
	for _, name := range strings.Fields("core applicator validation meta-data format content") {
		paths = append(paths, "draft/2019-09/meta/"+name)
	}
	for _, name := range strings.Fields("core applicator unevaluated validation meta-data format-annotation format-assertion content") {
		paths = append(paths, "draft/2020-12/meta/"+name)
	}
	for _, path := range paths {
		text, ok := Lookup("https://json-schema.org/" + path)
		if plain, _ := Lookup("http://json-schema.org/" + path); !ok || plain != text {
			t.Errorf("%s is not known under both schemes", path)
		}
		var document struct {
			Old string `json:"id"`
			New string `json:"$id"`
		}
		if err := json.Unmarshal([]byte(text), &document); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		if id := document.Old + document.New; !strings.HasSuffix(strings.TrimSuffix(id, "#"), "://json-schema.org/"+path) {
			t.Errorf("%s calls itself %q", path, id)
		}
	}
}

func TestUnknownURIs(t *testing.T) {
	for _, uri := range []string{
		"", "http", "ftp://json-schema.org/draft-07/schema", "https://json-schema.org/draft-03/schema",
		"https://json-schema.org/draft/2020-12/meta/format", "https://json-schema.org/draft/2019-09/meta/unevaluated",
		"https://json-schema.org/draft/2020-12/core", "https://json-schema.org/draft/2021-01/schema",
	} {
		if _, ok := Lookup(uri); ok {
			t.Errorf("%q is known", uri)
		}
	}
}
