package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Refusals lists what keeps a program from being a standalone module for the target, if there is one: at most so many faults.
func Refusals(p *program.Program, target string, most int) (refusals []resolve.Fault) {
	const backreference = "a standalone module cannot match the backreference in this `pattern`"
	t, _ := targetNamed(target)
	seen := map[*program.Location]bool{}
	refuse := func(location *program.Location, message, mend string) {
		if !seen[location] && len(refusals) < most {
			seen[location], refusals = true, append(refusals, resolve.Fault{At: location, Message: message, Mend: mend + ", or use the engine"}.Located())
		}
	}
	refuseCallback := func(in *program.Instr, kind, name string) {
		message := "the target `" + target + "` cannot call the custom " + kind + " " + tape.Quote(name)
		refuse(in.Failure.Location, message, "say the rule with standard keywords, build a plain module")
	}
	for b, in := range p.Checks {
		switch {
		case in.Failure == nil && in.Op != program.OpMembers || b.Effects:
		case in.Op == program.OpPattern && in.Pattern.Backtracks():
			refuse(in.Failure.Location, backreference, "check it in a custom format")
		case in.Op == program.OpHostFormat && !t.callsBack:
			refuseCallback(in, "format", p.Formats[in.Index])
		case in.Op == program.OpKeyword && !t.callsBack:
			refuseCallback(in, "keyword", p.Keywords[in.Index].Name)
		case in.Op == program.OpVars:
			refuse(in.Vars.Location, "a standalone module cannot follow a `$ref` whose `$vars` depend on the data", "choose the schema with `oneOf` or `if`")
		case in.Op == program.OpMembers:
			for _, entry := range in.Patterns {
				if entry.Pattern.Backtracks() {
					refuse(entry.Location, "a standalone module cannot match the backreference in this key of `patternProperties`", "rewrite it without one")
				}
			}
		}
	}
	return refusals
}
