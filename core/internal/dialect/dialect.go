// Package dialect is the table of how the drafts differ.
package dialect

import "strings"

// Draft is a release of the specification, by its number or year.
type Draft int16

// The drafts.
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

// ByURI finds a draft by its meta-schema's URI, or returns 0. The URI that names
// no release stands for unversioned.
func ByURI(uri string, unversioned Draft) Draft {
	if uri = strings.Replace(withoutScheme(uri), "/hyper-schema", "/schema", 1); uri == "json-schema.org/schema" {
		return unversioned
	}
	for _, d := range drafts {
		if d.uri == uri {
			return d.draft
		}
	}
	return 0
}

// Vocabulary is a set of vocabularies.
type Vocabulary uint8

// The vocabularies. Those that only annotate are part of Core, which is always on.
const (
	Core Vocabulary = 1 << iota
	Applicator
	Unevaluated
	Validation
	Format
	FormatAssertion
	Standard = Core | Applicator | Unevaluated | Validation | Format
)

// VocabularyByURI finds a vocabulary named in $vocabulary, or returns 0.
func VocabularyByURI(uri string) Vocabulary {
	release, name, _ := strings.Cut(withoutScheme(uri), "/vocab/")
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
}

// ID is the keyword that identifies a schema.
func (d Dialect) ID() string {
	if d.Draft == Draft4 {
		return "id"
	}
	return "$id"
}

// RefHidesSiblings reports whether keywords beside $ref are ignored.
func (d Dialect) RefHidesSiblings() bool { return d.Draft < Draft2019 }

// Has reports whether the keyword is in force.
func (d Dialect) Has(k *Keyword) bool {
	return k.since <= d.Draft && d.Draft <= k.until && d.Vocabularies&k.vocabulary != 0
}
