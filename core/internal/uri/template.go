package uri

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Template is a URI template: literals, each followed by an expression but the last.
type Template []piece

type piece struct {
	literal   string
	operator  *operator
	variables []variable
}

type variable struct {
	name    string
	prefix  int
	explode bool
}

// operator is a row of the table in RFC 6570, appendix A.
type operator struct {
	symbol           byte
	first, separator string
	named            bool
	ifEmpty, allowed string
}

var operators = [...]operator{
	{0, "", ",", false, "", ""},
	{'+', "", ",", false, "", reserved},
	{'#', "#", ",", false, "", reserved},
	{'.', ".", ".", false, "", ""},
	{'/', "/", "/", false, "", ""},
	{';', ";", ";", true, "", ""},
	{'?', "?", "&", true, "=", ""},
	{'&', "&", "&", true, "=", ""},
}

// ParseTemplate reads a template. Names may have hyphens, as JSON keys do.
func ParseTemplate(s string) (t Template, ok bool) {
	for {
		literal, rest, more := strings.Cut(s, "{")
		if strings.Contains(literal, "}") {
			return nil, false
		}
		p := piece{literal: literal, operator: &operators[0]}
		if !more {
			return append(t, p), true
		}
		var expression string
		if expression, s, ok = strings.Cut(rest, "}"); !ok || expression == "" {
			return nil, false
		}
		for i := 1; i < len(operators); i++ {
			if operators[i].symbol == rest[0] {
				p.operator, expression = &operators[i], expression[1:]
			}
		}
		for _, text := range strings.Split(expression, ",") {
			v, ok := parseVariable(text)
			if !ok {
				return nil, false
			}
			p.variables = append(p.variables, v)
		}
		t = append(t, p)
	}
}

func parseVariable(s string) (v variable, ok bool) {
	s, v.explode = strings.CutSuffix(s, "*")
	name, prefix, limited := strings.Cut(s, ":")
	v.name = name
	if limited {
		if v.prefix = Index(prefix); v.explode || v.prefix < 1 || v.prefix > 9999 {
			return v, false
		}
	}
	for _, c := range []byte(name) {
		if !alphanumeric(c) && strings.IndexByte("_.%-", c) < 0 {
			return v, false
		}
	}
	return v, name != ""
}

// Uses reports whether the template has a variable of this name.
func (t Template) Uses(name string) bool {
	for _, p := range t {
		for _, v := range p.variables {
			if v.name == name {
				return true
			}
		}
	}
	return false
}

// Expand fills the template from an object. Null, and an empty array or object,
// count as undefined. It gives up, reporting false, past limit bytes.
func (t Template) Expand(values tape.Value, limit int) (string, bool) {
	var out []byte
	for _, p := range t {
		out = append(out, p.literal...)
		lead := p.operator.first
		for _, v := range p.variables {
			value := values.Get(v.name)
			if value.Is(tape.Any&^tape.Null&^tape.Container) || value.Len() > 0 {
				out = p.operator.expand(append(out, lead...), v, value, limit)
				lead = p.operator.separator
			}
			if len(out) > limit {
				return "", false
			}
		}
	}
	return string(out), true
}

func (o *operator) expand(out []byte, v variable, value tape.Value, limit int) []byte {
	// Four bytes for each that the limit allows keep any prefix whole, and spare reading a long value.
	text := func(v tape.Value) string { return string(v.Bytes()[:min(len(v.Bytes()), 4*limit+4)]) }
	pair := func(name, text string, named bool) {
		if named && text == "" && o.named {
			out = append(append(out, name...), o.ifEmpty...)
		} else if named {
			out = append(append(out, name...), '=')
		}
		out = encode(out, text, o.allowed)
	}
	if !value.Is(tape.Container) {
		pair(v.name, truncate(text(value), v.prefix), o.named)
		return out
	}
	separator := o.separator
	if !v.explode {
		separator = ","
		if o.named {
			out = append(append(out, v.name...), '=')
		}
	}
	for i := 0; i < value.Len() && len(out) <= limit; i++ {
		if i > 0 {
			out = append(out, separator...)
		}
		if value.Is(tape.Array) {
			pair(v.name, text(value.At(i)), v.explode && o.named)
			continue
		}
		key := string(encode(nil, value.Key(i), o.allowed))
		if !v.explode {
			out = append(append(out, key...), ',')
		}
		pair(key, text(value.At(i)), v.explode)
	}
	return out
}

// truncate keeps count code points, or all if count is 0.
func truncate(s string, count int) string {
	for i := range s {
		if count--; count == -1 && i > 0 {
			return s[:i]
		}
	}
	return s
}
