package automata

import (
	"slices"
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
)

// In memory a DFA is a byte of class for each byte it reads directly, then the
// column for the end of the text, then a column for each class. A cell is a state's
// offset in a column, in one byte where that is enough and else in two.

func (r *Runtime) dfa(d *pattern.DFA, text, length assemble.I32) assemble.I32 {
	d = minimize(d)
	cell := 1
	if d.States > 256 {
		cell = 2
	}
	data, table := append([]byte(nil), d.ASCII[:]...), d.Table[:d.Size*d.States]
	// Where all beyond ASCII is alike there is nothing to decode: the first byte of a
	// code point makes the move, and the others keep the state.
	decodes := d.WideSteps > 0
	var keep []uint16
	if !decodes {
		first := int(d.Ranges[0].Class)
		others := first
		if !settles(table[first*d.States:][:d.States]) {
			others = d.Size
			for state := range d.States {
				keep = append(keep, uint16(state))
			}
		}
		for c := 0x80; c < 0xc0; c++ {
			data = append(data, byte(others))
		}
		for c := 0xc0; c < 0x100; c++ {
			data = append(data, byte(first))
		}
	}
	for _, state := range d.Table[len(table):] {
		data = appendInt(data, int(state)*cell, cell)
	}
	args := []assemble.I32{text, length, assemble.Int(r.columns(data, slices.Concat(table, keep), d.States, cell)), assemble.Int(d.States * cell)}
	if decodes {
		args = append(args, r.ranges(&d.Alphabet))
	}
	name := "automata.dfa" + strconv.Itoa(10*len(args)+cell)
	return r.Module.Func(name, len(args), assemble.T32, func(f *assemble.Func) { r.runDFA(f, cell, decodes) }).Call(args...)
}

// The codes of a packed move.
const (
	rejects  = iota
	repeats  // the move of the state before
	distance // and up: how far the move leads back from the next state, round the end if need be
)

// columns places a DFA's moves after its other data. A large table is stored packed, so that counters
// and repeated groups compress, and is put right when the module starts.
func (r *Runtime) columns(data []byte, moves []uint16, states, cell int) int {
	first, packed := len(data), states > 32 && states <= 256-distance
	for i, move := range moves {
		code := int(move) * cell
		switch {
		case !packed || move == pattern.Rejected:
		case i > 0 && move == moves[i-1]:
			code = repeats
		default:
			code = (i+1+states-code)%states + distance
		}
		data = appendInt(data, code, cell)
	}
	if !packed {
		return r.Module.Data(string(data))
	}
	restore := r.Module.Func("automata.restore", 3, assemble.Void, func(f *assemble.Func) {
		states := f.Param(2)
		f.For(assemble.Int(0), f.Param(1), 1, func(i assemble.I32) {
			at := f.Var(f.Param(0).Add(i))
			f.If(at.Load8(0), func() {
				back := i.Add(states).Sub(at.Load8(0)).Plus(distance + 1).Rem(states)
				f.Store8(at, 0, at.Load8(0).Is(repeats).Select(at.Minus(1).Load8(0), back))
			})
		})
	})
	return r.Module.Prepared(string(append(data, byte(states))), func(f *assemble.Func, address int) {
		f.Do(restore, assemble.Int(address+first), assemble.Int(len(moves)), assemble.Int(states))
	})
}

// settles reports whether making a column's move twice is the same as making it once.
func settles(column []uint16) bool {
	for _, state := range column {
		if column[state] != state {
			return false
		}
	}
	return true
}

// runDFA is the body of dfa(text, length, data, columnSize[, ranges]).
func (r *Runtime) runDFA(f *assemble.Func, cell int, decodes bool) {
	at, end, classes, columnSize := f.Param(0), f.Param(1), f.Param(2), f.Param(3)
	load, endColumn := assemble.I32.Load8, 256
	if cell == 2 {
		load = assemble.I32.Load16
	}
	if decodes {
		endColumn = 128
	}
	f.Set(end, at.Add(end))
	state, columns := f.Var(assemble.Int(pattern.Start*cell)), f.Var(classes.Add(columnSize))
	f.Block(func(settled assemble.Label) {
		f.Repeat(at.Lt(end), func() {
			var class assemble.I32
			if decodes {
				class = r.readClass(f, at, classes, f.Param(4))
			} else {
				class = f.Var(classes.Add(at.Load8(0)).Load8(0))
				f.Inc(at, 1)
			}
			// Most moves keep the state. Behind a branch, the next one need not wait for this load.
			next := f.Var(load(columns.Add(class.Mul(columnSize)).Add(state), endColumn))
			f.If(next.Ne(state), func() {
				f.Set(state, next)
				f.BrIf(settled, state.Below(pattern.Start*cell))
			})
		})
	})
	f.Return(load(classes.Add(state), endColumn).IsNot(pattern.Rejected))
}
