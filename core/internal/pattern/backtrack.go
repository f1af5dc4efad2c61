//go:build !wasmschema_lite

package pattern

import (
	"strconv"
	"unicode/utf8"

	"github.com/dlclark/regexp2"
	"github.com/wasmschema/wasmschema/core/internal/pattern/ucd"
)

// regexp2 has .NET's syntax and semantics, so it is given the tree rather than the
// source, spelt out such that nothing is left for the two to disagree on.

type backtracker struct {
	matcher *regexp2.Regexp
	tree    *node // nil if trusted
}

func (c *compiler) backtracker(tree *node, groups int, trust bool) (*backtracker, error) {
	if !anchored(tree, false) {
		tree = sequenceOf(&node{construct: repeat, lazy: true, max: Unbounded, subs: []*node{characterOf(anything)}}, tree)
	}
	w := speller{compiler: c, groups: c.analyse(tree, groups).groups}
	w.put(`\A`)
	w.clear(tree)
	w.spell(tree, false)
	if c.work = plus(c.work, 16*len(w.out)); len(w.out) > maxSource || c.work > maxWork {
		return nil, tooLarge()
	}
	b := &backtracker{}
	if !trust {
		b.tree = tree
		if b.worstCase(probeLength) > maxProbeSteps {
			return nil, &Error{
				"has a backreference and could take too long to match",
				"rewrite it so that its repeats cannot match the same text in many ways, or set trustPatterns if the documents are trusted",
			}
		}
	}
	var err error
	if b.matcher, err = regexp2.Compile(string(w.out), regexp2.None); err != nil {
		return nil, tooLarge()
	}
	return b, nil
}

func (b *backtracker) worstCase(length int) float64 {
	_, work := cost(b.tree, float64(length), false)
	return stepsPerOperation * work
}

func (b *backtracker) match(text []byte, s *Scratch, steps *int64) bool {
	*steps -= int64(stepsPerMatch + len(text))
	if b.tree != nil {
		worst := b.worstCase(countCodePoints(text))
		if worst+float64(len(text)) >= maxBacktrackSteps {
			*steps = -1
			return false
		}
		*steps -= int64(worst)
	}
	if *steps < 0 {
		return false
	}
	s.runes = s.runes[:0]
	for i := 0; i < len(text); {
		var r rune
		r, i = Decode(text, i)
		s.runes = append(s.runes, r)
	}
	found, _ := b.matcher.MatchRunes(s.runes) // its only error is a timeout, and none is set
	return found
}

// speller writes a tree in regexp2's syntax.
type speller struct {
	*compiler
	out    []byte
	groups []*node // by index, those that are referred to
	guards int
}

//go:noinline
func (w *speller) put(parts ...string) {
	for _, part := range parts {
		w.out = append(w.out, part...)
	}
}

func (w *speller) spell(n *node, backward bool) {
	if len(w.out) > maxSource {
		return
	}
	open := "(?:"
	switch n.construct {
	case character:
		w.set(n.set)
		return
	case backreference:
		if n.folded {
			open = "(?i:"
		}
		w.put(open, `\k<g`, strconv.Itoa(n.index), ">)")
		return
	case repeat:
		w.repeat(n, backward)
		return
	case assertion:
		const w = "[0-9A-Z_a-z]"
		open += [...]string{
			AtStart: `\A`, AtEnd: `\z`,
			AtBoundary:  "(?<=" + w + ")(?!" + w + ")|(?<!" + w + ")(?=" + w + ")",
			OffBoundary: "(?<=" + w + ")(?=" + w + ")|(?<!" + w + ")(?!" + w + ")",
		}[n.index]
	case lookaround:
		if open, backward = "(?", n.behind; backward {
			open += "<"
		}
		if n.negated {
			open += "!"
		} else {
			open += "="
		}
	case capture:
		if w.groups[n.index] != nil {
			open = "(?<g" + strconv.Itoa(n.index) + ">"
		}
	case sequence, choice:
	}
	w.put(open)
	for i, sub := range n.subs {
		if i > 0 && n.construct == choice {
			w.put("|")
		}
		w.spell(sub, backward)
	}
	w.put(")")
}

// clear makes the groups in n capture the empty string, which is how ECMAScript
// reads a group that is unset. It returns how many there are.
func (w *speller) clear(n *node) (count int) {
	n.walk(func(n *node) {
		if n.construct == capture && w.groups[n.index] != nil {
			w.put("(?<g", strconv.Itoa(n.index), ">)")
			count++
		}
	})
	return count
}

// repeat spells out two rules of ECMAScript: each round starts with its groups
// unset, and a round that is optional may not be empty.
func (w *speller) repeat(n *node, backward bool) {
	least, _ := n.subs[0].width()
	n.guarded = least == 0 && n.max > n.min
	switch {
	case n.single:
		w.put("(?>")
		w.rounds(n, n.min, n.max, backward)
		w.put(")")
	case !n.guarded || n.min == 0:
		w.rounds(n, n.min, n.max, backward)
	default:
		optional := n.max
		if optional != Unbounded {
			optional -= n.min
		}
		if backward {
			w.rounds(n, 0, optional, backward)
		}
		w.rounds(n, n.min, n.min, backward)
		if !backward {
			w.rounds(n, 0, optional, backward)
		}
	}
}

func (w *speller) rounds(n *node, least, most int, backward bool) {
	// A round was empty if the text still to be read is what it was before.
	opening, closing := "", ""
	if n.guarded && most > least {
		w.guards++
		rest := "<r" + strconv.Itoa(w.guards) + ">"
		opening, closing = "(?=(?"+rest+`(?s:.*)))`, `(?!\k`+rest+")"
		if backward {
			opening, closing = `(?<!\k`+rest+")", "(?<=(?"+rest+`(?s:.*)))`
		}
	}
	w.put("(?:", opening)
	if !backward {
		n.index = w.clear(n)
	}
	w.spell(n.subs[0], backward)
	if backward {
		n.index = w.clear(n)
	}
	w.put(closing, "){", strconv.Itoa(least), ",")
	if most != Unbounded {
		w.put(strconv.Itoa(most))
	}
	w.put("}")
	if n.lazy && !n.single {
		w.put("?")
	}
}

func (w *speller) set(set ucd.Set) {
	if len(set) == 0 {
		w.put("(?!)")
		return
	}
	w.work = plus(w.work, times(len(set), len(set)>>5)) // regexp2 sorts a class anew for each range
	w.put("[")
	for i, bound := range set {
		if i&1 == 1 {
			w.put("-")
			bound--
		}
		if bound > 0xffff {
			w.out = utf8.AppendRune(w.out, rune(bound))
		} else {
			w.put(`\u`, strconv.FormatInt(int64(0x10000|bound), 16)[1:])
		}
	}
	w.put("]")
}
