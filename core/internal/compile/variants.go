package compile

// Which values of a discriminator's property, its tag, pick which schemas.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/lint"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

// family is a discriminator with the schemas that it picks among.
type family struct {
	// owner is the schema that has the keyword. union lists the variants, and is nil where they are the owner's heirs.
	owner, keyword, union *resolve.Site
	tag                   string
	variants              []*variant
	byName                map[string]*variant
	// bySite also has the branches of a variant that is itself a union.
	bySite map[*resolve.Site]*variant
	groups []*group
	// fallback is picked when no other is.
	fallback *variant
}

// variant is a schema that a discriminator may pick.
type variant struct {
	site *resolve.Site
	// index is its place in the union, and name is what OpenAPI calls it.
	index int
	name  string
	// allowed are the values that its own const or enum leaves to the tag, and values those that pick it alone.
	allowed, values []program.Constant
	// isNamed says that the mapping or its name picks it, and isOpen that nothing tells which values are meant for it.
	isNamed, isOpen bool
}

// group is some values, and the variants that they pick: one, unless several allow them.
type group struct {
	values   []program.Constant
	variants []*variant
}

// isInherited reports whether the family is that of a union which uses the discriminator of its branches' parent.
func (f *family) isInherited() bool { return f.union != nil && f.union != unionOf(f.owner) }

func unionOf(schema *resolve.Site) *resolve.Site {
	return cmp.Or(schema.Member("oneOf"), schema.Member("anyOf"))
}

// familyOf reads a schema's discriminator. It gives nil if there is none, or one that picks nothing.
func (c *compiler) familyOf(owner *resolve.Site) *family {
	f, known := c.families[owner]
	if known || owner.Member("discriminator") == nil || isOnlyReference(owner) || c.custom["discriminator"].on != 0 {
		return f
	}
	c.registry.Unfold(owner)
	c.families[owner] = c.newFamily(owner, unionOf(owner))
	return c.families[owner]
}

func (c *compiler) newFamily(owner, union *resolve.Site) *family {
	k := owner.Member("discriminator")
	f := &family{owner: owner, keyword: k, union: union, byName: map[string]*variant{}, bySite: map[*resolve.Site]*variant{}}
	tag := k.Value.Get("propertyName")
	if c.OpenAPI != nil && k.Value.Is(tape.String) {
		tag = k.Value // as Swagger 2.0 has it
	}
	f.tag = tag.Text()
	if !tag.Is(tape.String) {
		c.warn(k, lint.IgnoredKeyword, "`discriminator` names no property, so it picks nothing", `write it like {"propertyName": "kind"}`)
		return nil
	}
	if union != nil {
		c.branches(f)
	} else if c.OpenAPI != nil {
		c.heirs(f)
	}
	if union == nil && len(f.variants) < 2 {
		c.warn(k, lint.IgnoredKeyword, "`discriminator` has no `oneOf` or `anyOf` beside it, so it picks nothing", "list the schemas to pick from")
		return nil
	}
	if len(f.variants) == 0 || !c.assignValues(f) {
		return nil
	}
	return f
}

// branches lists the variants of a union.
func (c *compiler) branches(f *family) {
	for i, branch := range f.union.Items() {
		if c.takesNoObject(branch) {
			continue
		}
		// OpenAPI 3.0 wraps a reference so, to put a description beside it.
		reference := branch
		if parts := branch.Member("allOf").Items(); len(parts) == 1 && branch.Member("properties") == nil {
			reference = parts[0]
		}
		target := cmp.Or(c.registry.Target(reference), branch)
		v := c.addVariant(f, branch, c.final(target), implicitName(reference.Value.Get("$ref").Text()))
		v.index, f.bySite[branch] = i, v
	}
	for _, v := range f.variants {
		inner := unionOf(c.final(v.site)).Items()
		v.isOpen = v.allowed == nil && (inner != nil || v.name == "")
		for ; len(inner) > 0; inner = inner[1:] {
			if leaf := c.final(inner[0]); f.bySite[leaf] == nil {
				c.program.Work(1)
				f.bySite[leaf], inner = v, append(inner, unionOf(leaf).Items()...)
			}
		}
	}
}

func (c *compiler) takesNoObject(branch *resolve.Site) bool {
	name := c.final(branch).Value.Get("type")
	return name.Is(tape.String) && dialect.KindsOf(name.Text()) != tape.Object
}

func (c *compiler) addVariant(f *family, site, final *resolve.Site, name string) *variant {
	// Swagger 2.0 has no mapping, and its generators say so what an heir's tag is.
	name = cmp.Or(final.Value.Get("x-discriminator-value").Text(), final.Value.Get("x-ms-discriminator-value").Text(), name)
	v := &variant{site: site, name: name, allowed: c.tagValues(site, f.tag)}
	f.variants, f.byName[name], f.bySite[final] = append(f.variants, v), v, v
	return v
}

// implicitName is "Cat" for "#/components/schemas/Cat", and for "pets/Cat.yaml".
func implicitName(reference string) string {
	name := reference[strings.LastIndexAny(strings.TrimSuffix(reference, "#"), "/#")+1:]
	name = strings.TrimSuffix(name, "#")
	if !strings.Contains(reference, "#/") {
		for _, extension := range [...]string{".json", ".yaml", ".yml"} {
			name = strings.TrimSuffix(name, extension)
		}
	}
	return uri.Decode(name)
}

// mapped finds the schema that an entry of a mapping names or refers to, or gives nil.
func (c *compiler) mapped(entry *resolve.Site) *resolve.Site {
	if entry == nil || entry.Value.Text() == "" {
		return nil
	}
	target, _, _ := c.registry.Resolve(entry, entry.Value.Text(), false)
	return cmp.Or(c.registry.Component(entry.Value.Text()), target)
}

// variantAt finds the variant that an entry of a mapping means: the one that it names, lies in or inherits from.
func (c *compiler) variantAt(f *family, entry *resolve.Site) *variant {
	if v := f.byName[entry.Value.Text()]; v != nil && v.name != "" {
		return v
	}
	if target := c.mapped(entry); target != nil {
		for _, site := range c.lineage(target) {
			if f.bySite[site] != nil {
				return f.bySite[site]
			}
		}
	}
	return nil
}

// assignValues gives each variant the values of the mapping, or else its name, and then the other values that it allows.
// It reports whether the discriminator can pick.
func (c *compiler) assignValues(f *family) bool {
	warn := func(at *resolve.Site, code, message, mend string) {
		if !f.isInherited() {
			c.warn(at, code, message, mend)
		}
	}
	const stray, addBranch = "this names none of the union's branches, so ", "add the branch, or correct the reference"
	outcome := "the value is refused"
	if entry := f.keyword.Member("defaultMapping"); entry != nil {
		f.fallback, outcome = c.variantAt(f, entry), "the value picks the default"
		if f.fallback == nil && !f.isInherited() {
			warn(entry, lint.IgnoredKeyword, stray+"all branches are tried", addBranch)
			return false
		}
	}
	picks := map[string]*variant{}
	strays := c.assignNames(f, picks)
	c.assignAllowed(f, picks)
	for _, v := range f.variants {
		if v.isOpen && v.name == "" && v != f.fallback {
			const mend = "give the property a `const` here, or name the branch in `mapping`"
			if c.OpenAPI == nil {
				warn(v.site, lint.IgnoredKeyword, "no value of the `discriminator` picks this branch alone, so all branches are tried", mend)
				return false
			}
			warn(v.site, lint.IgnoredKeyword, "no value of the `discriminator` picks this branch, so it is tried for every value that picks no other", mend)
		}
	}
	for _, entry := range strays {
		if picks[entry.Location.Token] == nil {
			warn(entry, lint.Unsatisfiable, stray+outcome, addBranch)
		}
	}
	return true
}

// assignNames reads the mapping, and lets each variant that it leaves out be picked by its name. The strays are the
// entries that name no variant.
func (c *compiler) assignNames(f *family, picks map[string]*variant) (strays []*resolve.Site) {
	assign := func(v *variant, text string) {
		// A mapping spells every value as a string, and so stands for the variant's own number or boolean.
		picks[text], v.isNamed = v, true
		if v.allowed == nil || v.allowed[0].Kinds == tape.String {
			value, _ := tape.Read(tape.Quote(text))
			v.values = append(v.values, program.NewConstant(value))
		}
	}
	for _, entry := range f.keyword.Member("mapping").Members() {
		if v := c.variantAt(f, entry); v != nil {
			assign(v, entry.Location.Token)
			v.isOpen = false
		} else {
			strays = append(strays, entry)
		}
	}
	for _, v := range f.variants {
		allowsName := v.allowed == nil || slices.ContainsFunc(v.allowed, func(value program.Constant) bool { return value.Text == v.name })
		if !v.isNamed && v.name != "" && picks[v.name] == nil && allowsName {
			assign(v, v.name)
		}
	}
	return strays
}

// assignAllowed gives out the values that variants allow and nothing has named, and makes the groups. A value that
// several allow goes to those that have no name. Among heirs it goes to the parent, as does one that they only inherit.
func (c *compiler) assignAllowed(f *family, picks map[string]*variant) {
	var parent *variant
	if f.union == nil {
		parent = f.bySite[f.owner]
	}
	claims := map[string][]*variant{}
	var claimed []program.Constant
	for _, v := range f.variants {
		for _, value := range v.allowed {
			switch others := claims[value.Text]; {
			case picks[value.Text] == v && value.Kinds != tape.String:
				v.values = append(v.values, value)
			case picks[value.Text] != nil || len(others) > 0 && others[len(others)-1] == v:
			default:
				if others == nil {
					claimed, others = append(claimed, value), []*variant{}
				}
				if parent == nil || len(v.allowed) != len(parent.allowed) {
					others = append(others, v)
				}
				claims[value.Text] = others
			}
		}
	}
	shared := map[string]*group{}
	var groups []*group
	for _, value := range claimed {
		variants := claims[value.Text]
		if len(variants) != 1 && parent != nil {
			variants = []*variant{parent}
		} else if len(variants) > 1 {
			variants = slices.DeleteFunc(variants, func(v *variant) bool { return v.isNamed })
		}
		key := ""
		for _, v := range variants {
			key, picks[value.Text] = key+strconv.Itoa(v.index)+",", v
			c.program.Work(len(key) >> 8)
		}
		switch {
		case len(variants) == 1:
			variants[0].values = append(variants[0].values, value)
		case shared[key] != nil:
			shared[key].values = append(shared[key].values, value)
		case len(variants) > 1:
			shared[key] = &group{[]program.Constant{value}, variants}
			groups = append(groups, shared[key])
		}
	}
	for _, v := range f.variants {
		if v.values != nil {
			f.groups = append(f.groups, &group{v.values, []*variant{v}})
		}
	}
	f.groups = append(f.groups, groups...)
}
