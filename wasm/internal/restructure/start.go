package main

import (
	"errors"
	"slices"
)

// A host compiles each function when it is first called, and that is most of the engine's start. So the start is
// spared the runtime's channels, its switches between goroutines and its copying of stacks.

const (
	goFirstStack = 2 << 10
	// firstStack is enough to compile an ordinary schema.
	firstStack = 64 << 10
)

func shortenStart(m *module) error { return errors.Join(skipHelpers(m), enlargeFirstStack(m)) }

// skipHelpers leaves gcenable only its last statement, which lets the collector run. Before that it would start the
// goroutines that sweep and scavenge in the background, and wait for them, although neither is ever woken.
func skipHelpers(m *module) error {
	i, err := m.index("runtime.gcenable")
	if err != nil {
		return err
	}
	enable := []instruction{with(opConst64, anything), plain(opWrap), with(opConst64, 1), with(opStoreByte, 0)}
	f := m.functions[i]
	at := find(f.code, enable...)
	if at < 0 {
		return errors.New("the collector is not enabled as this tool expects")
	}
	f.code = onlyDoes(f.code[at:][:len(enable)]...)
	return nil
}

func enlargeFirstStack(m *module) error {
	i, err := m.index("runtime.newproc1")
	if err != nil {
		return err
	}
	code := m.functions[i].code
	at := find(code, slices.Concat([]instruction{with(opConst64, goFirstStack), with(opStoreNarrowed, 0)}, longCall)...)
	if at < 0 {
		return errors.New("a goroutine does not get its stack as this tool expects")
	}
	code[at].operand = firstStack
	return nil
}
