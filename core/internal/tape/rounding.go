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
	return distance(point, digits)+CoarseDigits <= CoarseDigits+MostZeros && six != SixZeros && six != SixNines
}
