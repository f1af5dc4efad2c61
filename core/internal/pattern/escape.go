package pattern

import (
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/wasmschema/wasmschema/core/internal/pattern/ucd"
)

var (
	anything   = ucd.Set{0, ucd.Limit}
	notNewline = ucd.Set{0, '\n', '\n' + 1, '\r', '\r' + 1, 0x2028, 0x202a, ucd.Limit}
	digits     = ucd.Set{'0', '9' + 1}
	word       = ucd.Set{'0', '9' + 1, 'A', 'Z' + 1, '_', '_' + 1, 'a', 'z' + 1}
	space      = ucd.Set{
		'\t', '\r' + 1, ' ', ' ' + 1, 0xa0, 0xa1, 0x1680, 0x1681, 0x2000, 0x200b, 0x2028, 0x202a,
		0x202f, 0x2030, 0x205f, 0x2060, 0x3000, 0x3001, 0xfeff, 0xff00,
	}
)

// escape reads what follows a backslash: a set, or a code point if the set is nil.
func (p *parser) escape(inClass bool) (rune, ucd.Set) {
	if !p.more() {
		p.fail(`it ends with a \`, `write \\ for the character itself`)
		return 0, nil
	}
	r := p.next()
	if set := p.classEscape(r); set != nil {
		return 0, set
	}
	return p.characterEscape(r, inClass), nil
}

func (p *parser) classEscape(letter rune) (set ucd.Set) {
	switch letter {
	case 'd', 'D':
		set = digits
	case 's', 'S':
		set = space
	case 'w', 'W':
		set = word
	case 'p', 'P':
		if !p.legacy {
			set = p.property()
		}
	}
	if set == nil || p.discard != nil {
		return set
	}
	p.bounds += len(set)
	p.limit(p.bounds <= maxBounds)
	if letter < 'a' {
		return set.Not()
	}
	return set
}

func (p *parser) property() ucd.Set {
	if !p.eat("{") {
		return nil
	}
	expression, _, closed := strings.Cut(p.source[p.at:], "}")
	property, known := ucd.Lookup(expression)
	if !closed || !known {
		return nil
	}
	p.at += len(expression) + 1
	if p.discard != nil {
		return anything
	}
	spelling := `\p{` + expression + "}"
	if n := p.characters[spelling]; n != nil {
		return n.set
	}
	return p.character(spelling, 0, property.Set()).set
}

func (p *parser) characterEscape(r rune, inClass bool) rune {
	start := p.at
	switch r {
	case 'b', 't', 'n', 'v', 'f', 'r': // outside a class, \b has been taken as an assertion
		return '\b' + rune(strings.IndexByte("btnvfr", byte(r)))
	case '^', '$', '\\', '.', '*', '+', '?', '(', ')', '[', ']', '{', '}', '|', '/':
		return r
	case '-':
		if inClass {
			return r
		}
	case 'c':
		if c := p.peek(); isLetter(c) || p.legacy && inClass && isWord(c) {
			return p.next() & 31
		}
		r, start = '\\', start-1
	case 'x':
		if value := p.hex(2); value >= 0 {
			return value
		}
	case 'u':
		if value := p.unicodeEscape(!p.legacy); value >= 0 {
			return value
		}
	case 'k':
		if p.named {
			p.fail(`a \k names no group`, `write \k<name>`)
			return r
		}
	case '0', '1', '2', '3', '4', '5', '6', '7':
		if r == '0' && !isDigit(p.peek()) {
			return 0
		}
		for r -= '0'; p.at < start+2 && r < 32 && p.peek()&^7 == '0'; {
			r = r*8 + p.next() - '0'
		}
		start = p.at
	}
	p.at = start
	p.legacyOnly()
	return r
}

// unicodeEscape reads what follows \u, and is negative if that is malformed.
func (p *parser) unicodeEscape(braces bool) rune {
	if braces && p.eat("{") {
		r := p.hex(1)
		for r >= 0 && !p.eat("}") {
			if r = r<<4 | p.hex(1); r >= ucd.Limit {
				return -1
			}
		}
		return r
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

// hex reads n digits, and is -1 if there are fewer.
func (p *parser) hex(n int) (value rune) {
	for range n {
		switch c := p.peek(); {
		case isDigit(c):
			value = value<<4 | p.next()&15
		case isLetter(c) && c|0x20 <= 'f':
			value = value<<4 | (p.next()&15 + 9)
		default:
			return -1
		}
	}
	return value
}

var identifiers = sync.OnceValue(func() [2]ucd.Set {
	return [2]ucd.Set{ucd.Named("ID_Start"), ucd.Union(ucd.Named("ID_Continue"), ucd.Set{0x200c, 0x200e})}
})

// groupName reads what follows a <.
func (p *parser) groupName() string {
	var name []byte
	for len(name) == 0 || !p.eat(">") {
		r := p.next()
		if r == '\\' && p.eat("u") {
			r = p.unicodeEscape(true)
		}
		allowed := r == '$' || r > 0 && isWord(byte(r)) && (len(name) > 0 || r > '9')
		if r >= utf8.RuneSelf {
			allowed = identifiers()[min(len(name), 1)].Has(r)
		}
		if !allowed {
			p.fail("a group's name is malformed", "write a name of letters, digits and _ between < and >")
			break
		}
		name = utf8.AppendRune(name, r)
	}
	return string(name)
}
