package shape

// The ranges of an entry of `reads`. Most strings and numbers are only compared with bounds, and a verdict cannot tell
// apart those that lie within all of them. So a host may send a short one in the place of any, and leave out the
// items that are then the same.
//
// The whole document then takes more steps than the abridged one. A position has ranges only if the bytes that were
// left out would earn those steps, so that a pass of the abridged document still holds for the whole.

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// An interval is the numbers from least to most. With no least it has -open, and with no most, open.
type interval struct{ least, most int }

const open = program.Unbounded

func (i *interval) narrow(least, most int) { i.least, i.most = max(i.least, least), min(i.most, most) }

// ranges holds what all the bounds at a position allow, and the most steps that one value takes there.
type ranges struct {
	lengths, numbers, counts interval
	// forItems and forMore say whether any instruction applies to an array's items in turn, and whether any does
	// more with them, as `contains` counts them.
	forItems, forMore bool
	// visiting is the steps for any value, and comparing is what a fraction takes besides.
	visiting, comparing int
}

func newRanges() ranges {
	return ranges{lengths: interval{0, open}, numbers: interval{-open, open}, counts: interval{1, open}}
}

// add takes in a block that applies at the position.
func (r *ranges) add(b *program.Block) {
	r.visiting += program.VisitCost + 1 + b.Cost
	if b.Nests {
		r.visiting += program.MemoCost
	}
	for i := range b.Fast {
		switch in := &b.Fast[i]; {
		case in.Op == program.OpLength:
			r.lengths.narrow(in.Min, in.Max)
		case in.Op == program.OpCompare:
			r.numbers.narrow(passing(in.Bound))
			r.comparing += tape.DecimalCost + 2 + len(in.Bound.Text)/2
		case in.On&tape.Array == 0:
		case in.Op == program.OpCount:
			r.counts.narrow(in.Min, in.Max)
		case in.Op == program.OpItems:
			r.counts.narrow(len(in.Blocks)+1, open)
			r.forItems = true
		case in.Op.Loops() || in.Selector != nil:
			r.forMore = true
		}
	}
}

// passing gives two integers between which every number passes a comparison.
func passing(b *program.Bound) (least, most int) {
	least, most = int(b.Min), int(b.Max)
	if least >= most {
		return 1, 0 // None: Min and Max stop at the greatest small integer, which the bound may lie beyond.
	}
	if b.Accept&program.Below != 0 {
		least = -open
	}
	if b.Accept&program.Above != 0 {
		most = open
	}
	return least, most
}

// isCheap reports whether a value earns the steps that it takes. With its comma, any value has two bytes, of which one
// pays for its container's visit. A fraction has two more.
func (r *ranges) isCheap() bool {
	return r.visiting <= program.StepRate && r.comparing <= 2*program.StepRate
}

func (i interval) JSON() string {
	return "[" + limitJSON(i.least, -open) + "," + limitJSON(i.most, open) + "]"
}

func limitJSON(limit, none int) string {
	if limit == none {
		return "null"
	}
	return strconv.Itoa(limit)
}
