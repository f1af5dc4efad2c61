package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	headerSize      = 8
	customSection   = 0
	typeSection     = 1
	importSection   = 2
	functionSection = 3
	globalSection   = 6
	exportSection   = 7
	elementSection  = 9
	codeSection     = 10
	dataSection     = 11
)

type section struct {
	id      byte
	content []byte
}

type export struct {
	name  []byte
	kind  byte
	index int
}

const functionKind = 0

// module is what Go's linker wrote, with its code and its data taken apart.
type module struct {
	header   []byte
	sections []section
	// functions are by index, so the imports come first. Those have a name and nothing else.
	functions []*function
	// added counts this tool's own functions, which come last. The runtime knows nothing of them.
	imports, added int
	exports        []export
	memory         memory
	goVersion      string
}

func readModule(file []byte) (m *module, err error) {
	m = &module{header: file[:headerSize]}
	for r := (reader{file[headerSize:]}); len(r.rest) > 0 && err == nil; {
		id, content := r.take(1)[0], r.sized()
		m.sections = append(m.sections, section{id, content})
		switch id {
		case importSection:
			m.readImports(reader{content})
		case functionSection:
			m.readSignatures(reader{content})
		case exportSection:
			m.readExports(reader{content})
		case codeSection:
			err = m.readCode(reader{content})
		case dataSection:
			m.memory, err = readMemory(content)
		case customSection:
			m.readCustom(reader{content})
		}
	}
	if err == nil && slices.ContainsFunc(m.functions, func(f *function) bool { return f.name == "" }) {
		err = errors.New("the module does not name its functions; link it without -s")
	}
	return m, err
}

// readImports relies on Go importing nothing but functions.
func (m *module) readImports(r reader) {
	m.imports = r.number()
	for range m.imports {
		r.sized()
		m.functions = append(m.functions, &function{name: string(r.sized())})
		r.take(1)
		r.number()
	}
}

func (m *module) readSignatures(r reader) {
	for range r.number() {
		m.functions = append(m.functions, &function{signature: r.number()})
	}
}

func (m *module) readExports(r reader) {
	for range r.number() {
		m.exports = append(m.exports, export{r.sized(), r.take(1)[0], r.number()})
	}
}

func (m *module) readCode(r reader) error {
	for i, f := range m.bodies()[:r.number()] {
		body := r.sized()
		code := reader{body}
		for range code.number() {
			code.number()
			code.take(1)
		}
		if f.locals, f.code = body[:len(body)-len(code.rest)], decode(code.rest); f.code == nil {
			return fmt.Errorf("function %d has an instruction that this tool does not know", m.imports+i)
		}
	}
	return nil
}

func (m *module) readCustom(r reader) {
	switch string(r.sized()) {
	case "name":
		// Go names only functions.
		r.take(1)
		names := reader{r.sized()}
		for range names.number() {
			f := m.functions[names.number()]
			f.name = string(names.sized())
		}
	case "producers":
		// The first field is the language, and its first value is Go with its version.
		r.number()
		r.sized()
		r.number()
		r.sized()
		m.goVersion = string(r.sized())
	}
}

// bodies are Go's functions that are not imported.
func (m *module) bodies() []*function { return m.functions[m.imports : len(m.functions)-m.added] }

// add gives the module a function, and returns its index.
func (m *module) add(f *function) int {
	m.functions, m.added = append(m.functions, f), m.added+1
	return len(m.functions) - 1
}

// addGlobal gives the module a 32-bit variable that starts at 0, and returns its index.
func (m *module) addGlobal() int {
	const mutable = 1
	return m.addEntry(globalSection, []byte{typeInt32, mutable, opConst, 0, opEnd})
}

// signature gives the module a type of function without results, and returns its index.
func (m *module) signature(parameters ...byte) int {
	const functionType = 0x60
	return m.addEntry(typeSection, append(appendSized([]byte{functionType}, parameters), 0))
}

func (m *module) addEntry(id byte, entry []byte) int {
	s := &m.sections[slices.IndexFunc(m.sections, func(s section) bool { return s.id == id })]
	r := reader{s.content}
	count := r.number()
	s.content = slices.Concat(appendNumber(nil, count+1), r.rest, entry)
	return count
}

// index finds the function whose name ends so.
func (m *module) index(name string) (int, error) {
	if i := slices.IndexFunc(m.functions, func(f *function) bool { return strings.HasSuffix(f.name, name) }); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("the module has no function %s", name)
}

type reader struct{ rest []byte }

func (r *reader) take(n int) (taken []byte) {
	taken, r.rest = r.rest[:n], r.rest[n:]
	return taken
}

// number reads an unsigned LEB128 number.
func (r *reader) number() int {
	n, length := binary.Uvarint(r.rest)
	r.take(length)
	return int(n)
}

// signed reads a signed LEB128 number.
func (r *reader) signed() (n int) {
	for shift := 0; ; shift += 7 {
		c := r.take(1)[0]
		if c < 0x80 {
			return n | int(int8(c<<1)>>1)<<shift
		}
		n |= int(c&0x7f) << shift
	}
}

func (r *reader) sized() []byte { return r.take(r.number()) }

func appendNumber(out []byte, n int) []byte { return binary.AppendUvarint(out, uint64(n)) }

func appendSigned(out []byte, n int) []byte {
	for ; n < -0x40 || n >= 0x40; n >>= 7 {
		out = append(out, byte(n)|0x80)
	}
	return append(out, byte(n)&0x7f)
}

func appendSized(out, content []byte) []byte {
	return append(appendNumber(out, len(content)), content...)
}
