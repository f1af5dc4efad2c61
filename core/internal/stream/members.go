package stream

import (
	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// member is the watch for a member's value. Where a later member may replace it, only its name can fail.
func (d *watches) member(b *program.Block, s setting) *program.Watch {
	if b != nil && d.Program.KeepLast && d.Kinds(b) != 0 {
		return nil
	}
	return d.of(b, s.within())
}

func (d *watches) members(w *program.Watch, in *program.Instr, s setting) {
	named := d.children(w, tape.Object)
	named.Keys, named.Rest = in.Keys, d.member(in.Else, s)
	for _, key := range in.Keys.Entries {
		named.Listed = append(named.Listed, d.member(key.Block, s))
	}
	if named.Rest != nil {
		named.Test = d.unmatched(in.Patterns)
	}
	for _, p := range in.Patterns {
		if rest := d.member(p.Block, s); rest != nil {
			matched := d.children(w, tape.Object)
			matched.Test, matched.Rest = d.matching(p), rest
		}
	}
}

func (d *watches) matching(p program.PatternBlock) *program.Block {
	return d.block(program.Instr{Op: program.OpPattern, On: tape.String, Pattern: p.Pattern})
}

// unmatched is a block that passes the names which match none of the patterns.
func (d *watches) unmatched(patterns []program.PatternBlock) *program.Block {
	if patterns == nil {
		return nil
	}
	var checks []program.Instr
	for _, p := range patterns {
		checks = append(checks, program.Call(d.not(d.matching(p))))
	}
	return d.block(checks...)
}

// unevaluated watches the children that a block's other checks could not evaluate, whichever branches pass.
func (d *watches) unevaluated(w *program.Watch, last *program.Instr, s setting) {
	var names []*program.Key
	var patterns []program.PatternBlock
	first, covers := 0, program.NewWalk(last.Block)
	for _, in := range covers.Checks {
		d.Program.Work(1 + in.Keys.Len() + len(in.Patterns))
		if in.Op == program.OpMarkItems || in.Max == program.Unbounded {
			return
		}
		first, patterns = max(first, in.Max), append(patterns, in.Patterns...)
		for i := range in.Keys.Len() {
			names = append(names, &in.Keys.Entries[i])
		}
		in.EachBlock(func(b **program.Block) {
			if (*b).Effects { // a cover, rather than its condition
				covers.Add(*b)
			}
		})
	}
	rest := d.children(w, last.On)
	if last.On == tape.Array {
		rest.Listed, rest.Rest = make([]*program.Watch, first), d.of(last.Else, s.within())
		return
	}
	rest.Keys = analyse.Members(nil, false, program.UniqueNames(names)...).Keys
	rest.Listed = make([]*program.Watch, rest.Keys.Len())
	rest.Test, rest.Rest = d.unmatched(patterns), d.member(last.Else, s)
}

// onMember is a watch for one member alone.
func (d *watches) onMember(key program.Key, value *program.Watch) *program.Watch {
	w := d.add()
	w.On, w.Keys, w.Listed = tape.Object, program.NewKeys([]program.Key{key}), []*program.Watch{value}
	return w
}

// lacks is a watch that fails as soon as an object has the member.
func (d *watches) lacks(key program.Key) *program.Watch {
	return d.onMember(key, d.of(d.Never, unfilled))
}

// waysToFail lists watches of which an object that fails a condition must meet one. It knows the usual conditions, which name
// members and their values, and is nil for others. So once those members have come and passed, `then` is in force.
func (d *watches) waysToFail(condition *program.Block, s setting) (ways []*program.Watch) {
	for i := range condition.Checks {
		switch in := &condition.Checks[i]; {
		case in.On&tape.Object == 0:
		case in.Op == program.OpRequired:
			for _, key := range in.Keys.Entries {
				ways = append(ways, d.lacks(key))
			}
		case in.Op == program.OpMembers && in.Patterns == nil && in.Else == nil:
			for _, key := range in.Keys.Entries {
				if d.reaches.block(key.Block) > 0 {
					return nil
				}
				ways = append(ways, d.onMember(key, d.member(d.not(key.Block), s)))
			}
		default:
			return nil
		}
	}
	return ways
}
