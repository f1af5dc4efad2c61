package optimise

import "github.com/wasmschema/wasmschema/core/internal/program"

// toll is the charge for comparing an instruction's long names and strings, each
// of which an instance can match once. Charging it in advance spares the hot loops.
func toll(in *program.Instr) (steps int) {
	for i := 0; in.Keys != nil && in.Keys.Longest>>program.TollShift > 0 && i < len(in.Keys.Entries); i++ {
		steps += len(in.Keys.Entries[i].Text) >> program.TollShift
	}
	if in.Name != nil {
		steps += len(in.Name.Text) >> program.TollShift
	}
	if in.Enum != nil && in.Enum.Strings != nil {
		steps += in.Enum.Strings.Longest >> program.TollShift
	}
	return steps
}

// fillCost is what an object that lacks all of an instruction's defaults is charged.
func fillCost(in *program.Instr) (steps int) {
	for i := 0; in.Op == program.OpDefaults && i < len(in.Keys.Entries); i++ {
		steps += in.Keys.Entries[i].Literal.Cost() * 2
	}
	return steps
}
