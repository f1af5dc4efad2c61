package tape

import "unicode/utf8"

// Write appends a value as JSON without white space. Keys keep their order, and
// scalars their spelling.
func (t *Tape) Write(out []byte, i uint32) []byte {
	n := &t.Nodes[i]
	if n.Kind&Hole != 0 && t.writesHoles {
		return append(out, "undefined"...)
	} else if n.Kind&Hole != 0 {
		return append(out, "null"...)
	}
	if n.Kind&Container == 0 {
		if !t.Charge(int(n.Len >> 3)) {
			return out
		}
		return append(out, t.Source(i)...)
	}
	if !t.Enter(ValueWeight, ContainerCost+4*int(n.Len)) {
		return out
	}
	bracket := byte('[')
	if n.Kind&Object != 0 {
		bracket = '{'
	}
	out = append(out, bracket)
	for k := range n.Len * n.Stride() {
		if bracket == '{' && k&1 == 1 {
			out = append(out, ':')
		} else if k > 0 {
			out = append(out, ',')
		}
		out = t.Write(out, n.At+k)
	}
	t.Leave(ValueWeight)
	return append(out, bracket+2)
}

// HexDigits spells escapes.
const HexDigits = "0123456789abcdef"

// AppendEscaped appends text as the inside of a JSON string. A lone surrogate
// (WTF-8) becomes its escape, and any other byte that is not UTF-8 that of U+FFFD.
func AppendEscaped(out []byte, text string) []byte {
	for i := 0; i < len(text); {
		if c := text[i]; c-' ' < utf8.RuneSelf-' ' && c != '"' && c != '\\' {
			out, i = append(out, c), i+1
			continue
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		broken := r == utf8.RuneError && size == 1
		if broken && text[i] == 0xED && i+2 < len(text) {
			r, size = 0xD000|rune(text[i+1]&0x3F)<<6|rune(text[i+2]&0x3F), 3
		}
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r < ' ' || broken:
			out = append(out, '\\', 'u', HexDigits[r>>12], HexDigits[r>>8&15], HexDigits[r>>4&15], HexDigits[r&15])
		default:
			out = append(out, text[i:i+size]...)
		}
		i += size
	}
	return out
}

// AppendQuoted appends text as a JSON string.
func AppendQuoted(out []byte, text string) []byte {
	return append(AppendEscaped(append(out, '"'), text), '"')
}

// Quote is text as a JSON string.
func Quote(text string) string { return string(AppendQuoted(make([]byte, 0, len(text)+2), text)) }

// TypeNames names each kind, in the order of their bits.
var TypeNames = [...]string{"null", "boolean", "boolean", "integer", "integer", "number", "string", "array", "object"}
