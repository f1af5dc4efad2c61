package emit

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/pattern"
)

// This file is the twin of edge/mediatype.go.

// The guest's table: the text of one header, and the parameters of one media type in it.
const (
	headerText       = 0
	headerParameters = headerText + longestHeader + slack
	httpTableSize    = headerParameters + longestHeader/len(";a=b")*parameterSize

	longestHeader = 2048
)

// A parameter's record.
const (
	parameterName = 4 * iota
	parameterNameLength
	parameterValue
	parameterValueLength
	parameterSize
)

// The classes of characters in a header.
const (
	blankClass = 1 << iota
	tokenClass
	// valueClass is for a parameter's value without quotes.
	valueClass
)

func (g *guest) headerText() i32 { return num(g.table + headerText) }

// header fetches a request's header into headerText, and is its length. It is in lower case, its repeats are joined
// by commas, and a zero byte ends it. One that is too long reads as ",", which no check takes.
func (g *guest) header(name string) i32 {
	return g.function("header", func(f *fn, name, nameLength i32) {
		text := g.headerText()
		// The host ends each value with a zero byte, and counts those.
		length := f.Var(g.getHeader.Call64(num(ofRequest), name, nameLength, text, num(longestHeader)).Low())
		f.If(length.Above(longestHeader), func() {
			f.Store8(text, 0, num(','))
			f.Set(length, num(2))
		})
		f.Set(length, length.Sub(length.IsNot(0)))
		f.For(text, text.Add(length), 1, func(p i32) {
			c := f.Var(p.Load8(0))
			f.If(c.Between('A', 'Z').Or(c.Not()), func() { f.Store8(p, 0, c.Select(c.Plus('a'-'A'), num(','))) })
		})
		f.Store8(text.Add(length), 0, num(0))
		f.Return(length)
	}).Call(num(g.Data(name)), num(len(name)))
}

// skip is the address after the characters of a class.
func (g *guest) skip(text i32, class int) i32 {
	return g.function("skip", func(f *fn, p, class i32) {
		const token = "abcdefghijklmnopqrstuvwxyz0123456789_!#$%&'*+.^`|~-"
		var classes [128]byte
		for c := range classes {
			for i, members := range [...]string{" \t", token, token + "()/:=?"} {
				if strings.IndexByte(members, byte(c)) >= 0 {
					classes[c] |= 1 << i
				}
			}
		}
		f.While(p.Load8(0).Min(num(len(classes)-1)).Load8(g.Data(string(classes[:]))).And(class), func() { f.Inc(p, 1) })
		f.Return(p)
	}).Call(text, num(class))
}

// mediaType reads a text up to its zero byte, and lists its parameters. It is the length of "type/subtype", or 0 for a
// text that could be read in several ways.
func (g *guest) mediaType(text i32) i32 {
	return g.function("mediaType", func(f *fn, text i32) {
		p, next := f.Var(text), g.Global("parametersEnd")
		expect := func(c int) {
			f.ReturnIf(p.Load8(0).IsNot(c), num(0))
			f.Inc(p, 1)
		}
		some := func(class int) (start i32) {
			start = f.Var(p)
			f.Set(p, g.skip(p, class))
			f.ReturnIf(p.Eq(start), num(0))
			return start
		}
		f.Set(next, num(g.table+headerParameters))
		some(tokenClass)
		expect('/')
		some(tokenClass)
		essence := f.Var(p.Sub(text))
		f.While(p.Load8(0), func() {
			f.Set(p, g.skip(p, blankClass))
			expect(';')
			name := f.Var(g.skip(p, blankClass))
			f.Set(p, g.skip(name, tokenClass))
			f.If(p.Ne(name), func() {
				length := f.Var(p.Sub(name))
				f.ReturnIf(g.findParameter(name, length), num(0))
				expect('=')
				value, end := f.Var(p), f.Var(p)
				f.IfElse(p.Load8(0).Is('"'), func() { unquote(f, p, end) }, func() {
					some(valueClass)
					f.Set(end, p)
				})
				f.Store(next, parameterName, name)
				f.Store(next, parameterNameLength, length)
				f.Store(next, parameterValue, value)
				f.Store(next, parameterValueLength, end.Sub(value))
				f.Inc(next, parameterSize)
			})
		})
		f.Return(essence)
	}).Call(text)
}

// unquote moves p past a quoted string, and writes its content at end, which it moves too. It returns 0 from the
// function if the string is not closed.
func unquote(f *fn, p, end i32) {
	f.Inc(p, 1)
	f.While(p.Load8(0).IsNot('"'), func() {
		f.Set(p, p.Add(p.Load8(0).Is('\\')))
		f.ReturnIf(p.Load8(0).Not(), num(0))
		f.Store8(end, 0, p.Load8(0))
		f.Inc(end, 1)
		f.Inc(p, 1)
	})
	f.Inc(p, 1)
}

// findParameter is the record of a parameter of the last media type, or 0.
func (g *guest) findParameter(name, length i32) i32 {
	return g.function("findParameter", func(f *fn, name, length i32) {
		f.For(num(g.table+headerParameters), g.Global("parametersEnd"), parameterSize, func(record i32) {
			f.ReturnIf(record.Load(parameterNameLength).Eq(length).AndThen(g.sameText(record.Load(parameterName), name, length)), record)
		})
		f.Return(num(0))
	}).Call(name, length)
}

// parameter is the value of a parameter of the last media type. Its address is 0 if there is none.
func (g *guest) parameter(f *fn, name string) (value, length i32) {
	record := f.Var(g.findParameter(num(g.Data(name)), num(len(name))))
	return record.Load(parameterValue), record.Load(parameterValueLength)
}

// labelledJSON tells whether Content-Type is JSON's, or absent.
func (g *guest) labelledJSON(f *fn) i32 {
	const suffix = "+json"
	text, length := g.headerText(), f.Var(g.header("Content-Type"))
	g.clear(f, "parametersEnd")
	isJSON := f.Var(length.Not().Or(g.spells(text, length, "application/json")))
	f.If(isJSON.Not(), func() {
		f.Set(length, g.mediaType(text))
		hasSuffix := length.Above(len(suffix)).AndThen(g.startsWith(text.Add(length).Minus(len(suffix)), suffix))
		f.Set(isJSON, g.spells(text, length, "application/json").Or(hasSuffix))
	})
	return isJSON
}

// asciiCharset matches the single-byte charsets, in which ASCII means what it does in UTF-8.
const asciiCharset = `^((us-)?ascii|iso[-_]?8859[-_]\d\d?|latin-?\d|(windows-|cp)125\d)$`

// charset is asked after labelledJSON. At most one of its results holds.
func (g *guest) charset(f *fn) (isUTF8, extendsASCII i32) {
	name, length := g.parameter(f, "charset")
	isUTF8 = f.Var(name.Not().OrElse(g.spells(name, length, "utf-8").Or(g.spells(name, length, "utf8"))))
	extending, _ := pattern.Compile(asciiCharset, false)
	g.unmetered(f)
	return isUTF8, f.Var(isUTF8.Not().AndThen(g.automata.Pattern(extending, name, length)))
}

func (g *guest) labelledEncoded(f *fn) i32 {
	length := f.Var(g.header("Content-Encoding"))
	return length.AndThen(g.spells(g.headerText(), length, "identity").Not())
}

// declaredLength is Content-Length, or 0.
func (g *guest) declaredLength(f *fn) i32 {
	f.Drop(g.header("Content-Length"))
	return g.leadingNumber(g.headerText())
}

// wantsProblemDetails tells whether the client names problem details, and does not like plain JSON better.
func (g *guest) wantsProblemDetails(f *fn) i32 {
	end := f.Var(g.headerText().Add(g.header("Accept")))
	problem, plain := f.Var(num(0)), f.Var(num(0))
	f.For(g.headerText(), end, 1, func(p i32) {
		start := f.Var(g.skip(p, blankClass))
		f.While(p.Lt(end).And(p.Load8(0).IsNot(',')), func() { f.Inc(p, 1) })
		last := f.Var(p)
		f.While(last.Gt(start).And(isSpace(last.Minus(1).Load8(0))), func() { f.Inc(last, -1) })
		f.Store8(last, 0, num(0))
		length := f.Var(g.mediaType(start))
		weight := f.Var(g.weight(g.parameter(f, "q")))
		f.If(g.spells(start, length, "application/problem+json"), func() { f.Set(problem, weight) })
		f.If(g.spells(start, length, "application/json"), func() { f.Set(plain, weight) })
	})
	return problem.AndThen(problem.Ge(plain))
}

// weight is a q parameter in billionths. One that is absent or malformed counts as 1.
func (g *guest) weight(text, length i32) i32 {
	const one = 1_000_000_000
	return g.function("weight", func(f *fn, text, length i32) {
		wellBegun := length.AndThen(text.Load8(0).Between('0', '1')).AndThen(length.Is(1).Or(text.Load8(1).Is('.')))
		f.ReturnIf(wellBegun.Not(), num(one))
		weight, unit := f.Var(text.Load8(0).Minus('0').Times(one)), f.Var(num(one))
		f.For(text.Plus(2), text.Add(length), 1, func(p i32) {
			f.ReturnIf(p.Load8(0).Between('0', '9').Not(), num(one))
			f.Set(unit, unit.Div(num(10)))
			f.Set(weight, weight.Add(p.Load8(0).Minus('0').Mul(unit)))
		})
		f.Return(weight)
	}).Call(text, length)
}
