package optimise

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Where no switch serves, each branch is given a clue: one cheap thing that an instance must have to pass it.
// The clues of many branches can be tested together for the price of one, by a joined pattern, by the widest
// bounds or by one table. An instance that has none of a half's clues need not meet any branch of that half.

const (
	// minBisected is the fewest branches that are worth bisecting, and fewBranches the most that are then left to go through.
	minBisected = 17
	fewBranches = 4
)

// clue is a demand on a tag, or else a name that the branch alone requires. A branch may have neither.
type clue struct {
	tag    *program.Selector
	demand *analyse.Demand
	name   *program.Key
}

type bisection struct {
	*narrowing
	// clues has an entry for every branch of the narrowing that is being bisected.
	clues []clue
	// untagged are the branches without a clue, which every part of a union repeats.
	untagged []int
}

// bisect is the instruction that halves some branches until few are left, or nil if too many have no clue.
func (n *narrowing) bisect(chosen []int, tags []*program.Selector) *program.Instr {
	if len(chosen) < minBisected {
		return nil
	}
	b := bisection{narrowing: n, clues: make([]clue, len(n.branches))}
	b.findNames(chosen)
	// Branches that share a tag are put together, so that most halves have only one to look at.
	byTag := make([][]int, 1+len(tags))
	for _, i := range chosen {
		b.findDemand(i, tags)
		if b.clues[i] == (clue{}) {
			b.untagged = append(b.untagged, i)
		} else {
			at := 1 + slices.Index(tags, b.clues[i].tag)
			byTag[at] = append(byTag[at], i)
		}
	}
	tagged := slices.Concat(byTag...)
	in := &program.Instr{Op: program.OpCall, On: n.kinds}
	switch {
	case n.sequential && len(tagged) > len(b.untagged):
		in.Block = b.inTurn(chosen, n.last)
	case len(b.untagged) <= maxUntagged:
		in.Block = b.eitherHalf(tagged)
	default:
		return nil
	}
	return in
}

// inTurn goes through the halves one after the other, and passes over one whose clues the instance lacks.
func (b *bisection) inTurn(some []int, next *program.Block) *program.Block {
	if len(some) <= fewBranches {
		return b.build(some, next)
	}
	for _, half := range [...][]int{some[len(some)/2:], some[:len(some)/2]} {
		next = b.either(b.anyClue(half), b.inTurn(half, next), next)
	}
	return next
}

// eitherHalf goes to the only half whose clues the instance has. With clues of both, it meets all their branches.
func (b *bisection) eitherHalf(some []int) *program.Block {
	whole := b.build(sorted(some, b.untagged), nil)
	// Trying a branch with its defaults costs more than a test.
	if len(some) == 1 || len(some) <= fewBranches && !b.unfilled {
		return whole
	}
	first, second := some[:len(some)/2], some[len(some)/2:]
	return b.either(b.anyClue(first), b.either(b.anyClue(second), whole, b.eitherHalf(first)), b.eitherHalf(second))
}

func (b *bisection) either(test, then, otherwise *program.Block) *program.Block {
	if test == nil {
		return then
	}
	if len(test.Fast) == 1 && test.Fast[0].Op == program.OpIf { // only Unless makes such a test
		test, then, otherwise = test.Fast[0].Block, otherwise, then
	}
	return b.derived(program.Instr{Op: program.OpIf, On: tape.Any, Block: test, Then: then, Else: otherwise})
}

// findNames gives each branch a name that no other requires, if it has one that no default could supply.
func (b *bisection) findNames(chosen []int) {
	if b.kinds != tape.Object {
		return
	}
	required, requirers := make([][]*program.Key, len(chosen)), map[string]int{}
	for k, i := range chosen {
		branch := b.Branch(b.branches[i])
		required[k] = program.UniqueNames(branch.Names(program.OpRequired))
		b.Program.Work(1 + len(required[k])>>2)
		for _, name := range required[k] {
			requirers[name.Name]++
		}
	}
	for k, i := range chosen {
		for _, name := range slices.Backward(required[k]) {
			if requirers[name.Name] == 1 && (!b.lasting || !b.Program.Supplied[name.Name]) {
				b.clues[i].name = name
			}
		}
	}
}

// findDemand gives a branch that has no name of its own the best tag of which it demands anything.
func (b *bisection) findDemand(i int, tags []*program.Selector) {
	for _, tag := range tags {
		if demand := b.Demand(b.branches[i], tag); demand.Tells() && b.clues[i] == (clue{}) {
			b.clues[i] = clue{tag: tag, demand: demand}
		}
	}
}

// anyClue passes an instance that has the clue of any of some branches. It is nil if one of them has none.
func (b *bisection) anyClue(some []int) *program.Block {
	var names []*program.Key
	var tags []*program.Selector
	var demands [][]*analyse.Demand
	for _, i := range some {
		switch c := b.clues[i]; {
		case c.name != nil:
			names = append(names, c.name)
		case c.demand == nil:
			return nil
		case !slices.Contains(tags, c.tag):
			tags, demands = append(tags, c.tag), append(demands, []*analyse.Demand{c.demand})
		default:
			at := slices.Index(tags, c.tag)
			demands[at] = append(demands[at], c.demand)
		}
	}
	var tests []*program.Block
	if names != nil {
		tests = append(tests, b.Derived(tape.Any, b.Unless(b.Lacking(names...))))
	}
	for at, tag := range tags {
		optional := func(d *analyse.Demand) bool { return !d.Required }
		required := !slices.ContainsFunc(demands[at], optional) && (!b.lasting || !b.Program.Supplied[tag.Name])
		tests = append(tests, b.applyAt(tag, b.anyDemand(demands[at]), required))
	}
	return b.anyOf(tests)
}

// applyAt passes an instance whose tag passes a block, or is missing and not required.
func (b *bisection) applyAt(tag *program.Selector, test *program.Block, required bool) *program.Block {
	if tag == nil {
		return test
	}
	test = b.applyAt(tag.Rest, test, false)
	if tag.Index == program.SomeItem {
		return b.Derived(tape.Any, program.Instr{Op: program.OpContains, On: tape.Array, Block: test, Min: 1, Max: program.Unbounded})
	}
	if tag.Index >= 0 {
		return b.Derived(tape.Any, analyse.Item(test, tag.Index))
	}
	return b.Derived(tape.Any, analyse.Members(test, required, &tag.Key))
}

// anyDemand passes all the values that meet any of some demands, and perhaps others.
func (b *bisection) anyDemand(demands []*analyse.Demand) *program.Block {
	var values []program.Constant
	var patterns []*pattern.Pattern
	var least, most []*program.Bound
	// free are the kinds that some demand lets through whatever their value.
	var free tape.Kind
	if b.lasting {
		free = tape.Null // a hole may become anything
	}
	for _, d := range demands {
		b.Program.Work(1 + len(d.Values)>>1)
		kinds := tape.Any &^ d.Refused
		if d.Values != nil {
			values, kinds = append(values, d.Values...), 0
			if b.lasting && hasKind(d.Values, tape.Container) {
				free |= tape.Container // its defaults may make it equal
			}
		}
		if d.Pattern != nil && kinds&tape.String != 0 {
			patterns, kinds = append(patterns, d.Pattern), kinds&^tape.String
		}
		if kinds&tape.Number != 0 {
			least, most, kinds = append(least, d.Least), append(most, d.Most), kinds&^tape.Number
		}
		free |= kinds
	}
	kinds, checks := free, []program.Instr(nil)
	if patterns != nil {
		kinds, checks = kinds|tape.String, append(checks, b.anyPattern(patterns, tape.String&^free))
	}
	if least != nil {
		kinds, checks = kinds|tape.Number, append(checks, widest(least, program.Above), widest(most, program.Below))
	}
	var tests []*program.Block
	if values != nil {
		tests = append(tests, b.anyValue(values))
	}
	if kinds != 0 || tests == nil {
		tests = append(tests, b.Derived(kinds, checks...))
	}
	return b.anyOf(tests)
}

// anyValue passes some values, and perhaps others. Looking up a number's text is quicker than an enum's exact comparison.
func (b *bisection) anyValue(values []program.Constant) *program.Block {
	names := make([]*program.Key, len(values))
	for i := range values {
		if !values[i].Switchable {
			return b.Among(values)
		}
		names[i] = new(program.NewKey(values[i].Text))
	}
	listed := analyse.Members(nil, false, program.UniqueNames(names)...).Keys
	return b.Derived(tape.Any&^tape.Container, program.Instr{Op: program.OpSwitch, On: tape.Any, Keys: listed, Else: b.Never})
}

// anyPattern passes the strings that match any of some patterns. Those that make too large an automaton together are joined by halves.
func (b *bisection) anyPattern(patterns []*pattern.Pattern, on tape.Kind) program.Instr {
	joined, half := b.join(patterns), len(patterns)/2
	switch {
	case joined != nil:
		return program.Instr{Op: program.OpPattern, On: on, Pattern: joined}
	case half == 0:
		return program.Instr{}
	}
	halves := []*program.Block{b.Derived(tape.Any, b.anyPattern(patterns[:half], on)), b.Derived(tape.Any, b.anyPattern(patterns[half:], on))}
	return program.Instr{Op: program.OpAnyOf, On: on, Blocks: halves}
}

// widest passes the numbers that are within any of some bounds on one side. If one is nil, it applies to nothing.
func widest(bounds []*program.Bound, side program.Accept) program.Instr {
	if slices.Contains(bounds, nil) {
		return program.Instr{}
	}
	text := bounds[0].Text
	for _, bound := range bounds {
		if side.Has(decimal.Compare(decimal.Parse(text), decimal.Parse(bound.Text))) {
			text = bound.Text
		}
	}
	return program.Instr{Op: program.OpCompare, On: tape.Number, Bound: program.NewBound(string(text), side|program.Equal)}
}

func (b *bisection) anyOf(tests []*program.Block) *program.Block {
	if len(tests) == 1 {
		return tests[0]
	}
	return b.Derived(tape.Any, program.Instr{Op: program.OpAnyOf, On: tape.Any, Blocks: tests})
}
