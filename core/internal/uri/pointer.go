package uri

import "strings"

// Token escapes a name for a JSON Pointer.
func Token(name string) string {
	if strings.IndexByte(name, '~') < 0 && strings.IndexByte(name, '/') < 0 {
		return name
	}
	return strings.ReplaceAll(strings.ReplaceAll(name, "~", "~0"), "/", "~1")
}

// Tokens reads a JSON Pointer. A tilde that starts no escape stands for itself, as real schemas have it.
func Tokens(pointer string) (tokens []string, ok bool) {
	if pointer == "" {
		return nil, true
	}
	if pointer[0] != '/' {
		return nil, false
	}
	tokens = strings.Split(pointer[1:], "/")
	for i, token := range tokens {
		tokens[i] = strings.ReplaceAll(strings.ReplaceAll(token, "~1", "/"), "~0", "~")
	}
	return tokens, true
}

// Index reads a token as an array index, or returns -1.
func Index(token string) int {
	if n, rest := leadingNumber(token); rest == "" {
		return n
	}
	return -1
}

// leadingNumber reads up to nine digits with no needless zero, or returns -1.
func leadingNumber(s string) (n int, rest string) {
	i := 0
	for ; i < len(s) && i < 9 && s[i]-'0' < 10; i++ {
		n = n*10 + int(s[i]-'0')
	}
	if i == 0 || i > 1 && s[0] == '0' {
		return -1, s
	}
	return n, s[i:]
}

// Pointer is an absolute or relative JSON Pointer.
type Pointer struct {
	Up     int  // levels to climb; -1 starts from the root
	Shift  int  // items to move along after climbing
	Name   bool // ends in "#": the key or index rather than the value
	Tokens []string
}

// ParsePointer reads "/a/b", "0/a", "1#" or "0-1/a".
func ParsePointer(s string) (p Pointer, ok bool) {
	if p.Up, s = leadingNumber(s); p.Up >= 0 {
		if s != "" && (s[0] == '+' || s[0] == '-') {
			sign := s[0]
			if p.Shift, s = leadingNumber(s[1:]); p.Shift < 0 {
				return p, false
			}
			if sign == '-' {
				p.Shift = -p.Shift
			}
		}
		if p.Name = s == "#"; p.Name {
			return p, true
		}
	}
	p.Tokens, ok = Tokens(s)
	return p, ok && strings.Count(s, "~") == strings.Count(s, "~0")+strings.Count(s, "~1")
}
