package automata

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/format"
)

// The twin of format/idna.go.

// hasALabel is true if a host name in ASCII has an xn--.
func (r *Runtime) hasALabel(text, length assemble.I32) assemble.I32 {
	return r.define("hasALabel", func(f *fn, text, length i32) {
		const prefix, letters = 'x' | 'n'<<8 | '-'<<16 | '-'<<24, 0x2020
		f.For(text, text.Add(length).Minus(3), 1, func(at assemble.I32) {
			f.ReturnIf(at.Load(0).Or(assemble.Int(letters)).Is(prefix), assemble.Int(1))
		})
		f.Return(assemble.Int(0))
	}).Call(text, length)
}

// isIDNEmail checks the lengths and the domain of an address that has passed its pattern, and so has an @.
func (r *Runtime) isIDNEmail(text, length assemble.I32) assemble.I32 {
	return r.define("isIDNEmail", func(f *fn, text, length i32) {
		front := f.Var(length)
		f.While(text.Add(front).Minus(1).Load8(0).IsNot('@'), func() { f.Inc(front, -1) })
		domain := text.Add(front)
		f.Return(front.Below(64 + 2).And(length.Below(254 + 1)).AndThen(domain.Load8(0).Is('[').OrElse(r.isHostname(domain, length.Sub(front), true))))
	}).Call(text, length)
}

// A label lies in scratch memory twice, as it was written and decoded, each time between words of zero.
const labelRoom = 4 * (format.MaxLabel + 2)

// What a label says of the bidi rule, beside that it is good by itself.
const (
	labelGood = 1 << iota
	labelSubject
	labelBreaks
)

// isHostname takes labels in either form. Unless it is international, the text is ASCII.
func (r *Runtime) isHostname(text, length assemble.I32, international bool) assemble.I32 {
	name := "automata.isHostname"
	if international {
		name = "automata.isIDNHostname"
	}
	return r.Module.Func(name, 2, assemble.T32, func(f *assemble.Func) {
		next, no := f.Param(0), assemble.Int(0)
		f.ReturnIf(f.Param(1).Above(4*format.MaxName), no)
		f.Set64(r.Steps, r.Steps.Sub(f.Param(1).Times(format.NameByteSteps).Plus(format.LetterSteps).Wide()))
		room := f.Var(r.Scratch(assemble.Int(2 * labelRoom)))
		f.ReturnIf(room.Not(), no)
		end, size, found := f.Var(next.Add(f.Param(1))), f.Var(assemble.Int(-1)), f.Var(no)
		f.While(next.Le(end), func() {
			label := f.Var(room.Plus(4))
			labelEnd := readLabel(f, next, end, label)
			f.Set(size, size.Add(r.decodeLabel(f, label, labelEnd, international)).Plus(1))
			f.ReturnIf(size.Above(format.MaxName), no)
			f.Store(label.Minus(4), 0, no)
			f.Store(labelEnd, 0, no)
			verdict := f.Var(r.judgeLabel(label, labelEnd))
			f.ReturnIf(verdict.Not(), no)
			f.Set(found, found.Or(verdict))
		})
		f.Return(found.IsNot(labelGood | labelSubject | labelBreaks))
	}).Call(text, length)
}

// readLabel copies a label in lower case, and moves next past the dot after it. It returns 0 from the function for an empty or a long one.
func readLabel(f *assemble.Func, next, end, label assemble.I32) (labelEnd assemble.I32) {
	labelEnd = f.Var(label)
	f.Block(func(read assemble.Label) {
		f.Loop(func(again assemble.Label) {
			code := f.Var(next.Eq(end).Select(assemble.Int('.'), next.Load8(0)))
			f.IfElse(code.Below(0x80), func() { f.Inc(next, 1) }, func() { f.Set(code, readWide(f, next, f.Var(code))) })
			f.BrIf(read, code.Is('.').Or(code.Is(0x3002)).Or(code.Is(0xff0e)).Or(code.Is(0xff61)))
			f.ReturnIf(labelEnd.Sub(label).Is(4*format.MaxLabel), assemble.Int(0))
			f.Store(labelEnd, 0, code.Add(code.Between('A', 'Z').Shl(5)))
			f.Inc(labelEnd, 4)
			f.Br(again)
		})
	})
	f.ReturnIf(labelEnd.Eq(label), assemble.Int(0))
	return labelEnd
}

// decodeLabel moves the variables label and end to the label's Unicode form, charges for that, and is the
// length of its ASCII form. It returns 0 from the function if either form is impossible.
func (r *Runtime) decodeLabel(f *assemble.Func, label, end assemble.I32, international bool) (size assemble.I32) {
	length := end.Sub(label).Shr(2)
	size = f.Var(length)
	isEncoded := size.Above(3).AndThen(r.countWide(label, end).Not())
	for i, c := range "xn--" {
		isEncoded = isEncoded.And(label.Load(4 * i).Is(int(c)))
	}
	f.IfElse(isEncoded, func() {
		f.Set(end, r.decodePunycode(label.Plus(16), end, label.Plus(labelRoom)))
		f.ReturnIf(end.Not(), assemble.Int(0))
		f.Inc(label, labelRoom)
	}, func() {
		if international {
			f.If(r.countWide(label, end), func() { f.Set(size, r.encodedLength(label, end, length.Sub(r.countWide(label, end))).Plus(4)) })
		}
	})
	wide := f.Var(r.countWide(label, end))
	f.Set64(r.Steps, r.Steps.Sub(wide.AndThen(length.Mul(wide.Shl(1).Plus(format.LetterSteps))).Wide()))
	f.ReturnIf(r.Steps.Negative().Or(size.Above(format.MaxLabel)), assemble.Int(0))
	return size
}

// countWide counts a label's code points beyond ASCII.
func (r *Runtime) countWide(label, end assemble.I32) assemble.I32 {
	return r.define("countWide", func(f *fn, label, end i32) {
		count := f.Var(assemble.Int(0))
		f.For(label, end, 4, func(at assemble.I32) { f.Set(count, count.Add(at.Load(0).Above(127))) })
		f.Return(count)
	}).Call(label, end)
}

// judgeLabel is 0 for a bad label, and otherwise labelGood with what it says of the bidi rule.
func (r *Runtime) judgeLabel(label, end assemble.I32) assemble.I32 {
	return r.define("judgeLabel", func(f *fn, label, end i32) {
		no := assemble.Int(0)
		first := label.Load(0)
		f.ReturnIf(first.Is('-').Or(end.Minus(4).Load(0).Is('-')), no)
		f.If(r.countWide(label, end).Not(), func() {
			f.For(label, end, 4, func(at assemble.I32) { f.ReturnIf(isLetterOrDigit(at.Load(0)).Or(at.Load(0).Is('-')).Not(), no) })
			f.Return(first.Below('9'+1).Select(assemble.Int(labelGood|labelBreaks), assemble.Int(labelGood)))
		})
		hyphens := end.Sub(label).Above(12).And(label.Load(8).Is('-')).And(label.Load(12).Is('-'))
		f.ReturnIf(hyphens.Or(r.classes(first).Mask(int(format.Mark))), no)
		firstClass, last, all := f.Var(no), f.Var(no), f.Var(no)
		f.For(label, end, 4, func(at assemble.I32) {
			own := f.Var(r.classes(at.Load(0)))
			f.ReturnIf(own.AndThen(r.fitsContext(at, label, end)).Not(), no)
			f.If(own.Mask(int(format.Bidi)), func() { f.Set(last, own.Mask(int(format.Bidi))) })
			f.Set(all, all.Or(last))
			f.If(at.Eq(label), func() { f.Set(firstClass, last) })
		})
		const numbers = int(format.ArabicNumber | format.EuropeanNumber)
		subject := f.Var(all.Mask(int(format.RightToLeft | format.ArabicNumber)).IsNot(0))
		obeys := firstClass.Is(int(format.RightToLeft)).Select(
			all.Mask(int(format.LeftToRight)).Not().And(all.Mask(numbers).IsNot(numbers)),
			firstClass.Is(int(format.LeftToRight)).And(subject.Not()))
		breaks := obeys.And(last.IsNot(int(format.Neutral))).Not()
		f.Return(subject.Times(labelSubject).Or(breaks.Times(labelBreaks)).Plus(labelGood))
	}).Call(label, end)
}

// fitsContext applies appendix A of RFC 5892 to the code point at an address.
func (r *Runtime) fitsContext(at, label, end assemble.I32) assemble.I32 {
	return r.define("fitsContext", func(f *fn, at, label, end i32) {
		code, before, after := f.Var(at.Load(0)), at.Minus(4).Load(0), at.Load(4)
		has := func(code assemble.I32, class format.Class) assemble.I32 { return r.classes(code).Mask(int(class)) }
		pastTransparent := func(step int) assemble.I32 {
			other := f.Var(at.Plus(step))
			f.While(has(other.Load(0), format.Transparent), func() { f.Inc(other, step) })
			return other.Load(0)
		}
		f.If(code.Is(0x200c), func() {
			f.Return(has(before, format.Virama).OrElse(has(pastTransparent(-4), format.JoinsNext).AndThen(has(pastTransparent(4), format.JoinsPrevious))))
		})
		f.ReturnIf(code.Is(0x200d), has(before, format.Virama))
		f.ReturnIf(code.Is(0xb7), before.Is('l').And(after.Is('l')))
		f.ReturnIf(code.Is(0x375), has(after, format.Greek))
		f.ReturnIf(code.Between(0x5f3, 0x5f4), has(before, format.Hebrew))
		f.ReturnIf(code.IsNot(0x30fb), assemble.Int(1))
		f.For(label, end, 4, func(other assemble.I32) {
			f.ReturnIf(other.Lt(at).And(other.Load(0).Eq(code)).OrElse(has(other.Load(0), format.Japanese)), assemble.Int(1))
		})
		f.Return(assemble.Int(0))
	}).Call(at, label, end)
}

// classes looks a code point up in format.ClassRanges. In memory their first code points take three bytes each, and then their classes two.
func (r *Runtime) classes(code assemble.I32) assemble.I32 {
	return r.define("idnaClasses", func(f *fn, code i32) {
		firsts, classes := []byte{0}, []byte(nil)
		for _, each := range format.ClassRanges() {
			firsts, classes = appendInt(firsts, int(each.First), 3), appendInt(classes, int(each.Classes), 2)
		}
		low, high := f.Var(assemble.Int(0)), f.Var(assemble.Int(len(classes)/2))
		f.While(high.Sub(low).Above(1), func() {
			middle := f.Var(low.Add(high).Shr(1))
			f.IfElse(middle.Times(3).Load(r.Module.Data(string(firsts))).Shr(8).Le(code), func() { f.Set(low, middle) }, func() { f.Set(high, middle) })
		})
		f.Return(low.Shl(1).Load16(r.Module.Data(string(classes))))
	}).Call(code)
}
