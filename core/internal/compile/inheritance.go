package compile

// In OpenAPI a discriminator may also stand in a parent schema that has no union. It then picks among the parent's
// heirs, which are the named schemas that apply the parent by allOf or $ref. An heir so leads back to its parent,
// and its context tells the parent that the choice is settled.

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// isOnlyReference reports whether a schema has a $ref that hides all beside it.
func isOnlyReference(site *resolve.Site) bool {
	return site.Resource.Dialect.RefHidesSiblings() && site.Value.Get("$ref").Is(tape.String)
}

// final follows references for as long as no rule stands beside them.
func (c *compiler) final(site *resolve.Site) *resolve.Site {
	const longestChain = 32
	for range longestChain {
		target := c.registry.Target(site)
		for i := 0; target != nil && !isOnlyReference(site) && i < site.Value.Len(); i++ {
			if k, _ := dialect.Lookup(site.Value, i); k != nil && k.IsRule() && k.Name != "$ref" {
				target = nil
			}
		}
		if target == nil {
			break
		}
		site = target
	}
	return site
}

// directBases are the schemas that a schema applies by its $ref and its allOf.
func (c *compiler) directBases(site *resolve.Site) (bases []*resolve.Site) {
	if !isOnlyReference(site) {
		c.registry.Unfold(site)
		bases = site.Member("allOf").Items()
	}
	if target := c.registry.Target(site); target != nil {
		bases = append(bases, target)
	}
	return bases
}

// lineage lists a schema and all that always apply with it, the nearest first.
func (c *compiler) lineage(site *resolve.Site) []*resolve.Site {
	if c.lineages[site] == nil {
		found, met := []*resolve.Site{site}, map[*resolve.Site]bool{site: true}
		for i := 0; i < len(found); i++ {
			for _, base := range c.directBases(found[i]) {
				c.program.Work(1)
				if !met[base] {
					found, met[base] = append(found, base), true
				}
			}
		}
		c.lineages[site] = found
	}
	return c.lineages[site]
}

func (c *compiler) inherits(site, parent *resolve.Site) bool {
	return slices.Contains(c.lineage(site), parent)
}

// heirs lists the variants of a parent's discriminator: the parent, its heirs, and any other schema that is mapped.
func (c *compiler) heirs(f *family) {
	add := func(site *resolve.Site, name string) {
		if site = c.final(site); f.bySite[site] == nil {
			c.addVariant(f, site, site, name)
		}
	}
	components := c.registry.Components(f.owner)
	c.program.Work(len(components) >> 2)
	for _, component := range components {
		if c.inherits(component, f.owner) {
			add(component, component.Location.Token)
		}
	}
	add(f.owner, implicitName(f.owner.Location.String()))
	for _, entry := range append(f.keyword.Member("mapping").Members(), f.keyword.Member("defaultMapping")) {
		if target := c.mapped(entry); target != nil {
			add(target, "")
		}
	}
}

func (s *schema) isSettled(owner *resolve.Site) bool {
	return len(s.settled) > 0 && has(s.settled, owner.Location.String())
}

// settling is the schema's context, with one more discriminator settled.
func (s *schema) settling(owner *resolve.Site) context {
	return context{withheld: s.withheld, settled: merged(s.settled, []string{owner.Location.String()})}
}

// pickHeir compiles a parent as the choice among its heirs, unless that is settled, and reports whether it did.
func (s *schema) pickHeir() bool {
	f := s.familyOf(s.site)
	if f == nil || f.union != nil || s.isSettled(s.site) {
		return false
	}
	settled := s.intern(s.settling(s.site))
	own := s.compiler.block(s.site, s.scope, settled)
	blockOf := func(v *variant) *program.Block {
		b := s.compiler.block(v.site, s.scope, settled)
		if !s.inherits(v.site, s.site) {
			return s.program.NewBlock(v.site.Location, program.Call(own), program.Call(b))
		}
		return b
	}
	cases := cases{family: f, absent: own, other: own}
	if s.lenient {
		cases.unknown = own
	}
	for _, g := range f.groups {
		cases.known = append(cases.known, knownCase{g.values, blockOf(g.variants[0])})
	}
	if f.fallback != nil {
		cases.unknown, cases.absent = blockOf(f.fallback), blockOf(f.fallback)
	}
	s.pick(cases)
	return true
}

// settleParents keeps the discriminators that could pick this schema from picking again within it. Where the tag names
// another heir of its parent, the object must be that too, since a server will read it so.
func (s *schema) settleParents() {
	if !hasParts(s.site.Value) || len(s.directBases(s.site)) == 0 || s.final(s.site) != s.site {
		return
	}
	for _, parent := range s.lineage(s.site)[1:] {
		f := s.familyOf(parent)
		if f == nil || s.isSettled(parent) {
			continue
		}
		v := f.bySite[s.site]
		// A schema with no name is an heir too if it has its own values for the tag.
		if v == nil && (f.union != nil || len(s.tagValues(s.site, f.tag)) == len(f.bySite[parent].allowed)) {
			continue
		}
		if f.union == nil {
			anything := s.program.NewBlock(s.site.Location)
			others := s.compiler.block(parent, s.scope, s.intern(context{withheld: s.withheld, settled: s.settled, lenient: true}))
			cases := cases{family: f, unknown: others, absent: anything, other: anything}
			if v != nil && v.values != nil {
				cases.known = []knownCase{{v.values, anything}}
			}
			s.pick(cases)
		}
		s.context = s.settling(parent)
	}
}

// inheritedFamily lets a union that has no discriminator use that of the parent of all its branches; nil if there is none.
func (s *schema) inheritedFamily(union *resolve.Site) *family {
	if s.OpenAPI == nil {
		return nil
	}
	branches := slices.DeleteFunc(slices.Clone(union.Items()), s.takesNoObject)
	if len(branches) < 2 {
		return nil
	}
	for _, parent := range s.lineage(branches[0]) {
		if f := s.familyOf(parent); f != nil && f.union == nil && !s.isSettled(parent) &&
			!slices.ContainsFunc(branches, func(branch *resolve.Site) bool { return !s.inherits(branch, parent) }) {
			return s.newFamily(parent, union)
		}
	}
	return nil
}
