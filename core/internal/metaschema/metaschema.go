// Package metaschema holds the standard meta-schemas, for schemas that refer to them. They follow those at
// json-schema.org, but have structure only: no titles, descriptions or defaults.
package metaschema

import "strings"

// Lookup returns the JSON text of the meta-schema at a URI, which has no fragment
// and may begin with http or https.
func Lookup(uri string) (text string, ok bool) {
	scheme, path, _ := strings.Cut(uri, "://json-schema.org/")
	if scheme != "http" && scheme != "https" || strings.Contains(path, `"`) {
		return "", false
	}
	const end = "\n  }"
	if _, text, ok = strings.Cut(documents, "\n  \""+path+`": `); ok {
		text = text[:strings.Index(text, end)+len(end)]
	}
	return text, ok
}
