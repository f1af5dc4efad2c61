package tape

import "unsafe"

// A number is short if it has at most ShortLength characters beside its sign and its point, and at most
// ShortExponent digits in its exponent. A double holds every short number.
const (
	ShortLength   = 15
	ShortExponent = 2
)

// CoarseDigits is the most significant digits of a coarse number. SixZeros and SixNines are those digits as the low bytes of a word.
const (
	CoarseDigits = 8
	SixZeros     = '0' * (ones >> 16)
	SixNines     = '9' * (ones >> 16)
)

// MostZeros bounds the zeros after a point. With more, and a short exponent, a double may keep fewer digits, or none.
const MostZeros = 200

// roundsUnseen reports whether the program cannot tell a long number with a point from its rounding.
func (t *Tape) roundsUnseen(first, point unsafe.Pointer) bool {
	return t.CoarseNumbers && isFarFromCoarse(first, point) || t.WholeBounds && isFarFromWhole(first, point)
}

// isFarFromWhole reports whether a long number, such as 0.30000000000000004, lies too far from every integer for
// rounding to reach one. It does if its first six decimals are among its first fourteen digits, and are mixed.
func isFarFromWhole(first, point unsafe.Pointer) bool {
	return distance(first, point) <= CoarseDigits && areMixed(word(point, 1)<<16>>16)
}

// areMixed reports whether six digits are not all 0 and not all 9.
func areMixed(six uint64) bool { return six != SixZeros && six != SixNines }

// isFarFromCoarse reports whether a long number with a point, such as a coordinate, lies too far from every
// integer and every coarse number for rounding to reach one. Rounding moves a number by less than a unit of its
// fifteenth digit, so it is enough that six digits between the eighth and the sixteenth are not all 0 and not all 9.
// A negative exponent changes nothing in that, and so does not count towards a number's length either.
func isFarFromCoarse(digits, point unsafe.Pointer) bool {
	for peek(digits) == '0' || peek(digits) == '.' {
		digits = unsafe.Add(digits, 1)
	}
	// These start CoarseDigits+1 bytes on, and the word that has them ends within the padding.
	six := word(digits, CoarseDigits-1) >> 16
	return distance(point, digits)+CoarseDigits <= CoarseDigits+MostZeros && areMixed(six)
}
