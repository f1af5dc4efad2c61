package pattern

import (
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/pattern/ucd"
)

// parser reads the grammar of ECMAScript 2024, section 22.2.1, or with legacy set
// that of its Annex B. After a fault it is at the end of the source, so every loop stops.
type parser struct {
	source string
	at     int
	legacy bool
	// discard, if set, stands in for every node: only the syntax is wanted.
	discard *node
	err     *Error

	depth      int
	groups     int // opened so far
	allGroups  int
	named      bool // some group has a name
	names      map[string]int
	references []reference
	characters map[string]*node // by spelling
	ascii      [128]*node
	bounds     int // in all the sets built
}

// reference is a backreference, which may come before its group.
type reference struct {
	node *node
	name string
	at   int
}

func (p *parser) parse() *node {
	p.countGroups()
	tree := p.disjunction()
	if p.more() {
		p.fail("a ) closes nothing", `write \) for the character itself`)
	}
	for _, r := range p.references {
		if r.name == "" {
			continue
		}
		if r.node.index = p.names[r.name]; r.node.index == 0 {
			p.at = r.at
			p.fail("no group has this name", "name a group with (?<name>...)")
		}
	}
	return tree
}

// countGroups looks ahead, since what \2 and \k mean depends on groups yet to come.
func (p *parser) countGroups() {
	inClass := false
	for i := 0; i < len(p.source); i++ {
		switch c := p.source[i]; {
		case c == '\\':
			i++
		case c == '[' || c == ']':
			inClass = c == '['
		case c == '(' && !inClass:
			rest := p.source[i+1:]
			named := len(rest) > 2 && rest[:2] == "?<" && rest[2] != '=' && rest[2] != '!'
			if named || !strings.HasPrefix(rest, "?") {
				p.allGroups++
			}
			p.named = p.named || named
		}
	}
}

func (p *parser) fail(message, mend string) {
	if p.err == nil {
		place := strconv.Itoa(countCodePoints([]byte(p.source[:p.at])))
		p.err = &Error{"is not a regular expression: " + message + " (near character " + place + ")", mend}
	}
	p.at = len(p.source)
}

func (p *parser) limit(kept bool) {
	if !kept {
		p.err, p.at = tooLarge(), len(p.source)
	}
}

func (p *parser) more() bool { return p.at < len(p.source) }

// peek is the next byte, or zero at the end.
func (p *parser) peek() byte {
	if p.more() {
		return p.source[p.at]
	}
	return 0
}

func (p *parser) eat(prefix string) bool {
	found := p.peek() == prefix[0] && strings.HasPrefix(p.source[p.at:], prefix)
	if found {
		p.at += len(prefix)
	}
	return found
}

func (p *parser) next() (r rune) {
	if p.more() {
		r, p.at = decode(p.source, p.at)
	}
	return r
}

func (p *parser) node(k kind, index int) *node {
	if p.discard != nil {
		return p.discard
	}
	return &node{kind: k, index: index}
}

func (p *parser) adopt(parent, sub *node) *node {
	if p.discard == nil {
		parent.subs = append(parent.subs, sub)
	}
	return parent
}

func (p *parser) disjunction() *node {
	first := p.alternative()
	if p.peek() != '|' {
		return first
	}
	n := p.adopt(p.node(choice, 0), first)
	for p.eat("|") {
		p.adopt(n, p.alternative())
	}
	return n
}

func (p *parser) alternative() *node {
	n := p.node(sequence, 0)
	for p.more() && p.peek() != '|' && p.peek() != ')' {
		atom, repeatable := p.atom()
		if repeatable {
			if least, most, ok := p.quantifier(); ok {
				atom = p.adopt(p.node(repeat, 0), atom)
				atom.min, atom.max, atom.lazy = least, most, p.eat("?")
			}
		}
		p.adopt(n, atom)
	}
	return n
}

func (p *parser) quantifier() (least, most int, ok bool) {
	start := p.at
	switch p.next() {
	case '*':
		return 0, Unbounded, true
	case '+':
		return 1, Unbounded, true
	case '?':
		return 0, 1, true
	case '{':
		least, ok = p.decimal()
		most = least
		if p.eat(",") {
			var bounded bool
			if most, bounded = p.decimal(); !bounded {
				most = Unbounded
			}
		}
		if ok && p.eat("}") {
			if least > most {
				p.fail("the counts of a repeat are out of order", "put the smaller count first")
			}
			return least, most, true
		}
	}
	p.at = start
	return 0, 0, false
}

func (p *parser) decimal() (n int, ok bool) {
	for ; isDigit(p.peek()); ok = true {
		n = plus(times(n, 10), int(p.next()-'0'))
	}
	return n, ok
}

func (p *parser) atom() (n *node, repeatable bool) {
	start := p.at
	if _, _, ok := p.quantifier(); ok {
		p.fail("there is nothing to repeat", `write .* for any text, or put \ before the character to mean itself`)
		return p.node(sequence, 0), false
	}
	r := p.next()
	var set ucd.Set
	switch r {
	case '^':
		return p.node(assertion, AtStart), false
	case '$':
		return p.node(assertion, AtEnd), false
	case '(':
		return p.group()
	case '.':
		set = notNewline
	case '[':
		set = p.class()
	case ']', '{', '}':
		p.legacyOnly()
	case '\\':
		if p.eat("b") {
			return p.node(assertion, AtBoundary), false
		}
		if p.eat("B") {
			return p.node(assertion, OffBoundary), false
		}
		if n = p.backreference(); n != nil {
			return n, true
		}
		r, set = p.escape(false)
	}
	return p.character(p.source[start:p.at], r, set), true
}

// character is the node for a set, or for r if the set is nil.
func (p *parser) character(spelling string, r rune, set ucd.Set) *node {
	if p.discard != nil {
		return p.discard
	}
	if set == nil && r < 128 {
		if p.ascii[r] == nil {
			p.ascii[r] = &node{kind: character, set: ucd.Set{int(r), int(r) + 1}}
		}
		return p.ascii[r]
	}
	n := p.characters[spelling]
	if n == nil {
		if set == nil {
			set = ucd.Set{int(r), int(r) + 1}
		}
		if p.characters == nil {
			p.characters = map[string]*node{}
		}
		n = &node{kind: character, set: set}
		p.characters[spelling] = n
	}
	return n
}

// legacyOnly marks syntax that Unicode mode refuses. No one reads its message:
// Compile reports the faults of the legacy syntax.
func (p *parser) legacyOnly() {
	if !p.legacy {
		p.fail("it needs the legacy syntax", "")
	}
}

func (p *parser) group() (n *node, repeatable bool) {
	repeatable = true
	switch {
	case p.eat("?:"):
		n = p.node(sequence, 0)
	case p.eat("?="), p.eat("?!"), p.eat("?<="), p.eat("?<!"):
		n = p.node(lookaround, 0)
		n.negated, n.behind = p.source[p.at-1] == '!', p.source[p.at-2] == '<'
		repeatable = p.legacy && !n.behind
	default:
		p.groups++
		n = p.node(capture, p.groups)
		if p.eat("?<") {
			p.declare(p.groupName())
		} else if p.eat("?") {
			p.fail("this kind of group is unknown", "flags such as (?i) are not supported: write [aA] for either case; a named group is (?<name>...)")
		}
	}
	p.depth++
	p.limit(p.depth <= maxNesting && p.groups <= maxGroups)
	p.adopt(n, p.disjunction())
	p.depth--
	if !p.eat(")") {
		p.fail("a ( is never closed", `add the ), or write \( for the character itself`)
	}
	return n, repeatable
}

func (p *parser) declare(name string) {
	if p.names[name] != 0 {
		p.fail("two groups have the same name", "rename one of them")
	}
	if p.names == nil {
		p.names = map[string]int{}
	}
	p.names[name] = p.groups
}

// backreference reads what follows a backslash if it refers to a group.
func (p *parser) backreference() *node {
	r := reference{at: p.at}
	index := 0
	if (p.named || !p.legacy) && p.eat("k<") {
		r.name = p.groupName()
	} else if index, _ = p.decimal(); index == 0 || index > p.allGroups || p.source[r.at] == '0' {
		p.at = r.at
		return nil
	}
	r.node = p.node(backreference, index)
	if p.discard == nil || r.name != "" && p.names[r.name] == 0 {
		p.references = append(p.references, r)
		p.limit(len(p.references) <= maxGroups)
	}
	return r.node
}

// class reads what follows a [. The set it returns is never nil.
func (p *parser) class() ucd.Set {
	negated := p.eat("^")
	var pairs ucd.Set
	add := func(first, last rune, set ucd.Set) {
		switch {
		case p.discard != nil:
		case set == nil:
			pairs = append(pairs, int(first), int(last)+1)
		default:
			pairs = append(pairs, set...)
		}
	}
	for !p.eat("]") {
		if !p.more() {
			p.fail("a [ is never closed", `add the ], or write \[ for the character itself`)
			break
		}
		first, set := p.classAtom()
		if p.at+1 >= len(p.source) || p.source[p.at+1] == ']' || !p.eat("-") {
			add(first, first, set)
			continue
		}
		switch last, lastSet := p.classAtom(); {
		case set != nil || lastSet != nil:
			p.legacyOnly()
			add(first, first, set)
			add('-', '-', nil)
			add(last, last, lastSet)
		case first > last:
			p.fail("a range runs backwards", `put its ends in order, or write \- for a hyphen`)
		default:
			add(first, last, nil)
		}
	}
	if negated && p.discard == nil {
		return ucd.Union(pairs).Not()
	}
	return ucd.Union(pairs)
}

func (p *parser) classAtom() (rune, ucd.Set) {
	if p.eat(`\`) {
		return p.escape(true)
	}
	return p.next(), nil
}
