package tape

import "github.com/wasmschema/wasmschema/core/internal/decimal"

// A number's rank places it among the integers, which settles most comparisons with a bound without reading its digits
// again. Of two numbers, the one with the lower rank is the lower. The scanner leaves the rank in the Aux of each number that
// is not Small, or 0 if the number has an exponent.
//
// A rank's distance from ZeroRank is twice the number's whole part, plus one if it has a fraction. If the whole part has
// more than SmallDigits, the distance is LongRank plus the count of them, up to RankedDigits.
const (
	ZeroRank     = 1 << 31
	LongRank     = 2_000_000_000
	RankedDigits = 1 << 20
)

// rank takes all ones as the sign of a negative number, the whole part, which may have overflowed, and the count of its digits.
func rank(sign, whole uint32, digits int64, kind Kind) uint32 {
	apart := 2*whole + uint32(kind&Fraction/Fraction)
	if digits > SmallDigits {
		apart = LongRank + uint32(min(digits, RankedDigits))
	}
	return ZeroRank + (apart ^ sign - sign)
}

// RankOf gives any number's rank, and reports whether no other number has it.
func RankOf(d decimal.Decimal) (r uint32, alone bool) {
	kind := Fraction
	if d.Integral() {
		kind = Whole
	}
	return rank(uint32(d.Sign>>1), uint32(d.Count()), d.Exponent, kind), kind == Whole && d.Exponent <= SmallDigits
}
