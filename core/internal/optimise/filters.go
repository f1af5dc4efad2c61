package optimise

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
)

const (
	// A list of more than fewPatterns is split into filterParts, each behind one filter, and so on within them.
	fewPatterns = 6
	filterParts = 4
)

// join is pattern.Join, for as long as the allowance lasts.
func (o *optimiser) join(patterns []*pattern.Pattern) *pattern.Pattern {
	if len(patterns) == 1 && !patterns[0].Backtracks() {
		return patterns[0]
	}
	if o.patternAllowance < 0 {
		return nil
	}
	joined, work := pattern.Join(patterns)
	o.patternAllowance -= work
	return joined
}

// filtered is the entries of a patternProperties with filters, if they are many and have none yet.
func (o *optimiser) filtered(entries []program.PatternBlock) []program.PatternBlock {
	if program.TryingCost(entries) <= 2*fewPatterns*program.VisitCost {
		return entries
	}
	entries = slices.Clone(entries)
	for i := range entries {
		entries[i].Filters = nil
	}
	o.addFilters(entries)
	return entries
}

func (o *optimiser) addFilters(entries []program.PatternBlock) {
	for i := 0; i < filterParts && len(entries) > fewPatterns; i++ {
		part := entries[len(entries)*i/filterParts : len(entries)*(i+1)/filterParts]
		if len(part) == 1 {
			continue
		}
		patterns := make([]*pattern.Pattern, len(part))
		for k := range part {
			patterns[k] = part[k].Pattern
		}
		joined := o.join(patterns)
		o.addFilters(part)
		if joined != nil {
			part[0].Filters = append([]program.Filter{{Pattern: joined, Count: len(part), Cost: program.TryingCost(part)}}, part[0].Filters...)
		}
	}
}
