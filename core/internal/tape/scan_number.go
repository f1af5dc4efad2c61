package tape

import (
	"math/bits"
	"unsafe"

	"github.com/wasmschema/wasmschema/core/internal/decimal"
)

// SmallDigits is the most digits of a Small integer.
const SmallDigits = 9

// pastDigits steps over digits, eight at a time. Only a digit is below ten once the bits of '0' are flipped.
func pastDigits(p unsafe.Pointer) unsafe.Pointer {
	for ; ; p = unsafe.Add(p, 8) {
		w := word(p, 0) ^ ones*'0'
		if others := (w + ones*(0x80-10) | w) & highs; others != 0 {
			return unsafe.Add(p, bits.TrailingZeros64(others)>>3)
		}
	}
}

func distance(from, to unsafe.Pointer) uintptr { return uintptr(to) - uintptr(from) }

// scanNumber reads the number that starts at text and returns its end. It sets the node's Kind, to zero if a digit is missing there.
func (s *scanner) scanNumber(text unsafe.Pointer, node *Node) unsafe.Pointer {
	// The sign is found without a branch, which coordinates would mispredict. It is all ones if the number is negative.
	sign := uint32((int32(peek(text)) - '0') >> 31)
	first := unsafe.Add(text, sign&1)
	p, whole := first, uint32(0)
	for node.Kind = 0; peek(p)-'0' < 10; {
		if whole, p = whole*10+uint32(peek(p)-'0'), unsafe.Add(p, 1); peek(first) == '0' {
			break
		}
	}
	point, kind := p, Int
	digits := distance(first, point)
	switch {
	case digits == 0:
		return p
	case peek(p) == '.':
		if p = pastDigits(unsafe.Add(p, 1)); distance(point, p) == 1 {
			return p
		}
		if kind = Fraction; peek(unsafe.Add(p, -1)) == '0' && isZeroFraction(p) {
			kind = Whole
		}
	case peek(p)|0x20 != 'e' && digits <= SmallDigits && (whole != 0 || sign == 0):
		node.Kind, node.Aux = Int|Small, whole^sign-sign
		return p
	}
	if peek(p)|0x20 == 'e' {
		return s.scanExponent(text, first, point, p, node)
	}
	if distance(first, p) > ShortLength {
		s.weigh(first, point, p)
	}
	node.Kind, node.Aux = kind, rank(sign, whole, int64(digits), kind)
	return p
}

// isZeroFraction reports whether there are only zeros between a point and the end.
func isZeroFraction(end unsafe.Pointer) bool {
	for end = unsafe.Add(end, -1); peek(end) == '0'; {
		end = unsafe.Add(end, -1)
	}
	return peek(end) == '.'
}

// weigh notes whether a number with more than ShortLength characters from its first digit to an end is doubtful.
func (s *scanner) weigh(first, point, end unsafe.Pointer) {
	if peek(point) != '.' || distance(first, end) > ShortLength+1 && !s.tape.roundsUnseen(first, point) {
		s.tape.DoubtfulNumbers = true
	}
}

// scanExponent finishes a number from its exponent's letter. Point is the end of its whole part.
func (s *scanner) scanExponent(text, first, point, letter unsafe.Pointer, node *Node) unsafe.Pointer {
	power, sign := unsafe.Add(letter, 1), byteAt(letter, 1)
	if sign == '+' || sign == '-' {
		power = unsafe.Add(power, 1)
	}
	end := pastDigits(power)
	switch {
	case end == power:
		return end
	case distance(power, end) > ShortExponent, sign != '-' && distance(first, end) > ShortLength:
		s.tape.DoubtfulNumbers = true
	case distance(first, letter) > ShortLength:
		s.weigh(first, point, letter)
	}
	if node.Kind, node.Aux = Fraction, 0; decimal.Parse(unsafe.Slice((*byte)(text), distance(text, end))).Integral() {
		node.Kind = Whole
	}
	return end
}
