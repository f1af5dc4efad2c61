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
	program.Applied
	// tags are the members by which unions pick their branches, and hasItemTag says that one goes by an item.
	tags       []*program.Key
	hasItemTag bool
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

// readsOf is the entries of the member. It has none if everything is read.
func readsOf(p *program.Program) (entries []string) {
	if !p.Abridges() {
		return nil
	}
	s := survey{known: map[string]int{}, effort: min(baseEffort+blockEffort*len(p.Blocks), mostEffort)}
	if s.positionOf([]**program.Block{&p.Root, &p.Strip}, p.Limits.MaxSteps > 0) == readsNothing {
		s.positions = []position{{exact: true}}
	}
	// Writing a position adds those within it.
	for len(entries) < len(s.positions) {
		entries = append(entries, s.write(s.positions[len(entries)]))
	}
	return entries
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

// positionOf is the number of the position at which the blocks at some edges apply.
func (s *survey) positionOf(edges []**program.Block, exact bool) int {
	blocks := program.BlocksAt(edges)
	var ids []uint64
	for _, b := range blocks {
		if reads(b) {
			ids = append(ids, uint64(b.ID))
		}
	}
	s.effort -= len(edges)
	if ids == nil {
		return readsNothing
	}
	slices.Sort(ids)
	key := strconv.AppendBool(nil, exact)
	for _, id := range ids {
		key = append(strconv.AppendUint(key, id, 10), ',')
	}
	if _, known := s.known[string(key)]; !known {
		s.known[string(key)] = s.newPosition(blocks, exact)
	}
	return s.known[string(key)]
}

// newPosition follows the blocks to all that they apply to the same value.
func (s *survey) newPosition(queue []*program.Block, exact bool) int {
	p := position{ranges: newRanges(), exact: exact}
	var readWhole tape.Kind
	s.effort -= positionEffort
	for met := map[*program.Block]bool{}; len(queue) > 0 && s.effort > 0; queue = queue[1:] {
		b := queue[0]
		s.effort--
		if !reads(b) {
			continue
		}
		p.add(b)
		if met[b] {
			p.exact = p.exact || !program.Plain(b.Fast)
			s.effort -= len(b.Fast)
			continue
		}
		met[b] = true
		for i := range b.Fast {
			in := &b.Fast[i]
			p.read |= contentRead(in)
			if in.Op != program.OpLength && in.Op != program.OpCompare {
				readWhole |= contentRead(in)
			}
			s.effort -= 1 + len(in.Blocks) + len(in.Patterns) + in.Keys.Len()
			switch tag := in.Selector; {
			case in.Op.Loops():
				p.Loops = append(p.Loops, in)
			case tag != nil && tag.Index < 0:
				p.tags = append(p.tags, &tag.Key)
			case tag != nil:
				p.hasItemTag = true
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
	if s.effort <= 0 || p.read&tape.Container != 0 || p.read != 0 && p.bounded == 0 && p.Loops == nil && p.tags == nil && !p.hasItemTag {
		return readsEverything
	}
	s.positions = append(s.positions, p)
	return len(s.positions) - 1
}

func (s *survey) write(p position) string {
	if s.effort <= 0 {
		return `{"scalars":true,"others":true,"items":true}`
	}
	var o, members report.Object
	o.Flag("scalars", p.read != 0)
	if p.bounded&tape.String != 0 {
		o.Put("lengths", p.lengths.JSON())
	}
	if p.bounded&tape.Number != 0 {
		o.Put("numbers", p.numbers.JSON())
	}
	others := s.memberPosition(p, nil)
	for _, name := range program.UniqueNames(append(p.Names(), p.tags...)) {
		s.effort -= len(name.Name) >> 4
		if number := s.memberPosition(p, name); number != others {
			members.Put(name.Name, positionJSON(number))
		}
	}
	o.Nest("members", members)
	if others != readsNothing {
		o.Put("others", positionJSON(others))
	}
	s.writeItems(&o, p)
	return o.JSON()
}

func (s *survey) writeItems(o *report.Object, p position) {
	items, length := s.itemPosition(p, program.AnyItem), p.Prefix()
	if items != readsNothing {
		o.Put("items", positionJSON(items))
	}
	var prefix []string
	for index := 0; index < length && length <= mostPrefix; index++ {
		prefix = append(prefix, positionJSON(s.itemPosition(p, index)))
	}
	o.List("prefixItems", prefix)
	if p.forItems && !p.forMore && p.hasRanges() && (items == readsNothing || items >= 0 && s.positions[items].hasRanges()) {
		o.Put("counts", p.counts.JSON())
	}
}

func positionJSON(number int) string {
	if number < 0 {
		return strconv.FormatBool(number == readsEverything)
	}
	return strconv.Itoa(number)
}

// memberPosition is the position of a named member, or of all others. Any pattern is taken to match.
func (s *survey) memberPosition(p position, name *program.Key) int {
	s.effort -= len(p.Loops) + len(p.tags)
	if s.effort <= 0 || name != nil && slices.ContainsFunc(p.tags, func(tag *program.Key) bool { return tag.Name == name.Name }) {
		return readsEverything
	}
	return s.positionOf(p.Member(name, nil), p.exact)
}

// itemPosition is the position of the item with an index, or the one position of all items.
func (s *survey) itemPosition(p position, index int) int {
	if p.hasItemTag {
		return readsEverything
	}
	return s.positionOf(p.Item(index), p.exact)
}
