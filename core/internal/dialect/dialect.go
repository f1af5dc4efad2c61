// Package dialect is the table of how the drafts differ.
package dialect

import "strings"

// Draft is a release of the specification, by its number or year.
type Draft int16

// The drafts of JSON Schema that a dialect may follow, oldest first.
const (
	Draft4    Draft = 4
	Draft6    Draft = 6
	Draft7    Draft = 7
	Draft2019 Draft = 2019
	Draft2020 Draft = 2020
	Latest          = Draft2020
)

var drafts = [...]struct {
	draft     Draft
	name, uri string
}{
	{Draft4, "draft-04", "json-schema.org/draft-04/schema"},
	{Draft6, "draft-06", "json-schema.org/draft-06/schema"},
	{Draft7, "draft-07", "json-schema.org/draft-07/schema"},
	{Draft2019, "2019-09", "json-schema.org/draft/2019-09/schema"},
	{Draft2020, "2020-12", "json-schema.org/draft/2020-12/schema"},
}

// String is the draft's name in the dialect option.
func (d Draft) String() string {
	for _, row := range drafts {
		if row.draft == d {
			return row.name
		}
	}
	return ""
}

// Names lists the drafts for a message.
const Names = `"draft-04", "draft-06", "draft-07", "2019-09" or "2020-12"`

// ByName finds a draft by its name in the dialect option, or returns 0.
func ByName(name string) Draft {
	for _, d := range drafts {
		if d.name == name {
			return d.draft
		}
	}
	return 0
}

func withoutScheme(uri string) string {
	return strings.TrimPrefix(strings.TrimPrefix(uri, "http://"), "https://")
}

// openAPI starts the URIs of OpenAPI's schemas, dialects and vocabularies, each of which goes on with a minor version.
const openAPI = "spec.openapis.org/oas/3."

// ByURI finds a dialect by its meta-schema's URI. The URI that names no release stands for the draft of unversioned.
func ByURI(uri string, unversioned Dialect) (d Dialect, ok bool) {
	uri = strings.Replace(withoutScheme(uri), "/hyper-schema", "/schema", 1)
	switch {
	case uri == "json-schema.org/schema":
		return Dialect{Draft: unversioned.Draft, Vocabularies: Standard, Guessed: unversioned.Guessed}, true
	case uri == "swagger.io/v2/schema.json", uri == "json-schema.org/draft-05/schema":
		return Dialect{Draft: Draft4, Vocabularies: Standard}, true
	case strings.HasPrefix(uri, openAPI+"0/"):
		return Dialect{Draft: Draft4, Vocabularies: Standard | Nullable}, true
	case strings.HasPrefix(uri, openAPI):
		return Dialect{Draft: Draft2020, Vocabularies: Standard}, true
	}
	for _, row := range drafts {
		if row.uri == uri {
			return Dialect{Draft: row.draft, Vocabularies: Standard}, true
		}
	}
	return Dialect{}, false
}

// Vocabulary is a set of vocabularies.
type Vocabulary uint16

// The vocabularies. Those that only annotate are part of Core, which is always on.
const (
	Core Vocabulary = 1 << iota
	Applicator
	Unevaluated
	Validation
	Format
	FormatAssertion
	// Nullable and Discriminator each hold that one keyword of OpenAPI's.
	Nullable
	Discriminator
	Standard = Core | Applicator | Unevaluated | Validation | Format
)

// VocabularyByURI finds a vocabulary named in $vocabulary, or returns 0.
func VocabularyByURI(uri string) Vocabulary {
	release, name, _ := strings.Cut(withoutScheme(uri), "/vocab/")
	if strings.HasPrefix(release, openAPI) {
		return Core
	}
	old := release == "json-schema.org/draft/2019-09"
	if !old && release != "json-schema.org/draft/2020-12" {
		return 0
	}
	switch name {
	case "core", "meta-data", "content":
		return Core
	case "applicator":
		if old {
			return Applicator | Unevaluated
		}
		return Applicator
	case "unevaluated":
		return Unevaluated
	case "validation":
		return Validation
	case "format", "format-annotation":
		return Format
	case "format-assertion":
		return Format | FormatAssertion
	}
	return 0
}

// Dialect is a draft and the vocabularies in use.
type Dialect struct {
	Draft        Draft
	Vocabularies Vocabulary
	// Guessed says that nothing named the draft. A keyword or a form then works if it has one meaning in all the drafts that know it.
	Guessed bool
	// OpenAPI30 marks the schemas of OpenAPI 3.0, which have no ids, and in which a $ref hides its siblings.
	OpenAPI30 bool
	likeAjv   bool
}

// LikeAjv is the dialect as Ajv 8 reads it.
func (d Dialect) LikeAjv() Dialect {
	d.Vocabularies, d.likeAjv = d.Vocabularies|Nullable|Discriminator, true
	return d
}

// ID is the keyword that identifies a schema.
func (d Dialect) ID() string {
	if d.Draft == Draft4 {
		return "id"
	}
	return "$id"
}

// RefHidesSiblings reports whether keywords beside $ref are ignored.
func (d Dialect) RefHidesSiblings() bool { return d.Draft < Draft2019 && !d.likeAjv || d.OpenAPI30 }

// BesideRef reports whether a keyword counts beside $ref even in the drafts that ignore its siblings.
func BesideRef(name string) bool {
	return name == "$ref" || name == "$map" || name == "$vars" || name == "default" || name == "errorMessage"
}

// HasAnchors reports whether $anchor names a schema.
func (d Dialect) HasAnchors() bool { return d.Draft >= Draft2019 || d.Guessed || d.likeAjv }

// HasNullable reports whether nullable is in force.
func (d Dialect) HasNullable() bool { return d.Vocabularies&Nullable != 0 }

// Allows reports whether a form that only these drafts know may be used.
func (d Dialect) Allows(since, until Draft) bool {
	return d.Guessed || since <= d.Draft && d.Draft <= until
}

// Has reports whether the keyword is in force.
func (d Dialect) Has(k *Keyword) bool {
	return d.Vocabularies&k.vocabulary != 0 && (d.owns(k) || d.Borrows(k))
}

func (d Dialect) owns(k *Keyword) bool { return k.since <= d.Draft && d.Draft <= k.until }

// Borrows reports whether a keyword of another draft works here, provided that it is well-formed.
// The rules that came with drafts 6 and 7 work in the earlier ones, as they do in Ajv.
func (d Dialect) Borrows(k *Keyword) bool {
	return !d.owns(k) && k.IsRule() && (d.Guessed || d.Draft < k.since && k.since <= Draft7)
}
