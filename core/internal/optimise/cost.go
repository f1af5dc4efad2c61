package optimise

import "github.com/wasmschema/wasmschema/core/internal/program"

// The prices below keep every step within a few times the usual one, in the engine,
// which is the slowest back end. `make bench BENCH=scaling` shows how well they do.

// price is the charge for the part of an instruction that takes the same time on
// any instance. Charging it in advance spares the hot loops; what grows with the data is charged as it is met.
func price(in *program.Instr) int { return basePrice(in) + nameCost(in) }

func basePrice(in *program.Instr) int {
	const visit = program.VisitCost
	switch in.Op {
	case program.OpFail, program.OpCompare, program.OpLength, program.OpCount, program.OpPattern, program.OpFormat:
		return 1
	case program.OpEnum:
		return enumPrice(in.Enum)
	case program.OpData, program.OpMap, program.OpVars, program.OpUnevaluated, program.OpDescend:
		return 6 + visit
	case program.OpIf, program.OpSwitch, program.OpDefaults:
		return 1 + 2*visit
	case program.OpSettle, program.OpTrial:
		return 2 + 3*visit
	case program.OpAnyOf, program.OpOneOf:
		return 1 + visit*len(in.Blocks)
	case program.OpChoose:
		return 8 + visit*len(in.Blocks)
	default:
		return 3
	}
}

func enumPrice(e *program.Enum) int {
	steps := 1 + len(e.Numbers)
	if e.Strings != nil {
		steps += 3 + e.Strings.Cost + e.Strings.Longest>>6
	}
	if len(e.Hashed) > 0 {
		steps += 12
	}
	return steps
}

// nameCost is the charge for comparing an instruction's long names, each of which an instance can match once.
func nameCost(in *program.Instr) (steps int) {
	for i := 0; in.Keys != nil && in.Keys.Longest>>program.NameCostShift > 0 && i < len(in.Keys.Entries); i++ {
		steps += len(in.Keys.Entries[i].Text) >> program.NameCostShift
	}
	if in.Op == program.OpSwitch {
		steps += in.Keys.Cost
	}
	for s := in.Selector; s != nil; s = s.Rest {
		steps += len(s.Text) >> program.NameCostShift
		if s.Rest != nil {
			steps += program.VisitCost
		}
	}
	if in.Name != nil {
		steps += len(in.Name.Text) >> program.NameCostShift
	}
	return steps
}

// cost is the charge for running a block's Fast instructions. A visit pays for a few, so most blocks charge nothing.
func cost(b *program.Block) int {
	steps, applies := 0, false
	for i := range b.Fast {
		in := &b.Fast[i]
		steps, applies = steps+price(in), applies || !in.Op.Assertion() && !in.Op.Loops()
	}
	if steps <= program.VisitCost+1 && !applies {
		return 0
	}
	return steps
}

// fillCost is about what an object that lacks all of an instruction's defaults is charged.
func fillCost(in *program.Instr) (steps int) {
	for i := 0; in.Op == program.OpDefaults && i < len(in.Keys.Entries); i++ {
		steps += in.Keys.Entries[i].Literal.WritingCost() + 2*program.VisitCost
	}
	return steps
}

// ratedChecks is the size of a schema beyond which its rate grows no more.
const ratedChecks = 4096

// rate is the budget that a schema with these blocks adds for each of a document's rated bytes. It comes in whole
// units, so that a small schema has none, and its module needs no code for it.
func rate(blocks []*program.Block) int64 {
	size, dearest := 0, 0
	for _, b := range blocks {
		size += len(b.Checks)
		for i := range b.Checks {
			dearest = max(dearest, fillCost(&b.Checks[i]))
		}
	}
	const unit = 8
	return int64(min(size/16+dearest, ratedChecks/16) / unit * unit)
}

// revisits reports whether pointers may be followed once for each of any number of values.
func revisits(p *program.Program) bool {
	looks := func(b *program.Block) bool {
		return b != nil && b.Find(func(in *program.Instr) bool { return in.Op == program.OpData || !in.Op.Assertion() }) != nil
	}
	for _, in := range p.Checks {
		if in.Op == program.OpMap || in.Op.Loops() && (looks(in.Else) || looks(in.Block) || in.Patterns != nil) {
			return p.Looks
		}
	}
	return false
}

// longestIssue is about the most bytes that one issue repeats from the schema.
func longestIssue(p *program.Program) (longest int) {
	for _, b := range p.Blocks {
		size := len(b.Wording)
		for i := range b.Checks {
			if f := b.Checks[i].Failure; f != nil {
				size = max(size, len(f.Expected)+len(f.Message[0]))
			}
		}
		// A name may be spelt with three bytes for each of its own.
		for location := b.Location; location != nil && len(b.Checks) > 0; location = location.Parent {
			size += 3 * len(location.Token)
		}
		longest = max(longest, size)
	}
	return longest
}
