package assemble

// An expression is the code that leaves its value on the stack, so it may be
// used many times and is evaluated anew at each. Comparison, division and
// shifting are unsigned unless the name ends in S. Expressions are one word wide
// because the emitter, which passes thousands of them, is part of the engine.
type (
	// I32 is a 32-bit expression: a number, an address or a truth value.
	I32 expression
	// I64 is a 64-bit expression.
	I64 expression
	// V128 is a SIMD expression, seen as sixteen bytes.
	V128 expression
)

type expression struct{ bytes *string }

// Value is an expression of any type.
type Value interface{ code() string }

func (a I32) code() string  { return *a.bytes }
func (a I64) code() string  { return *a.bytes }
func (a V128) code() string { return *a.bytes }

func coded(code string) expression { return expression{&code} }

func unary(a Value, op string) expression { return coded(a.code() + op) }

func binary(a, b Value, op string) expression { return coded(a.code() + b.code() + op) }

func withInt(a I32, n int, op string) expression { return binary(a, Int(n), op) }

func withLong(a I64, n int64, op string) expression { return binary(a, Long(n), op) }

func access(operands Value, op string, offset int) expression {
	return coded(operands.code() + op + "\x00" + unsigned(offset))
}

// Int is a constant. Values from 2³¹ up wrap around.
func Int(n int) I32 { return I32(coded("\x41" + signed(int64(int32(n))))) }

// Long is a 64-bit constant.
func Long(n int64) I64 { return I64(coded("\x42" + signed(n))) }

// Bool is the constant 1 or 0.
func Bool(b bool) I32 {
	if b {
		return Int(1)
	}
	return Int(0)
}

// Add is a + b.
func (a I32) Add(b I32) I32 { return I32(binary(a, b, "\x6a")) }

// Sub is a - b.
func (a I32) Sub(b I32) I32 { return I32(binary(a, b, "\x6b")) }

// Mul is a * b.
func (a I32) Mul(b I32) I32 { return I32(binary(a, b, "\x6c")) }

// Div is a / b.
func (a I32) Div(b I32) I32 { return I32(binary(a, b, "\x6e")) }

// Rem is a % b.
func (a I32) Rem(b I32) I32 { return I32(binary(a, b, "\x70")) }

// And is a & b.
func (a I32) And(b I32) I32 { return I32(binary(a, b, "\x71")) }

// Or is a | b.
func (a I32) Or(b I32) I32 { return I32(binary(a, b, "\x72")) }

// Xor is a ^ b.
func (a I32) Xor(b I32) I32 { return I32(binary(a, b, "\x73")) }

// ShlBy is a << b.
func (a I32) ShlBy(b I32) I32 { return I32(binary(a, b, "\x74")) }

// ShrBy is a >> b.
func (a I32) ShrBy(b I32) I32 { return I32(binary(a, b, "\x76")) }

// Eq is a == b.
func (a I32) Eq(b I32) I32 { return I32(binary(a, b, "\x46")) }

// Ne is a != b.
func (a I32) Ne(b I32) I32 { return I32(binary(a, b, "\x47")) }

// Lt is a < b.
func (a I32) Lt(b I32) I32 { return I32(binary(a, b, "\x49")) }

// Gt is a > b.
func (a I32) Gt(b I32) I32 { return I32(binary(a, b, "\x4b")) }

// Le is a <= b.
func (a I32) Le(b I32) I32 { return I32(binary(a, b, "\x4d")) }

// Ge is a >= b.
func (a I32) Ge(b I32) I32 { return I32(binary(a, b, "\x4f")) }

// LtS is a < b.
func (a I32) LtS(b I32) I32 { return I32(binary(a, b, "\x48")) }

// GtS is a > b.
func (a I32) GtS(b I32) I32 { return I32(binary(a, b, "\x4a")) }

// LeS is a <= b.
func (a I32) LeS(b I32) I32 { return I32(binary(a, b, "\x4c")) }

// GeS is a >= b.
func (a I32) GeS(b I32) I32 { return I32(binary(a, b, "\x4e")) }

// Plus is a + n.
func (a I32) Plus(n int) I32 {
	switch {
	case n == 0:
		return a
	case n < 0:
		return I32(withInt(a, -n, "\x6b"))
	}
	return I32(withInt(a, n, "\x6a"))
}

// Minus is a - n.
func (a I32) Minus(n int) I32 { return a.Plus(-n) }

// Times is a * n.
func (a I32) Times(n int) I32 { return I32(withInt(a, n, "\x6c")) }

// Mask is a & n.
func (a I32) Mask(n int) I32 { return I32(withInt(a, n, "\x71")) }

// Shl is a << n.
func (a I32) Shl(n int) I32 { return I32(withInt(a, n, "\x74")) }

// Shr is a >> n.
func (a I32) Shr(n int) I32 { return I32(withInt(a, n, "\x76")) }

// Is is a == n.
func (a I32) Is(n int) I32 { return I32(withInt(a, n, "\x46")) }

// IsNot is a != n.
func (a I32) IsNot(n int) I32 { return I32(withInt(a, n, "\x47")) }

// Below is a < n.
func (a I32) Below(n int) I32 { return I32(withInt(a, n, "\x49")) }

// Above is a > n.
func (a I32) Above(n int) I32 { return I32(withInt(a, n, "\x4b")) }

// Between is lo <= a <= hi.
func (a I32) Between(lo, hi int) I32 { return a.Minus(lo).Below(hi - lo + 1) }

// Negative is a < 0, signed.
func (a I32) Negative() I32 { return I32(withInt(a, 0, "\x48")) }

// Not is a == 0.
func (a I32) Not() I32 { return I32(unary(a, "\x45")) }

// Ctz counts trailing zero bits.
func (a I32) Ctz() I32 { return I32(unary(a, "\x68")) }

// Popcount counts the bits that are set.
func (a I32) Popcount() I32 { return I32(unary(a, "\x69")) }

// Clz counts the zero bits above the highest one.
func (a I32) Clz() I32 { return I32(unary(a, "\x67")) }

// AndThen is the truth of a && b; b runs only if a holds.
func (a I32) AndThen(b I32) I32 { return a.Choose(b, Int(0)) }

// OrElse is the truth of a || b; b runs only if a does not hold.
func (a I32) OrElse(b I32) I32 { return a.Choose(Int(1), b) }

// Choose is yes if a holds, else no; only the one chosen runs.
func (a I32) Choose(yes, no I32) I32 {
	return I32(coded(a.code() + "\x04\x7f" + yes.code() + "\x05" + no.code() + opEnd))
}

// Select is Choose without a branch: both sides run.
func (a I32) Select(yes, no I32) I32 { return I32(coded(yes.code() + no.code() + a.code() + "\x1b")) }

// Select64 is Select for 64-bit sides.
func (a I32) Select64(yes, no I64) I64 { return I64(coded(yes.code() + no.code() + a.code() + "\x1b")) }

// Wide extends a with zeros.
func (a I32) Wide() I64 { return I64(unary(a, "\xad")) }

// WideS extends a with its sign.
func (a I32) WideS() I64 { return I64(unary(a, "\xac")) }

// Load8 reads the byte at a+offset.
func (a I32) Load8(offset int) I32 { return I32(access(a, "\x2d", offset)) }

// Load16 reads two bytes at a+offset.
func (a I32) Load16(offset int) I32 { return I32(access(a, "\x2f", offset)) }

// Load reads four bytes at a+offset.
func (a I32) Load(offset int) I32 { return I32(access(a, "\x28", offset)) }

// Load64 reads eight bytes at a+offset.
func (a I32) Load64(offset int) I64 { return I64(access(a, "\x29", offset)) }

// Load128 reads sixteen bytes at a+offset.
func (a I32) Load128(offset int) V128 { return V128(access(a, "\xfd\x00", offset)) }

// LoadWidened reads eight bytes at a+offset, and gives each sixteen bits.
func (a I32) LoadWidened(offset int) V128 { return V128(access(a, "\xfd\x02", offset)) }

// Add is a + b.
func (a I64) Add(b I64) I64 { return I64(binary(a, b, "\x7c")) }

// Sub is a - b.
func (a I64) Sub(b I64) I64 { return I64(binary(a, b, "\x7d")) }

// Mul is a * b.
func (a I64) Mul(b I64) I64 { return I64(binary(a, b, "\x7e")) }

// Div is a / b.
func (a I64) Div(b I64) I64 { return I64(binary(a, b, "\x80")) }

// Rem is a % b.
func (a I64) Rem(b I64) I64 { return I64(binary(a, b, "\x82")) }

// And is a & b.
func (a I64) And(b I64) I64 { return I64(binary(a, b, "\x83")) }

// Or is a | b.
func (a I64) Or(b I64) I64 { return I64(binary(a, b, "\x84")) }

// Xor is a ^ b.
func (a I64) Xor(b I64) I64 { return I64(binary(a, b, "\x85")) }

// ShlBy is a << b.
func (a I64) ShlBy(b I64) I64 { return I64(binary(a, b, "\x86")) }

// ShrBy is a >> b.
func (a I64) ShrBy(b I64) I64 { return I64(binary(a, b, "\x88")) }

// Eq is a == b.
func (a I64) Eq(b I64) I32 { return I32(binary(a, b, "\x51")) }

// Ne is a != b.
func (a I64) Ne(b I64) I32 { return I32(binary(a, b, "\x52")) }

// Lt is a < b.
func (a I64) Lt(b I64) I32 { return I32(binary(a, b, "\x54")) }

// Gt is a > b.
func (a I64) Gt(b I64) I32 { return I32(binary(a, b, "\x56")) }

// Le is a <= b.
func (a I64) Le(b I64) I32 { return I32(binary(a, b, "\x58")) }

// Ge is a >= b.
func (a I64) Ge(b I64) I32 { return I32(binary(a, b, "\x5a")) }

// LtS is a < b.
func (a I64) LtS(b I64) I32 { return I32(binary(a, b, "\x53")) }

// GtS is a > b.
func (a I64) GtS(b I64) I32 { return I32(binary(a, b, "\x55")) }

// LeS is a <= b.
func (a I64) LeS(b I64) I32 { return I32(binary(a, b, "\x57")) }

// GeS is a >= b.
func (a I64) GeS(b I64) I32 { return I32(binary(a, b, "\x59")) }

// Plus is a + n.
func (a I64) Plus(n int64) I64 { return I64(withLong(a, n, "\x7c")) }

// Minus is a - n.
func (a I64) Minus(n int64) I64 { return I64(withLong(a, n, "\x7d")) }

// Times is a * n.
func (a I64) Times(n int64) I64 { return I64(withLong(a, n, "\x7e")) }

// Mask is a & n.
func (a I64) Mask(n int64) I64 { return I64(withLong(a, n, "\x83")) }

// Shl is a << n.
func (a I64) Shl(n int64) I64 { return I64(withLong(a, n, "\x86")) }

// Shr is a >> n.
func (a I64) Shr(n int64) I64 { return I64(withLong(a, n, "\x88")) }

// Negative is a < 0, signed.
func (a I64) Negative() I32 { return I32(withLong(a, 0, "\x53")) }

// Not is a == 0.
func (a I64) Not() I32 { return I32(unary(a, "\x50")) }

// Ctz counts trailing zero bits.
func (a I64) Ctz() I64 { return I64(unary(a, "\x7a")) }

// Low is the low half of a.
func (a I64) Low() I32 { return I32(unary(a, "\xa7")) }

// Eq sets the bytes in which a and b agree.
func (a V128) Eq(b V128) V128 { return V128(binary(a, b, "\xfd\x23")) }

// LtS sets the bytes in which a < b, signed.
func (a V128) LtS(b V128) V128 { return V128(binary(a, b, "\xfd\x25")) }

// GeU sets the bytes in which a >= b, unsigned.
func (a V128) GeU(b V128) V128 { return V128(binary(a, b, "\xfd\x2c")) }

// Select takes each bit from yes where a has it set, and otherwise from no.
func (a V128) Select(yes, no V128) V128 {
	return V128(coded(yes.code() + no.code() + a.code() + "\xfd\x52"))
}

// Or is a | b.
func (a V128) Or(b V128) V128 { return V128(binary(a, b, "\xfd\x50")) }

// Xor is a ^ b.
func (a V128) Xor(b V128) V128 { return V128(binary(a, b, "\xfd\x51")) }

// Bits gathers the top bit of each byte.
func (a V128) Bits() I32 { return I32(unary(a, "\xfd\x64")) }

// Pages is the memory's size in pages of 64 KiB.
func Pages() I32 { return I32(coded("\x3f\x00")) }

// Grow adds pages to the memory, and is -1 if the host refuses.
func Grow(pages I32) I32 { return I32(unary(pages, "\x40\x00")) }

// RemS is a % b, signed.
func (a I32) RemS(b I32) I32 { return I32(binary(a, b, "\x6f")) }

// Min is the lesser of a and b; each is evaluated twice.
func (a I32) Min(b I32) I32 { return a.Lt(b).Select(a, b) }

// Max is the greater of a and b; each is evaluated twice.
func (a I32) Max(b I32) I32 { return a.Gt(b).Select(a, b) }
