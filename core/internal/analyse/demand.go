package analyse

import (
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Demand is what a block evidently asks of one value: of the instance, or of the value that a selector leads to.
// The block may ask more. Each part is nil if nothing is known of it.
type Demand struct {
	// Values lists all that the value may be.
	Values []program.Constant
	// Pattern is one that a string must match, and Least and Most are bounds on a number.
	Pattern     *pattern.Pattern
	Least, Most *program.Bound
	// Refused are kinds that the value must not have.
	Refused tape.Kind
	// Required says that the value must be there. It is known only for a member of the instance itself.
	Required bool
}

type question struct {
	block    *program.Block
	selector *program.Selector
}

type selectorKey struct {
	name  string
	index int
	rest  *program.Selector
}

// maxValues bounds the Values of one demand.
const maxValues = 128

// Member selects a member, and then goes on by the rest. Equal selectors are one pointer.
func (a *Analyser) Member(name string, rest *program.Selector) *program.Selector {
	return a.selector(selectorKey{name, -1, rest})
}

func (a *Analyser) selector(key selectorKey) *program.Selector {
	if a.selectors[key] == nil {
		a.selectors[key] = &program.Selector{Step: program.Step{Key: program.NewKey(key.name), Index: key.index}, Rest: key.rest}
	}
	return a.selectors[key]
}

// Values lists all that can pass a block, or is nil if it has no such list.
func (a *Analyser) Values(b *program.Block) []program.Constant { return a.Demand(b, nil).Values }

// Demand is what a block asks of the value at a selector, if the instance has one there.
func (a *Analyser) Demand(b *program.Block, at *program.Selector) *Demand {
	if b == nil || len(b.Checks) == 0 || at != nil && len(b.Checks) == 1 && b.Checks[0].Op == program.OpFail {
		return &a.nothing
	}
	key := question{b, at}
	if d := a.demands[key]; d != nil {
		return d
	}
	a.demands[key] = &a.nothing // what a cycle sees
	a.Program.Work(1)
	a.depth.Descend(2)
	var d Demand
	for i := range b.Checks {
		if at == nil {
			a.addOwn(&d, &b.Checks[i])
		} else if b.Checks[i].On&at.Container() != 0 {
			a.addWithin(&d, &b.Checks[i], at)
		}
	}
	a.depth.Ascend(2)
	a.demands[key] = &d
	return &d
}

// add makes d stand for both demands. Where each has a part, either would be true of the two together.
func (d *Demand) add(other *Demand) {
	if d.Values == nil || other.Values != nil && len(other.Values) < len(d.Values) {
		d.Values = other.Values
	}
	if other.Pattern != nil {
		d.Pattern = other.Pattern
	}
	if other.Least != nil {
		d.Least = other.Least
	}
	if other.Most != nil {
		d.Most = other.Most
	}
	d.Refused, d.Required = d.Refused|other.Refused, d.Required || other.Required
}

// addOwn adds what an instruction asks of the instance itself.
func (a *Analyser) addOwn(d *Demand, in *program.Instr) {
	switch {
	case in.Op == program.OpFail:
		d.Refused |= in.On
	case in.Op == program.OpEnum && len(in.Enum.Values) <= maxValues:
		d.add(&Demand{Values: in.Enum.Values})
	case in.Op == program.OpPattern:
		d.Pattern = in.Pattern
	case in.Op == program.OpCompare && in.On == tape.Number && in.Bound.Accept&program.Above != 0:
		d.Least = in.Bound
	case in.Op == program.OpCompare && in.On == tape.Number && in.Bound.Accept&program.Below != 0:
		d.Most = in.Bound
	case in.On == tape.Any:
		a.addApplied(d, in, nil)
	}
}

// addWithin adds what an instruction asks of a value within the instance.
func (a *Analyser) addWithin(d *Demand, in *program.Instr, at *program.Selector) {
	var child *program.Block
	switch in.Op {
	case program.OpRequired:
		d.Required = d.Required || at.Rest == nil && in.Keys.Get(&at.Key) != nil
	case program.OpMembers:
		if key := in.Keys.Get(&at.Key); key != nil {
			child = key.Block
		}
	case program.OpItems:
		if at.Index < len(in.Blocks) {
			child = in.Blocks[at.Index]
		}
	case program.OpContains:
		// Two of these may be met by different items, so only the parts that hold by themselves are taken.
		if at.Index == program.SomeItem && in.Min > 0 {
			item := a.Demand(in.Block, at.Rest)
			d.add(&Demand{Values: item.Values, Pattern: item.Pattern})
		}
	default:
		a.addApplied(d, in, at)
	}
	required := d.Required
	d.add(a.Demand(child, at.Rest))
	d.Required = required // the child's own members are not the instance's
}

// addApplied adds what the blocks ask that an instruction applies in place. Of a union, only values and presence are told.
func (a *Analyser) addApplied(d *Demand, in *program.Instr, at *program.Selector) {
	if in.Op == program.OpCall {
		d.add(a.Demand(in.Block, at))
	}
	if !in.Op.IsUnion() {
		return
	}
	either, open := Demand{Required: at != nil}, false
	for _, b := range in.Blocks {
		if at != nil && a.Kinds(b)&at.Container() == 0 {
			continue
		}
		branch := a.Demand(b, at)
		either.Required = either.Required && branch.Required
		if open = open || branch.Values == nil || len(either.Values) > maxValues; !open {
			either.Values = append(either.Values, branch.Values...)
		}
	}
	if open {
		either.Values = nil
	}
	d.add(&either)
}
