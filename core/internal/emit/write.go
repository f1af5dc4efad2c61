package emit

import "github.com/wasmschema/wasmschema/core/internal/tape"

// Text is written by allocating it, so it runs from an earlier top to the present one.

func (e *emitter) put(f *fn, text, length i32) {
	f.Do(e.procedure("put", func(f *fn, text, length i32) {
		to := f.Var(e.allocate(length))
		f.ReturnIf(to.Not(), nil)
		// Copying memory calls out of the module, which takes longer than a short text does. Slack follows top.
		f.For(num(0), length, nodeSize, func(at i32) { e.copyNode(f, to.Add(at), text.Add(at)) })
	}), text, length)
}

func (e *emitter) putByte(f *fn, c i32) {
	f.Do(e.procedure("putByte", func(f *fn, c i32) {
		to := f.Var(e.allocate(num(1)))
		f.If(to, func() { f.Store8(to, 0, c) })
	}), c)
}

// constant is the address of text that a zero byte ends; 0 for none.
func (e *emitter) constant(text string) int {
	if text == "" {
		return 0
	}
	return e.Data(text + "\x00")
}

// escaped is constant for the inside of a JSON string.
func (e *emitter) escaped(text string) int { return e.constant(string(tape.AppendEscaped(nil, text))) }

// putUntil writes a constant up to its end or a byte 1, and is the address after that byte.
func (e *emitter) putUntil() *fn {
	return e.function("putUntil", func(f *fn, text i32) {
		p := f.Var(text)
		f.While(p.Load8(0).Above(1), func() { f.Inc(p, 1) })
		e.put(f, text, p.Sub(text))
		f.Return(p.Plus(1))
	})
}

func (e *emitter) putConstant(f *fn, address i32) { f.Do(e.putUntil(), address) }

func (e *emitter) putText(f *fn, text string) { e.putConstant(f, num(e.constant(text))) }

func (e *emitter) putNumber(f *fn, n i32) {
	f.Do(e.procedure("putNumber", func(f *fn, n i32) {
		f.If(n.Above(9), func() { e.putNumber(f, n.Div(num(10))) })
		e.putByte(f, n.Rem(num(10)).Plus('0'))
	}), n)
}

// putComma separates what comes next from an earlier item or member, if there is one.
func (e *emitter) putComma(f *fn) {
	f.Do(e.procedure("putComma", func(f *fn) {
		f.If(e.top.Minus(1).Load8(0).Or(num(0x20)).IsNot('{'), func() { e.putByte(f, num(',')) })
	}))
}

// putEscaped writes text as the inside of a JSON string; if asToken, also as a JSON Pointer's token.
func (e *emitter) putEscaped(f *fn, text, length, asToken i32) {
	f.Do(e.procedure("putEscaped", func(f *fn, text, length, asToken i32) {
		f.For(text, text.Add(length), 1, func(p i32) {
			c := f.Var(p.Load8(0))
			f.If(c.Is(0xED).And(p.Load8(1).Above(0x9F)), func() {
				f.Set(c, p.Load8(1).Mask(0x3F).Shl(6).Add(p.Load8(2).Mask(0x3F)).Plus(0xD000))
				f.Inc(p, 2)
			})
			f.If(asToken.And(c.Is('~').Or(c.Is('/'))), func() {
				e.putByte(f, num('~'))
				f.Set(c, c.Is('/').Plus('0'))
			})
			f.If(c.Is('"').Or(c.Is('\\')), func() { e.putByte(f, num('\\')) })
			f.IfElse(c.Between(' ', 0xFF), func() { e.putByte(f, c) }, func() {
				e.putText(f, `\u`)
				f.For(num(0), num(16), 4, func(shift i32) { e.putByte(f, c.ShlBy(shift).Shr(12).Mask(15).Load8(e.Data(tape.HexDigits))) })
			})
		})
	}), text, length, asToken)
}

func (e *emitter) putSource(f *fn, node i32) { e.put(f, e.spanStart(node), e.spanLength(node)) }

// writeValue(node) writes a value as JSON without white space.
func (e *emitter) writeValue() *fn {
	return e.procedure("writeValue", func(f *fn, n i32) {
		f.If(is(n, tape.Container).Not(), func() {
			f.IfElse(is(n, tape.Hole), func() { e.putText(f, "null") }, func() {
				f.If(e.overdraws(lenOf(n).Shr(3)).Not(), func() { e.putSource(f, n) })
			})
			f.Return(nil)
		})
		f.ReturnIf(e.enter(tape.ValueWeight, lenOf(n).Shl(2).Plus(tape.ContainerCost)).Not(), nil)
		bracket := f.Var(is(n, tape.Object).Select(num('{'), num('[')))
		e.putByte(f, bracket)
		f.For(atOf(n), endOf(n), nodeSize, func(child i32) {
			f.IfElse(child.Sub(atOf(n)).And(strideOf(n).Minus(1)), func() { e.putByte(f, num(':')) }, func() { e.putComma(f) })
			f.Do(e.writeValue(), child)
		})
		e.putByte(f, bracket.Plus(2))
		e.leave(f, tape.ValueWeight)
	})
}
