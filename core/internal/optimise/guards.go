package optimise

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// guardsOf makes, for each branch, a test of the instance's kind and discriminator alone. A tuple's discriminator is its first item.
// Before the branches are filled in, a discriminator that is a container tells nothing, nor does an item, which may be a hole.
func (o *optimiser) guardsOf(branches []*program.Block, unfilled bool) []*program.Block {
	var objects, arrays []*program.Block
	for _, b := range branches {
		if o.Kinds(b)&tape.Object != 0 {
			objects = append(objects, b)
		}
		if b.Kinds&tape.Array != 0 && !unfilled {
			arrays = append(arrays, b)
		}
	}
	member, _ := o.Discriminator(objects)
	firstItems := o.FirstItems(arrays)
	guards := make([]*program.Block, len(branches))
	for i, b := range branches {
		kinds := b.Kinds
		if kinds&tape.Number != 0 {
			kinds |= tape.Number // 1.5 is evidently meant for an integer
		}
		var tests []program.Instr
		if member != nil && kinds&tape.Object != 0 {
			if allowed := o.tagGuard(b, member, unfilled); allowed != nil {
				tests = append(tests, analyse.Members(allowed, false, &member.Key))
			}
		}
		if firstItems != nil && kinds&tape.Array != 0 {
			tests, firstItems = append(tests, analyse.Item(o.Among(firstItems[0]), 0)), firstItems[1:]
		}
		guards[i] = o.OfKinds(kinds)
		if tests != nil {
			guards[i] = o.Derived(kinds, tests...)
		}
	}
	return guards
}

// tagGuard passes the values that a branch lists for its discriminator, or all but those that it excludes. It is nil if there are neither.
func (o *optimiser) tagGuard(b *program.Block, member *program.Selector, unfilled bool) *program.Block {
	tell := func(values []program.Constant) bool {
		return values != nil && (!unfilled || !hasKind(values, tape.Container))
	}
	if values := o.Demand(b, member).Values; tell(values) {
		return o.Among(values)
	}
	branch := o.Branch(b)
	if key := branch.Key(program.OpMembers, &member.Key); key != nil && key.Block != nil {
		for _, in := range o.Branch(key.Block).Checks {
			if analyse.IsNot(in) && len(in.Block.Checks) == 1 && in.Block.Checks[0].Op == program.OpEnum && tell(o.Values(in.Block)) {
				return o.Derived(tape.Any, o.Unless(o.Among(o.Values(in.Block))))
			}
		}
	}
	return nil
}

func hasKind(values []program.Constant, kinds tape.Kind) bool {
	return slices.ContainsFunc(values, func(v program.Constant) bool { return v.Kinds&kinds != 0 })
}
