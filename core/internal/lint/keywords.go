package lint

import (
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// keywords warns of each member that looks like a rule and checks nothing.
func (l *Linter) keywords(s subschema) {
	d := s.Resource.Dialect
	hidden := d.RefHidesSiblings() && s.Value.Get("$ref").Is(tape.Any)
	s.kinds = s.declaredKinds()
	for i := range s.Value.Len() {
		switch k, _ := dialect.Lookup(s.Value, i); {
		case !l.spend(1):
			return
		case k == nil:
			l.unknown(s, i)
		case !k.IsRule() || k.IsExtension() && l.isCustom(k.Name):
		case !d.Has(k):
			l.notInDialect(s, s.Child(i), k)
		case hidden && !dialect.BesideRef(k.Name):
			l.besideRef(s, s.Child(i))
		default:
			l.inForce(s, s.Child(i), k)
			l.repeats(s.Site, i)
			for j := 0; k.Holds == dialect.Named && j < s.Value.At(i).Len() && s.Value.At(i).Is(tape.Object) && l.spend(1); j++ {
				l.repeats(s.Child(i), j)
			}
		}
	}
}

// repeats warns of member i if it has replaced another of its name.
func (l *Linter) repeats(object *resolve.Site, i int) {
	if object.Value.IsRepeated(i) {
		l.Warn(object.Child(i).Location, RepeatedKey, quoted(object.Value.Key(i))+" is written more than once here, and only the last counts", "merge them into one")
	}
}

func (l *Linter) notInDialect(s subschema, at *resolve.Site, k *dialect.Keyword) {
	const useCompat = `set the option compat to "ajv"`
	switch d := s.Resource.Dialect; {
	case k.Name == "nullable":
		if at.Value.Is(tape.True) && s.block.Kinds&tape.Null == 0 {
			l.Warn(at.Location, ForeignKeyword, "`nullable` is a keyword of OpenAPI 3.0 and Ajv, so null is still refused", "add \"null\" to `type`, or "+useCompat)
		}
	case k.Name == "discriminator":
		if !l.restatesBranches(s, at) {
			l.Warn(at.Location, ForeignKeyword, "`discriminator` is a keyword of OpenAPI and Ajv, and picks no branch here",
				"give the property a `const` in each branch and remove this, or "+useCompat)
		}
	case k.Since() > d.Draft:
		l.Warn(at.Location, IgnoredKeyword, "`"+k.Name+"` came with "+k.Since().String()+", and checks nothing in "+d.Draft.String(), "name a later draft in `$schema`")
	case k.Name == "additionalItems" && d.Draft >= dialect.Draft2020:
		if !allowsAll(at.Value) {
			l.Warn(at.Location, IgnoredKeyword, "`additionalItems` checks nothing in "+d.Draft.String(), "use `items` after `prefixItems`")
		}
	case k.Name == "$recursiveRef":
		l.Warn(at.Location, IgnoredKeyword, "`$recursiveRef` checks nothing in "+d.Draft.String(), "use `$dynamicRef`")
	default:
		l.Warn(at.Location, IgnoredKeyword, "`"+k.Name+"` checks nothing, since the meta-schema leaves out its vocabulary", "add that to `$vocabulary`, or remove the keyword")
	}
}

// restatesBranches reports whether a discriminator is OpenAPI's hint at what every branch demands anyway, as Pydantic writes it.
func (l *Linter) restatesBranches(s subschema, discriminator *resolve.Site) bool {
	union, tag := s.block.Check(program.OpOneOf), l.analyser.Member(discriminator.Value.Get("propertyName").Text(), nil)
	return union != nil && discriminator.Value.Get("mapping").Is(tape.Object) &&
		!slices.ContainsFunc(union.Blocks, func(branch *program.Block) bool { return l.analyser.Demand(branch, tag).Values == nil })
}

// besideRef warns of a keyword that a $ref hides, unless the reference leads to the same rule.
func (l *Linter) besideRef(s subschema, at *resolve.Site) {
	name := at.Location.Token
	if isIdle(name, at.Value) || !l.spend(s.Value.Len()+(len(s.Value.Get("$ref").Bytes())+len(s.Resource.URI))>>2) {
		return
	}
	if name == "type" && s.block.Kinds&^s.kinds == 0 {
		return
	}
	if target := l.registry.Target(s.Site); target != nil {
		if twin := target.Member(name); twin != nil && l.spend(int(twin.Location.End-twin.Location.Start+at.Location.End-at.Location.Start)>>2) && twin.Value.JSON() == at.Value.JSON() {
			return
		}
	}
	draft, mend := s.Resource.Dialect.Draft.String(), "move the `$ref` into an `allOf`, or name a later draft in `$schema`"
	if s.Resource.Dialect.OpenAPI30 {
		draft, mend = "OpenAPI 3.0", "move the `$ref` into an `allOf`"
	}
	l.Warn(at.Location, IgnoredKeyword, "`"+name+"` checks nothing beside `$ref` in "+draft, mend)
}

// inForce warns of a keyword that is compiled, and still is not all that it seems.
func (l *Linter) inForce(s subschema, at *resolve.Site, k *dialect.Keyword) {
	d := s.Resource.Dialect
	on := k.On
	// A format for numbers is passed over: "int64" on a string is how Protocol Buffers spell one.
	if k.Name == "format" && s.check(k.Name) != nil && s.check(k.Name).On == tape.String {
		on = tape.String
	}
	switch partner := s.missingPartner(k.Name, at.Value); {
	case at.Flaw != "":
		l.Warn(at.Location, IgnoredKeyword, "`"+k.Name+"` is not part of "+d.Draft.String()+", and checks nothing since it is malformed: "+at.Flaw, "correct it, or remove it")
	case (on&s.kinds == 0 || partner != "") && isIdle(k.Name, at.Value):
	case on&s.kinds == 0:
		l.Warn(at.Location, InapplicableKeyword, "`"+k.Name+"` checks only "+phrase.TypeNames(on)[0]+"s, which `type` does not allow", s.inapplicableMend(k.Name))
	case partner != "":
		l.Warn(at.Location, IgnoredKeyword, "`"+k.Name+"` checks nothing without "+partner+" beside it", "add that, or remove `"+k.Name+"`")
	case d.Borrows(k) && !d.Guessed && k.Name != "then" && k.Name != "else":
		l.Warn(at.Location, LaterKeyword, "`"+k.Name+"` came with "+k.Since().String()+"; it is checked here, but other validators of "+d.Draft.String()+" ignore it", "name a later draft in `$schema`")
	case k.Name == "properties" && at.Value.Get("additionalProperties").Is(tape.False):
		l.Warn(at.Member("additionalProperties").Location, IgnoredKeyword, "this forbids only a property named \"additionalProperties\"", "move it out of `properties`")
	}
}

// missingPartner names what a keyword needs beside it, if that is not there.
func (s subschema) missingPartner(name string, value tape.Value) string {
	needs := func(partner string) string {
		if s.Value.Get(partner).Is(tape.Any) {
			return ""
		}
		return "`" + partner + "`"
	}
	switch name {
	case "then", "else":
		return needs("if")
	case "if":
		if needs("then") != "" && needs("else") != "" {
			return "`then` or `else`"
		}
	case "minContains", "maxContains":
		return needs("contains")
	case "additionalItems":
		if !s.Value.Get("items").Is(tape.Array) {
			return "an array under `items`"
		}
	case "exclusiveMinimum", "exclusiveMaximum":
		if value.Is(tape.True) {
			return needs("m" + name[len("exclusiveM"):])
		}
	}
	return ""
}

// isIdle reports whether a keyword's value is one that would check nothing anywhere.
func isIdle(name string, value tape.Value) bool {
	switch name {
	case "const", "enum", "not", "contains", "minimum", "minContains":
		return false
	case "uniqueItems", "exclusiveMinimum", "exclusiveMaximum", "nullable":
		return value.Is(tape.False)
	}
	return allowsAll(value) || strings.HasPrefix(name, "min") && string(value.Bytes()) == "0"
}

func allowsAll(schema tape.Value) bool {
	return schema.Is(tape.True) || schema.Is(tape.Container) && schema.Len() == 0
}

// declaredKinds are those that the schema's own type names; all of them if it has none.
func (s subschema) declaredKinds() (kinds tape.Kind) {
	names := s.Value.Get("type")
	kinds = dialect.KindsOf(string(names.Bytes()))
	for i := range names.Len() {
		kinds |= dialect.KindsOf(string(names.At(i).Bytes()))
	}
	if kinds == 0 {
		return tape.Any
	}
	return kinds
}

// check is the instruction of a keyword that asserts, or nil.
func (s subschema) check(keyword string) *program.Instr {
	return s.block.Find(func(in *program.Instr) bool { return in.Failure != nil && in.Failure.Keyword == keyword })
}

func (s subschema) inapplicableMend(keyword string) string {
	switch side := keyword[:min(3, len(keyword))]; {
	case (side == "min" || side == "max") && s.boundSuffix() != "":
		return "use `" + side + s.boundSuffix() + "`, or correct `type`"
	case s.kinds&^tape.Null == tape.Array:
		return "move it under `items`, or correct `type`"
	}
	return "remove it, or correct `type`"
}

// boundSuffix is what follows "min" or "max" in the bounds of the schema's one type; empty if it has not just one.
func (s subschema) boundSuffix() string {
	switch s.kinds &^ tape.Null {
	case tape.Integer, tape.Number:
		return "imum"
	case tape.String:
		return "Length"
	case tape.Array:
		return "Items"
	case tape.Object:
		return "Properties"
	default:
		return ""
	}
}
