package diagnose

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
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

func jsonConstants(values []program.Constant) string { return report.Array(program.Texts(values)) }

// quotedNames is some names as a JSON array, and the first ten as a message shows them.
func quotedNames(names []*program.Key) (json string, shown []string) {
	var quoted []string
	for _, name := range names {
		quoted = append(quoted, tape.Quote(name.Name))
	}
	return report.Array(quoted), phrase.Shown(quoted)
}

// alternativesOf is the reason that a value must meet all the rules of one of some lists.
func alternativesOf(message string, alternatives [][]program.Rule) reason {
	var lists []string
	for _, rules := range alternatives {
		var items []string
		for _, rule := range rules {
			items = append(items, `{"code":"`+rule.Code+`","expected":`+rule.Expected+"}")
		}
		lists = append(lists, report.Array(items))
	}
	return reason{program.ReasonAlternatives, message, report.Array(lists), program.ActualValue, alternatives}
}
