package resolve

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// Resource is a schema with a URI, and all beneath it that has no other.
type Resource struct {
	URI      string
	Root     *Site
	Dialect  dialect.Dialect
	Document *Document
	// Anchors holds nil for a name that different schemas claim.
	Anchors map[string]*Site
	// Dynamic lists the dynamic anchors. A $recursiveAnchor is one with the empty name.
	Dynamic []Anchor
	// Fault says why the dialect is not known. It counts only if the resource is used.
	Fault    *Fault
	disputed bool
	// around is set if the resource's id has a fragment too, and is the root of the nearest one around it whose id has none.
	around *Site
}

// Anchor is a dynamic anchor.
type Anchor struct {
	Name string
	Site *Site
}

// Site is a value in a schema document.
type Site struct {
	Value    tape.Value
	Resource *Resource
	Location *program.Location
	Anchors  []string
	// Flaw is set on a keyword of another draft that is malformed, and so not in force. It says how.
	Flaw    string
	indexed bool
	// isListed says that all of children have been made.
	isListed bool
	// target is where its $ref leads, and unfolded where the last of a chain of them does.
	target, unfolded *Site
	members          map[string]int
	children         []*Site
	digest           uint32
}

// Blame gives a fault a place, unless it has one.
func Blame(at *program.Location, f Fault) Fault {
	if f.Location == "" && f.At == nil {
		f.At = at
	}
	return f
}

// Located writes out a fault's place. That waits until the fault is to be shown, since a location may be long.
func (f Fault) Located() Fault {
	if at := f.At; at != nil {
		f.Location, f.URI, f.Span = at.String(), at.Document(), [2]int{int(at.Start), int(at.End)}
	}
	// Only a name tells apart the roots of a bundle that have no URI.
	if strings.HasPrefix(f.Location, "#") {
		f.Location = f.URI + f.Location
	}
	return f
}

// Child is the site of item or member i; always the same one.
func (s *Site) Child(i int) *Site {
	if s.children == nil {
		s.children = make([]*Site, s.Value.Len())
	}
	if s.children[i] == nil {
		s.children[i] = s.newChild(i)
	}
	return s.children[i]
}

func (s *Site) newChild(i int) *Site {
	token := ""
	if !s.Value.Is(tape.Object) {
		token = strconv.Itoa(i)
	} else if k, _ := dialect.Lookup(s.Value, i); k != nil {
		token = k.Name // spares a copy
	} else {
		token = s.Value.Key(i)
	}
	value := s.Value.At(i)
	return &Site{Value: value, Resource: s.Resource, Location: s.Location.Child(token, value)}
}

// Children lists the items or members of a site that is of one of the kinds. Any other has none, as has nil.
// The list is shared.
func (s *Site) Children(kinds tape.Kind) []*Site {
	if s == nil || !s.Value.Is(kinds) {
		return nil
	}
	for i := 0; i < s.Value.Len() && !s.isListed; i++ {
		s.Child(i)
	}
	s.isListed = true
	return s.children
}

// Items lists the items of a keyword that may be absent or malformed.
func (s *Site) Items() []*Site { return s.Children(tape.Array) }

// Members is Items for an object.
func (s *Site) Members() []*Site { return s.Children(tape.Object) }

// Member is the site of the member of that name, or nil. The site itself may be nil.
func (s *Site) Member(name string) *Site {
	const wide = 16
	if s == nil || !s.Value.Is(tape.Object) {
		return nil
	}
	if s.Value.Len() <= wide {
		if member := s.Value.Get(name); member.Tape != nil {
			return s.Child(int(member.Node-s.Value.At(0).Node) / 2)
		}
		return nil
	}
	if s.members == nil {
		s.members = make(map[string]int, s.Value.Len())
		for i := range s.Value.Len() {
			s.members[s.Value.Key(i)] = i
		}
	}
	if i, ok := s.members[name]; ok {
		return s.Child(i)
	}
	return nil
}

func (r *Registry) follow(site *Site, tokens []string) *Site {
	for _, token := range tokens {
		if r.OpenAPI != "" && site.Member(token) == nil {
			site = r.unfold(site)
		}
		if i := uri.Index(token); site.Value.Is(tape.Array) && i >= 0 && i < site.Value.Len() {
			site = site.Child(i)
		} else if site = site.Member(token); site == nil {
			return nil
		}
	}
	return site
}

// Root indexes a document and returns its root.
func (r *Registry) Root(d *Document) *Site {
	if d.root == nil {
		address, _ := uri.Resolve("", d.URI)
		d.root = &Site{Value: d.text.Value, Location: (*program.Location)(nil).Child("", d.text.Value)}
		d.root.Location.Root = &program.Root{URI: address, Document: d.name}
		d.root.Resource = &Resource{URI: address, Document: d, Dialect: r.guess(d.text.Value), Anchors: map[string]*Site{}}
		r.inherit(d.root.Resource)
		r.index(d.root, true)
		if d == r.api {
			for _, component := range r.Components(d.root) {
				r.index(component, false)
			}
		}
	}
	return d.root
}

// index walks the subschemas, and no other values: an "$id" inside a const is no identifier.
func (r *Registry) index(site *Site, root bool) {
	value := site.Value
	if site.indexed || !root && !value.Is(tape.Object|tape.Boolean) {
		return
	}
	r.Sites, site.indexed = append(r.Sites, site), true
	if root || identifies(value) && !site.Resource.Dialect.OpenAPI30 {
		r.identify(site, root)
	}
	for i := range value.Len() {
		member := value.At(i)
		if !value.Is(tape.Object) || !member.Is(tape.Container|tape.Boolean) {
			continue
		}
		k, _ := dialect.Lookup(value, i)
		if k == nil || k.Holds == dialect.Nothing || !site.Resource.Dialect.Has(k) {
			continue
		}
		if k.Holds == dialect.Schemas && !member.Is(tape.Array) {
			r.index(site.Child(i), false)
			continue
		}
		for _, subschema := range site.Child(i).Children(tape.Container) {
			r.index(subschema, false)
		}
	}
}

// identifies is false for the many schemas that have no id, anchor or $schema.
func identifies(schema tape.Value) bool {
	for i := range schema.Len() {
		if name := schema.KeyBytes(i); len(name) == 2 || len(name) > 2 && name[0] == '$' && string(name) != "$ref" {
			return true
		}
	}
	return false
}

// identify starts a resource if the site has an id, and records its anchors.
func (r *Registry) identify(site *Site, root bool) {
	outer, value := site.Resource, site.Value
	inner := Resource{URI: outer.URI, Root: site, Dialect: outer.Dialect, Document: outer.Document, Fault: outer.Fault, Anchors: map[string]*Site{}}
	keyword := "$schema"
	if root && outer.Document == r.api {
		keyword = "jsonSchemaDialect"
	}
	if meta := value.Get(keyword); meta.Is(tape.String) && (root || value.Get("$id").Is(tape.String) || value.Get("id").Is(tape.String)) {
		var fault *Fault
		if inner.Dialect, fault = r.dialectOf(meta.Text(), outer.Dialect, 0); fault != nil {
			inner.Fault = new(Blame(site.Location.Child(keyword, meta), *fault))
		}
	} else if meta.Is(tape.String) && r.OpenAPI != "" {
		r.nameDialect(site)
		inner.Dialect = site.Resource.Dialect
	}
	inner.Dialect = r.adapt(inner.Dialect)
	anchor, id := "", value.Get(inner.Dialect.ID())
	if root && inner.Dialect.Guessed && !id.Is(tape.Any) {
		id = value.Get("id")
	}
	hidden := !root && inner.Dialect.RefHidesSiblings() && value.Get("$ref").Is(tape.String)
	if id.Is(tape.String) && !hidden && (!root || id.Text() != outer.Document.URI) {
		inner.URI, anchor = uri.Resolve(outer.URI, id.Text())
	}
	if len(inner.URI) > maxURI {
		inner.URI = "too-long:"
		inner.Fault = &Fault{At: site.Location, Message: "this schema's URI is longer than 2,048 bytes", Mend: "shorten its id"}
	}
	if root || inner.URI != outer.URI {
		if anchor != "" && !root {
			inner.around = cmp.Or(outer.around, outer.Root)
		}
		site.Resource = new(inner)
		// In an OpenAPI document, people look for a place by its path from the top.
		if r.OpenAPI == "" {
			site.Location.Root = &program.Root{URI: inner.URI, Document: inner.Document.name}
		}
		// An id with a fragment names a part of its URI's document, and gives way to the whole.
		if first := r.resources[inner.URI]; first == nil || first.Resource.around != nil && inner.around == nil {
			r.resources[inner.URI] = site
		} else if (first.Resource.around != nil || inner.around == nil) && differ(first, site) {
			first.Resource.disputed = true
		}
		if own := inner.Document.own; own != nil && inner.around == nil {
			claim(own, inner.URI, site)
		}
	}
	resource := site.Resource
	resource.addAnchor(anchor, site)
	if anchor != "" && (resource.Root == site || anchor[0] == '/') {
		claim(r.aliases, alias(inner.URI, anchor), site)
	}
	if resource.Dialect.Guessed && !root {
		r.addOtherID(site)
	}
	if resource.Dialect.HasAnchors() {
		resource.addAnchor(value.Get("$anchor").Text(), site)
	}
	name := value.Get("$dynamicAnchor").Text()
	if resource.Dialect.Allows(dialect.Draft2019, dialect.Draft2019) && resource.Root == site && value.Get("$recursiveAnchor").Is(tape.True) {
		name = ""
	} else if !resource.Dialect.Allows(dialect.Draft2020, dialect.Latest) || name == "" {
		return
	}
	resource.addAnchor(name, site)
	resource.Dynamic = append(resource.Dynamic, Anchor{name, site})
	r.dynamic[name]++
	if r.dynamic[name] == 2 {
		r.contested++
	}
}

func (r *Resource) addAnchor(name string, site *Site) {
	if name != "" && name[0] != '/' && claim(r.Anchors, name, site) {
		site.Anchors = append(site.Anchors, name)
	}
}

// differ tells a clash of names from a second copy of one schema.
func differ(a, b *Site) bool {
	return a.Value.Len() != b.Value.Len() || a.hash() != b.hash()
}

func (s *Site) hash() uint32 {
	if s.digest == 0 {
		s.digest = s.Value.Tape.Hash(s.Value.Node) | 1
	}
	return s.digest
}
