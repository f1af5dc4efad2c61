// Package metaschema holds the standard meta-schemas.
package metaschema

// Lookup returns the meta-schema at a URI.
func Lookup(uri string) (text string, ok bool) { return "", false }
