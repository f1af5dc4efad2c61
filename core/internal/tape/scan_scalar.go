package tape

import (
	"slices"
	"unicode/utf8"
	"unsafe"

	"github.com/wasmschema/wasmschema/core/internal/decimal"
)

// SmallDigits is the most digits of a Small integer.
const SmallDigits = 9

// Meanings has the meaning of each letter that may follow a backslash alone, and 0 for every other byte.
var Meanings = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// scanNumber reads the number at p and returns its end. It sets the node's Kind,
// to zero if a digit is missing there.
func (s *scanner) scanNumber(text unsafe.Pointer, node *Node) unsafe.Pointer {
	var p uintptr
	node.Kind = 0
	if byteAt(text, p) == '-' {
		p++
	}
	first, value := p, uint32(0)
	if byteAt(text, p) == '0' {
		p++
	} else {
		for ; byteAt(text, p)-'0' < 10; p++ {
			value = value*10 + uint32(byteAt(text, p)-'0')
		}
		if p == first {
			return unsafe.Add(text, p)
		}
	}
	if c := byteAt(text, p); c != '.' && c|0x20 != 'e' {
		node.Kind = Int
		if p-first <= SmallDigits && (value != 0 || first == 0) {
			if first != 0 {
				value = -value
			}
			node.Kind, node.Aux = Int|Small, value
		} else if p-first > ShortLength {
			s.tape.DoubtfulNumbers = true
		}
		return unsafe.Add(text, p)
	}
	// point becomes nil if there is an exponent.
	longest, leading, point := first+ShortLength, unsafe.Add(text, first), unsafe.Add(text, p)
	digits := func() bool {
		for first = p; byteAt(text, p)-'0' < 10; {
			p++
		}
		return p > first
	}
	if byteAt(text, p) == '.' {
		if p, longest = p+1, longest+1; !digits() {
			return unsafe.Add(text, p)
		}
	}
	doubtful := byteAt(text, p-1) == '0'
	if byteAt(text, p)|0x20 == 'e' {
		if p++; byteAt(text, p) == '+' || byteAt(text, p) == '-' {
			p++
		}
		if doubtful = true; !digits() {
			return unsafe.Add(text, p)
		}
		longest, point = min(longest, first+ShortExponent), nil
	}
	if p > longest && (point == nil || !s.tape.CoarseNumbers || !isFarFromCoarse(leading, point)) {
		s.tape.DoubtfulNumbers = true
	}
	node.Kind = Fraction
	if doubtful && decimal.Parse(unsafe.Slice((*byte)(text), p)).Integral() {
		node.Kind = Whole
	}
	return unsafe.Add(text, p)
}

// scanKey is scanString for a key, which has a hash.
func (s *scanner) scanKey(text, p unsafe.Pointer, node *Node) unsafe.Pointer {
	if p = s.scanString(text, p, node); node.Kind != 0 {
		node.Aux = HashText(s.tape.Bytes(node))
	}
	return p
}

// scanString finishes the string that starts at text, from the first special byte at p, and returns
// its end. At a fault it returns that place, sets the node's Kind to zero, and leaves the reason in the scanner.
func (s *scanner) scanString(text, p unsafe.Pointer, node *Node) unsafe.Pointer {
	t, kind := s.tape, String
	copied, decoded := text, 0
	for node.Kind = 0; peek(p) != '"'; p = toSpecial(p) {
		switch c := peek(p); {
		case c == '\\':
			r, size := rune(Meanings[byteAt(p, 1)]), uintptr(2)
			if r == 0 {
				if r, size = unescape(s.source[s.offset(p)-s.base:]); size == 0 {
					s.reason = BadEscape
					return p
				}
			}
			if kind&Escaped == 0 {
				t.extra = append(t.extra, "01234567"...) // room for the span
				kind, decoded = kind|Escaped, len(t.extra)
			}
			if t.putPlain(copied, p); r < utf8.RuneSelf {
				t.extra = append(t.extra, byte(r))
			} else {
				kind, t.extra = kind|Wide, appendRune(t.extra, r)
			}
			p = unsafe.Add(p, size)
			copied = p
		case c < ' ':
			s.reason = BadControl
			return p
		default:
			for kind |= Wide; peek(p) >= utf8.RuneSelf; {
				_, size := utf8.DecodeRune(s.source[s.offset(p)-s.base:])
				if size == 1 {
					s.reason = BadEncoding
					return p
				}
				p = unsafe.Add(p, size)
			}
		}
	}
	length := uint32(uintptr(p) - uintptr(text))
	if kind&Escaped == 0 {
		*node = Node{Kind: kind, Len: length, At: s.offset(text)}
		return unsafe.Add(p, 1)
	}
	t.putPlain(copied, p)
	putWord(pointer(t.extra), uintptr(decoded-8), uint64(s.offset(text)-1)|uint64(length+2)<<32)
	*node = Node{Kind: kind, Len: uint32(len(t.extra) - decoded), At: inExtra + uint32(decoded)}
	return unsafe.Add(p, 1)
}

// putPlain appends a run of the source to the extra text, and keeps the padding behind that.
// A short run is copied by words, since in wasm copying memory calls out of the module.
func (t *Tape) putPlain(start, end unsafe.Pointer) {
	at, length := len(t.extra), int(uintptr(end)-uintptr(start))
	if at+length+Padding > cap(t.extra) {
		t.extra = slices.Grow(t.extra, length+Padding)
	}
	if length > shortRun {
		t.extra = append(t.extra, unsafe.Slice((*byte)(start), length)...)
		return
	}
	room := unsafe.Add(pointer(t.extra), at)
	for done := uintptr(0); done < uintptr(length); done += 8 {
		putWord(room, done, word(start, done))
	}
	t.extra = t.extra[:at+length]
}

const shortRun = 128

// unescape reads the \u escape that text starts with, or a pair of them; its size is 0 if there is none.
func unescape(text []byte) (r rune, size uintptr) {
	if r = codeUnit(text); r < 0 {
		return 0, 0
	}
	if r&^0x3FF == 0xD800 {
		if low := codeUnit(text[6:]); low&^0x3FF == 0xDC00 {
			return 0x10000 + (r&0x3FF)<<10 + low&0x3FF, 12
		}
	}
	return r, 6
}

// codeUnit reads \uXXXX, or returns -1.
func codeUnit(text []byte) rune {
	if len(text) < 6 || text[0] != '\\' || text[1] != 'u' {
		return -1
	}
	return Hex(text[2:6])
}

// Hex reads up to seven hexadecimal digits, or returns -1.
func Hex(digits []byte) (r rune) {
	for _, c := range digits {
		switch {
		case c-'0' < 10:
			r = r<<4 | rune(c-'0')
		case c|0x20-'a' < 6:
			r = r<<4 | rune(c|0x20-'a'+10)
		default:
			return -1
		}
	}
	return r
}

// appendRune is utf8.AppendRune, except that a lone surrogate keeps its identity (WTF-8).
func appendRune(out []byte, r rune) []byte {
	if r&^0x7FF == 0xD800 {
		return append(out, 0xED, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
	}
	return utf8.AppendRune(out, r)
}
