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
	all, rules := []*Schema{set.Root}, []*Rule(nil)
	for i := 0; i < len(all); i++ { // the list grows
		for _, r := range all[i].Rules {
			rules = append(rules, r)
			r.ID = uint32(len(rules))
			set.link(r, compiled)
			for _, sub := range r.Subs {
				if sub != nil && sub.ID == 0 {
					all = append(all, sub)
					sub.ID = uint32(len(all))
				}
			}
		}
		listed := len(set.Listing)
		set.list(all[i])
		compiled.Work((len(set.Listing) - listed) >> 6)
	}
	for grown := true; grown; {
		grown = false
		compiled.Work(len(all) >> 3)
		for i := len(all) - 1; i >= 0; i-- {
			grown = set.findChanges(all[i]) || grown
		}
	}
	set.fuel = baseFuel + compiled.TextSize/4
	for _, r := range rules {
		set.addSieves(r)
	}
	set.schemas, set.settings = nil, tape.Value{}
}

// isEmpty reports whether a schema is absent, or has no rules.
func (s *Schema) isEmpty() bool { return s == nil || s.Rules == nil }

// condition is a schema's `if`, provided that it has no other rule.
func (s *Schema) condition() *Rule {
	if s == nil || len(s.Rules) != 1 || s.Rules[0].Op != OpIf {
		return nil
	}
	return s.Rules[0]
}

// pastAliases follows schemas that are only a $ref. The bound ends a cycle of them.
func (s *Schema) pastAliases() *Schema {
	for hops := 0; hops < 64 && len(s.Rules) == 1 && s.Rules[0].Keyword == "$ref" && s.Rules[0].Subs != nil; hops++ {
		s = s.Rules[0].Subs[0]
	}
	return s
}

// link works out what depends on a rule's subschemas.
func (set *Set) link(r *Rule, compiled *program.Program) {
	switch {
	case r.Op == OpData, r.Op == OpHost:
		set.Asks = true
	case r.Op == OpCall && r.Keyword == "$ref":
		if strings.Contains(r.site.Value.Text(), "#/") {
			r.Subs[0] = r.Subs[0].pastAliases()
		}
		target := r.Subs[0]
		if at := target.site.Location; !target.searched {
			compiled.Work(int(at.End-at.Start) >> 8)
			target.searched, target.refers = true, refers(target.site.Value)
		}
		if target.site.Value.Is(tape.Boolean) || target != set.Root && set.on("inlineRefs") && !target.refers {
			r.Op = OpInline
		}
	case r.Op == OpIf:
		r.Chain, r.Idle = []*Rule{r}, r.Subs[1].isEmpty() && r.Subs[2].isEmpty()
	case r.Op == OpAnyOf:
		for _, branch := range r.Subs {
			r.Idle = r.Idle || branch.isEmpty()
		}
	case r.Op == OpTagged:
		r.Tagged = map[string]*Schema{}
		for _, branch := range r.Subs {
			// The host refuses a schema in which a branch has no such strings.
			tag := branch.pastAliases().site.Member("properties").Member(r.When.Name)
			if constant := tag.Member("const"); constant != nil {
				r.Tagged[constant.Value.Text()] = branch
			} else if values := tag.Member("enum"); values != nil {
				for _, value := range values.Items() {
					r.Tagged[value.Value.Text()] = branch
				}
			}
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

// findChanges works out a schema's changes from those of its subschemas, and reports whether they have grown.
func (set *Set) findChanges(s *Schema) bool {
	var filled, changes, mayChange tape.Kind
	for _, r := range s.Rules {
		switch {
		case r.Op == OpDefaults:
			filled, r.mayChange = filled|r.On, r.On
			continue
		case r.Op == OpData, r.Op == OpHost, r.Op == OpTagged, r.Removes && !r.Forbids:
			changes, r.mayChange = changes|r.On, r.On
		case r.Op == OpCoerce, r.Removes, r.Op == OpAdditional && set.RemovesFailing:
			r.mayChange = r.On
		}
		for i, sub := range r.Subs {
			if sub == nil {
				continue
			}
			passing := sub.Changes
			if r.Op.conditional() || r.Op == OpIf && i == 0 {
				passing = sub.MayChange
			}
			changes, r.mayChange = changes|r.reach(passing), r.mayChange|r.reach(sub.MayChange)
		}
		mayChange |= r.mayChange
	}
	s.ChangesOnceFilled, changes, mayChange = changes, changes|filled, mayChange|filled
	grown := changes != s.Changes || mayChange != s.MayChange
	s.Changes, s.MayChange, s.Sure = changes, mayChange, s.Block.Sure&^changes
	return grown
}

// reach is the kinds of value in which the rule may apply a subschema to one of the given kinds.
func (r *Rule) reach(kinds tape.Kind) tape.Kind {
	if r.Op.inPlace() || kinds == 0 {
		return r.On & kinds
	}
	return r.On
}
