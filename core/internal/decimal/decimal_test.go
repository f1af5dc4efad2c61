package decimal

import "testing"

// Ordinary numbers are held to math/big in tests/differential; these are beyond it.
func TestVastExponents(t *testing.T) {
	for _, c := range []struct {
		a, b     string
		order    int
		multiple bool
	}{
		{"1e999999999", "1e999999998", 1, true},
		{"1e999999999", "3", 1, false},
		{"-1e999999999", "0.0625", -1, true},
		{"1e-999999999", "1e-999999998", -1, false},
		{"100e-1000000001", "0.1e-999999998", 0, true},
		{"0e99999999999999999999999", "7", -1, true},
		{"1e99999999999999999999999", "1208925819614629174706176", 1, true},
	} {
		a, b := Parse([]byte(c.a)), Parse([]byte(c.b))
		if !Comparable(a, b) || Compare(a, b) != c.order || Multiple(a, b, make([]byte, 64)) != c.multiple {
			t.Errorf("%s and %s: want the order %d and multiple %v", c.a, c.b, c.order, c.multiple)
		}
	}
	if Comparable(Parse([]byte("1e99999999999999999999")), Parse([]byte("1e99999999999999999998"))) {
		t.Error("two saturated exponents were taken as comparable")
	}
}
