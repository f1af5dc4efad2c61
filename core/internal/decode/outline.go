package decode

import (
	"slices"
	"strings"
	"unicode"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// fold gives one text for all the names that encoding/json takes for the same: "ſ" is an "s", and the Kelvin sign a "k".
func fold(name []byte) string {
	return strings.Map(func(r rune) rune {
		least := r
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			least = min(least, other)
		}
		return least
	}, string(name))
}

// spellings holds the names of members that a schema uses, by their folded text.
type spellings map[string][]string

func (s spellings) add(name string) {
	if folded := fold([]byte(name)); !slices.Contains(s[folded], name) {
		s[folded] = append(s[folded], name)
	}
}

// addFrom adds the names that an instruction uses.
func (s spellings) addFrom(in *program.Instr) {
	switch in.Op {
	case program.OpHas:
		s.add(in.Name.Name)
	case program.OpMembers, program.OpRequired:
		for _, key := range in.Keys.Entries {
			s.add(key.Name)
		}
	}
}

// An outline is what a schema says of names at one position in documents, in any branch, condition or negation.
type outline struct {
	names spellings
	// hasNamePatterns is set if patternProperties or propertyNames may tell one spelling of a name from another.
	hasNamePatterns bool
	applied         *program.Applied
	// children holds the outlines made so far, by name, or under one of the keys below.
	children map[string]*outline
}

// These are not UTF-8, and so no names.
const otherMembers, allItems = "\xff", "\xfe"

// newOutline is the outline of a value to which the blocks at some edges apply.
func newOutline(edges ...**program.Block) *outline {
	o := &outline{names: spellings{}, applied: program.Applying(program.BlocksAt(edges)), children: map[string]*outline{}}
	for _, in := range o.applied.Checks {
		o.names.addFrom(in)
		o.hasNamePatterns = o.hasNamePatterns || in.Op == program.OpNames || len(in.Patterns) > 0
	}
	return o
}

// item gives the one outline of all items, whatever their index.
func (o *outline) item() *outline {
	if o.children[allItems] == nil {
		o.children[allItems] = newOutline(o.applied.Item(program.AnyItem)...)
	}
	return o.children[allItems]
}

// member gives a member's outline. Any pattern is taken to match, so the names that the schema lacks all share one.
func (o *outline) member(name []byte) *outline {
	group := string(name)
	if !slices.Contains(o.names[fold(name)], group) {
		group = otherMembers
	}
	if o.children[group] == nil {
		o.children[group] = newOutline(o.applied.Member(new(program.NewKey(group)), nil)...)
	}
	return o.children[group]
}

// objectOutline is the outline of the object whose member the path leads to.
func (w *walker) objectOutline() *outline { return w.outlineAt(len(w.path) - 1) }

func (w *walker) outlineAt(depth int) *outline {
	if depth == 0 {
		if w.outline == nil {
			w.outline = newOutline(&w.root)
		}
		return w.outline
	}
	step := &w.path[depth-1]
	if step.outline == nil {
		if parent := w.outlineAt(depth - 1); step.container.Is(tape.Object) {
			step.outline = parent.member(step.container.KeyBytes(step.index))
		} else {
			step.outline = parent.item()
		}
	}
	return step.outline
}
