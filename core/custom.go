package core

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/compile"
	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// WithFormat adds a format of strings, or replaces a standard one.
func WithFormat(name string, check func(string) bool) Option {
	return func(c *config) {
		if check == nil {
			c.faults = append(c.faults, compile.OptionFault("formats/"+name, "this format has no function", "give one"))
		}
		c.formats[name], c.Formats = check, append(c.Formats, name)
		c.NumberFormats = slices.DeleteFunc(c.NumberFormats, func(old string) bool { return old == name })
	}
}

// WithNumberFormat adds a format of numbers, or replaces a standard one. The check gets
// a number as the document spells it, so that no digit is lost.
func WithNumberFormat(name string, check func(number string) bool) Option {
	return func(c *config) {
		WithFormat(name, check)(c)
		c.NumberFormats = append(c.NumberFormats, name)
	}
}

// Keyword is a custom keyword.
type Keyword struct {
	// Types limits it to instances of these JSON Schema types.
	Types []string
	// Before or After names the keyword that it runs beside. By default it runs last.
	Before, After string
	// Validate gets the keyword's value and the instance as JSON, and returns nil
	// to pass. It may be asked the same thing twice, and must not keep or change the slices.
	Validate func(argument, data []byte, at Place) *Failure
}

// Place is where an instance stands.
type Place struct {
	// Root is the whole document, with its defaults; under $map, the mapped value.
	Root []byte
	// Path leads from Root to the instance by names (string) and indexes (int).
	Path []any
	// read is Root once parsed, shared by the calls of one validation.
	read *tape.Value
}

// NewPlace is the place of a document's root. Copies of it, each with its own
// Path, share one parse of the root; they are not safe for concurrent use.
func NewPlace(root []byte) Place { return Place{Root: root, read: new(tape.Value)} }

// Parent is the JSON of the object or array that holds the instance; nil at the root.
func (p Place) Parent() []byte {
	if len(p.Path) == 0 {
		return nil
	}
	if p.read == nil {
		p.read = new(tape.Value)
	}
	if p.read.Tape == nil {
		*p.read, _ = tape.ReadDeep(string(p.Root))
	}
	v := *p.read
	for _, step := range p.Path[:len(p.Path)-1] {
		if name, ok := step.(string); ok {
			v = v.Get(name)
		} else if index, _ := step.(int); index >= 0 && index < v.Len() {
			v = v.At(index)
		}
	}
	if !v.Is(tape.Container) {
		return nil
	}
	return v.Tape.Source(v.Node)
}

// Failure is a custom keyword's issue. An empty field keeps its default.
type Failure struct {
	Code, Message string
	// Params is a JSON object.
	Params []byte
}

// WithKeyword adds a custom keyword.
func WithKeyword(name string, k Keyword) Option {
	return func(c *config) {
		if k.Validate == nil {
			c.faults = append(c.faults, compile.OptionFault("keywords/"+name, "this keyword has no function", "set Validate"))
		}
		c.Keywords = slices.DeleteFunc(c.Keywords, func(old compile.Keyword) bool { return old.Name == name })
		c.keywords[name], c.Keywords = k, append(c.Keywords, compile.Keyword{Name: name, Types: k.Types, Before: k.Before, After: k.After})
	}
}

// callbacks is the interpreter's host for one validation at a time.
type callbacks struct {
	schema  *Schema
	root    *tape.Value
	version int
}

func (c *callbacks) Format(index int, text []byte) interpret.Answer {
	if c.schema.formats[c.schema.program.Formats[index]](string(text)) {
		return interpret.Pass
	}
	return interpret.Fail
}

func (c *callbacks) Keyword(index int, data, path, root []byte, version int) (interpret.Answer, []byte) {
	if c.root == nil || c.version != version {
		c.root, c.version = new(tape.Value), version
	}
	site := c.schema.program.Keywords[index]
	failure := c.schema.keywords[site.Name].Validate([]byte(site.Argument), data, Place{root, readPath(path), c.root})
	if failure == nil {
		return interpret.Pass, nil
	}
	var reply report.Object
	reply.Text("code", failure.Code)
	reply.Text("message", failure.Message)
	if params, outcome := tape.Read(string(failure.Params)); outcome.Reason == tape.Fine {
		reply.Put("params", params.JSON())
	}
	return interpret.Fail, []byte(reply.JSON())
}

func readPath(json []byte) []any {
	steps, _ := tape.Read(string(json))
	path := make([]any, steps.Len())
	for i := range path {
		if step := steps.At(i); step.Is(tape.String) {
			path[i] = step.Text()
		} else {
			path[i] = int(step.Tape.Nodes[step.Node].Aux)
		}
	}
	return path
}
