package optimise

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// tag is what a block demands of one member of an object, as far as is known.
type tag struct {
	values   []program.Constant // nil: any
	required bool
}

type tagKey struct {
	block *program.Block
	name  string
	self  bool
}

const (
	// maxTagValues bounds the values that one branch may accept for a discriminator.
	maxTagValues = 128
	// maxNames bounds the names tried as a discriminator, and maxVisits the search for them.
	maxNames  = 6
	maxVisits = 64
)

// tag describes the member of that name, or the instance itself if name is nil.
func (o *optimiser) tag(b *program.Block, name *program.Key) *tag {
	if len(b.Checks) == 0 || len(b.Checks) == 1 && b.Checks[0].Op == program.OpFail {
		return &o.untagged
	}
	key := tagKey{block: b, self: name == nil}
	if name != nil {
		key.name = name.Name
	}
	if t := o.tags[key]; t != nil {
		return t
	}
	o.tags[key] = &o.untagged // what a cycle sees
	o.program.Work(1)
	o.depth.Descend(2)
	var t tag
	for i := range b.Checks {
		found := o.instructionTag(&b.Checks[i], name)
		if t.required = t.required || found.required; t.values == nil || found.values != nil && len(found.values) < len(t.values) {
			t.values = found.values
		}
	}
	o.depth.Ascend(2)
	o.tags[key] = &t
	return &t
}

func (o *optimiser) instructionTag(in *program.Instr, name *program.Key) (t tag) {
	switch {
	case in.Op == program.OpEnum && name == nil && len(in.Enum.Values) <= maxTagValues:
		t.values = in.Enum.Values
	case in.Op == program.OpRequired && name != nil:
		t.required = find(in, name) != nil
	case in.Op == program.OpMembers && name != nil:
		if key := find(in, name); key != nil && key.Block != nil {
			t.values = o.tag(key.Block, nil).values
		}
	case in.Op == program.OpCall:
		t = *o.tag(in.Block, name)
	case in.Op == program.OpAnyOf || in.Op == program.OpOneOf:
		open := false
		t.required = name != nil
		for _, b := range in.Blocks {
			if name != nil && o.block(b).Kinds&tape.Object == 0 {
				continue
			}
			branch := o.tag(b, name)
			t.required = t.required && branch.required
			if open = open || branch.values == nil || len(t.values) > maxTagValues; !open {
				t.values = append(t.values, branch.values...)
			}
		}
		if open {
			t.values = nil
		}
	}
	return t
}

// discriminator picks the member that tells most branches apart, and counts those that constrain it.
func (o *optimiser) discriminator(branches []*program.Block) (best *program.Key, most int) {
	if len(branches) < 2 {
		return nil, 0
	}
	bestScore := 0
	for _, name := range o.candidateNames(branches) {
		tagged, distinct := 0, map[uint32]int{}
		for _, b := range branches {
			if values := o.tag(b, name).values; values != nil {
				tagged++
				distinct[values[0].Hash]++
			}
		}
		// A member that all branches constrain alike tells nothing.
		if score := len(distinct); score > bestScore && (score > 1 || tagged < len(branches)) {
			best, most, bestScore = name, tagged, score
		}
	}
	return best, most
}

// candidateNames lists members with constant values, those nearest to the branches first.
func (o *optimiser) candidateNames(branches []*program.Block) (names []*program.Key) {
	queue := slices.Clone(branches[:min(len(branches), 8)])
	for next := 0; next < min(len(queue), maxVisits); next++ { //nolint:intrange // the queue grows
		for i := range min(len(queue[next].Checks), maxVisits) {
			switch in := &queue[next].Checks[i]; in.Op {
			case program.OpCall:
				queue = append(queue, in.Block)
			case program.OpAnyOf, program.OpOneOf:
				queue = append(queue, in.Blocks[:min(len(in.Blocks), 2)]...)
			case program.OpMembers:
				for k := range min(len(in.Keys.Entries), maxVisits) {
					key := &in.Keys.Entries[k]
					known := slices.ContainsFunc(names, func(name *program.Key) bool { return name.Name == key.Name })
					if known || key.Block == nil {
						continue
					}
					// One constant is the mark of a discriminator; an enum may be any field.
					switch values := o.tag(key.Block, nil).values; {
					case len(values) == 1 && len(names) < 2*maxNames:
						names = slices.Insert(names, 0, new(program.NewKey(key.Name)))
					case values != nil && len(names) < maxNames:
						names = append(names, new(program.NewKey(key.Name)))
					}
				}
			default:
			}
		}
	}
	return names
}
