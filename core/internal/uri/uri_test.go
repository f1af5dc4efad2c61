package uri

import (
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

func TestResolve(t *testing.T) {
	for _, c := range [][4]string{
		{"http://h/a/b?q", "c#/x%20y", "http://h/a/c", "/x y"},
		{"http://h/a/b?q", "", "http://h/a/b?q", ""},
		{"http://h/a/b", "../../../c/./d/..", "http://h/c/", ""},
		{"http://h", "c", "http://h/c", ""},
		{"http://h/a", "//Other/C", "http://other/C", ""},
		{"urn:x:y", "#name", "urn:x:y", "name"},
		{"user", "address", "address", ""},
		{"schemas/user", "../../up", "../up", ""},
		{"", "./a#100%", "a", "100%"},
	} {
		if document, fragment := Resolve(c[0], c[1]); document != c[2] || fragment != c[3] {
			t.Errorf("%q from %q is %q # %q, want %q # %q", c[1], c[0], document, fragment, c[2], c[3])
		}
	}
}

func TestTemplates(t *testing.T) {
	values, _ := tape.Read(`{"id":7,"path":"a/b c","none":null,"empty":"","list":["x","y/z"],"map":{"k":"v","n":""},"wide":"éab"}`)
	for template, want := range map[string]string{
		"{path}": "a%2Fb%20c", "{+path}": "a/b%20c", "{#path,id}": "#a/b%20c,7", "x{.list*}": "x.x.y%2Fz", "{/list}": "/x,y%2Fz",
		"{;empty,id}": ";empty;id=7", "{?none,empty,list*}": "?empty=&list=x&list=y%2Fz", "{&map}": "&map=k,v,n,", "{;map*}": ";k=v;n",
		"{map*}": "k=v,n=", "{wide:2}": "%C3%A9a", "{?missing}": "",
	} {
		parsed, ok := ParseTemplate(template)
		if got, _ := parsed.Expand(values, 100); !ok || got != want {
			t.Errorf("%s is %q, want %q", template, got, want)
		}
	}
	for _, template := range []string{"{", "}", "{}", "{a,}", "{a:0}", "{a:1*}", "{=a}"} {
		if _, ok := ParseTemplate(template); ok {
			t.Errorf("%s was accepted", template)
		}
	}
}

func FuzzPointer(f *testing.F) {
	for _, seed := range []string{"", "/a~0~1/0", "2/a", "0#", "1-1#", "01", "/~2", "0+"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if tokens, ok := Tokens(Decode(Fragment("/" + Token(text)))); !ok || !slices.Equal(tokens, []string{text}) {
			t.Fatalf("the name %q came back as %q", text, tokens)
		}
		if p, ok := ParsePointer(text); ok {
			tail := ""
			for _, token := range p.Tokens {
				tail += "/" + Token(token)
			}
			if head, found := strings.CutSuffix(text, tail); !found || (head == "") != (p.Up < 0) || strings.Trim(head, "0123456789+-#") != "" {
				t.Fatalf("%q was read as %+v", text, p)
			}
		}
	})
}

func FuzzReference(f *testing.F) {
	for _, seed := range []string{"../x/./y?q#f", "//h", "a:b", "{+a}/{b:2,c*}", "%", ".."} {
		f.Add(seed)
	}
	const base = "https://example.com/one/two?query"
	values, _ := tape.Read(`{"a":"x/y","b":"éé","c":{"k":[1]}}`)
	f.Fuzz(func(t *testing.T, reference string) {
		if template, ok := ParseTemplate(reference); ok {
			if expanded, _ := template.Expand(values, 1<<10); strings.ContainsAny(expanded, "{}") {
				t.Fatalf("%q expands to %q", reference, expanded)
			}
		}
		got, _ := Resolve(base, reference)
		// net/url escapes some characters, and merges some empty segments, where RFC 3986 does not.
		if strings.Trim(reference, "abc./") != "" || strings.Contains(reference, "//") {
			return
		}
		from, _ := url.Parse(base)
		if want, err := from.Parse(reference); err != nil || got != want.String() {
			t.Fatalf("%q resolves to %q, but net/url says %q (%v)", reference, got, want, err)
		}
	})
}
