package diagnose

import (
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Two members are mutually exclusive if each selects a different branch of a union, as `card` and `iban` do.

// diagnoseExclusive words a union whose branches forbid each other's members, for an object that mixes them.
func (d *diagnoser) diagnoseExclusive(general *program.Failure, objects []analyse.Branch) {
	names := d.selectingNames(objects, d.forbids)
	if names == nil {
		return
	}
	each := make([]*program.Block, len(names))
	for i, name := range names {
		each[i] = d.ObjectWith(nil, true, name)
	}
	one := d.Derived(tape.Object, program.Instr{Op: program.OpOneOf, On: tape.Object, Blocks: each})
	several := d.Derived(tape.Object, d.Unless(d.Lacking(names...)), d.Unless(one))
	d.refine(general, several, onlyOneOf(names, program.ActualNone)).LastResort = true
}

// diagnoseSeveral words a oneOf whose branches each require a name of their own, for an object that passes more than one.
func (d *diagnoser) diagnoseSeveral(in *program.Instr) {
	var objects []analyse.Branch
	for _, b := range in.Blocks {
		if d.Kinds(b)&tape.Object != 0 {
			objects = append(objects, d.Branch(b))
		}
	}
	names := d.selectingNames(objects, func(other analyse.Branch, name *program.Key) bool { return other.Key(program.OpRequired, name) == nil })
	if names != nil {
		d.refine(in.Other, d.OfKinds(tape.Object), onlyOneOf(names, program.ActualCount))
	}
}

// selectingNames is, for each branch, the first name that it requires and that sets it apart from every other; nil if one has none.
func (d *diagnoser) selectingNames(objects []analyse.Branch, setsApart func(other analyse.Branch, name *program.Key) bool) (names []*program.Key) {
	if len(objects) < 2 || len(objects) > maxBranches {
		return nil
	}
	for i, branch := range objects {
		others, required := slices.Concat(objects[:i], objects[i+1:]), branch.Names(program.OpRequired)
		own := slices.IndexFunc(required, func(name *program.Key) bool {
			d.Program.Work(1 + len(others)>>2)
			return !supplies(branch, name) && !slices.ContainsFunc(others, func(other analyse.Branch) bool { return !setsApart(other, name) })
		})
		if own < 0 {
			return nil
		}
		names = append(names, required[own])
	}
	return names
}

// forbids reports whether it is evident that no object with this member passes the branch.
func (d *diagnoser) forbids(branch analyse.Branch, name *program.Key) bool {
	return slices.ContainsFunc(branch.Checks, func(in *program.Instr) bool {
		if analyse.IsNot(in) {
			return slices.ContainsFunc(d.branchesOf(in.Block), func(excluded analyse.Branch) bool {
				names := excluded.Names(program.OpRequired)
				return onlyRequires(&excluded) && len(names) == 1 && names[0].Name == name.Name
			})
		}
		if in.Op != program.OpMembers || in.Patterns != nil {
			return false
		}
		member := in.Else
		if key := in.Keys.Get(name); key != nil {
			member = key.Block
		}
		return member != nil && d.Kinds(member) == 0
	})
}

func onlyOneOf(names []*program.Key, actual program.Actual) reason {
	expected, shown := quotedNames(names)
	return reason{program.ReasonOnlyOneProperty, "must have only one of " + strings.Join(shown, ", "), expected, actual, nil}
}
