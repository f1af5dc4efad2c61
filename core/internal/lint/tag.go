package lint

import (
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// maxTagVisits bounds the subschemas that are searched for one branch's values.
const maxTagVisits = 256

// TagValues lists the scalars to which a schema's const or enum confines one member,
// through $ref, allOf and unions; nil if it knows of none. Charge gets the work done.
func TagValues(registry *resolve.Registry, schema *resolve.Site, member string, charge func(units int)) []tape.Value {
	search := tagSearch{registry: registry, member: member, charge: charge}
	return search.values(schema, false)
}

type tagSearch struct {
	registry *resolve.Registry
	member   string
	charge   func(units int)
	visits   int
}

// values reads a schema of the object or, if inside is set, of the member itself. Of several lists it takes the shortest.
func (t *tagSearch) values(schema *resolve.Site, inside bool) (values []tape.Value) {
	t.visits++
	if schema == nil || t.visits > maxTagVisits {
		return nil
	}
	t.charge(1)
	t.registry.Unfold(schema)
	if reference := schema.Member("$ref"); reference != nil {
		t.charge((len(reference.Value.Bytes()) + len(schema.Resource.URI)) >> 4)
		values = t.values(t.registry.Target(schema), inside)
		if schema.Resource.Dialect.RefHidesSiblings() {
			return values
		}
	}
	narrow := func(found []tape.Value) {
		if values == nil || found != nil && len(found) < len(values) {
			values = found
		}
	}
	if inside {
		narrow(t.constants(schema))
	} else if properties := schema.Member("properties"); properties != nil {
		narrow(t.values(properties.Member(t.member), true))
	}
	if len(values) == 1 {
		return values
	}
	for i, all := 0, schema.Member("allOf").Items(); i < len(all) && t.visits < maxTagVisits; i++ {
		narrow(t.values(all[i], inside))
	}
	narrow(t.union(schema.Member("oneOf"), inside))
	narrow(t.union(schema.Member("anyOf"), inside))
	return values
}

func (t *tagSearch) constants(schema *resolve.Site) (values []tape.Value) {
	const scalar = tape.String | tape.Integer | tape.Boolean
	if constant := schema.Member("const"); constant != nil && constant.Value.Is(scalar) {
		return []tape.Value{constant.Value}
	}
	for _, item := range schema.Member("enum").Items() {
		t.charge(1)
		if item.Value.Is(scalar) {
			values = append(values, item.Value)
		}
	}
	return values
}

func (t *tagSearch) union(branches *resolve.Site, inside bool) (values []tape.Value) {
	for _, branch := range branches.Items() {
		found := t.values(branch, inside)
		if found == nil {
			return nil
		}
		values = append(values, found...)
	}
	return values
}
