package shape

// The member `reads` of a description: where in a document the verdict may depend on more than the kind of a value.
// A host that writes documents need not copy the rest.
//
// A position is the set of blocks that may apply to a value. Whatever is in doubt counts as read.

import (
	"slices"
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The two positions that need no entry.
const (
	readsNothing    = -1
	readsEverything = -2
)

// Sets of blocks may be exponentially many. Past a base effort and so much for each block, up to a most, the rest is all read.
const (
	baseEffort     = 1 << 12
	blockEffort    = 64
	mostEffort     = 1 << 17
	positionEffort = 8
)

// mostPrefix is how many of an array's first items may have positions of their own.
const mostPrefix = 8

// A position has the instructions that reach a value's children, and says how the value itself is read.
type position struct {
	applicators []*program.Instr
	// read are the kinds whose content counts, and bounded are those of them that are only compared with bounds.
	read, bounded tape.Kind
	ranges
	// exact says that the steps of the whole document must be those of the abridged one, here and within. So it is
	// under a fixed budget, and where the children may be visited more often than their blocks tell.
	exact bool
}

func (p *position) hasRanges() bool { return !p.exact && p.isCheap() }

type survey struct {
	positions []position
	// known has each position's number, by the ids of the blocks that start there.
	known  map[string]int
	effort int
}

// appendReads writes the member, unless everything is read.
func appendReads(out []byte, p *program.Program) []byte {
	if !p.Abridges() {
		return out
	}
	s := survey{known: map[string]int{}, effort: min(baseEffort+blockEffort*len(p.Blocks), mostEffort)}
	switch s.positionOf([]*program.Block{p.Root, p.Strip}, p.Limits.MaxSteps > 0) {
	case readsEverything:
		return out
	case readsNothing:
		s.positions = []position{{exact: true}}
	}
	out = append(report.Key(out, "reads"), '[')
	for i := 0; i < len(s.positions); i++ { //nolint:intrange // writing a position adds those within it
		out = s.write(report.Comma(out), s.positions[i])
	}
	return append(out, ']')
}

// contentRead is the kinds of instance whose content an instruction itself reads. Names and counts are not content.
func contentRead(in *program.Instr) tape.Kind {
	const haveContent = tape.String | tape.Number | tape.Container
	switch in.Op {
	case program.OpFail, program.OpCount, program.OpRequired, program.OpMembers, program.OpKeep, program.OpNames, program.OpItems,
		program.OpContains, program.OpUnevaluated, program.OpCall, program.OpAnyOf, program.OpOneOf, program.OpIf,
		program.OpHas, program.OpMarkMembers, program.OpMarkFirst, program.OpMarkItems:
		return 0
	case program.OpSwitch:
		if in.Selector != nil {
			return 0
		}
		return in.On & (tape.String | tape.Number)
	case program.OpEnum:
		return in.On & in.Enum.Kinds & haveContent
	default:
		return in.On & haveContent
	}
}

// reads reports whether a block needs more of a value than its kind.
func reads(b *program.Block) bool { return b != nil && len(b.Fast) > 0 }

// positionOf is the number of the position at which these blocks apply.
func (s *survey) positionOf(blocks []*program.Block, exact bool) int {
	var ids []uint64
	for _, b := range blocks {
		if reads(b) {
			ids = append(ids, uint64(b.ID))
		}
	}
	if s.effort -= len(blocks); ids == nil {
		return readsNothing
	}
	slices.Sort(ids)
	key := strconv.AppendBool(nil, exact)
	for _, id := range ids {
		key = append(strconv.AppendUint(key, id, 10), ',')
	}
	number, known := s.known[string(key)]
	if !known {
		number = s.newPosition(slices.Clone(blocks), exact)
		s.known[string(key)] = number
	}
	return number
}

// newPosition follows the blocks to all that they apply to the same value.
func (s *survey) newPosition(queue []*program.Block, exact bool) int {
	p := position{ranges: newRanges(), exact: exact}
	var readWhole tape.Kind
	s.effort -= positionEffort
	for met := map[*program.Block]bool{}; len(queue) > 0 && s.effort > 0; queue = queue[1:] {
		b := queue[0]
		if s.effort--; !reads(b) {
			continue
		}
		if p.add(b); met[b] {
			p.exact = p.exact || !program.Plain(b.Fast)
			s.effort -= len(b.Fast)
			continue
		}
		met[b] = true
		for i := range b.Fast {
			in := &b.Fast[i]
			if p.read |= contentRead(in); in.Op != program.OpLength && in.Op != program.OpCompare {
				readWhole |= contentRead(in)
			}
			if s.effort -= 1 + len(in.Blocks) + len(in.Patterns); in.Keys != nil {
				s.effort -= len(in.Keys.Entries)
			}
			if in.Op.Loops() || in.Selector != nil {
				p.applicators = append(p.applicators, in)
			}
			if in.Op == program.OpUnevaluated {
				queue = append(queue, in.Block)
			} else if !in.Op.Loops() {
				in.EachBlock(func(callee **program.Block) { queue = append(queue, *callee) })
			}
		}
	}
	if p.hasRanges() {
		p.bounded = p.read
		for _, kinds := range [...]tape.Kind{tape.String, tape.Number} {
			if readWhole&kinds != 0 {
				p.bounded &^= kinds
			}
		}
	}
	if s.effort <= 0 || p.read&tape.Container != 0 || p.read != 0 && p.bounded == 0 && p.applicators == nil {
		return readsEverything
	}
	s.positions = append(s.positions, p)
	return len(s.positions) - 1
}

func (s *survey) write(out []byte, p position) []byte {
	if s.effort <= 0 {
		return append(out, `{"scalars":true,"others":true,"items":true}`...)
	}
	if out = append(out, '{'); p.read != 0 {
		out = append(report.Key(out, "scalars"), "true"...)
	}
	if p.bounded&tape.String != 0 {
		out = appendInterval(out, "lengths", p.lengths)
	}
	if p.bounded&tape.Number != 0 {
		out = appendInterval(out, "numbers", p.numbers)
	}
	others := s.memberPosition(p, nil)
	var members []byte
	for _, name := range s.namesAt(p) {
		if number := s.memberPosition(p, name); number != others {
			members = appendPosition(append(tape.AppendQuoted(append(members, ','), name.Name), ':'), number)
		}
	}
	if members != nil {
		out = append(append(append(report.Key(out, "members"), '{'), members[1:]...), '}')
	}
	if others != readsNothing {
		out = appendPosition(report.Key(out, "others"), others)
	}
	return append(s.writeItems(out, p), '}')
}

func (s *survey) writeItems(out []byte, p position) []byte {
	items, prefix := s.itemPosition(p, -1), 0
	if items != readsNothing {
		out = appendPosition(report.Key(out, "items"), items)
	}
	for _, in := range p.applicators {
		if in.Op == program.OpItems {
			prefix = max(prefix, len(in.Blocks))
		}
	}
	if prefix > 0 && prefix <= mostPrefix {
		out = append(report.Key(out, "prefixItems"), '[')
		for index := range prefix {
			out = appendPosition(report.Comma(out), s.itemPosition(p, index))
		}
		out = append(out, ']')
	}
	if p.forItems && !p.forMore && p.hasRanges() && (items == readsNothing || items >= 0 && s.positions[items].hasRanges()) {
		out = appendInterval(out, "counts", p.counts)
	}
	return out
}

func appendPosition(out []byte, number int) []byte {
	if number < 0 {
		return strconv.AppendBool(out, number == readsEverything)
	}
	return strconv.AppendInt(out, int64(number), 10)
}

// namesAt lists the members that anything at a position knows by name.
func (s *survey) namesAt(p position) (names []*program.Key) {
	met := map[string]bool{}
	add := func(name *program.Key) {
		if s.effort -= len(name.Name) >> 4; !met[name.Name] {
			met[name.Name], names = true, append(names, name)
		}
	}
	for _, in := range p.applicators {
		if in.Selector != nil && in.Selector.Index < 0 {
			add(&in.Selector.Key)
		}
		if in.Op == program.OpMembers || in.Op == program.OpKeep {
			for i := range in.Keys.Entries {
				add(&in.Keys.Entries[i])
			}
		}
	}
	return names
}

// memberPosition is the position of a named member, or of all others. Any pattern is taken to match.
func (s *survey) memberPosition(p position, name *program.Key) int {
	if s.effort -= len(p.applicators); s.effort <= 0 {
		return readsEverything
	}
	var blocks []*program.Block
	for _, in := range p.applicators {
		switch {
		case in.Selector != nil && name != nil && name.Name == in.Selector.Name:
			return readsEverything
		case in.Op == program.OpUnevaluated && in.On&tape.Object != 0:
			blocks = append(blocks, in.Else)
		case in.Op == program.OpMembers || in.Op == program.OpKeep:
			blocks = append(blocks, blockOfMember(in, name))
			for _, pattern := range in.Patterns {
				blocks = append(blocks, pattern.Block)
			}
		}
	}
	return s.positionOf(blocks, p.exact)
}

func blockOfMember(in *program.Instr, name *program.Key) *program.Block {
	if name != nil {
		if key := in.Keys.Get(name); key != nil {
			return key.Block
		}
	}
	return in.Else
}

// itemPosition is the position of the item with an index, or with -1 the one position of all items.
func (s *survey) itemPosition(p position, index int) int {
	var blocks []*program.Block
	for _, in := range p.applicators {
		switch {
		case in.Selector != nil && in.Selector.Index >= 0:
			return readsEverything
		case in.Op == program.OpItems && index >= 0 && index < len(in.Blocks):
			blocks = append(blocks, in.Blocks[index])
		case in.Op == program.OpItems && index >= 0:
			blocks = append(blocks, in.Else)
		case in.Op == program.OpItems, in.Op == program.OpContains, in.Op == program.OpMarkItems:
			in.EachBlock(func(b **program.Block) { blocks = append(blocks, *b) })
		case in.Op == program.OpUnevaluated && in.On&tape.Array != 0:
			blocks = append(blocks, in.Else)
		}
	}
	return s.positionOf(blocks, p.exact)
}
