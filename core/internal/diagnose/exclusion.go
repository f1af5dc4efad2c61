package diagnose

import (
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// diagnoseExclusion words each branch that a `not` excludes. Beside, unless it is nil, is the member whose presence made the `not` apply.
func (d *diagnoser) diagnoseExclusion(in *program.Instr, beside *program.Key) {
	if !analyse.IsNot(in) {
		return
	}
	general := in.Then.Checks[0].Failure
	if general == nil || general.Worded || general.Diagnosis != nil {
		return
	}
	branches := d.branchesOf(in.Block)
	for _, branch := range branches[:min(len(branches), maxBranches)] {
		if onlyRequires(&branch) {
			d.excludeMembers(general, program.UniqueNames(branch.Names(program.OpRequired)), beside)
		} else if r, ok := exclusion(&branch); ok {
			d.refine(general, d.Derived(tape.Any, program.Call(branch.Block)), r)
		} else if name, r := d.excludedMember(branch); name != nil {
			d.refine(general, d.Derived(tape.Object, program.Call(d.ObjectWith(nil, true, name)), program.Call(branch.Block)), r).At = name
		}
	}
}

// excludedMember picks the member to blame for a branch that requires and describes members, if there is one: the last
// that need only be there, or else the last that is described.
func (d *diagnoser) excludedMember(branch analyse.Branch) (*program.Key, reason) {
	if !branch.Whole || slices.ContainsFunc(branch.Checks, func(in *program.Instr) bool {
		return in.On&tape.Object != 0 && in.Op != program.OpRequired && (in.Op != program.OpMembers || in.Else != nil || in.Patterns != nil)
	}) {
		return nil, reason{}
	}
	for _, name := range slices.Backward(branch.Names(program.OpRequired)) {
		if branch.Key(program.OpMembers, name) == nil {
			return name, notAllowed
		}
	}
	described := branch.Names(program.OpMembers)
	if len(described) == 0 || described[len(described)-1].Block == nil {
		return nil, reason{}
	}
	last := described[len(described)-1]
	member := d.Branch(last.Block)
	if r, ok := exclusion(&member); ok {
		return last, r
	}
	return nil, reason{}
}

var notAllowed = reason{name: "FALSE_SCHEMA", message: "is not allowed here"}

// excludeMembers blames the last of some members that may not stand together.
func (d *diagnoser) excludeMembers(general *program.Failure, names []*program.Key, beside *program.Key) {
	last := names[len(names)-1]
	when, others := d.ObjectWith(nil, true, names...), names[:len(names)-1]
	if beside != nil && beside.Name != last.Name {
		others = program.UniqueNames(append(slices.Clone(others), beside))
	}
	r := notAllowed
	if len(others) > 0 {
		expected, shown := quotedNames(others)
		r = reason{name: program.ReasonExcludedWith, message: "is not allowed with " + strings.Join(shown, " and "), expected: expected}
	}
	d.refine(general, when, r).At = last
}

// exclusion words a branch that is only types, or types with one list of values or one pattern.
func exclusion(branch *analyse.Branch) (r reason, ok bool) {
	var rule *program.Instr
	for _, in := range branch.Checks {
		if in.Op != program.OpFail && rule != nil {
			return r, false
		} else if in.Op != program.OpFail {
			rule = in
		}
	}
	switch {
	case !branch.Whole:
		return r, false
	case rule == nil && branch.Block.Kinds == tape.Any:
		return notAllowed, true
	case rule == nil:
		types := phrase.TypeNames(branch.Block.Kinds)
		return reason{name: program.ReasonExcludedType, message: "must not be " + phrase.Types(types), expected: report.Array(report.Quoted(types))}, true
	case rule.Op == program.OpEnum:
		// Naming the excluded values would repeat the rejected one.
		return reason{program.ReasonExcludedValue, phrase.NotAnAllowedValue, jsonConstants(rule.Enum.Values), program.ActualValue, nil}.listing(rule.Enum.Values), true
	case rule.Op == program.OpPattern && rule.Failure.Demand != "":
		return reason{program.ReasonExcludedPattern, "must not " + rule.Failure.Demand, rule.Failure.Expected, rule.Failure.Actual, nil}, true
	}
	return r, false
}
