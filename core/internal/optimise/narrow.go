package optimise

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// A narrowing finds, with little work, the few among many branches that an instance could pass. The branches are
// those of a union, or the tests of conditions. A tag with constant values picks them at once, by a switch.
// Failing that, bisect.go rules out half of them at a time.
type narrowing struct {
	*conjunction
	branches []*program.Block
	// build makes the block that deals with some of the branches, given in their order.
	build func(chosen []int, next *program.Block) *program.Block
	// least is the fewest branches that are worth a switch on a member.
	least int
	// sequential says that the branches can be dealt with a few at a time: the block that build
	// makes goes on to next for the later ones, and to last after them all.
	sequential bool
	last       *program.Block
	// unfilled says that the instance may take defaults before a branch judges it. A tag that
	// is missing, a hole or a container may then become anything, so it rules nothing out.
	unfilled bool
	// lasting says that a branch may be ruled out only by what no later default can change.
	lasting bool
	// kinds are those of the instances that are being narrowed for.
	kinds tape.Kind
}

const (
	// manyBranches is the fewest for which any tag is looked for, beyond a member with constant values.
	manyBranches = 5
	// maxUntagged bounds the branches that have no tag, since every case must repeat them.
	maxUntagged = 8
)

// classes are the kinds that are narrowed for together, since they have the same selectors.
var classes = [...]tape.Kind{tape.Object, tape.Array, tape.Any &^ tape.Container}

// narrow adds instructions to the conjunction for those of the kinds that it can narrow for, and returns the others.
func (n *narrowing) narrow(on tape.Kind) (rest tape.Kind) {
	for _, class := range classes {
		if in := n.forKinds(on & class); in != nil {
			n.add(in, in.On)
			on &^= class
		}
	}
	return on
}

// forKinds is the instruction that stands for all the branches on instances of one class, or nil.
func (n *narrowing) forKinds(kinds tape.Kind) *program.Instr {
	n.kinds = kinds
	if kinds == 0 || len(n.branches) < n.least {
		return nil
	}
	return n.among(n.possible(kinds), true)
}

// possible lists the branches that an instance of some kinds could pass.
func (n *narrowing) possible(kinds tape.Kind) (indexes []int) {
	for i, b := range n.branches {
		if n.Kinds(b)&kinds != 0 {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// among is the instruction that narrows some of the branches down, or nil. With again, its cases are narrowed in turn.
func (n *narrowing) among(chosen []int, again bool) *program.Instr {
	blocks := pick(n.branches, chosen)
	if n.kinds == tape.Object {
		if member, tagged := n.Discriminator(blocks); tagged >= 2 {
			if in := n.switchOn(member, chosen, again); in != nil {
				return in
			}
		}
	}
	if len(chosen) < manyBranches {
		return nil
	}
	tags := n.Tags(blocks, n.kinds)
	for _, tag := range tags {
		if in := n.switchOn(tag, chosen, again); in != nil {
			return in
		}
	}
	return n.bisect(chosen, tags)
}

// switchOn is an OpSwitch on a tag, or nil if too many of the branches list no values for it that can be looked up.
func (n *narrowing) switchOn(tag *program.Selector, chosen []int, again bool) *program.Instr {
	var keys []program.Key
	var untagged, absent, odd []int
	byText := map[string][]int{}
	for _, i := range chosen {
		demand := n.Demand(n.branches[i], tag)
		n.Program.Work(2 * len(demand.Values))
		if tag != nil && (!demand.Required || n.unfilled) {
			absent = append(absent, i)
		}
		// A number that is not in its plainest spelling could equal any that is listed.
		if demand.Values == nil || slices.ContainsFunc(demand.Values, func(v program.Constant) bool { return !v.Switchable && v.Kinds&tape.Number != 0 }) {
			untagged, odd = append(untagged, i), append(odd, i)
			continue
		}
		// 1.0 equals 1, and a hole null, but they are not looked up.
		if n.unfilled || hasKind(demand.Values, tape.Number|tape.Container) || n.Program.Fill != nil && hasKind(demand.Values, tape.Null) {
			odd = append(odd, i)
		}
		for _, v := range demand.Values {
			n.Program.Work(len(v.Text) >> 8)
			if owners := byText[v.Text]; v.Switchable && (owners == nil || owners[len(owners)-1] != i) {
				byText[v.Text] = append(owners, i)
				if owners == nil {
					n.Program.Work(len(v.Text) >> 6)
					keys = append(keys, program.NewKey(v.Text))
				}
			}
		}
	}
	if len(untagged) > maxUntagged || len(keys) == 0 || tag.Searches() || len(chosen)-len(untagged) < 2 || tag == nil && n.kinds&tape.Container != 0 {
		return nil
	}
	built := map[string]*program.Block{}
	block := func(some []int, narrowed bool) *program.Block {
		var identity []byte
		for _, i := range some {
			identity = append(identity, byte(i), byte(i>>8), byte(i>>16))
		}
		if built[string(identity)] == nil {
			built[string(identity)] = n.caseOf(some, narrowed)
		}
		return built[string(identity)]
	}
	for i := range keys {
		owners := byText[keys[i].Name]
		keys[i].Block = block(sorted(owners, untagged), again && len(owners) >= manyBranches && len(owners) < len(chosen))
	}
	return &program.Instr{
		Op: program.OpSwitch, On: n.kinds, Selector: tag, Keys: program.NewKeys(keys),
		Else: block(untagged, false), Then: block(absent, false), Block: block(odd, false),
	}
}

// caseOf is the block for the branches that one value of a tag leaves. A second tag may tell those apart.
func (n *narrowing) caseOf(chosen []int, narrowed bool) *program.Block {
	if narrowed {
		if in := n.among(chosen, false); in != nil {
			return n.derived(*in)
		}
	}
	return n.build(chosen, n.last)
}

// derived makes a block that stands for a part of the conjunction, and so is run for its effects if that is.
func (c *conjunction) derived(instructions ...program.Instr) *program.Block {
	b := c.Derived(tape.Any, instructions...)
	b.Effects = c.owner.Effects
	return b
}

func sorted(a, b []int) []int {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return both
}

func pick[T any](list []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for i, index := range indexes {
		picked[i] = list[index]
	}
	return picked
}
