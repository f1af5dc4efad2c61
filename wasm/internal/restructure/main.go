// Restructure makes a module that Go compiled to wasm smaller and faster. The module must have one goroutine that
// allocates, and a collector that stops the program. Each file starts by saying what it does and why that is safe.
//
//   - The runtime is spared work (chores.go, start.go), grows its memory in longer steps (growth.go), and lets a host's
//     clock stand at 0 (clock.go).
//   - Go must be able to resume a function after any call, so it wraps each in one loop around a br_table and takes every
//     jump through that table. Few calls really need that (unwinding.go). The jumps get their own blocks and loops, and
//     the table is kept for resuming alone (parse.go, nest.go, write.go).
//   - Calls become shorter (calls.go, shallow.go), and so do arithmetic (simplify.go), copies (blocks.go) and the
//     offsets of arguments (frames.go). The data segments are joined (memory.go).
//   - Without -debug, faults become traps (traps.go). The code (prune.go), the constants (constants.go) and the types
//     (types.go) that only report them are dropped, and the runtime's table of functions keeps what the collector reads
//     (symbols.go, counters.go, records.go, buckets.go, entries.go). The functions are put in order for gzip (order.go).
//
// Usage: restructure [-debug] IN OUT [HOT…]. IN must have its name section, which OUT keeps only with
// -debug. HOT are the ends of the names of functions worth twice their size.
package main

import (
	"errors"
	"fmt"
	"go/version"
	"os"
)

// toolchain is the Go that builds the engines, whichever is installed. The Makefile reads it from this line.
// This tool relies on that release's code and layouts, so compare another's assembler and runtime before changing it.
const toolchain = "go1.26.8"

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "restructure:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	debug := len(args) > 0 && args[0] == "-debug"
	if debug {
		args = args[1:]
	}
	if len(args) < 2 {
		return errors.New("usage: restructure [-debug] IN OUT [HOT…]")
	}
	file, err := os.ReadFile(args[0])
	if err != nil {
		return err
	}
	m, err := readModule(file)
	if err != nil {
		return err
	}
	if version.Lang(m.goVersion) != version.Lang(toolchain) {
		return fmt.Errorf("this tool knows the output of %s, and the module is from %q; set GOTOOLCHAIN=%[1]s", toolchain, m.goVersion)
	}
	if err := restructure(m, args[2:], debug); err != nil {
		return err
	}
	return os.WriteFile(args[1], m.write(debug), 0o644)
}

func restructure(m *module, hot []string, debug bool) error {
	for _, name := range hot {
		i, err := m.index(name)
		if err != nil {
			return err
		}
		m.functions[i].hot = true
	}
	if err := errors.Join(keepClockOffZero(m), skipChores(m), shortenStart(m), growAhead(m)); err != nil {
		return err
	}
	symbols, err := findSymbols(m)
	if err != nil {
		return err
	}
	for i, f := range m.bodies() {
		f.frameSize = symbols.frameSize(i)
	}
	if debug {
		return rewriteCode(m, symbols, func(int, *graph) {})
	}
	constants := crashConstants(m)
	if err := setTraps(m); err != nil {
		return err
	}
	err = rewriteCode(m, symbols, func(i int, g *graph) {
		if g.hastenTraps(m); symbols.mayRenumber(i) {
			m.bodies()[i].stackMaps = g.renumber(m, symbols.pcTable(i, stackMapTable))
		}
	})
	if err != nil {
		return err
	}
	if err := symbols.dropUnused(m, constants); err != nil {
		return err
	}
	return symbols.rewriteRecords(m)
}

func rewriteCode(m *module, symbols *symbols, change func(i int, g *graph)) error {
	deferreturn, err := m.index("runtime.deferreturn")
	if err = errors.Join(err, limitUnwinding(m), findShallow(m)); err != nil {
		return err
	}
	for i, f := range m.bodies() {
		if f.followsGo() && !symbols.isAssembly(i) {
			if err := m.signFrame(f, firstInTable+i); err != nil {
				return err
			}
		}
		if g := parse(f.code, deferreturn); g != nil {
			change(i, g)
			f.code = g.write(f.hot && f.unwinds)
		}
		if f.followsGo() {
			f.code = simplify(f.code)
		}
	}
	if err := shortenCalls(m); err != nil {
		return err
	}
	moveBlocksByWords(m)
	for _, f := range m.bodies() {
		if f.signed && f.frameSize > 0 && !f.hot {
			addressFromTop(f)
		}
	}
	return nil
}
