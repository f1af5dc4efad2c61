// Package assemble is a small typed builder of WebAssembly modules. Code is written
// as structured statements over expressions, and a function, global or datum
// enters the module only when something asks for it.
package assemble

import (
	"slices"
	"strings"
)

// Type is a value type.
type Type byte

// The value types; Void stands for no result.
const (
	Void  Type = 0
	T32   Type = 0x7f
	T64   Type = 0x7e
	TV128 Type = 0x7b
)

// Module is a module under construction, with one exported memory.
type Module struct {
	imports []*Func
	funcs   []*Func
	named   map[string]*Func
	// globals holds the definition of each.
	globals  []string
	variable map[string]string
	data     []string
	// dataAt and dataEnd are the addresses that the data lies between.
	dataAt, dataEnd int
	interned        map[string]int
	exports         []export
	end             int
	table           []*Func
	types           []string
	largest         int
	prepared        map[string]int
	starters        []func(*Func)
	folds           bool
}

type export struct {
	name string
	f    *Func
}

// NewModule starts a module whose data begins at the given address. The memory
// below it starts as zeros.
func NewModule(dataAt int) *Module {
	return &Module{
		dataAt: dataAt, dataEnd: dataAt, end: -1,
		named: map[string]*Func{}, variable: map[string]string{}, interned: map[string]int{}, prepared: map[string]int{},
	}
}

// Import declares a host function of 32-bit parameters. Imports are numbered
// first, so all of them must be declared before any other function.
func (m *Module) Import(module, name string, params int, result Type) *Func {
	if len(m.funcs) > 0 {
		panic("wasm: import after a function")
	}
	f := &Func{index: len(m.imports), params: params, result: result, from: sized(module) + sized(name)}
	m.imports = append(m.imports, f)
	return f
}

// ImportTyped is Import for parameters of any type. Call64 and Do64 call such a function.
func (m *Module) ImportTyped(module, name string, result Type, params ...Type) *Func {
	f := m.Import(module, name, len(params), result)
	for _, kind := range params {
		f.paramTypes += string([]byte{byte(kind)})
	}
	return f
}

// Func returns the function of this name, which takes 32-bit parameters. The
// first call for a name schedules body, which runs during Encode; so functions
// may refer to each other freely. An empty name is never shared.
func (m *Module) Func(name string, params int, result Type, body func(*Func)) *Func {
	if f := m.named[name]; f != nil {
		return f
	}
	f := &Func{index: len(m.imports) + len(m.funcs), params: params, result: result, body: body}
	m.funcs = append(m.funcs, f)
	if name != "" {
		m.named[name] = f
	}
	return f
}

// Define is Func for a body that takes the function and then a variable for each of its parameters, of which it may have five.
func (m *Module) Define(name string, result Type, body any) *Func {
	switch body := body.(type) {
	case func(*Func):
		return m.Func(name, 0, result, body)
	case func(*Func, I32):
		return m.Func(name, 1, result, func(f *Func) { body(f, f.Param(0)) })
	case func(*Func, I32, I32):
		return m.Func(name, 2, result, func(f *Func) { body(f, f.Param(0), f.Param(1)) })
	case func(*Func, I32, I32, I32):
		return m.Func(name, 3, result, func(f *Func) { body(f, f.Param(0), f.Param(1), f.Param(2)) })
	case func(*Func, I32, I32, I32, I32):
		return m.Func(name, 4, result, func(f *Func) { body(f, f.Param(0), f.Param(1), f.Param(2), f.Param(3)) })
	case func(*Func, I32, I32, I32, I32, I32):
		return m.Func(name, 5, result, func(f *Func) { body(f, f.Param(0), f.Param(1), f.Param(2), f.Param(3), f.Param(4)) })
	}
	panic("wasm: a body of the wrong type")
}

// Ref is the number by which CallRef calls f, which takes one parameter and has a 32-bit result.
func (m *Module) Ref(f *Func) int {
	if f.ref == 0 {
		m.table = append(m.table, f)
		f.ref = len(m.table)
	}
	return f.ref - 1
}

// CallRef is the result of calling the function that a Ref names.
func (m *Module) CallRef(ref, arg I32) I32 {
	return I32(binary(arg, ref, string(m.indirectCall(&Func{params: 1, result: T32}))))
}

// indirectCall calls through the table a function of the same type as like.
func (m *Module) indirectCall(like *Func) instruction {
	return instruction("\x11" + m.typeOf(like) + "\x00")
}

func (m *Module) typeOf(f *Func) string {
	signature := f.signature()
	if !slices.Contains(m.types, signature) {
		m.types = append(m.types, signature)
	}
	return unsigned(slices.Index(m.types, signature))
}

// Fits reports whether the encoded module is within the limits that hosts set on functions.
func (m *Module) Fits() bool { return m.largest < 7<<20 && len(m.funcs) < 1_000_000 }

// Export makes f callable by the host.
func (m *Module) Export(name string, f *Func) {
	m.exports = append(m.exports, export{name, f})
}

// Global returns the 32-bit variable of this name, which starts at zero.
func (m *Module) Global(name string) I32 { return I32(coded(m.global(name, T32))) }

// Global64 returns the 64-bit variable of this name, which starts at zero.
func (m *Module) Global64(name string) I64 { return I64(coded(m.global(name, T64))) }

func (m *Module) global(name string, kind Type) string {
	if m.variable[name] == "" {
		m.variable[name] = opGlobalGet + unsigned(len(m.globals))
		m.globals = append(m.globals, string([]byte{byte(kind), 1})+zeroOf(kind).code()+opEnd)
	}
	return m.variable[name]
}

// DataEnd is the first 16-byte boundary after all the module's data.
func (m *Module) DataEnd() I32 {
	if m.end < 0 {
		m.end = len(m.globals)
		m.globals = append(m.globals, "") // until Encode knows the value
	}
	return I32(coded(opGlobalGet + unsigned(m.end)))
}

// Data places constant bytes in memory, once, and returns their address.
func (m *Module) Data(bytes string) int {
	at, ok := m.interned[bytes]
	if !ok {
		at = m.place(bytes)
		m.interned[bytes] = at
	}
	return at
}

func (m *Module) place(bytes string) int {
	m.data, m.dataEnd = append(m.data, bytes), m.dataEnd+len(bytes)
	return m.dataEnd - len(bytes)
}

// Prepared is Data that prepare changes in place when the module starts.
func (m *Module) Prepared(bytes string, prepare func(f *Func, address int)) int {
	at, ok := m.prepared[bytes]
	if !ok {
		at = m.place(bytes)
		m.prepared[bytes] = at
		m.starters = append(m.starters, func(f *Func) { prepare(f, at) })
	}
	return at
}

func (m *Module) start(f *Func) {
	for _, prepare := range m.starters {
		prepare(f)
	}
}

// arrange numbers the finished functions by size, and returns their bodies. Like then lies beside
// like, which compresses, and the small ones that are called most have short numbers.
func (m *Module) arrange() (bodies []string) {
	callees := slices.Concat(m.imports, m.funcs)
	slices.SortStableFunc(m.funcs, func(a, b *Func) int { return len(a.code) - len(b.code) })
	for i, f := range m.funcs {
		f.index = len(m.imports) + i
	}
	for _, f := range m.funcs {
		bodies = append(bodies, f.encode(callees))
	}
	return bodies
}

// Encode builds every scheduled function and returns the binary module, with
// at least spare bytes of memory after DataEnd.
func (m *Module) Encode(spare int) []byte {
	var start *Func
	for done := 1; done <= len(m.funcs); done++ {
		m.largest = max(m.largest, m.funcs[done-1].finish())
		if done == len(m.funcs) && m.starters != nil && start == nil {
			start = m.Func("", 0, Void, m.start)
		}
	}
	if m.folds {
		start = m.fold(start)
	}
	bodies := m.arrange()
	var imports, funcs, exports, table []string
	for _, e := range m.exports {
		exports = append(exports, sized(e.name)+"\x00"+unsigned(e.f.index))
	}
	for _, f := range m.table {
		table = append(table, unsigned(f.index))
	}
	for _, f := range m.imports {
		imports = append(imports, f.from+"\x00"+m.typeOf(f))
	}
	for _, f := range m.funcs {
		funcs = append(funcs, m.typeOf(f))
	}
	end := (m.dataEnd + 15) &^ 15
	if m.end >= 0 {
		m.globals[m.end] = "\x7f\x00" + Int(end).code() + opEnd
	}
	out := []byte("\x00asm\x01\x00\x00\x00")
	parts := func(id byte, head string, parts []string) {
		size := len(head) + total(parts)
		out = append(append(append(out, id), unsigned(size)...), head...)
		for _, part := range parts {
			out = append(out, part...)
		}
	}
	section := func(id byte, items ...string) {
		if len(items) > 0 {
			parts(id, unsigned(len(items)), items)
		}
	}
	section(1, m.types...)
	section(2, imports...)
	section(3, funcs...)
	if m.table != nil {
		section(4, "\x70\x00"+unsigned(len(m.table)))
	}
	section(5, "\x00"+unsigned((end+spare)>>16+1))
	section(6, m.globals...)
	section(7, append(exports, sized("memory")+"\x02\x00")...)
	if start != nil {
		parts(8, unsigned(start.index), nil)
	}
	if m.table != nil {
		section(9, "\x00"+Int(0).code()+opEnd+unsigned(len(m.table))+strings.Join(table, ""))
	}
	out = slices.Grow(out, total(bodies)+total(m.data)+64) // and the two sections' heads
	section(10, bodies...)
	parts(11, "\x01\x00"+Int(m.dataAt).code()+opEnd+unsigned(total(m.data)), m.data)
	return out
}

func total(parts []string) (size int) {
	for _, part := range parts {
		size += len(part)
	}
	return size
}

func sized(s string) string { return unsigned(len(s)) + s }

func unsigned(n int) string {
	out := make([]byte, 0, 8)
	for ; n >= 0x80; n >>= 7 {
		out = append(out, byte(n)|0x80)
	}
	return string(append(out, byte(n)))
}

func signed(n int64) string {
	out := make([]byte, 0, 10)
	for ; n < -64 || n >= 64; n >>= 7 {
		out = append(out, byte(n)|0x80)
	}
	return string(append(out, byte(n)&0x7f))
}
