// Package pattern matches ECMAScript regular expressions in linear time.
package pattern

// Error says why a pattern was refused.
type Error struct{ Message, Mend string }

func (e *Error) Error() string { return e.Message }

// Pattern is a compiled pattern.
type Pattern struct{}

// Scratch is a matcher's working memory.
type Scratch struct{}

// Compile compiles a pattern.
func Compile(source string, trust bool) (*Pattern, error) { return nil, &Error{Message: "not built yet"} }

// Valid reports whether source is a pattern in Unicode mode.
func Valid(source []byte) bool { return false }

// Match reports whether the pattern matches somewhere in text.
func (p *Pattern) Match(text []byte, s *Scratch, steps *int64) bool { return false }

// Always reports whether the pattern provably matches every string.
func (p *Pattern) Always() bool { return false }

// Backtracks reports whether the pattern has backreferences.
func (p *Pattern) Backtracks() bool { return false }

// Size is roughly the bytes held and the work done to compile the pattern.
func (p *Pattern) Size() int { return 0 }
