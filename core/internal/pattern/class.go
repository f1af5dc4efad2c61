package pattern

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/pattern/ucd"
)

// The other languages end a class later than ECMAScript does if it starts with ] or has
// a [:name:] or a class within. Their reading is taken only if it ends at a ] that would
// close nothing in ECMAScript, so a class that is valid there always means what it says.

// classSyntax is how far a class's reading departs from ECMAScript's.
type classSyntax uint8

const (
	plainClass  classSyntax = iota
	posixClass              // a first ] is a member, and [:name:] a set
	nestedClass             // and any other [ opens a class
)

// nextBracket finds a bracket that is neither escaped nor quoted, or else the end.
func nextBracket(source string, at int) int {
	for ; at < len(source) && source[at] != '[' && source[at] != ']'; at++ {
		if strings.HasPrefix(source[at:], `\Q`) {
			quoted, _, _ := strings.Cut(source[at+2:], `\E`)
			at += len(quoted) + 3
		} else if source[at] == '\\' {
			at++
		}
	}
	return min(at, len(source))
}

func lastStray(source string) int {
	last, inClass := -1, false
	for at := nextBracket(source, 0); at < len(source); at = nextBracket(source, at+1) {
		if source[at] == ']' && !inClass {
			last = at
		}
		inClass = source[at] == '['
	}
	return last
}

// posixName is the name in the [:name:] that text starts with, if it does.
func posixName(text string) string {
	if !strings.HasPrefix(text, "[:") {
		return ""
	}
	end := 2
	for end < len(text) && (isLetter(text[end]) || strings.IndexByte("^<>", text[end]) >= 0) {
		end++
	}
	if !strings.HasPrefix(text[end:], ":]") {
		return ""
	}
	return text[2:end]
}

// strayEnd is where the class at start ends in a foreign syntax, or 0 unless that is at a stray ].
func (p *parser) strayEnd(start int, syntax classSyntax) int {
	depth, afterClosing := 0, false
	for at := start; at <= p.lastStray && p.err == nil; {
		from, rest := at, p.source[at:]
		switch name := posixName(rest); {
		case rest[0] == ']':
			if depth--; depth == 0 && afterClosing {
				return at
			} else if depth == 0 {
				return 0
			}
		case depth > 0 && name != "":
			at += len(name) + len("[::")
		case depth == 0 || syntax == nestedClass:
			depth++
			if strings.HasPrefix(rest, "[]") || strings.HasPrefix(rest, "[^]") {
				at += strings.IndexByte(rest, ']')
			}
		}
		afterClosing = p.source[at] == ']'
		at = nextBracket(p.source, at+1)
		p.spend(1 + (at-from)>>4)
	}
	return 0
}

// class reads what follows the [ at start. The set it returns is never nil.
func (p *parser) class(start int) ucd.Set {
	syntax := plainClass
	posixEnd, nestedEnd := p.strayEnd(start, posixClass), p.strayEnd(start, nestedClass)
	if posixEnd != 0 {
		syntax = posixClass
	}
	if nestedEnd > posixEnd {
		switch whole := p.source[start : nestedEnd+1]; {
		case strings.Contains(whole, "&&") || strings.Contains(whole, "-[") && !strings.Contains(whole, "--["):
			syntax = nestedClass
		case !strings.Contains(p.source[:nestedEnd], `\[`): // or else the stray ] is the mate of that
			p.at = nestedEnd + 1
			p.refuse(start, "which is a class within a class to Java, and a class and a bracket to others", `join the two in one class, or write \[ and \] for the characters themselves`)
		}
		p.spend(nestedEnd >> 6)
	}
	set := p.members(start, syntax, 0)
	if syntax == plainClass && p.err == nil {
		p.noteLookalikes(start)
	}
	return set
}

// noteLookalikes warns of a class that is valid ECMAScript, but was hardly meant as that.
func (p *parser) noteLookalikes(start int) {
	whole := p.source[start:p.at]
	if ucd.POSIX(posixName(whole[strings.LastIndexByte(whole, '['):])) != nil {
		p.warn(start, "which is a class of just these characters", `write a POSIX class like [[:alpha:]], with \[ for a bracket beside it`)
	} else if i := strings.Index(whole, "&&"); i > 2 && i < len(whole)-3 && whole[i-1] != '\\' {
		p.warn(start, "in which && is only an ampersand", "for Java's intersection, put brackets around what follows &&; or else leave one out")
	}
}

// members reads a class from after its [, which is within so many others.
func (p *parser) members(start int, syntax classSyntax, depth int) ucd.Set {
	p.limit(depth < maxNesting)
	negated := p.eat("^")
	// Literal members wait in pairs to be given their other cases; sets have those already.
	var pairs, sets, subtracted ucd.Set
	if syntax != plainClass && p.eat("]") {
		p.foreign(start, "the start of a class that holds ]", `write \]`)
		pairs, sets = p.rangeFrom(']', nil, syntax)
	}
	var excluded ucd.Set // by the operands of && so far
	operand := func() ucd.Set { return ucd.Union(p.cased(ucd.Union(pairs)), sets) }
	for p.skipQuotes(); p.quoting && p.more() || !p.eat("]"); p.skipQuotes() {
		at, nests := p.at, syntax == nestedClass && !p.quoting
		switch {
		case !p.more():
			p.fail("a [ is never closed", `add the ], or write \[ for the character itself`)
			return nothing
		case nests && p.eat("&&"):
			p.foreign(at, "the intersection of classes", "write a lookahead, like (?![aeiou])[a-z]")
			if pairs == nil && sets == nil || p.sees("]") || p.sees("&") {
				p.refuse(at, "which lacks a class on one side", `write \& for the character itself`)
			}
			excluded, pairs, sets = ucd.Union(excluded, operand().Not()), nil, nil
			p.spend(len(excluded))
		case nests && (pairs != nil || sets != nil) && p.eat("-["):
			p.foreign(at, "the subtraction of a class", "write a lookahead, like (?![aeiou])[a-z]")
			subtracted = p.members(at, syntax, depth+1)
			if !p.sees("]") {
				p.refuse(at, "and a subtraction must be last in its class", `move it there, or write \[ for the character itself`)
			}
		case nests && posixName(p.source[at:]) == "" && p.eat("["):
			sets = append(sets, p.members(at, syntax, depth+1)...)
			p.spend(len(sets))
		default:
			first, set := p.classAtom(syntax)
			morePairs, moreSets := p.rangeFrom(first, set, syntax)
			pairs, sets = append(pairs, morePairs...), append(sets, moreSets...)
		}
	}
	set := operand()
	if excluded != nil {
		set = set.Without(excluded)
	}
	if negated {
		set = set.Not()
	}
	if subtracted != nil {
		set = set.Without(subtracted)
	}
	return set
}

// rangeFrom reads the rest of a range, if one starts with this atom. Beside a set, a hyphen is itself.
func (p *parser) rangeFrom(first rune, set ucd.Set, syntax classSyntax) (pairs, sets ucd.Set) {
	if set == nil {
		pairs = only(first)
	}
	if p.skipQuotes(); p.quoting || p.sees("-]") || syntax == nestedClass && p.sees("-[") || !p.eat("-") || !p.more() {
		return pairs, set
	}
	p.skipQuotes()
	last, lastSet := p.classAtom(syntax)
	switch {
	case lastSet != nil:
		return append(pairs, only('-')...), ucd.Union(set, lastSet)
	case set != nil:
		return append(only('-'), only(last)...), set
	case first > last:
		p.fail("a range runs backwards", `put its ends in order, or write \- for a hyphen`)
		return nil, nil
	}
	return ucd.Set{int(first), int(last) + 1}, nil
}

func (p *parser) classAtom(syntax classSyntax) (rune, ucd.Set) {
	start := p.at
	if p.quoting {
		return p.next(), nil
	}
	if name := posixName(p.source[start:]); name != "" && syntax != plainClass {
		p.at += len(name) + len("[::]")
		return 0, p.posix(start, name)
	}
	r := p.next()
	if r == '\\' {
		return p.escape(start, true)
	}
	if p.flags&freeSpacing != 0 && (r == '#' || asciiSpace.Has(r)) {
		p.refuse(start, "which under the flag x is a member of its class, except in Java", `put \ before it`)
	}
	return r, nil
}

func (p *parser) posix(start int, name string) ucd.Set {
	name, negated := strings.CutPrefix(name, "^")
	set := ucd.POSIX(name)
	if set == nil {
		p.refuse(start, "which is no POSIX class", `write one like [:alpha:], or \b for the edge of a word`)
		return nothing
	}
	p.foreign(start, "a POSIX class of ASCII characters", `write ranges, like A-Za-z, or \p{L} for letters of any script`)
	if negated {
		return p.negate(set, false)
	}
	return p.cased(set)
}
