// Package pattern decides whether an ECMAScript regular expression is found in a
// text, in time linear in the text unless the expression has backreferences.
//
// A pattern is parsed (parse.go, with class.go, escape.go, group.go, flags.go,
// reference.go and atomic.go), simplified and split into terms (simplify.go),
// and each term laid out as a program (program.go). A program becomes a DFA where
// that is small (determinize.go, dfa.go) and is otherwise simulated (nfa.go). Terms
// are plain data, which the emitter runs in the same way. Backreferences go to
// regexp2 (backtrack.go) once their worst case is known (cost.go). A few formats also have
// a DFA that moves by shifts (shift.go).
package pattern

// Error says why a pattern was refused, or what it is warned of. The pattern is the subject of Message.
type Error struct{ Message, Mend string }

func (e *Error) Error() string { return "the pattern " + e.Message }

// A term costs TermSteps, and a step for every 1<<ByteShift bytes of the text. These and
// the other charges of matchers follow the times in tests/bench/scaling/matchers.go.
const (
	TermSteps = 3
	ByteShift = 1
)

// TermCost is the charge for one term's reading a text.
func TermCost(text []byte) int64 { return int64(len(text)>>ByteShift + TermSteps) }

// Pattern is a compiled pattern. It is safe for concurrent use.
type Pattern struct {
	source      string
	terms       []Term
	backtracker *backtracker
	size        int
	warning     *Error
}

// Term is one of the conditions that together make up a pattern: a text's length
// is from Min to Max, and the automaton, if there is one, accepts it.
type Term struct {
	Min, Max int
	// CountsCodePoints is false where measuring in bytes gives the same verdict.
	CountsCodePoints bool
	DFA              *DFA
	NFA              *NFA
	// Negated turns the whole condition around.
	Negated bool
}

// Scratch is the working memory of one match at a time. Its zero value is ready for use.
type Scratch struct {
	words []int32
	marks []byte
	runes []rune
}

// Compile reads source as docs/patterns.md says. Unless trust is set, it refuses
// backreferences whose cost it cannot bound. The error is an *Error.
func Compile(source string, trust bool) (*Pattern, error) {
	if len(source) > maxSource {
		return nil, tooLarge()
	}
	tree, syntax := parse(source)
	if syntax.err != nil {
		return nil, syntax.err
	}
	c := compiler{work: syntax.bounds}
	p := &Pattern{source: source, warning: syntax.warning}
	var err error
	if len(syntax.references) > 0 {
		p.backtracker, err = c.backtracker(tree, syntax.count, trust)
	} else {
		p.terms, err = c.terms(tree)
	}
	if err != nil {
		return nil, err
	}
	p.size = c.work + 8*len(source)
	return p, nil
}

// Source is the text that the pattern was compiled from.
func (p *Pattern) Source() string { return p.source }

// NeedsCapital reports whether the pattern is evidently found in no text that is in lower case.
func (p *Pattern) NeedsCapital() bool {
	tree, _ := parse(p.source)
	return tree.needsCapital()
}

// Warning tells of the first construct that comes from another language, or is nil.
func (p *Pattern) Warning() *Error { return p.warning }

// Match reports whether the pattern is found in text, which is UTF-8 but may hold
// lone surrogates. It takes its cost from steps, and is false once they are negative.
func (p *Pattern) Match(text []byte, s *Scratch, steps *int64) bool {
	if p.backtracker != nil {
		return p.backtracker.match(text, s, steps)
	}
	if *steps -= TermCost(text) * int64(len(p.terms)); *steps < 0 {
		return false
	}
	for i := range p.terms {
		t := &p.terms[i]
		length := len(text)
		if t.CountsCodePoints && length >= t.Min && (length > t.Max || length>>2 < t.Min) {
			length = countCodePoints(text)
		}
		holds := t.Min <= length && length <= t.Max &&
			(t.DFA == nil || t.DFA.match(text, steps)) && (t.NFA == nil || t.NFA.match(text, s, steps))
		if holds == t.Negated || *steps < 0 {
			return false
		}
	}
	return true
}

// Always reports whether the pattern provably matches every text.
func (p *Pattern) Always() bool { return p.backtracker == nil && len(p.terms) == 0 }

// Backtracks reports whether the pattern has backreferences, and so no terms.
func (p *Pattern) Backtracks() bool { return p.backtracker != nil }

// Terms lists the conditions that a text must meet. Match charges for each
// term's reading the whole text before it tries them, in order.
func (p *Pattern) Terms() []Term { return p.terms }

// Size is roughly the bytes held and the work done to compile the pattern: about a
// thousand for a usual one, and ten million at most.
func (p *Pattern) Size() int { return p.size }
