package emit

import "github.com/wasmschema/wasmschema/core/internal/assemble"

// The chart has a bit for each special byte of a text, and is made before the scan of a module with SIMD. The place
// of each string depends on the end of the last, and reading a bit takes less time than comparing the bytes.

// chartReach is the bits that one load from the chart has for certain, wherever in a byte the first is.
const chartReach = 56

// chartSpare holds a chart's rounding, the bit for the zero after the text, and the rest of a load from there.
const chartSpare = 16

// chartSize is the room for a text's chart, which lies above the scanner's heap.
func (e *emitter) chartSize(length i32) i32 {
	if !e.simd {
		return num(0)
	}
	return length.Shr(3).Plus(chartSpare)
}

func (s *scanner) makeChart(end i32) {
	if !s.simd {
		return
	}
	f := s.f
	s.chart = f.Var(s.heap.Sub(s.p.Shr(3)))
	at := f.Var(s.p.Mask(-8))
	f.Loop(func(again label) {
		f.Store(s.chart.Add(at.Shr(3)), 0, s.manySpecials(f, at))
		f.Inc(at, 32)
		f.BrIf(again, at.Le(end))
	})
}

// charted has the chart's bits from p on.
func (s *scanner) charted() assemble.I64 {
	return s.chart.Add(s.p.Shr(3)).Load64(0).ShrBy(s.p.Mask(7).Wide())
}

// searchNear is for keys. It moves p to the next special byte if that is within 32, and otherwise past those, in no loop.
func (s *scanner) searchNear() {
	if !s.simd {
		toSpecialByWords(s.f, s.p)
		return
	}
	s.f.Set(s.p, s.p.Add(s.charted().Low().Ctz()))
}

// searchFar moves p to the next special byte. Most strings are short, and enter no loop.
func (s *scanner) searchFar() {
	f := s.f
	if !s.simd {
		toSpecialByWords(f, s.p)
		return
	}
	marks := f.Var64(s.charted())
	f.Repeat(marks.Not(), func() {
		f.Inc(s.p, chartReach)
		f.Set64(marks, s.charted())
	})
	f.Set(s.p, s.p.Add(marks.Ctz().Low()))
}
