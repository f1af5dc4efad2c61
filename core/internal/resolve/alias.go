package resolve

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// An alias is a name that a schema gives itself in a way that its draft does not
// provide for: an id with both a URI and a fragment, or, where the draft is a
// guess, an id in another draft's spelling. It counts only where nothing else
// has the name, and so changes no reference that the specification resolves.
func alias(address, fragment string) string { return address + "#" + fragment }

// claim files a site under a name, and reports whether it is the first there. A name that different schemas claim holds nil.
func claim(sites map[string]*Site, name string, site *Site) bool {
	first, taken := sites[name]
	if !taken {
		sites[name] = site
	} else if first != nil && differ(first, site) {
		sites[name] = nil
	}
	return !taken
}

// addOtherID notes the id that is spelt as the site's dialect does not spell it.
func (r *Registry) addOtherID(site *Site) {
	keyword := "id"
	if site.Resource.Dialect.Draft == dialect.Draft4 {
		keyword = "$id"
	}
	if id := site.Value.Get(keyword); id.Is(tape.String) && len(id.Bytes()) <= maxURI {
		claim(r.aliases, alias(uri.Resolve(site.Resource.URI, id.Text())), site)
	}
}

// byAlias finds what the specification does not: the schema with that alias, or a
// place beneath one. Beneath an id with a fragment, a pointer may also start from
// the whole that has its URI, or else from the resource around it.
func (r *Registry) byAlias(from *Site, address, fragment string) *Site {
	if site := r.aliases[alias(address, fragment)]; site != nil {
		return site
	}
	if !strings.HasPrefix(fragment, "/") {
		return nil
	}
	root := r.aliases[alias(address, "")]
	if root == nil && address == from.Resource.URI && from.Resource.around != nil {
		if root = r.known(address); root.Resource.around != nil {
			root = from.Resource.around
		}
	}
	if tokens, ok := uri.Tokens(fragment); ok && root != nil {
		return r.follow(root, tokens)
	}
	return nil
}
