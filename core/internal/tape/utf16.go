package tape

import (
	"math/bits"
	"unsafe"
)

// UTF16Piece is the most bytes that are converted at once. The room for their code units is fixed, so converting cannot fail.
const UTF16Piece = 8 << 10

// UTF16 is the record of the ABI's export `to_utf16`. JavaScript makes a string of UTF-16 by copying it, several
// times sooner than it decodes UTF-8.
type UTF16 struct {
	Count uint32
	// Units has room for the eight that are written at once.
	Units [UTF16Piece + 8]uint16
}

// Convert reads whole characters of a scanned string, which is sound WTF-8 and is followed by Padding.
func (u *UTF16) Convert(text unsafe.Pointer, length uint32) {
	units, end := unsafe.Pointer(&u.Units), uintptr(min(length, UTF16Piece))
	var from, to uintptr
	for from < end {
		w := word(text, from)
		switch {
		case w&0x80 == 0:
			// All eight bytes are written as ASCII, and those that are not will be overwritten.
			putWord(units, to, widen(w&0xFFFFFFFF))
			putWord(units, to+8, widen(w>>32))
			plain := uintptr(8)
			if w&highs != 0 {
				plain = uintptr(bits.TrailingZeros64(w&highs) >> 3)
			}
			from, to = from+plain, to+2*plain
		case w&0x20 == 0:
			putWord(units, to, w&0x1F<<6|w>>8&0x3F)
			from, to = from+2, to+2
		case w&0x10 == 0:
			putWord(units, to, w&0xF<<12|w>>2&0xFC0|w>>16&0x3F)
			from, to = from+3, to+2
		default:
			upper := w&7<<8 | w>>6&0xFC | w>>20&3
			putWord(units, to, upper+HighSurrogates|(w>>10&0x3C0|w>>24&0x3F|LowSurrogates)<<16)
			from, to = from+4, to+4
		}
	}
	// The last run of ASCII may have gone past the end.
	u.Count = uint32(to/2 - (from - end))
}

// A code point's bits from the tenth up are added to HighSurrogates, and the others to LowSurrogates.
const (
	HighSurrogates = 0xD800 - 0x10000>>10
	LowSurrogates  = 0xDC00
)

// widen gives each of four bytes sixteen bits.
func widen(four uint64) uint64 {
	pairs := (four | four<<16) & 0x0000FFFF0000FFFF
	return (pairs | pairs<<8) & 0x00FF00FF00FF00FF
}
