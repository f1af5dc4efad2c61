// Package resolve finds the schema that a reference names. It owns documents,
// identifiers, anchors and the choice of dialect.
package resolve

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/metaschema"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// MaxBytes bounds the text of all the schemas together.
const MaxBytes = 16 << 20

// maxURI bounds an id, since every id and reference beneath it takes a copy.
const maxURI = 2048

// Fault is something wrong with a schema.
type Fault struct {
	Location, Message, Mend string
	// Code names the kind of a warning. Other faults have none.
	Code string
	// URI names the document, and Span a range of its text.
	URI          string
	Span         [2]int
	Line, Column int
	// Missing is a document that was wanted and not given.
	Missing string
	// At gives Location, URI and Span when the fault is Located.
	At *program.Location
	// Cause is the loader's error.
	Cause error
}

// Document is one JSON text of schemas.
type Document struct {
	URI string
	// name is what faults give as the document's URI.
	name string
	// own holds the resources of a bundle's root, which its references find before those of the other roots. A nil one is disputed.
	own  map[string]*Site
	text Site  // the root, before anything is known of it
	root *Site // nil until the document is indexed
}

// Registry is the documents known to one compilation.
type Registry struct {
	// Draft is for documents that do not say; 0 goes by their looks.
	Draft dialect.Draft
	// LikeAjv reads every document as Ajv 8 does.
	LikeAjv bool
	// OpenAPI is "3.0", "3.1" or "3.2" if the schemas are those of an OpenAPI document.
	OpenAPI string
	// Load fetches a document that is not known. It may be nil.
	Load func(uri string) ([]byte, error)
	// Holes lets the word undefined stand for an item in the documents.
	Holes bool
	// Sites lists every subschema indexed so far.
	Sites []*Site
	// Size is the length of all the documents.
	Size int

	documents []*Document
	byURI     map[string]*Document
	resources map[string]*Site
	aliases   map[string]*Site // nil for one that different schemas claim
	disputed  map[string]bool
	failed    map[string]*Fault
	dynamic   map[string]int
	contested int
	// bundled counts the documents that are roots of a bundle, which come first.
	bundled int
	// api is the first document that is an OpenAPI document, if OpenAPI is set.
	api *Document
	// HasSwagger is set if OpenAPI is 3.0 and one of the documents is a Swagger document.
	HasSwagger bool
	unfolding  int
}

// NewRegistry starts with no documents but the standard meta-schemas.
func NewRegistry(draft dialect.Draft, load func(string) ([]byte, error)) *Registry {
	return &Registry{
		Draft: draft, Load: load,
		byURI: map[string]*Document{}, resources: map[string]*Site{}, failed: map[string]*Fault{}, dynamic: map[string]int{},
		disputed: map[string]bool{}, aliases: map[string]*Site{},
	}
}

// Add registers a document under the given URI and under its own id. Only the first may have neither.
func (r *Registry) Add(given, text string) (*Document, *Fault) { return r.add(given, given, text) }

// AddBundled registers a root of a bundle. If it has no URI, its faults go by the name.
func (r *Registry) AddBundled(given, name, text string) (*Document, *Fault) {
	d, fault := r.add(given, cmp.Or(given, name), text)
	if d != nil {
		d.own = map[string]*Site{}
		r.bundled++
	}
	return d, fault
}

func (r *Registry) add(given, name, text string) (*Document, *Fault) {
	address, _ := uri.Resolve("", given)
	fault := &Fault{Location: address + "#", URI: name}
	if r.Size += len(text); r.Size > MaxBytes {
		fault.Message, fault.Mend = "the schemas are larger than 16 MiB together", "give only those that are needed"
		return nil, fault
	}
	read := tape.Read
	if r.Holes {
		read = tape.ReadWithHoles
	}
	value, outcome := read(text)
	if outcome.Reason == tape.TooDeep {
		fault.Message, fault.Mend = "the schema is nested more than 512 deep", "move inner parts to `$defs`"
		return nil, fault
	}
	if outcome.Reason != tape.Fine {
		fault.Mend, fault.Line, fault.Column = value.Tape.Explain(outcome)
		fault.Message = "the schema " + program.SyntaxWords[0] + strconv.Itoa(fault.Line) + program.SyntaxWords[1] + strconv.Itoa(fault.Column)
		fault.Span = [2]int{int(outcome.At), min(int(outcome.At)+1, len(text))}
		return nil, fault
	}
	id := value.Get("$id")
	if !id.Is(tape.String) {
		id = value.Get("id")
	}
	own := address
	if id.Is(tape.String) && id.Text() != given {
		own, _ = uri.Resolve(address, id.Text())
	}
	if name == "" && len(r.documents) > 0 {
		given, name, address = own, own, own
		if own == "" {
			fault.Location = "schemas/" + strconv.Itoa(len(r.documents)-max(r.bundled, 1))
			fault.Message, fault.Mend = "this schema has no id, so nothing can refer to it", "add `$id`, or give it under a URI"
			return nil, fault
		}
	}
	d := &Document{URI: given, name: name, text: Site{Value: value}}
	if r.api == nil && r.OpenAPI != "" && value.Get("openapi").Is(tape.String) {
		r.api = d
	}
	if r.OpenAPI == "3.0" && value.Get("swagger").Is(tape.String|tape.Number) {
		r.HasSwagger = true
	}
	r.documents = append(r.documents, d)
	for _, name := range [...]string{address, own} {
		if r.byURI[name] == nil {
			r.byURI[name] = d
		} else if first := r.byURI[name]; first != d && differ(&first.text, &d.text) {
			r.disputed[name] = true
		}
	}
	return d, nil
}

// IndexAll indexes every document given so far.
func (r *Registry) IndexAll() {
	for i := 0; i < len(r.documents); i++ { //nolint:intrange // indexing may load meta-schemas
		r.Root(r.documents[i])
	}
}

// Contested counts the dynamic anchors that several resources define. Only those
// can make a reference depend on the way to it.
func (r *Registry) Contested() int { return r.contested }

// IsContested reports whether several resources define the dynamic anchor.
func (r *Registry) IsContested(name string) bool { return r.dynamic[name] > 1 }

// known finds a resource among the documents given, without loading.
func (r *Registry) known(address string) *Site {
	d := r.byURI[address]
	if d != nil {
		r.Root(d)
	} else if r.resources[address] == nil {
		r.IndexAll()
	}
	if site := r.resources[address]; site != nil || d == nil {
		return site
	}
	return d.root
}

// fetch adds a standard meta-schema, or asks the loader, once.
func (r *Registry) fetch(address string) (*Document, *Fault) {
	if text, ok := metaschema.Lookup(address); ok {
		return r.Add(address, text)
	}
	if r.failed[address] != nil {
		return nil, r.failed[address]
	}
	fault := &Fault{Message: "no schema is known as " + tape.Quote(address), Mend: "add it to `schemas`, or correct the reference", Missing: address}
	var d *Document
	if r.Load != nil {
		if text, err := r.Load(address); err != nil {
			fault.Message, fault.Cause = "cannot load "+tape.Quote(address)+": "+err.Error(), err
		} else {
			d, fault = r.Add(address, string(text))
		}
	}
	r.failed[address] = fault
	return d, fault
}

// Resolve finds the target of a reference made at a site, and the fragment that
// named it. A fault without a location is the reference's own.
func (r *Registry) Resolve(from *Site, reference string, load bool) (target *Site, fragment string, fault *Fault) {
	address, fragment := uri.Resolve(from.Resource.URI, reference)
	// Aliases come before loading, which a host may do only in a later compilation.
	if target, fault = r.find(from, reference, address, fragment, false); fault == nil {
		return target, fragment, nil
	}
	if target = cmp.Or(r.byAlias(from, address, fragment), r.byFile(from, reference)); target != nil {
		return target, fragment, nil
	}
	target, fault = r.find(from, reference, address, fragment, load)
	return target, fragment, fault
}

// Target is where a schema's $ref leads, or nil.
func (r *Registry) Target(schema *Site) *Site {
	if schema.target != nil {
		return schema.target
	}
	if reference := schema.Member("$ref"); reference != nil && reference.Value.Is(tape.String) && schema.Member("$vars") == nil {
		schema.target, _, _ = r.Resolve(schema, reference.Value.Text(), true)
	}
	return schema.target
}

func (r *Registry) find(from *Site, reference, address, fragment string, load bool) (target *Site, fault *Fault) {
	root := from.Resource.Root
	if own := from.Resource.Document.own[address]; own != nil && address != from.Resource.URI {
		root = own
	} else if address != from.Resource.URI {
		if root = r.known(address); root == nil {
			if _, standard := metaschema.Lookup(address); !load && !standard {
				return nil, &Fault{}
			}
			d, fault := r.fetch(address)
			if fault != nil {
				return nil, fault
			}
			root = r.Root(d)
		}
		if root.Resource.disputed || r.disputed[address] {
			return nil, &Fault{Message: "two different schemas have the id " + tape.Quote(address), Mend: "give each its own"}
		}
	}
	tokens, isPointer := uri.Tokens(fragment)
	if isPointer {
		target = r.follow(root, tokens)
	} else if anchored, claimed := root.Resource.Anchors[fragment]; claimed && anchored == nil {
		return nil, &Fault{Message: "two different schemas have the anchor " + tape.Quote(fragment), Mend: "give each its own"}
	} else {
		target = anchored
	}
	if target == nil {
		return nil, &Fault{Message: "nothing is at " + tape.Quote(reference), Mend: r.danglingMend(root, tokens)}
	}
	r.Index(target)
	return target, nil
}

// danglingMend names the definition that a pointer misses only by its section, or by slashes that it does not escape.
func (r *Registry) danglingMend(root *Site, tokens []string) string {
	if len(tokens) > 0 {
		name := strings.Join(tokens[min(1, len(tokens)-1):], "/")
		for _, section := range [...]string{"$defs", "definitions"} {
			if r.follow(root, []string{section, name}) != nil {
				return "did you mean " + tape.Quote("#/"+section+"/"+uri.Token(name)) + "?"
			}
		}
	}
	return "correct the reference, or add the definition"
}
