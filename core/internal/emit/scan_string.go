package emit

import "github.com/wasmschema/wasmschema/core/internal/tape"

// scanString(start, p, node) finishes a string from any place among its plain bytes. It is the string's end, or a reason.
func (e *emitter) scanString() *fn {
	return e.function("scanString", func(f *fn, start, p, node i32) {
		// The first copy takes eight bytes too many, which make room for the span.
		kind, copied, decoded := f.Var(num(int(tape.String))), f.Var(start.Minus(8)), f.Var(num(0))
		f.Loop(func(again label) {
			e.pastPlain(f, p, kind)
			c := f.Var(p.Load8(0))
			e.failAt(f, c.Below(' '), p, num(int(tape.BadControl)))
			f.If(c.IsNot('"'), func() {
				f.IfElse(c.Is('\\'), func() {
					f.Set(decoded, decoded.Select(decoded, e.top))
					e.put(f, copied, p.Sub(copied))
					f.ReturnIf(e.spent(), num(int(tape.TooDeep))) // any reason: the limit outranks it
					f.Set(c, e.unescape(f, p))
					f.Set(copied, p)
				}, func() { e.skipRune(f, p, c) })
				f.If(c.Above(0x7F), func() { f.Set(kind, num(int(tape.String|tape.Wide))) })
				f.Br(again)
			})
		})
		length := f.Var(p.Sub(start))
		f.If(decoded, func() {
			e.put(f, copied, p.Sub(copied))
			f.Store(decoded, 0, start.Minus(1))
			f.Store(decoded, 4, length.Plus(2))
			f.Set(start, decoded.Plus(8))
			f.Set(length, e.top.Sub(start))
			f.Set(kind, kind.Or(num(int(tape.Escaped))))
		})
		f.Store(node, kindField, kind)
		f.Store(node, lenField, length)
		f.Store(node, atField, start)
		f.Return(p.Plus(1))
	})
}

// skipRune moves p over the UTF-8 sequence that starts with c, or fails.
func (e *emitter) skipRune(f *fn, p, c i32) {
	size := f.Var(c.Above(0xDF).Add(c.Above(0xEF)).Plus(2))
	word, second := f.Var(p.Load(0)), f.Var(p.Load8(1))
	// The bytes after the first must each be 10xxxxxx.
	loose := word.Xor(num(0x80808000)).Mask(0xC0C0C000).ShlBy(num(32).Sub(size.Shl(3)))
	overlong := c.Is(0xE0).And(second.Below(0xA0)).Or(c.Is(0xF0).And(second.Below(0x90)))
	beyond := c.Is(0xED).And(second.Above(0x9F)).Or(c.Is(0xF4).And(second.Above(0x8F)))
	e.failAt(f, c.Between(0xC2, 0xF4).Not().Or(loose).Or(overlong).Or(beyond), p, num(int(tape.BadEncoding)))
	f.Set(p, p.Add(size))
}

// unescape writes the meaning of the escape at p, moves p over it, and is its code point.
func (e *emitter) unescape(f *fn, p i32) i32 {
	r := f.Var(p.Load8(1).Load8(e.Data(string(tape.Meanings[:]))))
	f.IfElse(r, func() { f.Inc(p, 2) }, func() {
		f.Set(r, e.codeUnit(p))
		e.failAt(f, r.Negative(), p, num(int(tape.BadEscape)))
		f.Inc(p, 6)
		low := f.Var(r.Shr(10).Is(0xD800 >> 10).AndThen(e.codeUnit(p)))
		f.If(low.Shr(10).Is(0xDC00>>10), func() {
			f.Set(r, r.Shl(10).Add(low).Plus(0x10000-0xD800<<10-0xDC00))
			f.Inc(p, 6)
		})
	})
	// A lone surrogate takes three bytes like any other code point (WTF-8). They fit in the slack, and the next copy makes more.
	putByte := func(c i32) {
		f.Store8(e.top, 0, c)
		f.Inc(e.top, 1)
	}
	more := f.Var(r.Above(0x7F).Add(r.Above(0x7FF)).Add(r.Above(0xFFFF)))
	putByte(more.Select(num(0xFF80).ShrBy(more), num(0)).Or(r.ShrBy(more.Times(6))))
	f.While(more, func() {
		f.Inc(more, -1)
		putByte(r.ShrBy(more.Times(6)).Mask(0x3F).Plus(0x80))
	})
	return r
}

// codeUnit reads \uXXXX, or is -1.
func (e *emitter) codeUnit(p i32) i32 {
	return e.function("codeUnit", func(f *fn, p i32) {
		f.ReturnIf(p.Load16(0).IsNot('\\'|'u'<<8), num(-1))
		r := f.Var(num(0))
		f.For(p.Plus(2), p.Plus(6), 1, func(digit i32) {
			c := f.Var(digit.Load8(0))
			f.ReturnIf(isDigit(c).Or(c.Or(num(0x20)).Between('a', 'f')).Not(), num(-1))
			f.Set(r, r.Shl(4).Add(c.Mask(15)).Add(c.Shr(6).Times(9)))
		})
		f.Return(r)
	}).Call(p)
}
