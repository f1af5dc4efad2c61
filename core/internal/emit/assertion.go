package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// test is not zero if a node, known to be of the kinds, passes an assertion.
func (c *coder) test(in *program.Instr, node i32, known tape.Kind) i32 {
	switch in.Op {
	case program.OpEnum:
		return c.inEnum(in.Enum, node, known)
	case program.OpCompare:
		return c.within(in.Bound, node)
	case program.OpMultiple:
		b := in.Bound
		exact := c.multiple(node, num(c.Data(string(b.Text))), num(len(b.Text)), decimal.Parse(b.Text).Digits > decimal.WordDigits)
		if b.Divisor == 0 {
			return exact
		}
		return is(node, tape.Small).Choose(auxOf(node).RemS(num(int(b.Divisor))).Not(), exact)
	case program.OpLength:
		if c.explaining {
			return c.inRange(in, c.characters(node))
		}
		return c.inRange(in, c.size(node, in.Min, in.Max))
	case program.OpCount:
		return c.inRange(in, lenOf(node))
	case program.OpPattern:
		return c.automata.Pattern(in.Pattern, atOf(node), lenOf(node))
	case program.OpFormat:
		return c.automata.Format(in.Format, atOf(node), lenOf(node))
	case program.OpMoment:
		return c.inOrder(in.Format, node, num(c.Data(string(in.Bound.Text))), num(len(in.Bound.Text)), in.Bound.Accept)
	case program.OpContent:
		if in.Format == nil {
			return c.holdsJSON(node, false)
		}
		return c.automata.Format(in.Format, atOf(node), lenOf(node)).Not().OrElse(c.holdsJSON(node, true))
	case program.OpUnique:
		return c.inRange(&program.Instr{}, c.firstRepeat(node))
	case program.OpHostFormat:
		return c.hostFormat(in.Index, node)
	case program.OpKeyword:
		return c.keyword(in.Index, node)
	case program.OpData:
		return c.data(in, known).Call(node)
	default:
		return num(0)
	}
}

// accepts is true if the sign of an order is in the set.
func accepts(a program.Accept, order i32) i32 {
	switch a {
	case program.Below:
		return order.Negative()
	case program.Below | program.Equal:
		return order.LeS(num(0))
	case program.Above:
		return order.GtS(num(0))
	case program.Above | program.Equal:
		return order.GeS(num(0))
	default:
		return order.Not()
	}
}

func (e *emitter) within(b *program.Bound, node i32) i32 {
	small := num(0)
	if b.Min <= b.Max {
		small = auxOf(node).Between(int(b.Min), int(b.Max))
	}
	other := accepts(b.Accept, e.compareNumbers(node, num(e.Data(string(b.Text))), num(len(b.Text))))
	if !e.forForms && b.MinRank <= b.MaxRank {
		other = e.admits(b, node).OrElse(other)
	}
	return is(node, tape.Small).Choose(small, other)
}

// requireWithin writes a comparison's verdict. On the main path a fraction's rank is tried in line, since fractions come in long arrays.
func (c *coder) requireWithin(b *program.Bound, node i32, known tape.Kind, fail label) {
	f := c.f
	if !c.inlines || c.forForms || known&tape.Fraction == 0 || b.MinRank > b.MaxRank {
		f.BrIf(fail, c.within(b, node).Not())
		return
	}
	f.IfElse(is(node, tape.Small).Not().And(auxOf(node).Minus(int(b.MinRank)).Le(num(int(b.MaxRank-b.MinRank)))),
		func() { c.spend(f, pairCost(node, num(len(b.Text))).Wide()) },
		func() { f.BrIf(fail, c.within(b, node).Not()) })
}

// admits is true if a number's rank shows that it passes a bound, and then charges for the comparison.
func (e *emitter) admits(b *program.Bound, node i32) i32 {
	return e.function("admits", func(f *fn, node, least, span, length i32) {
		f.ReturnIf(auxOf(node).Sub(least).Gt(span), num(0))
		e.spend(f, pairCost(node, length).Wide())
		f.Return(num(1))
	}).Call(node, num(int(b.MinRank)), num(int(b.MaxRank-b.MinRank)), num(len(b.Text)))
}

func (e *emitter) inOrder(operand *format.Format, node, limit, length i32, accept program.Accept) i32 {
	order := e.automata.Order(operand, atOf(node), lenOf(node), limit, length)
	return e.automata.Format(operand, atOf(node), lenOf(node)).Not().OrElse(accepts(accept, order))
}

func (c *coder) inEnum(enum *program.Enum, node i32, known tape.Kind) i32 {
	result := num(0)
	some := func(kinds tape.Kind, test func() i32) {
		switch {
		case kinds&known == 0:
		case known&^kinds == 0:
			result = test()
		default:
			result = is(node, kinds).Choose(test(), result)
		}
	}
	some(enum.HashedKinds, func() i32 { return c.inHashed(enum, node) })
	some(enum.Kinds&tape.Number&^enum.HashedKinds, func() i32 {
		found := c.within(enum.Numbers[0], node)
		for _, b := range enum.Numbers[1:] {
			found = found.OrElse(c.within(b, node))
		}
		return found
	})
	some(enum.Kinds&(tape.Null|tape.Boolean), func() i32 { return num(1) })
	some(enum.Kinds&tape.String, func() i32 {
		if names := enum.Strings.Entries; len(names) == 1 && len(names[0].Name) <= 16 {
			return spells(node, names[0].Name)
		}
		return c.lookup(c.placed(enum).strings, node)
	})
	return result
}

// spells compares a string with short constant text, a word at a time.
func spells(node i32, text string) i32 {
	same := lenOf(node).Is(len(text))
	for at := 0; at < len(text); at += 8 {
		var word uint64
		width := min(len(text)-at, 8)
		for i := range width {
			word |= uint64(text[at+i]) << (8 * i)
		}
		same = same.And(atOf(node).Load64(at).Xor(assemble.Long(int64(word))).Shl(int64(64 - 8*width)).Not())
	}
	return same
}

// placedEnum is the addresses of an enum's table of strings, and of its sorted list of hashes and literals.
type placedEnum struct{ strings, hashed i32 }

// placed lays out an enum once, however many blocks have taken it in line.
func (e *emitter) placed(enum *program.Enum) *placedEnum {
	if e.enums[enum] == nil {
		var fields []int
		for i := range enum.Hashed {
			fields = append(fields, int(enum.Hashed[i].Hash), e.literalRecord(&enum.Hashed[i].Literal))
		}
		e.enums[enum] = (&placedEnum{hashed: num(e.Data(record(fields...)))})
		if enum.Strings != nil {
			e.enums[enum].strings = e.table(enum.Strings, nil)
		}
	}
	return e.enums[enum]
}

func (e *emitter) inHashed(enum *program.Enum, node i32) i32 {
	return e.function("inHashed", func(f *fn, node, low, size i32) {
		end := f.Var(low.Add(size))
		high, hash := f.Var(end), f.Var(e.hash(node))
		f.While(low.Lt(high), func() {
			middle := f.Var(low.Add(high.Sub(low).Shr(4).Shl(3)))
			f.IfElse(middle.Load(0).Lt(hash), func() { f.Set(low, middle.Plus(8)) }, func() { f.Set(high, middle) })
		})
		f.While(low.Lt(end).And(low.Load(0).Eq(hash)), func() {
			mark := f.Var(e.top)
			value := f.Var(e.literal(low.Load(4)))
			found := f.Var(value.AndThen(e.order(node, value).Not()))
			f.Set(e.top, mark)
			f.ReturnIf(found, num(1))
			f.Inc(low, 8)
		})
		f.Return(num(0))
	}).Call(node, e.placed(enum).hashed, num(8*len(enum.Hashed)))
}

func (e *emitter) holdsJSON(node i32, base64 bool) i32 {
	name := "holdsJSON"
	if base64 {
		name = "holdsEncodedJSON"
	}
	return e.function(name, func(f *fn, node i32) {
		start := f.Var(e.top)
		if base64 {
			e.putDecoded(f, node)
		} else {
			e.put(f, atOf(node), lenOf(node))
		}
		f.Drop(e.overdraws(e.top.Sub(start).Times(format.ContentByteSteps).Plus(format.ContentSteps)))
		reason := e.parseTop(f, start, f.Var(num(0)), e.program.Limits.MaxDepth)
		f.Set(e.top, start)
		f.ReturnIf(reason.Is(int(tape.TooDeep)), e.exceed(tape.LimitDepth))
		f.Return(reason.Not().Or(reason.Is(int(tape.Repeated))))
	}).Call(node)
}

func (e *emitter) putDecoded(f *fn, node i32) {
	bits, count := f.Var(num(0)), f.Var(num(0))
	f.For(atOf(node), atOf(node).Add(lenOf(node)), 1, func(p i32) {
		f.If(p.Load8(0).IsNot('='), func() {
			f.Set(bits, bits.Shl(6).Or(p.Load8(0).Load8(e.Data(program.Base64Values)-'+')))
			f.Inc(count, 6)
			f.If(count.Above(7), func() {
				f.Inc(count, -8)
				e.putByte(f, bits.ShrBy(count))
			})
		})
	})
}
