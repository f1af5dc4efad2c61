package pattern

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/wasmschema/wasmschema/core/internal/pattern/ucd"
)

var (
	nothing     = ucd.Set{}
	anything    = ucd.Set{0, ucd.Limit}
	notLineFeed = ucd.Set{0, '\n', '\n' + 1, ucd.Limit}
	notNewline  = ucd.Set{0, '\n', '\n' + 1, '\r', '\r' + 1, 0x2028, 0x202a, ucd.Limit}
	digits      = ucd.Set{'0', '9' + 1}
	word        = ucd.Set{'0', '9' + 1, 'A', 'Z' + 1, '_', '_' + 1, 'a', 'z' + 1}
	asciiSpace  = ucd.Set{'\t', '\r' + 1, ' ', ' ' + 1}
	space       = ucd.Set{
		'\t', '\r' + 1, ' ', ' ' + 1, 0xa0, 0xa1, 0x1680, 0x1681, 0x2000, 0x200b, 0x2028, 0x202a,
		0x202f, 0x2030, 0x205f, 0x2060, 0x3000, 0x3001, 0xfeff, 0xff00,
	}
	horizontalSpace = ucd.Set{
		'\t', '\t' + 1, ' ', ' ' + 1, 0xa0, 0xa1, 0x1680, 0x1681, 0x180e, 0x180f, 0x2000, 0x200b,
		0x202f, 0x2030, 0x205f, 0x2060, 0x3000, 0x3001,
	}
	verticalSpace = ucd.Set{'\n', '\r' + 1, 0x85, 0x86, 0x2028, 0x202a}
)

func only(r rune) ucd.Set { return ucd.Set{int(r), int(r) + 1} }

// lineBreak is \R, which never takes half of a CR LF.
func lineBreak() *node {
	cr, lf := characterOf(only('\r')), characterOf(only('\n'))
	alone := sequenceOf(cr, &node{construct: lookaround, negated: true, subs: []*node{lf}})
	return choiceOf(sequenceOf(cr, lf), alone, characterOf(verticalSpace.Without(cr.set)))
}

// escapedAssertion reads what follows the backslash at start if it matches no text.
func (p *parser) escapedAssertion(start int) *node {
	switch {
	case p.eat("b{"), p.eat("B{"):
		p.refuse(start, "and such a boundary cannot be matched", `write \b for the edge of a word`)
	case p.eat("b"):
		p.needPlainFlags(start)
		return p.boundary(AtBoundary)
	case p.eat("B"):
		p.needPlainFlags(start)
		return p.boundary(OffBoundary)
	case p.eat("A"), p.eat("G"):
		p.foreign(start, "the start of the text", "write ^")
		return assertionOf(AtStart)
	case p.eat("z"):
		p.foreign(start, "the end of the text", "write $")
		return assertionOf(AtEnd)
	case p.eat("Z"):
		p.refuse(start, "which allows a last line feed in Java, .NET and PCRE, but not in Python", `write $ for the very end, or \n?$ to allow one`)
	case p.eat("K"):
		p.foreign(start, "nothing, since it only moves the start of the match", "remove it")
	default:
		return nil
	}
	return &node{}
}

// escape reads what follows the backslash at start: a set, or a code point if the set is nil.
func (p *parser) escape(start int, inClass bool) (rune, ucd.Set) {
	if !p.more() {
		p.fail(`it ends with a \`, `write \\ for the character itself`)
		return 0, nil
	}
	letter := p.next()
	set, negated := p.classEscape(start, letter, inClass)
	if set == nil {
		return p.characterEscape(start, letter, inClass), nil
	}
	p.spend(len(set))
	if negated {
		return 0, p.negate(set, letter|0x20 == 'p')
	}
	return 0, p.cased(set)
}

func (p *parser) classEscape(start int, letter rune, inClass bool) (set ucd.Set, negated bool) {
	negated = letter < 'a'
	switch letter {
	case 'd', 'D':
		set = digits
	case 's', 'S':
		set = space
		if p.flags&asciiOnly != 0 {
			set = asciiSpace
		}
	case 'w', 'W':
		set = word
	case 'p', 'P':
		return p.property(start, negated)
	case 'h', 'H':
		p.foreign(start, "a class of horizontal spaces, or of all else", `write [\t\p{Zs}] or [^\t\p{Zs}]`)
		return horizontalSpace, negated
	case 'V':
		p.foreign(start, "all but vertical spaces", `write [^\n-\r\x85\u2028\u2029]`)
		return verticalSpace, true
	case 'N':
		if rest := p.source[p.at:]; inClass || len(rest) > 1 && rest[0] == '{' && isLetter(rest[1]) {
			return nil, false
		}
		p.foreign(start, "all but a line feed", `write [^\n]`)
		return notLineFeed, false
	default:
		return nil, false
	}
	p.needPlainFlags(start)
	return set, negated
}

// property reads what follows \p or \P.
func (p *parser) property(start int, negated bool) (ucd.Set, bool) {
	braced, expression := p.eat("{"), ""
	if braced {
		expression = p.until("}")
	} else {
		expression = string(p.next())
	}
	property, standard := ucd.Lookup(expression)
	set := p.properties[expression]
	name, caret := strings.CutPrefix(expression, "^")
	if standard && set == nil {
		set = property.Set()
	} else if !standard {
		p.needPlainFlags(start)
	}
	if set == nil {
		var ambiguous bool
		if set, ambiguous = ucd.Foreign(name); ambiguous {
			p.refuse(start, "which is a script in Java and a block in .NET", `write \p{Script=Name}, or the block's range`)
		} else if set == nil {
			p.refuse(start, "and this property is unknown", `write one like \p{L}, \p{Alphabetic} or \p{Script=Greek}, or a range of code points`)
		}
	}
	if p.err != nil {
		return nothing, false
	}
	if !standard || !braced {
		p.foreign(start, "the property of that name", `write one like \p{L}, \P{Alphabetic} or \p{Script=Greek}, or a range of code points`)
	}
	if p.properties == nil {
		p.properties = map[string]ucd.Set{}
	}
	p.properties[expression] = set
	return set, negated != caret
}

func (p *parser) characterEscape(start int, letter rune, inClass bool) rune {
	r, standard := rune(-1), false
	switch letter {
	case 'b', 't', 'n', 'v', 'f', 'r': // outside a class, \b has been taken as an assertion
		return '\b' + rune(strings.IndexByte("btnvfr", byte(letter)))
	case 'a':
		r = '\a'
	case 'e':
		r = 0x1b
	case 'c':
		if c := p.peek(); isLetter(c) {
			return p.next() & 31
		} else if '?' <= c && c <= '_' {
			r = p.next() ^ 0x40
		}
	case 'x':
		if p.eat("{") {
			r = p.braced(16)
		} else if r = p.hex(1); r >= 0 && isHex(p.peek()) {
			r, standard = r<<4|p.hex(1), true
		}
	case 'u':
		r, standard = p.unicodeEscape(), true
	case 'U':
		r = p.hex(8)
	case 'o':
		if p.eat("{") {
			r = p.braced(8)
		}
	case 'N':
		if p.eat("{U+") {
			r = p.braced(16)
		}
	case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		if letter == '0' && !isDigit(p.peek()) {
			return 0
		}
		r = p.octal(start, inClass)
	default:
		if letter >= 128 || !isLetter(byte(letter)) {
			return letter
		}
	}
	if r < 0 || r >= ucd.Limit {
		p.refuse(start, "and this escape is unknown, malformed or out of place", `write a code point like \u{e9}, a letter with no \ before it, and \\ for a backslash`)
		return 0
	}
	if !standard {
		hex := strconv.FormatInt(int64(r), 16)
		capitals := []byte(hex)
		for i, digit := range capitals {
			if digit >= 'a' {
				capitals[i] -= 'a' - 'A'
			}
		}
		p.foreign(start, "the code point U+"+string(capitals), `write \u{`+hex+"}")
	}
	return r
}

// octal reads the digits after the backslash at start, which name no group.
func (p *parser) octal(start int, inClass bool) (r rune) {
	for p.at = start + 1; p.at < start+4 && isOctal(p.peek()); {
		r = r*8 + p.next() - '0'
	}
	switch length, zero := p.at-start-1, p.source[start+1] == '0'; {
	case length == 0 || length == 1 && !zero && !inClass:
		p.decimal()
		p.refuse(start, "but no group of this number", `add the group, or write a code point like \u{e9}`)
	case r > 0xff || zero && length == 3 && r < 0o40 && isOctal(p.peek()):
		p.decimal()
		p.refuse(start, "an octal escape on which languages differ", `write the code point like \u{e9}`)
	}
	return r
}

// unicodeEscape reads what follows \u, and is negative if that is malformed.
func (p *parser) unicodeEscape() rune {
	if p.eat("{") {
		return p.braced(16)
	}
	r := p.hex(4)
	if start := p.at; utf16.IsSurrogate(r) && p.eat(`\u`) {
		if pair := utf16.DecodeRune(r, p.hex(4)); pair != utf8.RuneError {
			return pair
		}
		p.at = start
	}
	return r
}

// braced reads a code point's digits and the } after them, and is -1 if they are malformed.
func (p *parser) braced(base rune) (r rune) {
	for first := true; first || !p.eat("}"); first = false {
		digit := p.hex(1)
		if r = r*base + digit; digit < 0 || digit >= base || r >= ucd.Limit {
			return -1
		}
	}
	return r
}

// hex reads n digits, and is negative if there are fewer.
func (p *parser) hex(n int) (value rune) {
	for range n {
		if !isHex(p.peek()) {
			return -1
		}
		digit := p.next()
		value = value<<4 | (digit&15 + digit>>6*9)
	}
	return value
}
