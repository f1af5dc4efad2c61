package program

import (
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Applied is all that may apply to one value, whether the value passes it or not: some blocks, and those that they
// apply in place. From it follows what may apply to each child. Whatever is in doubt is taken to apply.
type Applied struct {
	Blocks []*Block
	// Checks are those of the blocks, and Loops those among them that apply blocks to children.
	Checks, Loops []*Instr
}

// Applying follows the Checks of some blocks.
func Applying(blocks []*Block) *Applied {
	a, walk := &Applied{}, NewWalk(blocks...)
	for _, in := range walk.Checks {
		a.Checks = append(a.Checks, in)
		if in.Op.Loops() {
			a.Loops = append(a.Loops, in)
		} else {
			walk.Follow(in)
		}
	}
	a.Blocks = walk.Met
	return a
}

// Names lists the members that have blocks of their own.
func (a *Applied) Names() (names []*Key) {
	for _, in := range a.Loops {
		for i := range in.Keys.Len() {
			names = append(names, &in.Keys.Entries[i])
		}
	}
	return UniqueNames(names)
}

// Member lists where the loops name the blocks that may apply to a member. A nil name stands for any that Names lacks.
// Patterns are run on the name only if there are steps to pay for that.
func (a *Applied) Member(name *Key, steps *int64) (edges []**Block) {
	for _, in := range a.Loops {
		if in.On&tape.Object == 0 {
			continue
		}
		key := in.Keys.Get(name)
		if key != nil {
			edges = append(edges, &key.Block)
		}
		isOther := key == nil
		for i, p := range in.Patterns {
			if name == nil || steps == nil || p.Pattern.Backtracks() {
				edges = append(edges, &in.Patterns[i].Block)
			} else if p.Pattern.Match(name.Text, &pattern.Scratch{}, steps) {
				edges, isOther = append(edges, &in.Patterns[i].Block), false
			}
		}
		if isOther {
			edges = append(edges, &in.Else)
		}
	}
	return edges
}

// Prefix counts the first items that have blocks of their own.
func (a *Applied) Prefix() (length int) {
	for _, in := range a.Loops {
		length = max(length, len(in.Blocks))
	}
	return length
}

// AnyItem is the index that stands for every item.
const AnyItem = -1

// Item is Member for an array's item.
func (a *Applied) Item(index int) (edges []**Block) {
	for _, in := range a.Loops {
		switch {
		case in.On&tape.Array == 0:
		case in.Op == OpUnevaluated:
			edges = append(edges, &in.Else)
		case index == AnyItem || in.Blocks == nil:
			in.EachBlock(func(edge **Block) { edges = append(edges, edge) })
		case index < len(in.Blocks):
			edges = append(edges, &in.Blocks[index])
		default:
			edges = append(edges, &in.Else)
		}
	}
	return edges
}

// BlocksAt lists the blocks at some edges.
func BlocksAt(edges []**Block) (blocks []*Block) {
	for _, edge := range edges {
		if *edge != nil {
			blocks = append(blocks, *edge)
		}
	}
	return blocks
}
