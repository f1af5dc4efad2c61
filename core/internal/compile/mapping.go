package compile

import (
	"maps"
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
	"github.com/wasmschema/wasmschema/core/internal/uri"
)

func (s *schema) needsRef(k *resolve.Site) {
	if off := s.NoVars || s.NoMap && k.Location.Token == "$map"; !off && s.get("$ref") == nil {
		s.reject(k, "`"+k.Location.Token+"` works only beside `$ref`", "add the reference, or remove it")
	}
}

func (s *schema) pointer(at *resolve.Site) *program.Pointer {
	p, ok := uri.ParsePointer(at.Value.Text())
	if !ok || !at.Value.Is(tape.String) {
		s.reject(at, phrase.Clip(at.Value.JSON())+" is not a pointer into the data", `write it like "/name" from the root, or "1/name" from one level up`)
	}
	s.program.Looks, s.program.Pointed = true, append(s.program.Pointed, p.Tokens...)
	return program.NewPointer(p)
}

func isDataReference(v tape.Value) bool { return v.Len() == 1 && v.Get("$data").Is(tape.Any) }

// unsupportedData words the fault of a {"$data": pointer} that stands where a plain value must.
func (s *schema) unsupportedData(at *resolve.Site) (message, mend string) {
	if s.NoData {
		return "`$data` is turned off", "turn it on in `extensions`, or write the value itself"
	}
	message = "`$data` is not supported here"
	if at.Location.Parent == s.site.Location {
		message = "`$data` is not supported in `" + at.Location.Token + "`"
	}
	return message, "write the value itself; only `const`, `enum`, `required`, `multipleOf` and the bounds on numbers, dates, lengths, items and properties can take one from the data"
}

// data compiles a keyword whose value is {"$data": pointer}, and reports whether it was.
func (s *schema) data(k *resolve.Site, on tape.Kind, d program.Data, code, message string) bool {
	if s.NoData || !isDataReference(k.Value) {
		return false
	}
	at := k.Child(0)
	d.Pointer = s.pointer(at)
	if d.Test == program.DataEnum {
		d.Index = s.program.DataEnums
		s.program.DataEnums++
	}
	name := at.Value.Text()
	if tokens := d.Pointer.Tokens; tokens != nil {
		name = tokens[len(tokens)-1]
	}
	if name = phrase.Clip(tape.Quote(name)); name == `""` {
		name = "the whole document"
	}
	in := program.Instr{Op: program.OpData, On: on, Data: &d, Failure: s.lateFailure(k, code, message+" "+name).Giving(program.ActualValue)}
	in.Other = s.failure(k, "INVALID_DATA_REFERENCE", "cannot be checked, because "+name+" is of the wrong type", at.Value.JSON())
	if d.Test == program.DataSize {
		in.Failure.Actual = program.ActualCount
	}
	s.add(in)
	return true
}

func (s *schema) template(at *resolve.Site) *program.Template {
	t := &program.Template{}
	text := s.writeTemplate(nil, at, nil, t)
	t.Literal = &program.Literal{JSON: string(text), Slots: at.Value.Slots() + 2}
	s.program.Looks = true
	s.program.Work(len(text) >> 6)
	return t
}

// writeTemplate appends a template's JSON with null for each pointer, and records their slots.
func (s *schema) writeTemplate(out []byte, at *resolve.Site, path []uint32, t *program.Template) []byte {
	v := at.Value
	if v.Get("$ref").Is(tape.String) {
		s.program.Work(2 + len(path)>>4)
		slot := program.Slot{Path: slices.Clone(path), Pointer: s.pointer(at.Member("$ref"))}
		if fallback := v.Get("default"); fallback.Is(tape.Any) {
			slot.Default = program.NewLiteral(fallback)
		}
		if each := at.Member("$each"); each != nil {
			slot.Each = s.template(each)
		}
		t.Slots = append(t.Slots, slot)
		return append(out, "null"...)
	}
	if each := at.Member("$each"); each != nil {
		s.reject(each, "`$each` needs a pointer beside it", `add one, like "$ref": "0/list"`)
	}
	if !v.Is(tape.Container) {
		return append(out, v.JSON()...)
	}
	brackets := "[]"
	if v.Is(tape.Object) {
		brackets = "{}"
	}
	out = append(out, brackets[0])
	for i := range v.Len() {
		if i > 0 {
			out = append(out, ',')
		}
		if v.Is(tape.Object) {
			out = append(tape.AppendQuoted(out, v.Key(i)), ':')
		}
		out = s.writeTemplate(out, at.Child(i), append(path, v.At(i).Node-v.Tape.Nodes[v.Node].At), t)
	}
	return append(out, brackets[1])
}

// variableReference compiles a $ref that is a URI template.
func (s *schema) variableReference(k *resolve.Site, mapping *program.Template) {
	values := s.get("$vars")
	reference, ok := uri.ParseTemplate(k.Value.Text())
	if !ok {
		s.reject(k, "this is not a URI template", `write it like "#/$defs/{kind}"`)
	}
	if !s.expect(values, tape.Object, "an object", `{"kind": {"$ref": "0/kind"}}`) || !ok {
		return
	}
	vars := &program.Vars{Location: values.Location, Values: s.template(values), Reference: reference, Base: s.site.Resource.URI, Known: map[string]int{}}
	in := program.Instr{On: tape.Any, Reference: "$ref", Failure: s.failure(k, "UNRESOLVED_REFERENCE", "selects no known schema", k.Value.JSON())}
	if slices.ContainsFunc(vars.Values.Slots, func(slot program.Slot) bool {
		return len(slot.Path) == 0 || reference.Uses(values.Value.Key(int(slot.Path[0]/2)))
	}) {
		in.Op, in.Vars = program.OpVars, vars
		s.candidates(k, vars, mapping)
	} else if expanded, ok := reference.Expand(values.Value, 1<<16); ok {
		if target, _, fault := s.registry.Resolve(s.site, expanded, false); fault == nil {
			in = s.call(k, target, mapping)
		}
	}
	s.add(in)
}

// candidates compiles every known schema that the template could come to name.
func (s *schema) candidates(k *resolve.Site, vars *program.Vars, mapping *program.Template) {
	text := k.Value.Text()
	fixed, _, _ := strings.Cut(text, "{")
	document, prefix := uri.Resolve(vars.Base, fixed)
	sameDocument := strings.Contains(fixed, "#")
	fragments := strings.Contains(text, "#") || strings.Contains(text, "{+")
	offer := func(address, fragment string, site *resolve.Site) {
		key := address + "#" + fragment
		s.program.Work(1 + len(key)>>6)
		if _, taken := vars.Known[key]; taken || fragment != "" && !fragments || sameDocument && (address != document || !strings.HasPrefix(fragment, prefix)) {
			return
		}
		vars.Known[key], vars.Longest = len(vars.Targets), max(vars.Longest, 3*len(key)+len(text))
		in := s.call(k, site, mapping)
		in.Block = s.test(site)
		vars.Targets = append(vars.Targets, s.program.NewBlock(s.site.Location, in))
	}
	s.registry.IndexAll()
	for _, site := range s.registry.Sites {
		resource := site.Resource
		for _, anchor := range site.Anchors {
			offer(resource.URI, anchor, site)
		}
		offer(resource.URI, site.Location.Below(resource.Root.Location), site)
		if d := resource.Document; d.URI != resource.URI {
			address, _ := uri.Resolve("", d.URI)
			offer(address, site.Location.Below(nil), site)
		}
	}
}

// withdraw keeps $vars from choosing a schema that has faults.
func (c *compiler) withdraw(faulty *program.Walk) {
	for _, b := range faulty.Met {
		b.Checks = nil
	}
	for _, in := range c.program.Checks {
		if vars := in.Vars; vars != nil {
			maps.DeleteFunc(vars.Known, func(_ string, index int) bool { return faulty.Has(vars.Targets[index]) })
		}
	}
}
