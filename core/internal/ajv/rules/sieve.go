package rules

// Ajv tries a union's branches in turn, and one that fails may still change the data. A sieve finds, in one look at
// a value, those that would fail before they change anything, and so need no trying.
//
// Each bit of a mask stands for one reason why one branch may fail: a list of constants, or of required names. A
// branch is passed over if one of its reasons holds, and nothing that comes before that reason could change the value.

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Branch is a branch of a union, or the test of a condition, as a sieve sees it.
type Branch struct {
	// Sieve is shared by as many branches in a row as its bits have room for.
	Sieve   *Sieve
	Reasons uint64
	// Refuses are the kinds of value that fail with no change.
	Refuses tape.Kind
}

// Sieve is what some branches do at one place in a value.
type Sieve struct {
	// Used are the reasons that depend on this place at all.
	Used uint64
	// Listed are those that hold if the value is not among their constants, and Constants has who lists each.
	Listed    uint64
	Constants map[string]uint64
	// Changes has, for each kind, those that come after a possible change to a value of that kind.
	Changes [len(tape.TypeNames)]uint64
	// Others come after a possible change to any member but those that have them as Declared.
	Others, Declared uint64
	// Required hold if this member is missing, and Filled come after a default for it.
	Required, Filled uint64
	// Members are the places below by name, and Expected those of them that matter when they are missing.
	Members  map[string]*Sieve
	Expected []*Sieve
	Items    *Sieve
	// Seen is the stamp of the last object that had this member.
	Seen       uint64
	isExpected bool
	// closedUntil is past the first bit of the last branch that went into Others.
	closedUntil int
}

const (
	// fewBranches are quicker to try than to sift.
	fewBranches = 2
	mostReasons = 8
	// A branch is read no deeper than mostDepth, and for no more than branchFuel rules. What lies beyond may change anything.
	mostDepth  = 12
	branchFuel = 1 << 10
	baseFuel   = 1 << 18
)

// addSieves gives a rule its Branches, if it chooses among many subschemas.
func (set *Set) addSieves(r *Rule) {
	var tests []*Schema
	switch {
	case r.Op == OpAnyOf, r.Op == OpOneOf:
		tests = r.Subs
	case r.Op == OpAllOf:
		// A condition with no `else` does nothing if its test fails. Any other part has no test, and is always applied.
		tests = make([]*Schema, len(r.Subs))
		for i, part := range r.Subs {
			if condition := part.pastAliases().condition(); condition != nil && condition.Subs[2].isEmpty() {
				tests[i] = condition.Subs[0]
			}
		}
	case r.Op == OpIf && !r.isLinked:
		tests = r.Subs[:1:1]
		for link := r.Subs[2].condition(); link != nil && !link.Idle; link = link.Subs[2].condition() {
			link.isLinked, r.Chain, tests = true, append(r.Chain, link), append(tests, link.Subs[0])
		}
	}
	w := &sieveWriter{Set: set, next: 64}
	for i := 0; i < len(tests) && len(tests) > fewBranches; i++ {
		r.Branches = append(r.Branches, w.add(tests[i]))
	}
}

// sieveWriter reads branches in the order in which Ajv runs them.
type sieveWriter struct {
	*Set
	root *Sieve
	// next is the first free bit of root, and first that of the branch in hand.
	first, next int
	// masks are those that each further reason of the branch goes into.
	masks []*uint64
	// leastFuel is where the branch's share of the set's fuel ends.
	leastFuel int
}

func (w *sieveWriter) add(s *Schema) (b Branch) {
	if w.next+mostReasons > 64 {
		w.root, w.next = &Sieve{}, 0
	}
	w.first, w.masks, w.leastFuel = w.next, w.masks[:0], max(w.fuel-branchFuel, 0)
	if s != nil {
		w.read(s, w.root, reading{})
		b.Refuses = tape.Any &^ s.Block.Kinds &^ s.MayChange
	}
	b.Sieve, b.Reasons = w.root, (1<<(w.next-w.first)-1)<<w.first
	// With allErrors a branch goes on past its failure, so what comes after a reason counts too.
	if w.AllErrors {
		w.spread(b.Reasons)
	}
	w.next = max(w.next, w.first+1)
	return b
}

func (w *sieveWriter) note(mask *uint64) { w.masks = append(w.masks, mask) }

func (w *sieveWriter) spread(reasons uint64) {
	for _, mask := range w.masks {
		*mask |= reasons
	}
}

// reason takes a bit for a rule, or gives 0. A rule that an earlier branch has too, as from a common base, tells few apart.
func (w *sieveWriter) reason(r *Rule, how reading) uint64 {
	if how.repeats || w.next-w.first == mostReasons || r.readBy == w {
		return 0
	}
	r.readBy = w
	w.next++
	w.spread(1 << (w.next - 1))
	return 1 << (w.next - 1)
}

func (w *sieveWriter) mayChange(at *Sieve, kinds tape.Kind) {
	for k := range at.Changes {
		if kinds&(1<<k) != 0 {
			w.note(&at.Changes[k])
		}
	}
}

func (w *sieveWriter) member(at *Sieve, name string, isExpected bool) *Sieve {
	if w.fuel--; at.Members == nil {
		at.Members = map[string]*Sieve{}
	}
	member := at.Members[name]
	if member == nil {
		member = &Sieve{}
		at.Members[name] = member
	}
	if isExpected && !member.isExpected {
		at.Expected, member.isExpected = append(at.Expected, member), true
	}
	return member
}

// reading is what is known of the way to a subschema. In a branch, Ajv fills in defaults only past a reference that it
// does not inline. Under `items` a rule repeats, so a failure there may come after any of the changes, and is no reason.
type reading struct {
	depth          int
	fills, repeats bool
}

func (w *sieveWriter) read(s *Schema, at *Sieve, how reading) {
	w.note(&at.Used)
	how.depth++
	w.fuel--
	for _, r := range s.Rules {
		if w.fuel--; w.fuel < w.leastFuel || how.depth > mostDepth {
			w.mayChange(at, s.MayChange)
			return
		}
		w.readRule(r, at, how)
	}
}

func (w *sieveWriter) readRule(r *Rule, at *Sieve, how reading) {
	switch {
	case len(r.Subs) > branchFuel:
		w.mayChange(at, r.mayChange)
	case r.Op == OpAssert && r.Checks != nil && r.Checks[0].Op == program.OpEnum:
		reason := w.reason(r, how)
		if at.Listed |= reason; at.Constants == nil {
			at.Constants = map[string]uint64{}
		}
		for i, values := 0, r.Checks[0].Enum.Values; reason != 0 && i < len(values); i++ {
			at.Constants[values[i].Text] |= reason
			w.fuel--
		}
	case r.Op == OpRequired && r.When == nil:
		reason := w.reason(r, how)
		for i := 0; reason != 0 && i < len(r.Names); i++ {
			w.member(at, r.Names[i].Name, true).Required |= reason
		}
	case r.Op == OpCall, r.Op == OpInline, r.Op == OpAllOf && r.When == nil:
		how.fills = how.fills || r.Op == OpCall
		for _, part := range r.Subs {
			w.read(part, at, how)
		}
	case r.Op == OpProperties:
		for i := range r.Names {
			w.read(r.Subs[i], w.member(at, r.Names[i].Name, false), how)
		}
	case r.Op == OpItems && r.mayChange != 0:
		if how.repeats = true; at.Items == nil {
			at.Items = &Sieve{}
		}
		w.read(r.Subs[0], at.Items, how)
	case r.Op == OpDefaults && !how.fills:
	case r.Op == OpDefaults && r.On == tape.Object:
		for i := range r.Names {
			w.note(&w.member(at, r.Names[i].Name, true).Filled)
		}
	// A second list of declared names at one place would be taken for more of the first.
	case r.Op == OpAdditional && r.mayChange != 0 && at.closedUntil <= w.first:
		at.closedUntil = w.first + 1
		w.note(&at.Others)
		for i, names := 0, r.Instruction.Keys.Entries; i < len(names); i++ {
			w.note(&w.member(at, names[i].Name, false).Declared)
		}
	default:
		w.mayChange(at, r.mayChange)
	}
}
