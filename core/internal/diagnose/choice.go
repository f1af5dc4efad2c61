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

// choice is what some branches allow between them, as far as types and constants tell.
type choice struct {
	// open are the kinds that some branch allows without listing values, and types their names in the branches' order.
	open   tape.Kind
	types  []string
	values []program.Constant
}

func (d *diagnoser) choiceOf(branches []analyse.Branch) (c choice) {
	var listed []program.Constant
	for _, branch := range branches {
		if values := d.Values(branch.Block); values != nil {
			listed = append(listed, values...)
			continue
		}
		c.open |= branch.Block.Kinds
		c.types = append(c.types, phrase.TypeNames(branch.Block.Kinds)...)
	}
	wanted, inOrder := phrase.TypeNames(c.open), []string(nil)
	for _, name := range c.types {
		if slices.Contains(wanted, name) && !slices.Contains(inOrder, name) {
			inOrder = append(inOrder, name)
		}
	}
	c.types, c.values = inOrder, d.distinct(listed, ^c.open)
	return c
}

// distinct is the values of some kinds, each once.
func (d *diagnoser) distinct(values []program.Constant, kinds tape.Kind) (kept []program.Constant) {
	seen := map[string]bool{}
	for _, v := range values {
		d.Program.Work(1 + len(v.JSON)>>6)
		if v.Kinds&kinds != 0 && !seen[v.JSON] {
			seen[v.JSON], kept = true, append(kept, v)
		}
	}
	return kept
}

// outside passes the values that the choice does not allow.
func (d *diagnoser) outside(c choice) *program.Block {
	if c.values == nil {
		return d.OfKinds(tape.Any &^ c.open)
	}
	return d.Derived(tape.Any&^c.open, d.Unless(d.Among(c.values)))
}

// tells reports whether the choice allows something, and rules something out.
func (c choice) tells() bool { return c.open != tape.Any && (c.open != 0 || c.values != nil) }

func (c choice) reason() reason {
	types := report.Array(report.Quoted(c.types))
	if c.values == nil {
		return reason{"INVALID_TYPE", "must be " + phrase.Types(c.types), types, program.ActualType, nil}
	}
	message, values := "must be "+phrase.Types(c.types, phrase.OneOf(c.values)), jsonConstants(c.values)
	if c.types == nil {
		return reason{"ENUM_MISMATCH", message, values, program.ActualValue, nil}.listing(c.values)
	}
	return alternativesOf(message, [][]program.Rule{{{Code: "INVALID_TYPE", Expected: types}}, {{Code: "ENUM_MISMATCH", Expected: values}}}).listing(c.values)
}

// A sentence names at most maxAlternatives alternatives, of maxRules rules each.
const (
	maxAlternatives = 5
	maxRules        = 3
)

// diagnoseRules words branches that only assert. Zod writes a long pattern beside each format, and while the
// formats fail too, they say it better alone.
func (d *diagnoser) diagnoseRules(general *program.Failure, branches []analyse.Branch, kind tape.Kind) {
	brief := slices.Clone(branches)
	var formatsFail []program.Instr
	for i, branch := range branches {
		format := slices.IndexFunc(branch.Checks, func(in *program.Instr) bool { return in.Op == program.OpFormat && in.On&kind != 0 })
		brief[i].Checks = slices.DeleteFunc(slices.Clone(branch.Checks), func(in *program.Instr) bool { return format >= 0 && in.Op == program.OpPattern })
		if len(brief[i].Checks) < len(branch.Checks) {
			formatsFail = append(formatsFail, d.Unless(d.Derived(tape.Any, *branch.Checks[format])))
		}
	}
	if r, ok := d.rulesOf(brief, kind); ok && formatsFail != nil {
		d.refine(general, d.Derived(kind, formatsFail...), r)
	}
	if r, ok := d.rulesOf(branches, kind); ok {
		d.refine(general, d.OfKinds(kind), r)
	}
}

// maxListed bounds the values that all of a program's sentences list, since any number of unions may refer to one long enum.
const maxListed = 1 << 15

// rulesOf words what branches that only assert demand of one kind: "must be at most 0, or be at least 10".
func (d *diagnoser) rulesOf(branches []analyse.Branch, kind tape.Kind) (r reason, ok bool) {
	var alternatives [][]program.Rule
	var sentences []string
	var listed []program.Constant
	for _, branch := range branches {
		failures, values, ok := assertions(&branch, kind)
		if !ok || len(failures) > maxRules || d.listed+len(values) > maxListed {
			return r, false
		}
		listed, d.listed = append(listed, values...), d.listed+len(values)
		var rules []program.Rule
		var demands []string
		for _, failure := range failures {
			rules = append(rules, program.Rule{Code: failure.Code, Expected: failure.Expected})
			demands = append(demands, failure.Demand)
		}
		if sentence := strings.Join(demands, " and "); rules != nil && !slices.Contains(sentences, sentence) {
			alternatives, sentences = append(alternatives, rules), append(sentences, sentence)
		}
		if len(sentences) > maxAlternatives {
			return r, false
		}
	}
	if listed = d.distinct(listed, kind); listed != nil {
		alternatives = append(alternatives, []program.Rule{{Code: "ENUM_MISMATCH", Expected: jsonConstants(listed)}})
		sentences = append(sentences, "be "+phrase.OneOf(listed))
	}
	return alternativesOf("must "+strings.Join(sentences, ", or "), alternatives).listing(listed), alternatives != nil
}

// assertions is the failures of the branch's checks of a kind, or its values if it lists them. It is not ok if the branch does more than assert.
func assertions(branch *analyse.Branch, kind tape.Kind) (failures []*program.Failure, values []program.Constant, ok bool) {
	for _, in := range branch.Checks {
		switch {
		case in.On&kind == 0:
		case in.Op == program.OpEnum:
			return nil, in.Enum.Values, true
		case in.Op.Assertion() && in.Failure != nil && in.Failure.Demand != "" && in.Failure.Expected != "":
			failures = append(failures, in.Failure)
		default:
			return nil, nil, false
		}
	}
	return failures, nil, branch.Whole && failures != nil
}
