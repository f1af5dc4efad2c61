package resolve

// An OpenAPI document is no schema, but holds schemas at places that only references tell of. Documents that are split
// over files also put a $ref where neither specification has one, since bundlers replace each $ref by its target.

import (
	"cmp"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// maxUnfolding bounds the references that are followed, one within another, to reach one value.
const maxUnfolding = 16

// inherit gives a document that names no dialect and no id the dialect of the OpenAPI document.
func (r *Registry) inherit(resource *Resource) {
	switch d := resource.Document; {
	case r.OpenAPI == "" || d.text.Value.Get("$schema").Is(tape.String) || d.text.Value.Get("$id").Is(tape.String):
	case r.api != nil && d != r.api:
		outer := r.Root(r.api).Resource
		resource.Dialect, resource.Fault = outer.Dialect, outer.Fault
	case r.OpenAPI == "3.0":
		resource.Dialect.OpenAPI30 = true
	}
}

// adapt adds to a dialect what the options give to all.
func (r *Registry) adapt(d dialect.Dialect) dialect.Dialect {
	if r.LikeAjv {
		d = d.LikeAjv()
	}
	if r.OpenAPI != "" {
		d.Vocabularies |= dialect.Discriminator
		// Documents mix the drafts' spellings, even where they name OpenAPI's own dialect.
		d.Guessed = d.Guessed || d.Draft == dialect.Latest
	}
	if r.OpenAPI == "3.0" {
		d.Vocabularies |= dialect.Nullable
	}
	return d
}

// nameDialect gives effect to a $schema that has no id beside it, which only OpenAPI allows.
func (r *Registry) nameDialect(site *Site) {
	address, _ := uri.Resolve("", site.Value.Get("$schema").Text())
	if named, ok := dialect.ByURI(address, site.Resource.Dialect); ok {
		site.Resource = new(*site.Resource)
		site.Resource.Dialect = r.adapt(named)
	}
}

// Components lists the named schemas of the OpenAPI document, and those of a site's own document.
func (r *Registry) Components(near *Site) (components []*Site) {
	root := r.Root(near.Resource.Document)
	sections := []*Site{root.Member("$defs"), root.Member("definitions")}
	if r.api != nil {
		sections = append(sections, r.follow(r.Root(r.api), []string{"components", "schemas"}))
	}
	for _, section := range sections {
		if section != nil {
			components = append(components, r.unfold(section).Members()...)
		}
	}
	return components
}

// Component finds a schema of the OpenAPI document by its name, or gives nil.
func (r *Registry) Component(name string) *Site {
	if r.api == nil {
		return nil
	}
	return r.follow(r.Root(r.api), []string{"components", "schemas", name})
}

// Index takes a site for a schema, so that the ids and the dialect that it names count.
func (r *Registry) Index(site *Site) {
	if r.OpenAPI != "" {
		r.index(site, false)
	}
}

// unfold is where a site's $ref leads, or else the site itself.
func (r *Registry) unfold(site *Site) *Site {
	if site.unfolded == nil && r.unfolding < maxUnfolding {
		site.unfolded = site // ends a cycle
		r.unfolding++
		if target := r.Target(site); target != nil {
			site.unfolded = r.unfold(target)
		}
		r.unfolding--
	}
	return cmp.Or(site.unfolded, site)
}

// Unfold replaces each $ref that stands for the value of one of a schema's keywords, as in "properties": {"$ref": "pet.yaml"}.
// The fault is that of one which leads nowhere.
func (r *Registry) Unfold(schema *Site) *Fault {
	for i := 0; r.OpenAPI != "" && schema.Value.Is(tape.Object) && i < schema.Value.Len(); i++ {
		value := schema.Value.At(i)
		if value.Len() != 1 || !value.Get("$ref").Is(tape.String) {
			continue
		}
		if k, _ := dialect.Lookup(schema.Value, i); k == nil || !takesNoReference(k) || schema.Child(i).Value != value {
			continue
		}
		keyword := schema.Child(i)
		if _, _, fault := r.Resolve(keyword, value.Get("$ref").Text(), true); fault != nil {
			return new(Blame(keyword.Child(0).Location, *fault))
		}
		target := r.unfold(keyword)
		keyword.Value, keyword.children, keyword.target = target.Value, target.Children(tape.Container), nil
	}
	return nil
}

// takesNoReference reports whether {"$ref": "…"} would be a malformed value for the keyword.
func takesNoReference(k *dialect.Keyword) bool {
	if k.Holds == dialect.Schemas {
		return strings.HasSuffix(k.Name, "Of") || k.Name == "prefixItems"
	}
	return k.IsRule() && k.Name != "const"
}

// byFile resolves a reference against the address of its document, whatever ids lie between, and without its
// percent-escapes. People write "#/components/schemas/Pet" and "tag.yaml" below an id too.
func (r *Registry) byFile(from *Site, reference string) *Site {
	if r.OpenAPI == "" {
		return nil
	}
	address, fragment := uri.Resolve(from.Resource.Document.URI, reference)
	target, _ := r.find(from, reference, uri.Decode(address), fragment, false)
	return target
}
