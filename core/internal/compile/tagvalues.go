package compile

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// maxTagVisits bounds the subschemas that are searched for one variant's values.
const maxTagVisits = 256

// tagValues lists the scalars to which a schema's const or enum confines a member; nil if it knows of none.
func (c *compiler) tagValues(site *resolve.Site, tag string) []program.Constant {
	visits := 0
	// search reads a schema of the object or, if inside is set, of the member itself. Of several lists it takes the shortest.
	var search func(schema *resolve.Site, inside bool) []program.Constant
	search = func(schema *resolve.Site, inside bool) (values []program.Constant) {
		narrow := func(found []program.Constant) {
			if values == nil || found != nil && len(found) < len(values) {
				values = found
			}
		}
		for _, part := range c.lineage(schema) {
			visits++
			if visits > maxTagVisits || len(values) == 1 {
				break
			}
			if isOnlyReference(part) {
				continue
			}
			if inside {
				narrow(c.scalarsIn(part))
			} else if member := part.Member("properties").Member(tag); member != nil {
				narrow(search(member, true))
			}
			for _, keyword := range [...]string{"oneOf", "anyOf"} {
				var either []program.Constant
				for _, branch := range part.Member(keyword).Items() {
					found := search(branch, inside)
					if found == nil {
						either = nil
						break
					}
					either = append(either, found...)
				}
				narrow(either)
			}
		}
		return values
	}
	return search(site, false)
}

// scalarsIn lists the strings, integers and booleans of a schema's const, or else of its enum.
func (c *compiler) scalarsIn(schema *resolve.Site) (values []program.Constant) {
	const scalar = tape.String | tape.Integer | tape.Boolean
	listed := schema.Member("enum").Items()
	if constant := schema.Member("const"); constant != nil && constant.Value.Is(scalar) {
		listed = []*resolve.Site{constant}
	}
	for _, item := range listed {
		c.program.Work(2 + len(item.Value.Bytes())>>6)
		if item.Value.Is(scalar) {
			values = append(values, program.NewConstant(item.Value))
		}
	}
	return values
}
