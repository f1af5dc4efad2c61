package main

import (
	"errors"
	"slices"
)

// Go grows the memory by what it needs, 4 MB at a time. Once the memory is past 64 MiB, V8 answers each growth by
// collecting all of JavaScript's heap. So from there on the memory grows by an eighth more, which later needs take first.

const (
	largeMemory = 64 << 20 >> 16 // in pages
	spareShift  = 3
)

func growAhead(m *module) error {
	i, err := m.index("runtime.growMemory")
	if err != nil {
		return err
	}
	code := m.functions[i].code
	at := slices.IndexFunc(code, func(in instruction) bool { return in.op == opMemoryGrow })
	if at < 0 {
		return errors.New("the memory does not grow as this tool expects")
	}
	const pages = 0
	spare, grow, size := m.addGlobal(), code[at], instruction{op: opMemorySize, verbatim: []byte{0}}
	get, getSpare, setSpare := with(opLocalGet, pages), with(opGlobalGet, spare), with(opGlobalSet, spare)
	refused := []instruction{grow, with(opConst, 0), plain(opLess), plain(opIf)}
	// Like memory.grow, the function gives -1 if there is no room. Go makes no use of any other result.
	code[at] = with(opCall, m.add(&function{name: "grow", signature: m.functions[i].signature, locals: noLocals, code: slices.Concat(
		[]instruction{get, getSpare, plain(opGreater), plain(opEqz), plain(opIf)},
		[]instruction{getSpare, get, plain(opSub), setSpare, with(opConst, 0), plain(opReturn), plain(opEnd)},

		[]instruction{get, getSpare, plain(opSub)}, refused, []instruction{with(opConst, -1), plain(opReturn), plain(opEnd)},

		[]instruction{size, with(opConst, spareShift), plain(opShiftRight), size, with(opConst, largeMemory), plain(opGreater), plain(opMultiply), setSpare},
		[]instruction{getSpare, plain(opIf), getSpare}, refused, []instruction{with(opConst, 0), setSpare, plain(opEnd), plain(opEnd)},
		[]instruction{with(opConst, 0), plain(opEnd)},
	)}))
	return nil
}
