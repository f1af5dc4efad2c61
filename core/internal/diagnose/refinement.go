package diagnose

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// reason is the words of a refinement. Expected is JSON.
type reason struct {
	name, message, expected string
	actual                  program.Actual
	alternatives            [][]program.Rule
}

// listing is the reason, unless it lists a secret value. Then it says only that the instance is not allowed.
func (r reason) listing(values []program.Constant) reason {
	if slices.ContainsFunc(values, func(v program.Constant) bool { return v.Secret }) {
		return reason{name: program.ReasonExcludedValue, message: phrase.NotAnAllowedValue}
	}
	return r
}

// refine adds a refinement to a general failure, and returns it to be given its place.
func (d *diagnoser) refine(general *program.Failure, when *program.Block, r reason) *program.Refinement {
	d.Program.Work(8 + len(r.expected)>>6)
	if len(r.expected) > program.MaxExpected {
		r.expected, r.alternatives = "", nil
	}
	if general.Secret && r.actual == program.ActualValue {
		r.actual = program.ActualNone
	}
	f := &program.Failure{
		Code: general.Code, Keyword: general.Keyword, Location: general.Location,
		Reason: r.name, Message: []string{r.message}, Expected: r.expected, Actual: r.actual,
	}
	d.Program.Translate(f)
	if message, ok := d.Program.TranslateAlternatives(r.alternatives); ok && r.alternatives != nil {
		f.Message = []string{message}
	}
	diagnosis := diagnosisOf(general)
	diagnosis.Refinements = append(diagnosis.Refinements, program.Refinement{When: when, Failure: f})
	return &diagnosis.Refinements[len(diagnosis.Refinements)-1]
}

func diagnosisOf(f *program.Failure) *program.Diagnosis {
	if f.Diagnosis == nil {
		f.Diagnosis = &program.Diagnosis{}
	}
	return f.Diagnosis
}

func jsonList(items []string) string { return "[" + strings.Join(items, ",") + "]" }

func jsonConstants(values []program.Constant) string {
	items := make([]string, len(values))
	for i := range values {
		items[i] = values[i].JSON
	}
	return jsonList(items)
}

// quotedNames is some names as a JSON array, and the first ten as a message shows them.
func quotedNames(names []*program.Key) (json string, shown []string) {
	const most = 10
	items := make([]string, len(names))
	for i, name := range names {
		if items[i] = tape.Quote(name.Name); i < most {
			shown = append(shown, phrase.Clip(items[i]))
		} else if i == most {
			shown = append(shown, "…")
		}
	}
	return jsonList(items), shown
}

// typeNames names some kinds. Integers are not named beside all numbers.
func typeNames(kinds tape.Kind) (names []string) {
	if kinds&tape.Fraction != 0 {
		kinds &^= tape.Integer
	}
	for ; kinds != 0; kinds &= kinds - 1 {
		if name := tape.TypeNames[bits.TrailingZeros32(uint32(kinds))]; names == nil || names[len(names)-1] != name {
			names = append(names, name)
		}
	}
	return names
}

// quotedTypes is the names of types as a JSON array, and as nouns.
func quotedTypes(names []string) (json string, nouns []string) {
	items := make([]string, len(names))
	for i, name := range names {
		items[i], nouns = `"`+name+`"`, append(nouns, phrase.WithArticle(name))
	}
	return jsonList(items), nouns
}

// alternativesOf is the reason that a value must meet all the rules of one of some lists.
func alternativesOf(message string, alternatives [][]program.Rule) reason {
	var lists []string
	for _, rules := range alternatives {
		var items []string
		for _, rule := range rules {
			items = append(items, `{"code":"`+rule.Code+`","expected":`+rule.Expected+"}")
		}
		lists = append(lists, jsonList(items))
	}
	return reason{program.ReasonAlternatives, message, jsonList(lists), program.ActualValue, alternatives}
}
