package program

import (
	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// FindCoarseNumbers sets CoarseNumbers if the verdict tells numbers apart only by how they stand to integers, and to
// constants of at most tape.CoarseDigits. It sets WholeBounds if those constants are integers too.
func (p *Program) FindCoarseNumbers() {
	whole := true
	for _, in := range p.Checks {
		if readsFineDigits(in) {
			return
		}
		whole = whole && (in.Op != OpCompare || decimal.Parse(in.Bound.Text).Integral())
	}
	p.CoarseNumbers = !p.Looks
	p.WholeBounds = p.CoarseNumbers && whole
}

func readsFineDigits(in *Instr) bool {
	switch in.Op {
	case OpCompare:
		bound := decimal.Parse(in.Bound.Text)
		return bound.Digits > tape.CoarseDigits && !bound.Integral()
	case OpMultiple:
		return !decimal.Parse(in.Bound.Text).Integral()
	case OpEnum:
		return in.Enum.Kinds&(tape.Fraction|tape.Container) != 0
	case OpHostFormat:
		return in.On&tape.Number != 0
	default:
		return in.Op == OpUnique || in.Op == OpData || in.Op == OpKeyword || in.Op == OpVars
	}
}
