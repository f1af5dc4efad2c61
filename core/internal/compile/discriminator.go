package compile

import (
	"cmp"

	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// cases is what a discriminator comes to: the block that a value must pass, by its tag. A nil block refuses.
type cases struct {
	*family
	known []knownCase
	// unknown is for any other tag, absent for an object that has none, and other for what is no object.
	unknown, absent, other *program.Block
}

type knownCase struct {
	values []program.Constant
	block  *program.Block
}

// discriminate lets a discriminator pick the branch of a union for objects, and reports whether one does.
func (s *schema) discriminate(k *resolve.Site, union program.Instr) bool {
	var f *family
	if s.get("discriminator") == nil {
		f = s.inheritedFamily(k)
	} else if k == unionOf(s.site) {
		f = s.familyOf(s.site)
	}
	if f == nil {
		return false
	}
	// among is the block that takes what some of the variants do; nil if there are none.
	among := func(variants []*variant, op program.Op) *program.Block {
		var blocks []*program.Block
		for _, v := range variants {
			blocks = append(blocks, union.Blocks[v.index])
		}
		if len(blocks) < 2 {
			return cmp.Or(blocks...)
		}
		return s.program.NewBlock(k.Location, s.choice(k, op, blocks))
	}
	cases := cases{family: f, other: s.program.NewBlock(k.Location, union)}
	for _, g := range f.groups {
		cases.known = append(cases.known, knownCase{g.values, among(g.variants, program.OpAnyOf)})
	}
	var open, untagged []*variant
	for _, v := range f.variants {
		if v.isOpen {
			open = append(open, v)
		}
		if s.mayLackTag(f, v) {
			untagged = append(untagged, v)
		}
	}
	switch {
	case f.fallback != nil:
		cases.unknown, cases.absent = union.Blocks[f.fallback.index], union.Blocks[f.fallback.index]
	case f.isInherited():
		cases.unknown, cases.absent = cases.other, cases.other
	default:
		cases.unknown, cases.absent = among(open, union.Op), among(untagged, union.Op)
	}
	s.pick(cases)
	return true
}

// mayLackTag reports whether an object with no tag may be meant for a variant. Real APIs let a client leave out a tag
// that the variant declares and does not require.
func (s *schema) mayLackTag(f *family, v *variant) bool {
	if s.OpenAPI == nil {
		return false
	}
	return s.isWithheld(f.tag) || has(s.withheldIn(v.site), f.tag) ||
		(has(s.certain(v.site, askDeclared), f.tag) || v.isOpen && v.name == "") && !has(s.certain(v.site, askRequired), f.tag)
}

// pick makes each case a condition on the tag.
func (s *schema) pick(c cases) {
	if s.graph != nil {
		s.graph.picks = append(s.graph.picks, c)
	}
	k := c.keyword
	var all []program.Constant
	for _, known := range c.known {
		all = append(all, known.values...)
	}
	missing := s.failure(k, "OBJECT_MISSING_REQUIRED_PROPERTY", "is required", tape.Quote(c.tag))
	missing.Member = new(s.key(c.tag))
	unknown := s.failure(k, "ENUM_MISMATCH", "must be "+phrase.OneOf(all), report.Array(program.Texts(all))).Giving(program.ActualValue)
	required := s.key(c.tag)
	required.Failure = missing
	hasTag := program.Instr{Op: program.OpRequired, On: tape.Object, Keys: program.NewKeys([]program.Key{required})}
	tagged := func(values []program.Constant) *program.Block {
		member := s.key(c.tag)
		member.Block = s.program.NewBlock(k.Location, program.Instr{Op: program.OpEnum, On: tape.Any, Enum: s.program.NewEnum(values), Failure: unknown})
		return s.program.NewBlock(k.Location, hasTag, program.Instr{Op: program.OpMembers, On: tape.Object, Keys: program.NewKeys([]program.Key{member})})
	}
	condition := func(test, then, otherwise *program.Block) program.Instr {
		return program.Instr{Op: program.OpIf, On: tape.Object, Block: test, Then: then, Else: otherwise}
	}

	isObject := s.program.NewBlock(k.Location, program.Instr{On: tape.Any &^ tape.Object, Failure: missing})
	s.add(program.Instr{Op: program.OpIf, On: tape.Any &^ tape.Object, Block: isObject, Else: c.other})
	// Asking for a known tag is also how to refuse one that is unknown or absent.
	switch isKnown := tagged(all); {
	case c.unknown == nil && c.absent == nil:
		s.add(program.Call(isKnown))
	case c.unknown == c.absent:
		s.add(condition(isKnown, nil, c.unknown))
	default:
		rest := condition(s.program.NewBlock(k.Location, hasTag), cmp.Or(c.unknown, isKnown), cmp.Or(c.absent, isKnown))
		s.add(condition(isKnown, nil, s.program.NewBlock(k.Location, rest)))
	}
	for _, known := range c.known {
		s.add(condition(tagged(known.values), known.block, nil))
	}
}
