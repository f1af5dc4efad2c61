package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The fields of a decimal.Decimal. There are two, at firstDecimal and secondDecimal.
const (
	decimalText     = 0
	decimalDigits   = 4
	decimalExponent = 8
	decimalSign     = 16
	decimalSize     = 32
)

func digitsOf(d int) i32 { return num(0).Load(d + decimalDigits) }

func exponentOf(d int) assemble.I64 { return num(0).Load64(d + decimalExponent) }

func signOf(d int) i32 { return num(0).Load(d + decimalSign) }

// parseDecimal reads a well-formed number into the decimal at d.
func (e *emitter) parseDecimal(f *fn, d int, text, length i32) {
	f.Do(e.procedure("parseDecimal", func(f *fn, d, p, length i32) {
		end, negative := f.Var(p.Add(length)), f.Var(p.Load8(0).Is('-'))
		seen, digits, fraction, exponent := f.Var(num(0)), f.Var(num(0)), f.Var(num(0)), f.Var(num(0))
		f.Set(p, p.Add(negative))
		f.While(p.Lt(end).And(isExponent(p.Load8(0)).Not()), func() {
			f.IfElse(p.Load8(0).Is('.'), func() { f.Set(fraction, num(1)) }, func() {
				f.If(seen.Not(), func() { f.Store(d, decimalText, p) })
				f.If(p.Load8(0).IsNot('0'), func() { f.Set(digits, seen.Plus(1)) })
				f.Set(seen, seen.Add(digits.IsNot(0)))
				f.Set(exponent, exponent.Sub(fraction))
			})
			f.Inc(p, 1)
		})
		written, most := f.Var64(assemble.Long(0)), assemble.Long(decimal.MaxExponent)
		f.For(p.Plus(1), end, 1, func(q i32) {
			f.If(isDigit(q.Load8(0)), func() {
				f.Set64(written, written.Times(10).Add(q.Load8(0).Minus('0').Wide()))
				f.Set64(written, written.Lt(most).Select64(written, most))
			})
		})
		f.Set64(written, p.Load8(1).Is('-').Select64(assemble.Long(0).Sub(written), written))
		f.Store(d, decimalDigits, digits)
		f.Store64(d, decimalExponent, digits.Select64(written.Add(exponent.Add(seen).WideS()), assemble.Long(0)))
		f.Store(d, decimalSign, digits.Select(num(1).Sub(negative.Shl(1)), num(0)))
	}), num(d), text, length)
}

// nextDigit takes a decimal's leading digit.
func (e *emitter) nextDigit(d int) i32 {
	return e.function("nextDigit", func(f *fn, d i32) {
		p := f.Var(d.Load(decimalText))
		f.Set(p, p.Add(p.Load8(0).Is('.')))
		f.Store(d, decimalText, p.Plus(1))
		f.Return(p.Load8(0).Minus('0'))
	}).Call(num(d))
}

// digitOrZero is digit i of the first decimal, which zeros follow. Digits are taken in order.
func (e *emitter) digitOrZero(i i32) i32 {
	return i.Lt(digitsOf(firstDecimal)).AndThen(e.nextDigit(firstDecimal))
}

func (e *emitter) integral(text, length i32) i32 {
	return e.function("integral", func(f *fn, text, length i32) {
		e.parseDecimal(f, firstDecimal, text, length)
		f.Return(exponentOf(firstDecimal).GeS(digitsOf(firstDecimal).Wide()))
	}).Call(text, length)
}

// count is the size of a whole number.
func (e *emitter) count(node i32) i32 {
	return e.function("count", func(f *fn, node i32) {
		e.parseDecimal(f, firstDecimal, atOf(node), lenOf(node))
		f.ReturnIf(exponentOf(firstDecimal).GtS(assemble.Long(9)), num(decimal.MaxCount))
		n := f.Var(num(0))
		f.For(num(0), exponentOf(firstDecimal).Low(), 1, func(i i32) { f.Set(n, n.Times(10).Add(e.digitOrZero(i))) })
		f.Return(n)
	}).Call(node)
}

func (e *emitter) hashNumber(node i32) i32 {
	return e.function("hashNumber", func(f *fn, node i32) {
		e.parseDecimal(f, firstDecimal, atOf(node), lenOf(node))
		h := f.Var(exponentOf(firstDecimal).Low().Shl(1).Add(signOf(firstDecimal)))
		f.For(num(0), digitsOf(firstDecimal), 1, func(i32) { f.Set(h, h.Times(31).Add(e.nextDigit(firstDecimal))) })
		f.Return(h)
	}).Call(node)
}

// pairCost is tape.PairCost.
func pairCost(node, length i32) i32 { return lenOf(node).Add(length).Shr(1).Plus(tape.DecimalCost) }

// decimals reads a node and a number's text, and is true if the budget allows comparing or dividing them.
func (e *emitter) decimals(node, text, length i32) i32 {
	return e.function("decimals", func(f *fn, node, text, length i32) {
		f.ReturnIf(e.overdraws(pairCost(node, length)), num(0))
		e.parseDecimal(f, firstDecimal, atOf(node), lenOf(node))
		e.parseDecimal(f, secondDecimal, text, length)
		a, b, vast := exponentOf(firstDecimal), exponentOf(secondDecimal), f.Var64(assemble.Long(decimal.VastExponent))
		both := a.GeS(vast).And(b.GeS(vast)).Or(a.Add(vast).LeS(assemble.Long(0)).And(b.Add(vast).LeS(assemble.Long(0))))
		f.Return(both.Choose(e.exceed(tape.LimitExponent), num(1)))
	}).Call(node, text, length)
}

// compareNumbers is negative, 0 or positive as the node is below, equal to or above the text.
func (e *emitter) compareNumbers(node, text, length i32) i32 {
	return e.function("compareNumbers", func(f *fn, node, text, length i32) {
		const a, b = firstDecimal, secondDecimal
		f.ReturnIf(e.decimals(node, text, length).Not(), num(0))
		sign := f.Var(signOf(a))
		f.ReturnIf(sign.Ne(signOf(b)), sign.Sub(signOf(b)))
		f.ReturnIf(exponentOf(a).Ne(exponentOf(b)), exponentOf(a).LtS(exponentOf(b)).Select(num(0).Sub(sign), sign))
		f.For(num(0), digitsOf(a).Min(digitsOf(b)), 1, func(i32) {
			difference := f.Var(e.nextDigit(a).Sub(e.nextDigit(b)))
			f.ReturnIf(difference, difference.Mul(sign))
		})
		f.Return(digitsOf(a).Sub(digitsOf(b)).Mul(sign))
	}).Call(node, text, length)
}

// multiple is true if the node is a multiple of the text. Long says that the text may have more than decimal.WordDigits.
func (e *emitter) multiple(node, text, length i32, long bool) i32 {
	name := "multiple"
	if long {
		name = "longMultiple"
	}
	return e.function(name, func(f *fn, node, text, length i32) {
		const a, b = firstDecimal, secondDecimal
		f.ReturnIf(e.decimals(node, text, length).Not(), num(0))
		most, isLong := f.Var64(digitsOf(b).Wide().Shl(2)), digitsOf(b).Above(decimal.WordDigits)
		cost := f.Var64(digitsOf(a).Wide().Add(most))
		e.spend(f, isLong.Select64(cost.Mul(digitsOf(b).Wide()), cost.Shr(2)))
		f.ReturnIf(e.spent().Or(signOf(a).Not()), num(1))
		zeros := f.Var64(exponentOf(a).Sub(digitsOf(a).Wide()).Sub(exponentOf(b)).Add(digitsOf(b).Wide()))
		f.ReturnIf(zeros.Negative(), num(0))
		total := f.Var(digitsOf(a).Add(zeros.Lt(most).Select64(zeros, most).Low()))
		if long {
			f.If(isLong, func() { e.divideLong(f, total) })
		}
		divisor, rest := f.Var64(assemble.Long(0)), f.Var64(assemble.Long(0))
		f.For(num(0), digitsOf(b), 1, func(i32) { f.Set64(divisor, divisor.Times(10).Add(e.nextDigit(b).Wide())) })
		f.For(num(0), total, 1, func(i i32) { f.Set64(rest, rest.Times(10).Add(e.digitOrZero(i).Wide()).Rem(divisor)) })
		f.Return(rest.Not())
	}).Call(node, text, length)
}

func (e *emitter) divideLong(f *fn, total i32) {
	width := f.Var(digitsOf(secondDecimal).Plus(1))
	divisor := f.Var(e.zeros(width.Shl(1)))
	f.ReturnIf(divisor.Not(), num(0))
	f.Set(e.top, divisor)
	rest := f.Var(divisor.Add(width))
	f.For(divisor.Plus(1), rest, 1, func(p i32) { f.Store8(p, 0, e.nextDigit(secondDecimal)) })
	f.For(num(0), total, 1, func(i i32) {
		f.Copy(rest, rest.Plus(1), width)
		f.Store8(rest.Add(width).Minus(1), 0, e.digitOrZero(i))
		f.Loop(func(again label) {
			j := f.Var(num(0))
			f.While(j.Lt(width).And(rest.Add(j).Load8(0).Eq(divisor.Add(j).Load8(0))), func() { f.Inc(j, 1) })
			f.If(j.Eq(width).Or(rest.Add(j).Load8(0).Gt(divisor.Add(j).Load8(0))), func() {
				borrow := f.Var(num(0))
				f.Set(j, width)
				f.While(j, func() {
					f.Inc(j, -1)
					digit := f.Var(rest.Add(j).Load8(0).Sub(divisor.Add(j).Load8(0)).Sub(borrow))
					f.Set(borrow, digit.Negative())
					f.Store8(rest.Add(j), 0, digit.Add(borrow.Times(10)))
				})
				f.Br(again)
			})
		})
	})
	f.For(rest, rest.Add(width), 1, func(p i32) { f.ReturnIf(p.Load8(0), num(0)) })
	f.Return(num(1))
}
