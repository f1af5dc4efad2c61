package compile

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// scope is what a subschema's meaning owes to the way that led to it: the
// outermost definition of each contested dynamic anchor, and whether defaults
// are being filled. A subschema is compiled once for each scope it is met in, so
// no dynamic reference is left for run time. Equal scopes are one pointer.
type scope struct {
	outer   *scope
	anchor  resolve.Anchor
	filling bool
}

// scopeStep leads from a scope to one with an anchor more, or, with none, to one that does not fill.
type scopeStep struct {
	from *scope
	site *resolve.Site
}

func (c *compiler) lookup(s *scope, name string) *resolve.Site {
	for ; s.outer != nil; s = s.outer {
		c.program.Work(1)
		if s.anchor.Name == name {
			return s.anchor.Site
		}
	}
	return nil
}

func (c *compiler) bind(s *scope, anchor resolve.Anchor) *scope {
	step := scopeStep{s, anchor.Site}
	if c.scopes[step] == nil {
		c.scopes[step] = &scope{s, anchor, s.filling}
	}
	return c.scopes[step]
}

func (c *compiler) enter(s *scope, resource *resolve.Resource) *scope {
	c.program.Work(len(resource.Dynamic) >> 3)
	for _, anchor := range resource.Dynamic {
		if c.registry.IsContested(anchor.Name) && c.lookup(s, anchor.Name) == nil {
			s = c.bind(s, anchor)
		}
	}
	return s
}

func (c *compiler) withoutFilling(s *scope) *scope {
	if !s.filling {
		return s
	}
	step := scopeStep{from: s}
	if c.scopes[step] == nil {
		c.scopes[step] = &scope{}
		if s.outer != nil {
			c.scopes[step] = c.bind(c.withoutFilling(s.outer), s.anchor)
		}
	}
	return c.scopes[step]
}

func (s *schema) reference(k *resolve.Site) {
	if !s.expect(k, tape.String, "a URI", `"#/$defs/name"`) {
		return
	}
	reference, mapping := k.Value.Text(), (*program.Template)(nil)
	hasVars := k.Location.Token == "$ref" && !s.NoVars && s.get("$vars") != nil
	if template := s.get("$map"); k.Location.Token == "$ref" && template != nil && !s.NoVars && !s.NoMap &&
		s.expect(template, tape.Container, "an object or an array", `{"name": {"$ref": "0/last-name"}}`) {
		mapping = s.template(template)
	}
	if hasVars {
		s.variableReference(k, mapping)
		return
	}
	target, fragment, fault := s.registry.Resolve(s.site, reference, true)
	if fault != nil {
		s.report(k, *fault)
		return
	}
	if k.Location.Token != "$ref" {
		// A dynamic reference is static unless it first lands on a dynamic anchor of its name.
		for _, anchor := range target.Resource.Dynamic {
			if outermost := s.lookup(s.scope, fragment); anchor == (resolve.Anchor{Name: fragment, Site: target}) && outermost != nil {
				target = outermost
			}
		}
	}
	s.add(s.call(k, target, mapping))
}

func (s *schema) call(k, target *resolve.Site, mapping *program.Template) program.Instr {
	if mapping != nil {
		return program.Instr{Op: program.OpMap, On: tape.Any, Block: s.test(target), Template: mapping, Reference: k.Location.Token}
	}
	return program.Instr{Op: program.OpCall, On: tape.Any, Block: s.graph.link(k, s.sub(target)), Reference: k.Location.Token}
}
