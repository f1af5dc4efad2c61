package optimise

import "github.com/wasmschema/wasmschema/core/internal/program"

// rateBundle gives each schema of a bundle the rate of the blocks that it reaches,
// so that its neighbours add nothing to the work which a document may cause.
func rateBundle(p *program.Program) {
	for handle, entry := range p.Bundle {
		walk, size := program.NewWalk(entry.Root, entry.Fill, entry.Strip), 0
		for _, in := range walk.Checks {
			// The rate stops growing at ratedChecks, so no walk has to go further.
			if size == ratedChecks {
				break
			}
			size++
			walk.Follow(in)
			walk.Add(in.Trials...)
		}
		p.Bundle[handle].Rate = rate(walk.Met)
	}
}
