package pattern

import "slices"

// group reads what follows the ( at start.
func (p *parser) group(start int) (n *node, repeatable bool) {
	outer := p.flags
	switch {
	case p.eat("*"):
		return p.verb(start), false
	case !p.eat("?"):
		if p.flags&noAutoCapture != 0 {
			p.renumbered = true
		}
		return p.capture(""), true
	case p.eat(":"):
		return p.body(), true
	case p.eat("="), p.eat("!"), p.eat("<="), p.eat("<!"):
		return p.lookaround(p.source[p.at-2] == '<', p.source[p.at-1] == '!'), true
	case p.eat("<"):
		return p.capture(p.groupName(">")), true
	case p.eat("P<"), p.eat("'"):
		p.foreign(start, "the start of a named group", "write (?<name>…)")
		return p.capture(p.groupName(closerOf(p.source[p.at-1]))), true
	case p.eat("P="):
		return p.foreignReference(start, reference{name: p.groupName(")")}), true
	case p.eat(">"):
		return p.atomicGroup(start), true
	case p.eat("|"):
		p.foreign(start, "the start of a plain group", "write (?:…)")
		p.renumbered = true
		return p.body(), true
	case p.eat("("):
		return p.conditional(start), true
	case p.eat("R"), p.eat("&"), p.eat("P>"), p.eat("+"), isDigit(p.peek()), p.sees("-1"):
		p.refuse(start, "which starts a call of a group, and calls cannot be matched", callMend)
	case !p.setFlags(start):
		p.refuse(start, "and this construct of group or flag is unknown", "write (?:…), (?<name>…) or a lookaround; the flags are i, m, s and x")
	case p.source[p.at-1] == ':':
		n = p.body()
		p.flags = outer
		return n, true
	}
	return &node{}, false
}

const callMend = "write the group out again, or check the text in a custom format"

func closerOf(opener byte) string {
	switch opener {
	case '<':
		return ">"
	case '{':
		return "}"
	}
	return "'"
}

// body reads the rest of a group, past its ). Flags that are set within end with it.
func (p *parser) body() *node {
	outer := p.flags
	n := sequenceOf(p.disjunction())
	p.flags = outer
	if !p.eat(")") {
		p.fail("a ( is never closed", `add the ), or write \( for the character itself`)
	}
	return n
}

func (p *parser) capture(name string) *node {
	p.count++
	p.limit(p.count <= maxGroups)
	index := p.count
	if name != "" {
		p.declare(name)
	}
	n := p.body()
	n.construct, n.index, p.settled = capture, index, append(p.settled, index)
	return n
}

func (p *parser) lookaround(behind, negated bool) *node {
	outer, settled := p.behind, len(p.settled)
	p.behind = behind
	n := p.body()
	p.behind = outer
	if negated {
		p.settled = p.settled[:settled]
	}
	n.construct, n.behind, n.negated = lookaround, behind, negated
	return n
}

func (p *parser) atomicGroup(start int) *node {
	p.foreign(start, "the start of a group that gives nothing back", "write (?:…)")
	return p.atomic(start, p.body())
}

// conditional reads what follows (?(. Only a lookaround can be the condition.
func (p *parser) conditional(start int) *node {
	if !p.eat("?=") && !p.eat("?!") && !p.eat("?<=") && !p.eat("?<!") {
		p.refuse(start, "which starts a condition on a group, and that cannot be matched", "write each case out, with | between them")
		return &node{}
	}
	p.foreign(start, "the start of a condition", "write (?:(?=if)then|(?!if)else)")
	settled, references := len(p.settled), len(p.references)
	condition := p.lookaround(p.source[p.at-2] == '<', p.source[p.at-1] == '!')
	if len(p.references) > references {
		p.refuse(start, "a condition with a backreference, which cannot be matched", "write (?:(?=if)then|(?!if)else)")
	}
	p.settled = p.settled[:settled]
	branches := p.body().subs[0]
	p.settled = p.settled[:settled]
	if branches.construct != choice {
		branches = choiceOf(branches, &node{})
	}
	if len(branches.subs) > 2 {
		p.fail("a condition has more than two branches", "put (?:…) around the alternatives of a branch")
	}
	opposite := p.clone(condition, false)
	opposite.negated = !condition.negated
	return choiceOf(sequenceOf(condition, branches.subs[0]), sequenceOf(opposite, branches.subs[1]))
}

// lookaroundVerbs are PCRE's words for (?=, (?!, (?<= and (?<!, short and then long.
var lookaroundVerbs = [...]string{
	"pla:", "nla:", "plb:", "nlb:", "positive_lookahead:", "negative_lookahead:", "positive_lookbehind:", "negative_lookbehind:",
}

// verb reads what follows (*, which is PCRE's.
func (p *parser) verb(start int) *node {
	if i := slices.IndexFunc(lookaroundVerbs[:], p.eat); i >= 0 {
		p.foreign(start, "the start of a lookaround", "write (?=, (?!, (?<= or (?<!")
		return p.lookaround(i&2 != 0, i&1 != 0)
	}
	switch {
	case p.eat("atomic:"):
		return p.atomicGroup(start)
	case p.eat("UTF)"), p.eat("UTF8)"):
		p.foreign(start, "nothing, since text is always Unicode", "remove it")
	case p.eat("F)"), p.eat("FAIL)"):
		p.foreign(start, "a failure", "write (?!)")
		return characterOf(nothing)
	case isLetter(p.peek()):
		for isWord(p.peek()) {
			p.at++
		}
		p.refuse(start, "which steers PCRE's matcher and cannot be followed", `remove it; for (*UCP), write \p{L} or \p{Nd} for letters or digits of any script`)
	default:
		p.fail("there is nothing to repeat", `write .* for any text, or put \ before the character to mean itself`)
	}
	return &node{}
}
