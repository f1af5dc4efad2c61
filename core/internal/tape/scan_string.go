package tape

import (
	"math/bits"
	"slices"
	"unicode/utf8"
	"unsafe"
)

// Meanings has the meaning of each letter that may follow a backslash alone, and 0 for every other byte.
var Meanings = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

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
	for node.Kind = 0; peek(p) != '"'; {
		switch c := peek(p); {
		case c == '\\':
			r, size := unescape(p)
			if size == 0 {
				s.reason = BadEscape
				return p
			}
			if kind&Escaped == 0 {
				t.extra = append(t.extra, "01234567"...) // room for the span
				kind, decoded = kind|Escaped, len(t.extra)
			}
			if r >= utf8.RuneSelf {
				kind |= Wide
			}
			if copied != p || len(t.extra)+Padding > cap(t.extra) {
				t.putPlain(copied, p)
			}
			t.putRune(r)
			p = unsafe.Add(p, size)
			copied = p
		case c < ' ':
			s.reason = BadControl
			return p
		default:
			_, size := utf8.DecodeRune(s.source[s.offset(p)-s.base:])
			if size == 1 {
				s.reason = BadEncoding
				return p
			}
			kind, p = kind|Wide, unsafe.Add(p, size)
		}
		switch {
		case peek(p) == '\\':
		case kind&Wide == 0:
			p = toSpecial(p)
		default:
			p = pastWide(p)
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

// pastWide is toSpecial that also steps over well-formed sequences of two or three bytes. It goes a word at a time,
// with no branch for each code point, and stops at the first byte of any other sequence. Only the high bit of each byte counts.
func pastWide(p unsafe.Pointer) unsafe.Pointer {
	const lows = ^uint64(highs)
	var carried uint64 // the bytes of this word that must continue a sequence from the last
	for ; ; p = unsafe.Add(p, 8) {
		w := word(p, 0)
		if special(w)|carried == 0 {
			continue
		}
		leads := w & (w << 1) & highs
		long := leads & (w << 2)
		expected := leads<<8 | long<<16 | carried
		// C0 and C1 are overlong. So is E0 before 80 to 9F, and ED before A0 to BF is a surrogate.
		badShort := leads &^ long &^ (w&(ones*0x1E) + lows)
		badLong := long &^ ((w^word(p, 1)>>5&ones*0x0D)&(ones*0x0F) + lows)
		// With its high bit cleared and 0x60 set, a byte beyond ASCII is nothing special.
		ascii := special(w&lows | w&highs>>7*0x60)
		if stops := ascii | (w&highs&^leads ^ expected) | badShort | badLong | long&(w<<3); stops != 0 {
			p = unsafe.Add(p, bits.TrailingZeros64(stops)>>3)
			if stops&-stops&expected != 0 { // a sequence is cut short
				for p = unsafe.Add(p, -1); peek(p) < 0xC0; {
					p = unsafe.Add(p, -1)
				}
			}
			return p
		}
		carried = leads>>56 | long>>48
	}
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

// putRune appends a code point for which there is room, as putPlain leaves it. A lone surrogate keeps its identity (WTF-8).
func (t *Tape) putRune(r rune) {
	bytes, size := uint64(r), 1
	switch tail := uint64(0x80 | r&0x3F); {
	case r < 0x80:
	case r < 0x800:
		bytes, size = 0xC0|bytes>>6|tail<<8, 2
	case r < 0x10000:
		bytes, size = 0x80E0|bytes>>12|bytes>>6&0x3F<<8|tail<<16, 3
	default:
		bytes, size = 0x8080F0|bytes>>18|bytes>>12&0x3F<<8|bytes>>6&0x3F<<16|tail<<24, 4
	}
	putWord(pointer(t.extra), uintptr(len(t.extra)), bytes)
	t.extra = t.extra[:len(t.extra)+size]
}

// unescape reads the escape at p, or a pair of surrogates; its size is 0 if it is not well formed.
func unescape(p unsafe.Pointer) (r rune, size uintptr) {
	if r = rune(Meanings[byteAt(p, 1)]); r != 0 {
		return r, 2
	}
	if r = codeUnit(word(p, 0)); r < 0 {
		return 0, 0
	}
	if r&^0x3FF == 0xD800 {
		if low := codeUnit(word(p, 6)); low&^0x3FF == 0xDC00 {
			return 0x10000 + (r&0x3FF)<<10 + low&0x3FF, 12
		}
	}
	return r, 6
}

// codeUnit reads \uXXXX from the first bytes of a word, or returns -1. It takes the four digits at once, with no branch for each.
func codeUnit(w uint64) rune {
	const each = 0x01010101
	digits := uint32(w >> 16)
	// Each of these has a byte's high bit set if it is at least the first of a range, and not beyond the last.
	decimal := (digits + each*(0x80-'0')) &^ (digits + each*(0x7F-'9'))
	letters := (digits | each*0x20 + each*(0x80-'a')) &^ (digits | each*0x20 + each*(0x7F-'f'))
	if uint16(w) != '\\'|'u'<<8 || (decimal|letters)&^digits&(each*0x80) != each*0x80 {
		return -1
	}
	values := digits&(each*0x0F) + digits>>6&each*9
	pairs := values<<4 | values>>8
	return rune(pairs&0xFF<<8 | pairs>>16&0xFF)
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
