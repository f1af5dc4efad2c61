// Package diagnose works out, at compile time, what can be said of a union or a `not` that fails. In place of
// "must match one of the allowed forms" an issue can then say "must be a string or null", or "is required" at
// the member that is missing. It changes no verdict.
package diagnose

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// maxMembers bounds the members of one union that get a refinement for being missing, and those for being wrong.
const maxMembers = 3

type diagnoser struct {
	*analyse.Analyser
	// listed counts towards maxListed.
	listed int
	// enums has the values of the program's enums, by setKey. It is filled when it is first needed.
	enums map[string][]program.Constant
}

// Diagnose gives the failures of an optimised program their diagnoses. It comes before linking, since it adds blocks.
func Diagnose(a *analyse.Analyser) {
	d := &diagnoser{Analyser: a}
	for _, b := range a.Program.Blocks[:len(a.Uses)] {
		d.diagnose(b)
		a.Program.Overlaps = a.Program.Overlaps || overlaps(b)
	}
}

// overlaps reports whether the block may apply two rules to one value: if it applies another block in place beside
// a check of its own, maps its data, or has patterns that one name may match together.
func overlaps(b *program.Block) bool {
	return b.Find(func(in *program.Instr) bool {
		inPlace := !in.Op.Assertion() && !in.Op.Loops()
		return inPlace && len(b.Checks) > 1 || in.Op == program.OpMap || in.Patterns != nil
	}) != nil
}

// diagnose works on one block's unions and exclusions. A message from the schema is left alone.
func (d *diagnoser) diagnose(b *program.Block) {
	for i := range b.Checks {
		switch in := &b.Checks[i]; {
		case in.Op.IsUnion():
			settled := in.Failure != nil && in.Failure.Diagnosis == nil && !in.Failure.Worded && d.diagnoseUnion(in)
			if !settled && in.Other != nil && in.Other.Diagnosis == nil && !in.Other.Worded {
				d.diagnoseSeveral(in)
			}
		case in.Op == program.OpHas && in.Then != nil && d.Uses[in.Then.ID] == 1:
			for k := range in.Then.Checks {
				d.diagnoseExclusion(&in.Then.Checks[k], in.Name)
			}
		default:
			d.diagnoseExclusion(in, nil)
		}
	}
}

// diagnoseUnion reports whether a discriminator settles the union, so that no object can pass two of its branches.
func (d *diagnoser) diagnoseUnion(in *program.Instr) (settled bool) {
	branches := d.branchesOf(in.Blocks...)
	c := d.choiceOf(branches)
	if c.tells() {
		d.refine(in.Failure, d.outside(c), c.reason())
	}
	for _, kind := range [...]tape.Kind{tape.String, tape.Integer, tape.Fraction, tape.Array} {
		if fit := fitting(branches, kind); len(fit) > 1 && c.open&kind != 0 {
			d.diagnoseRules(in.Failure, fit, kind)
		}
	}
	if values := d.FirstItems(blocksOf(fitting(branches, tape.Array))); values != nil {
		c := choice{values: d.distinct(slices.Concat(values...), tape.Any)}
		filled := program.Instr{Op: program.OpCount, On: tape.Array, Min: 1, Max: program.Unbounded}
		d.refine(in.Failure, d.Derived(tape.Array, filled, analyse.Item(d.outside(c), 0)), c.reason()).AtFirst = true
	}
	objects := fitting(branches, tape.Object)
	if len(objects) < 2 {
		return false
	}
	if settled = d.diagnoseDiscriminator(in.Failure, objects); !settled {
		d.diagnoseMembers(in.Failure, objects)
		d.gatherEvidence(in, objects)
		d.diagnoseExclusive(in.Failure, objects)
		d.diagnoseImplication(in.Failure, objects)
	}
	return settled
}

// diagnoseDiscriminator reports whether a discriminator leaves nothing else to say: it is required, and each value picks one branch.
func (d *diagnoser) diagnoseDiscriminator(general *program.Failure, objects []analyse.Branch) (settles bool) {
	member, tagged := d.Discriminator(blocksOf(objects))
	if member == nil || tagged < len(objects) {
		return false
	}
	name := &member.Key
	var listed []program.Constant
	required := true
	for _, branch := range objects {
		demand := d.Demand(branch.Block, member)
		listed, required = append(listed, demand.Values...), required && demand.Required && !supplies(branch, name)
	}
	c := choice{values: d.inEnumOrder(d.distinct(listed, tape.Any))}
	d.refine(general, d.ObjectWith(d.outside(c), true, name), c.reason()).At = name
	if required {
		d.refineMissing(general, name)
	}
	return required && len(c.values) == len(listed)
}

func (d *diagnoser) refineMissing(general *program.Failure, name *program.Key) *program.Refinement {
	r := reason{name: "OBJECT_MISSING_REQUIRED_PROPERTY", message: "is required", expected: tape.Quote(name.Name)}
	refinement := d.refine(general, d.Lacking(name), r)
	refinement.Failure.Member, refinement.Lacks = name, true
	return refinement
}

// diagnoseImplication words "not this, or else that", which is how a condition was written before `if`.
func (d *diagnoser) diagnoseImplication(general *program.Failure, objects []analyse.Branch) {
	demands := slices.DeleteFunc(slices.Clone(objects), func(branch analyse.Branch) bool { return len(branch.Checks) == 1 && analyse.IsNot(branch.Checks[0]) })
	if len(demands) != 1 {
		return
	}
	names := demands[0].Names(program.OpRequired)
	for _, name := range names[:min(len(names), maxMembers)] {
		if !supplies(demands[0], name) {
			d.refineMissing(general, name).LastResort = true
		}
	}
}

// diagnoseMembers looks for members that every branch requires, and for members that the branches describe in different ways.
func (d *diagnoser) diagnoseMembers(general *program.Failure, objects []analyse.Branch) {
	missing, wrong := 0, 0
	for _, name := range objects[0].Names(program.OpRequired) {
		supplied := slices.ContainsFunc(objects, func(branch analyse.Branch) bool { return supplies(branch, name) })
		if missing < maxMembers && !supplied && inAll(objects, program.OpRequired, name) && !refined(general, name, true) {
			missing++
			d.refineMissing(general, name)
		}
	}
	for _, name := range objects[0].Names(program.OpMembers) {
		if wrong == maxMembers || !inAll(objects, program.OpMembers, name) || refined(general, name, false) {
			continue
		}
		blocks := make([]*program.Block, len(objects))
		for i := range objects {
			blocks[i] = objects[i].Key(program.OpMembers, name).Block
		}
		if slices.Contains(blocks, nil) {
			continue
		}
		all, first := d.choiceOf(d.branchesOf(blocks...)), d.choiceOf(d.branchesOf(blocks[0]))
		if all.tells() && (all.open != first.open || len(all.values) != len(first.values)) {
			wrong++
			d.refine(general, d.ObjectWith(d.outside(all), true, name), all.reason()).At = name
		}
	}
}

// refined reports whether a refinement already speaks of the member as missing, or as wrong.
func refined(general *program.Failure, name *program.Key, missing bool) bool {
	return slices.ContainsFunc(diagnosisOf(general).Refinements, func(r program.Refinement) bool {
		if missing {
			return r.Failure.Member != nil && r.Failure.Member.Name == name.Name
		}
		return r.At != nil && r.At.Name == name.Name
	})
}

// gatherEvidence finds the names that tell the branches apart. An object with none of them lacks what any branch requires.
func (d *diagnoser) gatherEvidence(in *program.Instr, objects []analyse.Branch) {
	if len(objects) > maxBranches {
		return
	}
	var all, firstRequired []*program.Key
	evidence, eachRequires := make([]*program.Keys, len(in.Blocks)), true
	for i, b := range in.Blocks {
		var own []*program.Key
		for _, branch := range fitting(d.branchesOf(b), tape.Object) {
			telling := func(op program.Op) []*program.Key {
				return slices.DeleteFunc(branch.Names(op), func(name *program.Key) bool { return inAll(objects, op, name) })
			}
			required, described := telling(program.OpRequired), telling(program.OpMembers)
			required = slices.DeleteFunc(required, func(name *program.Key) bool { return supplies(branch, name) })
			d.Program.Work(len(required) + len(described))
			if len(required) > 0 {
				firstRequired = append(firstRequired, required[0])
			} else {
				eachRequires = false
			}
			own = slices.Concat(own, required, described)
		}
		if own = program.UniqueNames(own); len(own) > 0 {
			own = own[:min(len(own), program.MostEvidence)]
			evidence[i], all = analyse.Members(nil, false, own...).Keys, append(all, own...)
		}
	}
	if all == nil {
		return
	}
	diagnosisOf(in.Failure).Evidence = evidence
	firstRequired = program.UniqueNames(firstRequired)
	if eachRequires && len(firstRequired) > 1 {
		expected, shown := quotedNames(firstRequired)
		r := reason{name: program.ReasonEitherProperty, message: "must have " + phrase.Alternatives(shown), expected: expected}
		d.refine(in.Failure, d.Lacking(program.UniqueNames(append(all, firstRequired...))...), r).Lacks = true
	}
}
