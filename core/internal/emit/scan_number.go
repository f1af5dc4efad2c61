package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

func isDigit(c i32) i32 { return c.Between('0', '9') }

func isExponent(c i32) i32 { return c.Or(num(0x20)).Is('e') }

func wholeOrFraction(isWhole i32) i32 {
	return isWhole.Select(num(int(tape.Whole)), num(int(tape.Fraction)))
}

// number reads the number at p, whose first byte is c, into the free node, and goes on at done.
func (s *scanner) number(done label) {
	f, p, c, node := s.f, s.p, s.c, s.stack
	// The sign is all ones if the number is negative. It takes no branch, which coordinates would mispredict.
	sign := f.Var(num(0).Sub(c.Is('-')))
	first, whole, kind := f.Var(p.Sub(sign)), f.Var(num(0)), f.Var(num(int(tape.Int)))
	f.Set(p, first)
	f.Set(c, p.Load8(0))
	s.failIf(isDigit(c).Not(), tape.BadNumber)
	f.IfElse(c.Is('0'), s.advance, func() {
		f.Loop(func(again label) {
			f.Set(whole, whole.Times(10).Add(c.Minus('0')))
			s.advance()
			f.BrIf(again, isDigit(c))
		})
	})
	point, digits := f.Var(p), f.Var(p.Sub(first))
	f.IfElse(c.Is('.'), func() {
		s.moreDigits()
		last := f.Var(p.Minus(1))
		f.While(last.Load8(0).Is('0'), func() { f.Inc(last, -1) })
		f.Set(kind, wholeOrFraction(last.Eq(point)))
	}, func() {
		f.If(digits.Below(tape.SmallDigits+1).And(isExponent(c).Not()).And(whole.Not().And(sign).Not()), func() {
			f.Store(node, kindField, num(int(tape.Int|tape.Small)))
			f.Store(node, lenField, digits.Sub(sign))
			f.Store(node, auxField, whole.Xor(sign).Sub(sign))
			f.Br(done)
		})
	})
	if !s.forForms { // the rank, as tape works it out
		apart := digits.Above(tape.SmallDigits).Select(digits.Min(num(tape.RankedDigits)).Plus(tape.LongRank), whole.Shl(1).Add(kind.Is(int(tape.Fraction))))
		f.Store(node, auxField, apart.Xor(sign).Sub(sign).Xor(num(-tape.ZeroRank)))
	}
	letter := f.Var(p)
	f.If(isExponent(c), func() {
		f.Set(p, p.Add(p.Load8(1).Is('-').Or(p.Load8(1).Is('+'))))
		power := f.Var(p.Plus(1))
		s.moreDigits()
		f.Set(kind, wholeOrFraction(s.integral(atOf(node), p.Sub(atOf(node)))))
		if !s.forForms {
			f.Store(node, auxField, num(0))
			doubtIf(f, p.Sub(power).Above(tape.ShortExponent).Or(letter.Load8(1).IsNot('-').And(p.Sub(first).Above(tape.ShortLength))))
		}
	})
	if !s.forForms { // whose loader looks at every number itself
		f.If(letter.Sub(first).Above(tape.ShortLength), func() { s.weigh(f, first, point, letter) })
	}
	f.Store(node, kindField, kind)
	f.Store(node, lenField, p.Sub(atOf(node)))
	f.Br(done)
}

// moreDigits steps over the byte at p and the digits that must follow it.
func (s *scanner) moreDigits() {
	f := s.f
	s.advance()
	s.failIf(isDigit(s.c).Not(), tape.BadNumber)
	if s.forForms {
		f.While(isDigit(s.c), s.advance)
		return
	}
	f.Loop(func(again label) {
		w := f.Var64(s.p.Load64(0).Xor(assemble.Long(ones * '0')))
		others := f.Var64(w.Plus(ones * (0x80 - 10)).Or(w).And(highs()))
		f.Set(s.p, s.p.Add(others.Ctz().Low().Shr(3)))
		f.BrIf(again, others.Not())
	})
	f.Set(s.c, s.p.Load8(0))
}
