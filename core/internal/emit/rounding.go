package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// doubtIf notes that a host must look at the document's numbers before it rounds them.
func doubtIf(f *fn, doubtful i32) {
	f.If(doubtful, func() { f.Store(num(0), safeNumbers, num(0)) })
}

// weigh is the twin of tape's.
func (e *emitter) weigh(f *fn, first, point, end i32) {
	isLong := end.Sub(first).Above(tape.ShortLength + 1)
	if e.program.CoarseNumbers {
		isLong = isLong.AndThen(e.isFarFromCoarse(first, point).Not())
	}
	if e.program.WholeBounds {
		isLong = isLong.AndThen(e.isFarFromWhole(first, point).Not())
	}
	doubtIf(f, point.Load8(0).IsNot('.').OrElse(isLong))
}

// isFarFromWhole takes the addresses of a long number's first digit and of its point.
func (e *emitter) isFarFromWhole(first, point i32) i32 {
	return e.function("isFarFromWhole", func(f *fn, first, point i32) {
		six := f.Var64(point.Load64(1).Shl(16).Shr(16))
		f.Return(point.Le(first.Plus(tape.CoarseDigits)).And(areMixed(six)))
	}).Call(first, point)
}

func areMixed(six assemble.I64) i32 {
	return six.Ne(assemble.Long(tape.SixZeros)).And(six.Ne(assemble.Long(tape.SixNines)))
}

// isFarFromCoarse takes the addresses of a long number's first digit and of its point.
func (e *emitter) isFarFromCoarse(digits, point i32) i32 {
	return e.function("isFarFromCoarse", func(f *fn, digits, point i32) {
		f.While(digits.Load8(0).Is('0').Or(digits.Eq(point)), func() { f.Inc(digits, 1) })
		six := f.Var64(digits.Load64(tape.CoarseDigits - 1).Shr(16))
		f.Return(digits.Sub(point).Plus(tape.CoarseDigits).Le(num(tape.CoarseDigits + tape.MostZeros)).And(areMixed(six)))
	}).Call(digits, point)
}
