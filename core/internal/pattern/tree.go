package pattern

import (
	"math"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/pattern/ucd"
)

// Unbounded is the count of a repeat, or the length of a text, that has no limit.
const Unbounded = math.MaxInt32

type construct uint8

const (
	sequence      construct = iota // subs, one after another; with none, the empty string
	choice                         // one of subs
	character                      // a member of set
	repeat                         // subs[0], from min to max times
	assertion                      // a place with the context bit in index
	lookaround                     // a place where subs[0] matches
	capture                        // subs[0], remembered as group index
	backreference                  // the text of group index, at most max long
)

// The context of a place in the text is a set of these bits.
const (
	AtStart = 1 << iota
	AtEnd
	AtBoundary
	OffBoundary
)

// node is a part of a parsed pattern. Characters that are spelt alike are one node.
type node struct {
	construct       construct
	lazy            bool
	negated, behind bool
	// single marks a choice or a repeat that need match in only one way, and guarded a
	// repeat that must refuse an empty round. Both are set only for backtracking.
	single, guarded bool
	// folded marks a backreference that ignores case, and committed what atomic.go has rewritten.
	folded, committed bool
	// counted marks a repeat that the simulation counts rather than unrolls.
	counted  bool
	index    int
	min, max int
	set      ucd.Set
	subs     []*node
}

func sequenceOf(subs ...*node) *node { return &node{subs: subs} }

func choiceOf(subs ...*node) *node { return &node{construct: choice, subs: subs} }

func characterOf(set ucd.Set) *node { return &node{construct: character, set: set} }

// liesWithin reports whether the node is one character, from first up to but not including limit.
func (n *node) liesWithin(first, limit int) bool {
	return n.construct == character && len(n.set) > 0 && n.set[0] >= first && n.set[len(n.set)-1] <= limit
}

func assertionOf(context int) *node { return &node{construct: assertion, index: context} }

func repeatOf(body *node, least, most int) *node {
	return &node{construct: repeat, min: least, max: most, subs: []*node{body}}
}

func (n *node) asserts(context int) bool { return n.construct == assertion && n.index == context }

func (n *node) empty() bool { return n.construct == sequence && len(n.subs) == 0 }

// width is the least and the greatest number of code points that n can match.
func (n *node) width() (least, most int) {
	switch n.construct {
	case character:
		return 1, 1
	case backreference:
		return 0, Unbounded
	case assertion, lookaround:
		return 0, 0
	case repeat:
		least, most = n.subs[0].width()
		return times(least, n.min), times(most, n.max)
	case choice:
		least = Unbounded
		for _, sub := range n.subs {
			l, m := sub.width()
			least, most = min(least, l), max(most, m)
		}
	case sequence, capture:
		for _, sub := range n.subs {
			l, m := sub.width()
			least, most = plus(least, l), plus(most, m)
		}
	}
	return least, most
}

// needsCapital reports whether every match of n has one of the letters A to Z.
func (n *node) needsCapital() bool {
	switch n.construct {
	case character:
		return n.liesWithin('A', 'Z'+1)
	case choice:
		return !slices.ContainsFunc(n.subs, func(sub *node) bool { return !sub.needsCapital() })
	case repeat:
		return n.min > 0 && n.subs[0].needsCapital()
	default:
		return !n.negated && slices.ContainsFunc(n.subs, (*node).needsCapital)
	}
}

// walk visits n and everything below it.
func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, sub := range n.subs {
		sub.walk(visit)
	}
}

func plus(a, b int) int { return int(min(int64(a)+int64(b), Unbounded)) }

func times(a, b int) int { return int(min(int64(a)*int64(b), Unbounded)) }
