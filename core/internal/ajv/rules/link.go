package rules

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Link completes the set once the program is optimised. It takes over the program's root,
// so that the interpreter's Judge only reads a document, and leaves the rest to a Runner.
func (set *Set) Link(compiled *program.Program) {
	set.Root = set.schemas[compiled.Root]
	set.Root.ID, compiled.Root, compiled.Ajv = 1, &program.Block{Sure: tape.Any}, set
	all := []*Schema{set.Root}
	for i := 0; i < len(all); i++ { // the list grows
		for _, r := range all[i].everyRule() {
			set.ruleCount++
			r.ID = set.ruleCount
			set.linkRule(r, compiled)
			for _, sub := range r.Subs {
				if sub != nil && sub.ID == 0 {
					all = append(all, sub)
					sub.ID = uint32(len(all))
				}
			}
		}
	}
	for _, s := range all {
		s.Gate = s.gate()
	}
	for grown := true; grown; {
		grown = false
		compiled.Work(len(all) >> 3)
		for i := len(all) - 1; i >= 0; i-- {
			grown = set.findChanges(all[i]) || grown
		}
	}
	set.Listing = string(listing(all, compiled))
	set.schemas, set.settings = nil, tape.Value{}
}

func (s *Schema) everyRule() (all []*Rule) {
	for _, r := range [...]*Rule{s.Typed, s.OnlyMembers, s.ErrorMessage} {
		if r != nil {
			all = append(all, r)
		}
	}
	return append(all, s.Rules...)
}

// isEmpty reports whether a schema is absent, or has no rules.
func (s *Schema) isEmpty() bool { return s == nil || s.Typed == nil && s.Rules == nil }

// find is the schema's first rule with an operation, or nil.
func (s *Schema) find(o Op) *Rule {
	for _, r := range s.Rules {
		if r.Op == o {
			return r
		}
	}
	return nil
}

// isAlias reports whether a schema is only a reference.
func (s *Schema) isAlias() bool {
	return s.Typed == nil && len(s.Rules) == 1 && s.Rules[0].Keyword == "$ref" && s.Rules[0].Op == OpReference
}

// pastAliases follows aliases. The bound ends a cycle of them.
func (s *Schema) pastAliases() *Schema {
	for hops := 0; hops < 64 && s.isAlias(); hops++ {
		s = s.Rules[0].Subs[0]
	}
	return s
}

func (s *Schema) gate() *Rule {
	if s.isAlias() && s.ErrorMessage == nil && s.Rules[0].Inlined {
		s = s.Rules[0].Subs[0]
	}
	if s.ErrorMessage != nil || s.Typed != nil && s.Typed.On&tape.Object != 0 {
		return nil
	}
	for _, r := range s.Rules {
		if r.Op == OpRequired && r.When == nil {
			return r
		}
		if r.On&tape.Object != 0 && r.Op != OpDefaults {
			break
		}
	}
	return nil
}

func (set *Set) linkRule(r *Rule, compiled *program.Program) {
	switch {
	case r.Op == OpReference && r.Keyword == "$ref":
		if strings.Contains(r.site.Value.Text(), "#/") {
			r.Subs[0] = r.Subs[0].pastAliases()
		}
		target := r.Subs[0]
		if at := target.site.Location; !target.searched {
			compiled.Work(int(at.End-at.Start) >> 8)
			target.searched, target.refers = true, refers(target.site.Value)
		}
		r.Inlined = target.site.Value.Is(tape.Boolean) || target != set.Root && set.on("inlineRefs") && !target.refers
	case r.Op == OpIf:
		r.Idle = r.Subs[1].isEmpty() && r.Subs[2].isEmpty()
	case r.Op == OpAnyOf:
		for _, branch := range r.Subs {
			r.Idle = r.Idle || branch.isEmpty()
		}
	case r.Op == OpTagged:
		for _, branch := range r.Subs {
			r.Tags = append(r.Tags, tagOf(branch.pastAliases(), r.When))
		}
	}
}

// refers reports whether there is a reference anywhere within a value, or an anchor for a dynamic one.
func refers(v tape.Value) bool {
	for i := range v.Len() {
		if v.Is(tape.Object) && listed(" $ref $dynamicRef $dynamicAnchor $recursiveRef $recursiveAnchor ", v.Key(i)) || refers(v.At(i)) {
			return true
		}
	}
	return false
}

// tagOf is the const or enum of a branch's member. The host refuses a schema in which a branch has none.
func tagOf(branch *Schema, name *program.Key) *program.Instr {
	for i, r := 0, branch.find(OpProperties); r != nil && i < len(r.Names); i++ {
		if check := r.Subs[i].find(OpAssert); r.Names[i].Name == name.Name && check != nil && check.Checks != nil {
			return &check.Checks[0]
		}
	}
	return &program.Instr{}
}

// findChanges works out a schema's changes from those of its subschemas, and reports whether they have grown.
func (set *Set) findChanges(s *Schema) bool {
	var filled, changes, mayChange tape.Kind
	if s.Typed != nil && s.Typed.Op == OpCoerce {
		mayChange = s.Typed.On
	}
	for _, r := range s.Rules {
		switch {
		case r.Op == OpDefaults:
			filled |= r.On
			continue
		case r.Op == OpData, r.Op == OpHost, r.Op == OpMacro, r.Op == OpTagged, r.Op == OpAdditional && set.RemovesAll:
			changes |= r.On
		case r.Op == OpAdditional && (set.RemovesFailing || set.RemovesForbidden && r.Forbids):
			mayChange |= r.On
		}
		for i, sub := range r.Subs {
			if sub == nil {
				continue
			}
			passing := sub.Changes
			if r.Op.conditional() || r.Op == OpIf && i == 0 {
				passing = sub.mayChange
			}
			changes, mayChange = changes|r.reach(passing), mayChange|r.reach(sub.mayChange)
		}
	}
	s.ChangesOnceFilled, changes, mayChange = changes, changes|filled, mayChange|changes|filled
	grown := changes != s.Changes || mayChange != s.mayChange
	s.Changes, s.mayChange, s.Sure = changes, mayChange, s.Block.Sure&^changes
	return grown
}

// reach is the kinds of value in which the rule may apply a subschema to one of the given kinds.
func (r *Rule) reach(kinds tape.Kind) tape.Kind {
	if r.Op.inPlace() || kinds == 0 {
		return r.On & kinds
	}
	return r.On
}
