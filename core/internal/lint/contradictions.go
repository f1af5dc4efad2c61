package lint

import (
	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// contradictions warns of rules that cannot be met. It reads the instructions, so it sees only keywords that are in force.
func (l *Linter) contradictions(s subschema) {
	conjoins := false
	for i := range s.block.Checks {
		switch in := &s.block.Checks[i]; in.Op {
		case program.OpEnum:
			l.mistypedValues(s, in)
		case program.OpCompare, program.OpLength, program.OpCount:
			l.crossedBounds(s, in)
		case program.OpRequired, program.OpCall:
			conjoins = conjoins || in.Op == program.OpRequired || len(s.block.Checks) > 1
		default:
		}
	}
	if conjoins {
		l.disjointTypes(s)
		l.forbiddenNames(s)
	}
	if s.block.Kinds&tape.Null == 0 && s.Resource.Dialect.HasNullable() && s.Value.Get("nullable").Is(tape.True) && s.check("type") != nil {
		l.Warn(s.Member("nullable").Location, Unsatisfiable, "`nullable` widens only `type`, and another keyword refuses null", "allow null there too, as by listing it in `enum`")
	}
}

// mistypedValues warns of the first value of an enum or const that type refuses.
func (l *Linter) mistypedValues(s subschema, enum *program.Instr) {
	types := s.check("type")
	if enum.Failure.Keyword == "enum" && len(enum.Enum.Values) == 0 {
		l.Warn(enum.Failure.Location, Unsatisfiable, "`enum` lists no value, so nothing can pass", "add the values, or write `false` for the schema")
	}
	if types == nil || enum.Enum.Kinds&types.On == 0 {
		return
	}
	for i, value := range enum.Enum.Values {
		if value.Kinds&^types.On == 0 {
			at := s.Member(enum.Failure.Keyword)
			if enum.Failure.Keyword == "enum" {
				at = at.Child(i)
			}
			l.Warn(at.Location, Unsatisfiable, "this value can never pass, since `type` does not allow it", "correct the value, or add its type")
			return
		}
	}
}

// crossedBounds warns of an upper bound that leaves no room above the lower one.
func (l *Linter) crossedBounds(s subschema, upper *program.Instr) {
	for i := range s.block.Checks {
		lower := &s.block.Checks[i]
		if lower == upper {
			return
		}
		if lower.Op != upper.Op || lower.On != upper.On {
			continue
		}
		crossed := lower.Min > upper.Max
		if upper.Op == program.OpCompare {
			low, high := decimal.Parse(lower.Bound.Text), decimal.Parse(upper.Bound.Text)
			order := decimal.Compare(low, high)
			crossed = lower.Bound.Accept&program.Above != 0 && upper.Bound.Accept&program.Below != 0 && decimal.Comparable(low, high) &&
				(order > 0 || order == 0 && lower.Bound.Accept&upper.Bound.Accept == 0)
		}
		if crossed {
			l.Warn(upper.Failure.Location, Unsatisfiable, "nothing can meet both `"+lower.Failure.Keyword+"` and `"+upper.Failure.Keyword+"`", "correct one of them, or swap them")
		}
	}
}

// disjointTypes warns if the schema's type, its $ref and its allOf each allow something, and no kind of value suits them all.
func (l *Linter) disjointTypes(s subschema) {
	kinds := tape.Any
	if types := s.check("type"); types != nil {
		kinds &^= types.On
	}
	for i := range s.block.Checks {
		if in := &s.block.Checks[i]; in.Op == program.OpCall && in.On == tape.Any && in.Block.Kinds != 0 {
			if kinds &= in.Block.Kinds; kinds == 0 {
				l.Warn(s.Location, Unsatisfiable, "nothing can pass, since the schema at "+shortLocation(in.Block.Location)+" allows none of the types that the rest of this one does",
					"correct a `type`, or list alternatives under `anyOf`")
				return
			}
		}
	}
}

// maxConjoined bounds the blocks that are taken together, through $ref and allOf.
const maxConjoined = 16

// forbiddenNames warns of a required name that the schema, or one that it always applies, does not allow.
func (l *Linter) forbiddenNames(s subschema) {
	conjoined := program.NewWalk(s.block)
	for _, in := range conjoined.Checks {
		if !l.spend(1) {
			return
		}
		if in.Op == program.OpCall && len(conjoined.Met) < maxConjoined {
			conjoined.Add(in.Block)
		}
	}
	for _, in := range conjoined.Checks {
		for i := 0; in.Op == program.OpRequired && i < len(conjoined.Met); i++ {
			l.forbiddenBy(conjoined.Met[i], in.Keys.Entries)
		}
	}
}

func (l *Linter) forbiddenBy(b *program.Block, required []program.Key) {
	for i := 0; i < len(required) && l.spend(len(b.Checks)+len(required[i].Text)>>3); i++ {
		key := &required[i]
		if at := l.refusal(b, key); at != nil {
			mend := "allow it there, or do not require it"
			if at.Token == "additionalProperties" || at.Token == "unevaluatedProperties" {
				mend = "correct the name, or add it to the `properties` beside `" + at.Token + "`"
			}
			l.Warn(key.Failure.Location, Unsatisfiable, quoted(key.Name)+" is required, but forbidden at "+shortLocation(at), mend)
		}
	}
}

// refusal is the place of the keyword by which a block refuses a member whatever its value, or nil.
func (l *Linter) refusal(b *program.Block, key *program.Key) *program.Location {
	never := func(b *program.Block) *program.Location {
		if b != nil && b.Kinds == 0 {
			return b.Location
		}
		return nil
	}
	// evaluated says that the member may be one that unevaluatedProperties leaves alone.
	evaluated := false
	for i := range b.Checks {
		var at *program.Location
		switch in := &b.Checks[i]; {
		case in.On&tape.Object == 0 || in.Op.Assertion():
		case in.Op == program.OpMembers:
			member := l.memberBlock(in, key)
			at, evaluated = never(member), evaluated || member != nil
		case in.Op == program.OpNames:
			if l.failure(in.Block, tape.Quote(key.Name)) != nil {
				at = in.Failure.Location
			}
		case in.Op == program.OpUnevaluated && !evaluated:
			at = never(in.Else)
		default:
			evaluated = true
		}
		if at != nil {
			return at
		}
	}
	return nil
}

// memberBlock is a block that judges the member: its own, that of a pattern, or that for the rest.
func (l *Linter) memberBlock(members *program.Instr, key *program.Key) *program.Block {
	if own := members.Keys.Get(key); own != nil {
		return own.Block
	}
	for _, p := range members.Patterns {
		if !l.unbounded && l.spend(1) && p.Pattern.Match(key.Text, &l.scratch, &l.steps) {
			return p.Block
		}
		// A pattern that may not be run, or that ran out of steps, might have matched.
		if l.unbounded || l.steps < 0 {
			return &program.Block{Kinds: tape.Any}
		}
	}
	return members.Else
}

// shortLocation is the end of a place's location: enough for a reader to find it, at a bounded cost.
func shortLocation(at *program.Location) (location string) {
	const most = 200
	for ; at != nil; at = at.Parent {
		if len(location)+len(at.Token) > most {
			return "…" + location
		}
		if at.Root != nil {
			return "#" + location
		}
		location = at.Segment() + location
	}
	return location
}
