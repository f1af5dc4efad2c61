// Package lexer is the automaton with which both back ends read a stream a byte at a time. It accepts what package tape does.
package lexer

import "github.com/wasmschema/wasmschema/core/internal/tape"

// What the lexer asks a stream to do. A lower entry of its table is just the next state.
const (
	Refuse = 0x80 + iota
	// AtValue is at the first byte of a value, and AtName at that of a name.
	AtValue
	AtName
	// AtCharacter is at the last byte of a character in a string.
	AtCharacter
	AtQuote
	AtWordEnd
	// AtNumberEnd is at the byte after a number, which is then read again.
	AtNumberEnd
	AtBracket
	AtComma
)

// The rows of the table that a stream names. Row 0 is the state at the start.
const (
	RowValue = 1 + iota
	RowName
	RowColon
	RowAfter
	RowEnd
	RowString
	// RowOpening and RowKind are no states. By a value's first byte, they give the next state and half of its possible kinds.
	RowOpening
	RowKind
	namedRows
)

// table has 256 entries a row.
type table []byte

// row adds a state that has one answer for all bytes.
func (l *table) row(rest byte) byte {
	for range 256 {
		*l = append(*l, rest)
	}
	return byte(len(*l)>>8 - 1)
}

// on sets a state's answer for the bytes in some ranges, each given by its first and its last.
func (l *table) on(row byte, ranges string, next byte) byte {
	for ; ranges != ""; ranges = ranges[2:] {
		for c := int(ranges[0]); c <= int(ranges[1]); c++ {
			(*l)[int(row)<<8|c] = next
		}
	}
	return row
}

// only adds a state that refuses all other bytes.
func (l *table) only(ranges string, next byte) byte { return l.on(l.row(Refuse), ranges, next) }

// word adds the states that read a text.
func (l *table) word(text string, next byte) byte {
	for i := len(text) - 1; i >= 0; i-- {
		next = l.only(text[i:i+1]+text[i:i+1], next)
	}
	return next
}

// Table makes the automaton.
func Table() []byte {
	l := new(table)
	for range namedRows {
		l.row(Refuse)
	}
	firstItem, firstName := l.only("]]", AtBracket), l.only("}}", AtBracket)
	for _, row := range [...]byte{RowValue, RowName, RowColon, RowAfter, RowEnd, firstItem, firstName} {
		l.on(row, "\t\n\r\r  ", row)
	}
	l.on(l.on(0, "\t\n\r\r  ", RowValue), "\xef\xef", l.word(tape.BOM[1:], RowValue))
	l.on(RowName, `""`, AtName)
	l.on(firstName, `""`, AtName)
	l.on(RowColon, "::", RowValue)
	l.on(l.on(RowAfter, ",,", AtComma), "]]}}", AtBracket)

	value := func(first string, kinds tape.Kind, next byte) {
		for _, row := range [...]byte{0, RowValue, firstItem} {
			l.on(row, first, AtValue)
		}
		l.on(RowOpening, first, next)
		l.on(RowKind, first, byte(kinds>>1))
	}
	value("nn", tape.Null, l.word("null"[1:], AtWordEnd))
	value("ff", tape.False, l.word("false"[1:], AtWordEnd))
	value("tt", tape.True, l.word("true"[1:], AtWordEnd))
	value("[[", tape.Array, firstItem)
	value("{{", tape.Object, firstName)
	value(`""`, tape.String, RowString)
	zero, integer := l.numbers()
	value("00", tape.Number, zero)
	value("19", tape.Number, integer)
	value("--", tape.Number, l.on(l.only("19", integer), "00", zero))
	l.strings()
	return *l
}

// numbers adds the states within a number, and returns those after a first digit.
func (l *table) numbers() (zero, integer byte) {
	digits := func() byte {
		row := l.row(AtNumberEnd)
		return l.on(row, "09", row)
	}
	zero, integer = l.row(AtNumberEnd), digits()
	fraction, exponent := digits(), digits()
	point, mark := l.only("09", fraction), l.on(l.only("09", exponent), "++--", l.only("09", exponent))
	l.on(l.on(zero, "..", point), "eeEE", mark)
	l.on(l.on(integer, "..", point), "eeEE", mark)
	l.on(fraction, "eeEE", mark)
	return zero, integer
}

// strings adds the states within a character. The escape of a low surrogate counts for none, so a pair counts for one.
func (l *table) strings() {
	const hex, tail = "09afAF", "\x80\xbf"
	lastTwo, uncounted := l.only(hex, l.only(hex, AtCharacter)), l.only(hex, l.only(hex, RowString))
	unit := l.on(l.only(hex, l.only(hex, lastTwo)), "ddDD", l.on(l.only(hex, lastTwo), "cfCF", uncounted))
	l.on(RowString, " \x7f", AtCharacter)
	l.on(RowString, `""`, AtQuote)
	l.on(RowString, `\\`, l.on(l.only(`""\\//bbffnnrrtt`, AtCharacter), "uu", unit))
	one := l.only(tail, AtCharacter)
	two := l.only(tail, one)
	l.on(RowString, "\xc2\xdf", one)
	l.on(RowString, "\xe1\xef", two)
	l.on(RowString, "\xe0\xe0", l.only("\xa0\xbf", one))
	l.on(RowString, "\xed\xed", l.only("\x80\x9f", one))
	l.on(RowString, "\xf1\xf3", l.only(tail, two))
	l.on(RowString, "\xf0\xf0", l.only("\x90\xbf", two))
	l.on(RowString, "\xf4\xf4", l.only("\x80\x8f", two))
}
