package assemble

import (
	"cmp"
	"slices"
	"strings"
)

const (
	opEnd       = "\x0b"
	opLocalGet  = "\x20"
	opGlobalGet = "\x23"
)

// Func is a function: a handle to call, and the receiver of its own statements.
type Func struct {
	index  int
	ref    int // one more than its place in the table
	params int
	result Type
	from   string
	body   func(*Func)
	locals []Type
	code   []byte
	depth  int
	// lastReturn is where the latest return ends; one at the very end is needless.
	lastReturn int
	// paramTypes is set for an import whose parameters are not all of 32 bits.
	paramTypes string
}

// Label is the target of a branch: the end of a Block or the start of a Loop.
type Label int

// Call is the result of calling f.
func (f *Func) Call(args ...I32) I32 { return I32(called(f, args)) }

// Call64 is Call for arguments of any type, and a 64-bit result.
func (f *Func) Call64(args ...Value) I64 { return I64(called(f, args)) }

func called[V Value](f *Func, args []V) expression {
	if len(args) != f.params {
		panic("wasm: wrong number of arguments")
	}
	code := ""
	for _, a := range args {
		code += a.code()
	}
	return coded(code + "\x10" + unsigned(f.index))
}

// Do calls g for its effects.
func (f *Func) Do(g *Func, args ...I32) {
	f.write(g.Call(args...).code())
	if g.result != Void {
		f.write("\x1a")
	}
}

// Do64 is Do for arguments of any type, and no result.
func (f *Func) Do64(g *Func, args ...Value) { f.write(g.Call64(args...).code()) }

// Trap ends the host's call with an error.
func (f *Func) Trap() { f.write("\x00") }

// Drop evaluates an expression for its effects.
func (f *Func) Drop(value I32) { f.write(value.code() + "\x1a") }

// Param is the variable that holds parameter i.
func (f *Func) Param(i int) I32 { return I32(coded(opLocalGet + unsigned(i))) }

func (f *Func) local(kind Type) expression {
	f.locals = append(f.locals, kind)
	return coded(opLocalGet + unsigned(f.params+len(f.locals)-1))
}

// Var declares a variable and sets it.
func (f *Func) Var(value I32) I32 {
	v := I32(f.local(T32))
	f.Set(v, value)
	return v
}

// Var64 declares a 64-bit variable and sets it.
func (f *Func) Var64(value I64) I64 {
	v := I64(f.local(T64))
	f.Set64(v, value)
	return v
}

// Var128 declares a SIMD variable and sets it.
func (f *Func) Var128(value V128) V128 {
	v := V128(f.local(TV128))
	f.assign(v.code(), value.code())
	return v
}

// Set assigns to a parameter, a variable or a global.
func (f *Func) Set(variable, value I32) { f.assign(variable.code(), value.code()) }

// Set64 assigns to a 64-bit variable or global.
func (f *Func) Set64(variable, value I64) { f.assign(variable.code(), value.code()) }

// Inc adds n to a variable.
func (f *Func) Inc(variable I32, n int) { f.Set(variable, variable.Plus(n)) }

func (f *Func) assign(variable, value string) {
	if variable[:1] != opLocalGet && variable[:1] != opGlobalGet || len(firstInstruction(variable)) < len(variable) {
		panic("wasm: assignment to an expression")
	}
	// Each set opcode follows its get.
	f.write(value)
	f.code = append(append(f.code, variable[0]+1), variable[1:]...)
}

// Store8 writes the low byte of value at address+offset.
func (f *Func) Store8(address I32, offset int, value I32) { f.store(address, value, "\x3a", offset) }

// Store16 writes two bytes at address+offset.
func (f *Func) Store16(address I32, offset int, value I32) { f.store(address, value, "\x3b", offset) }

// Store writes four bytes at address+offset.
func (f *Func) Store(address I32, offset int, value I32) { f.store(address, value, "\x36", offset) }

// Store64 writes eight bytes at address+offset.
func (f *Func) Store64(address I32, offset int, value I64) {
	f.store(address, I32(value), "\x37", offset)
}

// Store128 writes sixteen bytes at address+offset.
func (f *Func) Store128(address I32, offset int, value V128) {
	f.store(address, I32(value), "\xfd\x0b", offset)
}

func (f *Func) store(address, value I32, op string, offset int) {
	f.write(I32(access(I32(binary(address, value, "")), op, offset)).code())
}

// Copy moves size bytes; the ranges may overlap.
func (f *Func) Copy(to, from, size I32) {
	f.write(to.code() + from.code() + size.code() + "\xfc\x0a\x00\x00")
}

// Fill sets size bytes to value.
func (f *Func) Fill(to, value, size I32) {
	f.write(to.code() + value.code() + size.code() + "\xfc\x0b\x00")
}

func (f *Func) write(code string) { f.code = append(f.code, code...) }

func (f *Func) nest(open string, body func(Label)) {
	f.write(open)
	f.depth++
	body(Label(f.depth))
	f.depth--
	f.write(opEnd)
}

// Block runs body; a branch to exit continues after it.
func (f *Func) Block(body func(exit Label)) { f.nest("\x02\x40", body) }

// Loop runs body once; a branch to again starts it over.
func (f *Func) Loop(body func(again Label)) { f.nest("\x03\x40", body) }

// If runs then when the condition is not zero.
func (f *Func) If(condition I32, then func()) {
	f.nest(condition.code()+"\x04\x40", func(Label) { then() })
}

// IfElse runs one of two bodies.
func (f *Func) IfElse(condition I32, then, otherwise func()) {
	f.If(condition, func() {
		then()
		f.write("\x05")
		otherwise()
	})
}

// While repeats body as long as the condition holds.
func (f *Func) While(condition I32, body func()) {
	f.Loop(func(again Label) {
		f.If(condition, func() {
			body()
			f.Br(again)
		})
	})
}

// Repeat is While for hot code. It writes the condition twice, and so enters no loop if there is nothing to do.
func (f *Func) Repeat(condition I32, body func()) {
	f.If(condition, func() {
		f.Loop(func(again Label) {
			body()
			f.BrIf(again, condition)
		})
	})
}

// For runs body with a counter from start, by step, while it is below end.
// End is evaluated on every round.
func (f *Func) For(start, end I32, step int, body func(i I32)) {
	i := f.Var(start)
	f.While(i.Lt(end), func() {
		body(i)
		f.Inc(i, step)
	})
}

// Switch runs body(index) if index is below cases, and nothing otherwise.
func (f *Func) Switch(index I32, cases int, body func(i int)) {
	f.Block(func(done Label) {
		f.write(strings.Repeat("\x02\x40", cases) + index.code() + "\x0e" + unsigned(cases))
		f.depth += cases
		for i := 0; i <= cases; i++ {
			f.write(unsigned(i))
		}
		for i := range cases {
			f.write(opEnd)
			f.depth--
			body(i)
			if i < cases-1 {
				f.Br(done)
			}
		}
	})
}

// Br branches to a label.
func (f *Func) Br(to Label) { f.write("\x0c" + unsigned(f.depth-int(to))) }

// BrIf branches to a label when the condition is not zero.
func (f *Func) BrIf(to Label, condition I32) {
	f.write(condition.code() + "\x0d" + unsigned(f.depth-int(to)))
}

// Return leaves the function; value is nil if it has no result.
func (f *Func) Return(value Value) {
	if value != nil {
		f.write(value.code())
	}
	f.write("\x0f")
	f.lastReturn = len(f.code)
}

// ReturnIf is Return under a condition.
func (f *Func) ReturnIf(condition I32, value Value) {
	if value == nil {
		f.BrIf(0, condition)
		return
	}
	f.If(condition, func() { f.Return(value) })
}

func (f *Func) signature() string {
	results := "\x00"
	if f.result != Void {
		results = string([]byte{1, byte(f.result)})
	}
	return "\x60" + sized(cmp.Or(f.paramTypes, strings.Repeat("\x7f", f.params))) + results
}

// finish writes the function's code, and returns its size.
func (f *Func) finish() int {
	f.body(f)
	if size := len(f.code); size > 0 && f.lastReturn == size {
		f.code = f.code[:size-1]
	} else if f.result != Void {
		f.Trap() // every path has returned
	}
	code, locals := shareLocals(simplify(string(f.code)), f.params, append(slices.Repeat([]Type{T32}, f.params), f.locals...))
	f.body, f.code, f.locals = nil, f.code[:0], locals
	for _, in := range code {
		f.code = append(f.code, in...)
	}
	return len(f.code)
}

// encode is the finished function's body. Callees holds the functions by the numbers that they were called by.
func (f *Func) encode(callees []*Func) string {
	locals := f.locals
	var runs []byte
	count := 0
	for i := 0; i < len(locals); count++ {
		start := i
		for i < len(locals) && locals[i] == locals[start] {
			i++
		}
		runs = append(append(runs, unsigned(i-start)...), byte(locals[start]))
	}
	body := append([]byte(unsigned(count)), runs...)
	for in := range instructions(string(f.code)) {
		if in.op() == call {
			in = indexed(call, callees[in.index()].index)
		}
		body = append(body, in...)
	}
	f.code = nil
	return sized(string(body) + opEnd)
}
