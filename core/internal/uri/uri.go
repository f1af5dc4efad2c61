// Package uri resolves references (RFC 3986), reads JSON Pointers (RFC 6901) and
// expands templates (RFC 6570). It stands in for net/url, which is too large for
// the engine and does not keep a relative base such as "user" relative.
package uri

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

type parts struct {
	// Each keeps its delimiter, so that an empty part differs from an absent one.
	scheme, authority, path, query, fragment string
}

func split(s string) (p parts) {
	if i := strings.IndexByte(s, '#'); i >= 0 {
		s, p.fragment = s[:i], s[i:]
	}
	if i := strings.IndexByte(s, '?'); i >= 0 {
		s, p.query = s[:i], s[i:]
	}
	if i := strings.IndexByte(s, ':'); i > 0 && strings.IndexByte(s[:i], '/') < 0 {
		p.scheme, s = Lower(s[:i+1]), s[i+1:]
	}
	if strings.HasPrefix(s, "//") {
		end := strings.IndexByte(s[2:]+"/", '/') + 2
		host := strings.LastIndexByte(s[:end], '@') + 1
		p.authority, s = s[:host]+Lower(s[host:end]), s[end:]
	}
	p.path = s
	return p
}

// Lower makes ASCII's capital letters small. Unicode's tables would cost the engine 3 KB.
func Lower(s string) string {
	out := []byte(s)
	for i, c := range out {
		if c-'A' < 26 {
			out[i] = c | 0x20
		}
	}
	return string(out)
}

// Resolve applies a reference to a base, which may itself be relative, and
// returns the document's URI and the decoded fragment.
func Resolve(base, reference string) (document, fragment string) {
	if strings.HasPrefix(reference, "#") {
		return base, Decode(reference[1:])
	}
	b, r := split(base), split(reference)
	switch {
	case r.scheme != "":
	case r.authority != "":
		r.scheme = b.scheme
	default:
		r.scheme, r.authority = b.scheme, b.authority
		switch {
		case r.path == "":
			r.path = b.path
			if r.query == "" {
				r.query = b.query
			}
		case r.path[0] == '/':
		case b.authority != "" && b.path == "":
			r.path = "/" + r.path
		default:
			r.path = b.path[:strings.LastIndexByte(b.path, '/')+1] + r.path
		}
	}
	return r.scheme + r.authority + removeDots(r.path, r.scheme == "") + r.query, Decode(strings.TrimPrefix(r.fragment, "#"))
}

// removeDots drops the "." and ".." segments. A relative path keeps those that climb out of it.
func removeDots(path string, relative bool) string {
	rest, rooted := strings.CutPrefix(path, "/")
	segments := strings.Split(rest, "/")
	var kept []string
	for i, segment := range segments {
		if segment != "." && segment != ".." {
			kept = append(kept, segment)
			continue
		}
		if segment == ".." {
			if n := len(kept); n > 0 && kept[n-1] != ".." {
				kept = kept[:n-1]
			} else if relative && !rooted {
				kept = append(kept, segment)
			}
		}
		if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	return path[:len(path)-len(rest)] + strings.Join(kept, "/")
}

const (
	upperHex   = "0123456789ABCDEF"
	subDelims  = "!$&'()*+,;="
	inFragment = subDelims + ":@/?"
	reserved   = inFragment + "#[]"
)

func alphanumeric(c byte) bool { return c|0x20-'a' < 26 || c-'0' < 10 }

// octet reads the percent-escape that s starts with, or returns -1.
func octet(s string) int {
	if len(s) < 3 || s[0] != '%' {
		return -1
	}
	return int(tape.Hex([]byte(s[1:3])))
}

// Decode undoes percent-escapes, and leaves a stray percent sign as it is.
func Decode(s string) string {
	if strings.IndexByte(s, '%') < 0 {
		return s
	}
	out := make([]byte, 0, len(s))
	for i := 0; i < len(s); i++ {
		if n := octet(s[i:]); n >= 0 {
			out, i = append(out, byte(n)), i+2
		} else {
			out = append(out, s[i])
		}
	}
	return string(out)
}

// encode escapes all but the unreserved and the allowed characters. The reserved set keeps escapes too.
func encode(out []byte, s, allowed string) []byte {
	for i := range len(s) {
		c := s[i]
		if alphanumeric(c) || strings.IndexByte("-._~", c) >= 0 || strings.IndexByte(allowed, c) >= 0 ||
			allowed == reserved && octet(s[i:]) >= 0 {
			out = append(out, c)
		} else {
			out = append(out, '%', upperHex[c>>4], upperHex[c&15])
		}
	}
	return out
}

// Fragment escapes text for use after a "#".
func Fragment(s string) string { return string(encode(nil, s, inFragment)) }
