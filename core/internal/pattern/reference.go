package pattern

import (
	"slices"
	"unicode/utf8"

	"github.com/wasmschema/wasmschema/core/internal/pattern/ucd"
)

// groups is what the parser knows of capturing groups and the references to them.
type groups struct {
	count int // opened so far
	all   int // in the whole pattern, or more if that is not yet known
	// highest is the greatest number that has been taken for a reference.
	highest int
	// renumbered says that some group would have another number in its own language.
	renumbered bool
	names      map[string]namedGroups
	references []reference
	// settled lists the groups that must have matched by this place.
	settled []int
	// open holds the disjunctions around this place, outermost first.
	open []disjunction
}

// disjunction has the places where one began and where its latest alternative did.
type disjunction struct{ start, lastBar int }

// namedGroups is the groups of one name, and the place of the last.
type namedGroups struct {
	indexes []int
	lastAt  int
}

// reference is a backreference, by name or else by index. It may come before its group.
type reference struct {
	node  *node
	name  string
	index int
	at    int
}

// groupName reads a name and the closer after it.
func (p *parser) groupName(closer string) string {
	var name []byte
	for len(name) == 0 || !p.eat(closer) {
		r := p.next()
		if r == '\\' && p.eat("u") {
			r = p.unicodeEscape()
		}
		if !ucd.InIdentifier(r, len(name) == 0) {
			p.fail("a group's name is malformed", "write a name of letters, digits and _ between < and >; .NET's balancing groups cannot be matched")
			break
		}
		name = utf8.AppendRune(name, r)
	}
	return string(name)
}

// declare names the latest group. A name may come again only in another alternative,
// and a group that is apart from the last of its name is apart from them all.
func (p *parser) declare(name string) {
	known, taken := p.names[name]
	if taken && !slices.ContainsFunc(p.open, func(d disjunction) bool { return d.start < known.lastAt && known.lastAt < d.lastBar }) {
		p.fail("two groups have the same name", "rename one of them")
	}
	if p.names == nil {
		p.names = map[string]namedGroups{}
	}
	p.names[name] = namedGroups{append(known.indexes, p.count), p.at}
}

// escapedReference reads what follows a backslash if it refers to a group.
func (p *parser) escapedReference(start int) *node {
	switch {
	case p.eat("k<"), p.eat("k'"), p.eat("k{"), p.eat("g{"):
		closer := closerOf(p.source[p.at-1])
		if index, numbered := p.groupNumber(); numbered && p.eat(closer) {
			return p.foreignReference(start, reference{index: index})
		}
		p.at = start + len(`\k<`)
		if closer == ">" {
			return p.refer(reference{name: p.groupName(closer)})
		}
		return p.foreignReference(start, reference{name: p.groupName(closer)})
	case p.eat("g<"), p.eat("g'"):
		p.refuse(start, "which starts a call of a group, and calls cannot be matched", callMend)
		return &node{}
	case p.eat("g"):
		if index, numbered := p.groupNumber(); numbered {
			return p.foreignReference(start, reference{index: index})
		}
	case p.peek() != '0':
		if index, ok := p.decimal(); ok && index <= p.all {
			p.highest = max(p.highest, index)
			return p.refer(reference{index: index})
		}
	}
	p.at = start + 1
	return nil
}

// groupNumber reads a number, which with a minus counts back from this place.
func (p *parser) groupNumber() (index int, ok bool) {
	back := p.eat("-")
	index, ok = p.decimal()
	if back {
		index = p.count + 1 - index
	}
	return index, ok
}

// foreignReference takes a reference only to a group that must have matched: one to a
// group that has not fails in the other languages, and passes in ECMAScript.
func (p *parser) foreignReference(start int, r reference) *node {
	indexes := []int{r.index}
	if r.name != "" {
		indexes = p.names[r.name].indexes
	}
	p.spend(times(len(indexes), len(p.settled)) >> 4)
	if p.err != nil || p.behind || !slices.ContainsFunc(indexes, func(index int) bool { return slices.Contains(p.settled, index) }) {
		p.refuse(start, "and no such group is sure to have matched by then", `write \k<name> or \1, which match the empty text if their group has not matched`)
		return &node{}
	}
	p.foreign(start, "a backreference", `write \k<name> or \1`)
	return p.refer(r)
}

func (p *parser) refer(r reference) *node {
	r.node, r.at = &node{construct: backreference, index: r.index, folded: p.flags&ignoreCase != 0}, p.at
	p.references = append(p.references, r)
	p.limit(len(p.references) <= maxGroups)
	return r.node
}

// resolveReferences gives each name its groups. Of several, at most one has matched,
// and the others stand for the empty text, so they can be referred to in a row.
func (p *parser) resolveReferences() {
	for _, r := range p.references {
		indexes := p.names[r.name].indexes
		p.at = r.at
		switch {
		case p.err != nil:
			return
		case r.name == "" && p.renumbered:
			p.stop("refers to a group by number, which (?| and the flag n change", `name the group, and write \k<name>`)
		case r.name == "":
		case indexes == nil:
			p.fail("no group has this name", "name a group with (?<name>...)")
		default:
			p.spend(8 * len(indexes))
			row := &node{}
			for _, index := range indexes {
				row.subs = append(row.subs, &node{construct: backreference, index: index, folded: r.node.folded})
			}
			*r.node = *row
		}
	}
}
