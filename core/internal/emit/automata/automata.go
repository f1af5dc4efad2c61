// Package automata emits the matchers of patterns and formats as WebAssembly. They
// give the verdicts of the Go matchers and charge the same steps. An automaton is
// data, and the few functions that run it are shared by all that need them.
package automata

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
)

// Runtime is what the matchers need of the module around them.
type Runtime struct {
	Module *assemble.Module
	// Steps is the global that holds what is left of the budget.
	Steps assemble.I64
	// Scratch is the address of size bytes, aligned to 8 and good until the matcher
	// returns, or 0 with Steps negative if memory has run out.
	Scratch func(size assemble.I32) assemble.I32
	// Compact leaves out the formats' shortcuts.
	Compact bool

	matchers map[any]*assemble.Func
}

// define is the shared function of this name, with a 32-bit result. Its body is as Define takes it.
func (r *Runtime) define(name string, body any) *fn {
	return r.Module.Define("automata."+name, assemble.T32, body)
}

// Pattern is 1 if p, which must not backtrack, is found in the text, and else 0.
func (r *Runtime) Pattern(p *pattern.Pattern, text, length assemble.I32) assemble.I32 {
	if p.Backtracks() {
		panic("automata: a pattern with backreferences")
	}
	return r.matcher(p, func(f *assemble.Func) { r.match(f, p.Terms()) }).Call(text, length)
}

// matcher is the one function of a text and its length for a pattern or a format.
func (r *Runtime) matcher(of any, body func(f *assemble.Func)) *assemble.Func {
	if r.matchers == nil {
		r.matchers = map[any]*assemble.Func{}
	}
	if r.matchers[of] == nil {
		r.matchers[of] = r.Module.Func("", 2, assemble.T32, body)
	}
	return r.matchers[of]
}

// Format is 1 if the text has the format, and else 0.
func (r *Runtime) Format(f *format.Format, text, length assemble.I32) assemble.I32 {
	if f.Shortcut == nil || r.Compact {
		return r.matchWhole(f, text, length)
	}
	return r.matcher(f, func(body *assemble.Func) {
		text, length := body.Param(0), body.Param(1)
		body.ReturnIf(r.shortcut(f.Shortcut, text, length), r.Steps.Negative().Not())
		body.Return(r.matchWhole(f, text, length))
	}).Call(text, length)
}

func (r *Runtime) matchWhole(f *format.Format, text, length assemble.I32) assemble.I32 {
	parses := r.Pattern(f.Pattern(), text, length)
	switch f.Check {
	case format.LeapSecond:
		return parses.AndThen(r.leapSecondFits(text.Plus(f.Clock), text.Add(length)))
	case format.ALabels:
		return parses.AndThen(r.hasALabel(text, length).Not().OrElse(r.isHostname(text, length, false)))
	case format.IDNHostname:
		return parses.AndThen(r.isHostname(text, length, true))
	case format.IDNEmail:
		return parses.AndThen(r.isIDNEmail(text, length))
	case format.Regex, format.LegacyRegex:
		return parses.AndThen(r.isRegex(text, length, f.Check == format.LegacyRegex))
	default:
		return parses
	}
}

func termCost(length assemble.I32) assemble.I64 {
	return length.Shr(pattern.ByteShift).Plus(pattern.TermSteps).Wide()
}

func (r *Runtime) match(f *assemble.Func, terms []pattern.Term) {
	text, length := f.Param(0), f.Param(1)
	charge := termCost(length)
	if len(terms) != 1 {
		charge = charge.Times(int64(len(terms)))
	}
	f.Block(func(fail assemble.Label) {
		f.Set64(r.Steps, r.Steps.Sub(charge))
		f.BrIf(fail, r.Steps.Negative())
		for _, t := range terms {
			holds := r.term(t, text, length)
			if !t.Negated {
				holds = holds.Not()
			}
			f.BrIf(fail, holds)
			if t.Negated && t.NFA != nil || t.DFA != nil && t.DFA.WideSteps > 0 {
				f.BrIf(fail, r.Steps.Negative())
			}
		}
		f.Return(assemble.Int(1))
	})
	f.Return(assemble.Int(0))
}

func (r *Runtime) term(t pattern.Term, text, length assemble.I32) assemble.I32 {
	holds := assemble.Int(1)
	if t.DFA != nil {
		holds = r.dfa(t.DFA, text, length)
	} else if t.NFA != nil {
		holds = r.nfa(t.NFA, text, length)
	}
	switch {
	case t.CountsCodePoints:
		return r.lengthFits().Call(text, length, assemble.Int(t.Min), assemble.Int(t.Max)).AndThen(holds)
	case t.Min > 0 || t.Max < pattern.Unbounded:
		return length.Minus(t.Min).Le(assemble.Int(t.Max - t.Min)).AndThen(holds)
	}
	return holds
}

// lengthFits(text, length, least, most) counts code points only if the length in
// bytes leaves a doubt.
func (r *Runtime) lengthFits() *assemble.Func {
	return r.define("lengthFits", func(f *fn, text, length, least, most i32) {
		f.If(length.Ge(least).And(length.Gt(most).Or(length.Shr(2).Lt(least))), func() {
			f.For(text, f.Var(text.Add(length)), 1, func(at assemble.I32) {
				f.Set(length, length.Sub(continues(at)))
			})
		})
		f.Return(length.Ge(least).And(length.Le(most)))
	})
}

// continues is 1 if the byte at this address is not the first of its code point.
func continues(address assemble.I32) assemble.I32 { return address.Load8(0).Shr(6).Is(2) }
