package main

import "slices"

// write encodes the module. For debugging it keeps its names, and so the order of its functions.
func (m *module) write(debug bool) []byte {
	defined := m.functions[m.imports:]
	for i, f := range m.functions {
		f.index = i
	}
	if !debug {
		defined = groupAlike(defined, m.encodeFunction)
		for i, f := range defined {
			f.index = m.imports + i
		}
	}
	out := slices.Clone(m.header)
	for _, s := range m.sections {
		switch s.id {
		case functionSection:
			s.content = vector(defined, func(f *function) []byte { return appendNumber(nil, f.signature) })
		case exportSection:
			s.content = vector(m.exports, m.encodeExport)
		case elementSection:
			s.content = m.encodeTable(debug)
		case codeSection:
			s.content = vector(defined, m.encodeFunction)
		case dataSection:
			s.content = m.memory.section()
		}
		if s.id != customSection || debug {
			out = appendSized(append(out, s.id), s.content)
		}
	}
	return out
}

func vector[T any](items []T, encode func(T) []byte) []byte {
	out := appendNumber(nil, len(items))
	for _, item := range items {
		out = append(out, encode(item)...)
	}
	return out
}

func (m *module) encodeExport(e export) []byte {
	if e.kind == functionKind {
		e.index = m.functions[e.index].index
	}
	return appendNumber(append(appendSized(nil, e.name), e.kind), e.index)
}

func (m *module) encodeFunction(f *function) []byte {
	out := slices.Clone(f.locals)
	for _, in := range f.code {
		if in.op == opCall {
			in.operand = m.functions[in.operand].index
		}
		out = encode(out, in)
	}
	return appendSized(nil, out)
}

// encodeTable lists only the functions that can be called through a pointer or resumed, since a list of different numbers
// does not compress. An import stands for the rest, and its type fits no call. For debugging, nothing is pruned or left out.
func (m *module) encodeTable(debug bool) []byte {
	start := append(appendSigned([]byte{1, 0, opConst}, firstInTable), opEnd)
	return append(start, vector(m.bodies(), func(f *function) []byte {
		if !debug && (f.dead || !f.pointedAt && !f.unwinds) {
			return appendNumber(nil, 0)
		}
		return appendNumber(nil, f.index)
	})...)
}
