package resolve

import (
	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// guess is the dialect of a document that has no $schema.
func (r *Registry) guess(root tape.Value) dialect.Dialect {
	d := dialect.Dialect{Draft: r.Draft, Vocabularies: dialect.Standard, Guessed: r.Draft == 0}
	switch {
	case !d.Guessed:
	case r.LikeAjv && r.OpenAPI == "":
		d.Draft = dialect.Draft7
	case root.Get("id").Is(tape.String) && !root.Get("$id").Is(tape.Any):
		d.Draft = dialect.Draft4
	default:
		d.Draft = dialect.Latest
	}
	return d
}

// maxMetaChain ends a chain of custom meta-schemas, as of one that describes itself.
const maxMetaChain = 8

// dialectOf reads a $schema. A custom meta-schema gives its own draft and its $vocabulary.
func (r *Registry) dialectOf(reference string, fallback dialect.Dialect, chain int) (dialect.Dialect, *Fault) {
	address, _ := uri.Resolve("", reference)
	if standard, ok := dialect.ByURI(address, fallback); ok {
		return standard, nil
	}
	var meta tape.Value
	if d := r.byURI[address]; d != nil {
		meta = d.text.Value
	} else if site := r.resources[address]; site != nil {
		meta = site.Value
	} else if d, fault := r.fetch(address); fault == nil {
		meta = d.text.Value
	} else {
		if fault.Missing != "" {
			fault.Mend = "give this meta-schema in `schemas`, or name draft-04, draft-06, draft-07, 2019-09 or 2020-12"
		}
		return fallback, fault
	}
	found := r.guess(meta)
	if next := meta.Get("$schema"); next.Is(tape.String) && chain < maxMetaChain {
		var fault *Fault
		if found, fault = r.dialectOf(next.Text(), found, chain+1); fault != nil {
			return fallback, fault
		}
	}
	if vocabularies := meta.Get("$vocabulary"); vocabularies.Is(tape.Object) && found.Draft >= dialect.Draft2019 {
		found.Vocabularies = dialect.Core
		for i := range vocabularies.Len() {
			v := dialect.VocabularyByURI(vocabularies.Key(i))
			found.Vocabularies |= v
			if v == 0 && vocabularies.At(i).Is(tape.True) {
				return fallback, &Fault{
					Message: "the meta-schema requires the unknown vocabulary " + tape.Quote(vocabularies.Key(i)),
					Mend:    "mark it `false` in `$vocabulary`, and give its keywords in `keywords`",
				}
			}
		}
	}
	return found, nil
}
