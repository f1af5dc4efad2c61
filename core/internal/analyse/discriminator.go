package analyse

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
)

const (
	// maxNames bounds the names tried as a discriminator, and maxVisits the search for them.
	maxNames  = 6
	maxVisits = 64
)

// Discriminator picks the member whose constant values tell most branches apart, and counts the branches that list values for it.
func (a *Analyser) Discriminator(branches []*program.Block) (best *program.Selector, most int) {
	if len(branches) < 2 {
		return nil, 0
	}
	bestScore := 0
	for _, member := range a.constantMembers(branches) {
		tagged, distinct := 0, map[uint32]int{}
		for _, b := range branches {
			if values := a.Demand(b, member).Values; values != nil {
				tagged++
				distinct[values[0].Hash]++
			}
		}
		// A member that all branches constrain alike tells nothing.
		if score := len(distinct); score > bestScore && (score > 1 || tagged < len(branches)) {
			best, most, bestScore = member, tagged, score
		}
	}
	return best, most
}

// constantMembers lists members with constant values, those nearest to the branches first.
func (a *Analyser) constantMembers(branches []*program.Block) (members []*program.Selector) {
	eachChild(branches[:min(len(branches), 8)], func(name string, index int, child *program.Block) {
		values := a.Values(child)
		if index >= 0 || values == nil {
			return
		}
		// One constant is the mark of a discriminator; an enum may be any field.
		switch member := a.Member(name, nil); {
		case slices.Contains(members, member):
		case len(values) == 1 && len(members) < 2*maxNames:
			members = append([]*program.Selector{member}, members...)
		case len(members) < maxNames:
			members = append(members, member)
		}
	})
	return members
}

// eachChild visits the first members, with an index of -1, and the first items that some blocks describe.
func eachChild(blocks []*program.Block, visit func(name string, index int, child *program.Block)) {
	queue := slices.Clone(blocks)
	for next := 0; next < min(len(queue), maxVisits); next++ { //nolint:intrange // the queue grows
		for i := range min(len(queue[next].Checks), maxVisits) {
			switch in := &queue[next].Checks[i]; in.Op {
			case program.OpCall:
				queue = append(queue, in.Block)
			case program.OpAnyOf, program.OpOneOf:
				queue = append(queue, in.Blocks[:min(len(in.Blocks), 2)]...)
			case program.OpMembers:
				for k := range min(len(in.Keys.Entries), maxVisits) {
					visit(in.Keys.Entries[k].Name, -1, in.Keys.Entries[k].Block)
				}
			case program.OpContains:
				visit("", program.SomeItem, in.Block)
			case program.OpItems:
				for k := range min(len(in.Blocks), maxNames) {
					visit("", k, in.Blocks[k])
				}
			default:
			}
		}
	}
}

// FirstItems is the values that each of several branches lists for an array's first item, or nil unless all do, and not all alike.
func (a *Analyser) FirstItems(arrays []*program.Block) (lists [][]program.Constant) {
	for _, b := range arrays {
		values := a.Demand(b, a.selector(selectorKey{})).Values
		if values == nil {
			return nil
		}
		lists = append(lists, values)
	}
	if !slices.ContainsFunc(lists, func(values []program.Constant) bool { return values[0].Hash != lists[0][0].Hash }) {
		return nil
	}
	return lists
}
