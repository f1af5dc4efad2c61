// Package ajv applies a schema as Ajv 8 does, for the npm package's wasmschema/ajv.
//
// Ajv lists other errors than the core does, in another order, and changes the data as it goes. So a
// Runner follows a set of rules, which has the keywords in Ajv's order. The interpreter still judges each assertion,
// and passes whole subschemas wherever they can change nothing. What comes out is a log of errors and
// changes, which docs/abi.md describes.
package ajv

import (
	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// visitWeight is a visit's share of tape.MaxNesting, which so has room for sixteen at each of 512 levels of data.
const visitWeight = 8

// Runner applies rules to documents, one at a time.
type Runner struct {
	*interpret.Machine
	// Log is set at the end of a run, and before each question to the host.
	Log *Log
	log

	set  *rules.Set
	root cursor
	mode
	// spare is the steps that may yet go on verdicts that fail, after each of which the value is gone through again.
	spare int64
	// hasForeign says that the document may hold values that JSON has not.
	hasForeign bool
	// evaluated lists the children that keywords have applied to, at each value whose cursor tracks them.
	evaluated []uint32
	// defaults holds, by subschema, the node of its default once that has been needed.
	defaults  []uint32
	input     []byte
	ownsInput bool
	scratch   pattern.Scratch
	// pattern was compiled from source, the last that came as $data.
	pattern *pattern.Pattern
	source  string
}

// mode is how errors are dealt with in the subschema at hand.
type mode struct {
	// all says to go on after an error, and conditional that an error may yet be no error of the data.
	all, conditional bool
	// ended says that Ajv's function has returned. It has one for each reference that it does not inline, and without
	// allErrors it returns at the first error that is not conditional. first is the count of errors when it started.
	ended bool
	first int
	// via is the rule of the last reference followed, from which the host makes the schemaPath.
	via uint32
}

// cursor is a position in the data.
type cursor struct {
	// slot is the node that the parent has. node is the same unless Ajv's variable for the value has come apart from it.
	node, slot uint32
	// place is the event that stands for the value in the log, or 0 until one is needed.
	place uint32
	// named is the id of the subschema whose own name is this member's, if there is one.
	named uint32
	// pathLength is about that of the value's JSON Pointer, once it has a place.
	pathLength uint32
	// next is the member after the one last found in the value.
	next uint32
	// isName says that the value is a member's name.
	isName bool
	tracks bool
	// inner is the cursor that is used for one child after another.
	parent, inner *cursor
}

// enter gives a cursor at a child or a name.
func (c *cursor) enter(n, named uint32, isName bool) *cursor {
	if c.inner == nil {
		c.inner = &cursor{parent: c}
	}
	c = c.inner
	c.node, c.slot, c.place, c.next, c.named, c.isName = n, n, 0, 0, named, isName
	return c
}

// Run applies the program's rules to a document, and reports whether it came to the end. If not, Explain says why.
func (m *Runner) Run(input []byte, hasForeign bool) bool {
	m.set, _ = m.Program.Ajv.(*rules.Set)
	if !m.Judge(input, false) {
		return false
	}
	if m.ownsInput = false; m.Program.Formats != nil {
		m.ownInput()
	}
	m.mode, m.spare, m.hasForeign = mode{all: m.set.AllErrors}, m.Steps/8, hasForeign
	m.startLog()
	m.defaults = m.defaults[:0]
	m.root.node, m.root.next, m.root.place = 0, 0, rootPlace
	m.visit(m.set.Root, &m.root)
	m.publish(m.Log)
	return m.Steps >= 0
}

// ownInput moves the document to a copy. The host may validate another one while it is asked.
func (m *Runner) ownInput() {
	if !m.ownsInput {
		m.input = append(m.input[:0], m.Input[:len(m.Input)+tape.Padding]...)
		m.Input, m.ownsInput = m.input[:len(m.Input)], true
	}
}

// isTrusted reports whether the interpreter's pass of a value would mean that Ajv passes it unchanged.
func (m *Runner) isTrusted(changes tape.Kind, n uint32) bool {
	kind := m.Nodes[n].Kind
	if kind&tape.Container != 0 {
		return kind&changes == 0 && m.spare >= 0 && !m.hasForeign
	}
	return kind&changes == 0 && (kind&tape.Escaped == 0 || !m.hasForeign)
}

// passes asks the interpreter for a verdict.
func (m *Runner) passes(s *rules.Schema, n uint32) bool {
	steps := m.Steps
	if m.Passes(s.Block, n) {
		return true
	}
	m.spare -= steps - m.Steps
	return false
}

// visit applies a schema to the cursor's value, and reports whether it added no error.
func (m *Runner) visit(s *rules.Schema, c *cursor) bool {
	return !c.tracks && m.isTrusted(s.Changes, c.node) && m.passes(s, c.node) || m.follow(s, c)
}

// child applies a schema to the node at an offset among a container's children.
func (m *Runner) child(s *rules.Schema, parent *cursor, offset, named uint32) bool {
	first := m.Nodes[parent.node].At
	if m.Steps--; parent.tracks {
		m.evaluate(parent, offset)
	}
	// A lone assertion in a branch, as on a union's tag, mostly fails. Asking the interpreter first would run it twice.
	isTag := m.conditional && len(s.Rules) == 1 && s.Rules[0].Op == rules.OpAssert
	if m.Nodes[first+offset].Kind&s.Sure != 0 && !m.hasForeign || !isTag && m.isTrusted(s.Changes, first+offset) && m.passes(s, first+offset) {
		return true
	}
	ok := m.follow(s, parent.enter(first+offset, named, false))
	// A custom keyword may have added to the container, which moves its children.
	m.Nodes[m.Nodes[parent.node].At+offset] = m.Nodes[first+offset]
	return ok
}

// follow is visit, rule by rule. The step that its caller has charged pays for a few rules.
func (m *Runner) follow(s *rules.Schema, c *cursor) bool {
	if !m.Enter(visitWeight, len(s.Rules)>>2) {
		return false
	}
	before, evaluated, tracked := m.errors, len(m.evaluated), c.tracks
	c.tracks = tracked || s.ReadsEvaluated
	kind := m.kind(c.node)
	switch {
	case m.hasForeign && s.OnlyMembers != nil && m.foreignAt(c.node) == foreignCollection:
		m.fail(s.OnlyMembers, c, 0, unsuitable)
	case s.Typed != nil && kind&s.Typed.On != 0 && (s.Typed.Op != rules.OpCoerce || !m.coerce(s, c)):
		m.fail(s.Typed, c, 0, 0)
	}
	// To Ajv `type` is in the first group, so the rest of that group follows even where it has failed.
	since := m.errors
	for _, r := range s.Rules {
		if r.Group > 0 {
			since = before
		}
		if m.stops(since) {
			break
		}
		if m.kind(c.node)&r.On != 0 {
			m.apply(s, r, c, evaluated)
			if r.Op == rules.OpDefaults && !tracked && !m.conditional && m.isTrusted(s.ChangesOnceFilled, c.node) && m.passes(s, c.node) {
				break
			}
		}
	}
	if s.ErrorMessage != nil && m.errors > before {
		m.reword(s.ErrorMessage, c, before)
	}
	if c.tracks = tracked; !tracked {
		m.evaluated = m.evaluated[:evaluated]
	}
	m.Leave(visitWeight)
	return m.errors == before && !m.ended
}

// stops reports whether a loop that began with so many errors is over.
func (m *Runner) stops(errors int) bool {
	return m.ended || m.errors > errors && !m.all || m.Steps < 0
}

// apply runs one of a schema's rules. The schema's entries in m.evaluated start at evaluated.
func (m *Runner) apply(s *rules.Schema, r *rules.Rule, c *cursor, evaluated int) {
	if m.hasForeign && r.On != rules.AnyValue && m.foreignAt(c.node) != notForeign {
		m.applyToForeign(s, r, c, evaluated)
		return
	}
	if r.Idle && !c.tracks || r.When != nil && r.Op != rules.OpTagged && m.member(c, r.When) == 0 {
		return
	}
	switch r.Op {
	case rules.OpAssert:
		m.assert(r, c)
	case rules.OpFail:
		m.fail(r, c, 0, 0)
	case rules.OpRequired:
		m.require(r, c, r.Names, 0)
	case rules.OpUnique:
		m.unique(s, r, c)
	case rules.OpDefaults:
		m.fill(r, c)
	case rules.OpData:
		m.assertWithData(s, r, c)
	case rules.OpHost:
		m.callKeyword(r, c)
	case rules.OpReference:
		m.reference(s, r, c)
	case rules.OpAllOf:
		for i, before := 0, m.errors; i < len(r.Subs) && !m.stops(before); i++ {
			m.Steps--
			m.visit(r.Subs[i], c)
		}
	case rules.OpTagged:
		m.tagged(r, c)
	case rules.OpIf:
		m.condition(r, c)
	case rules.OpAnyOf, rules.OpOneOf, rules.OpMacro:
		m.union(r, c)
	case rules.OpNot:
		if m.test(r.Subs[0], c) {
			m.fail(r, c, 0, 0)
		}
	case rules.OpContains:
		m.contains(r, c)
	case rules.OpNames:
		m.propertyNames(r, c)
	case rules.OpProperties:
		m.properties(r, c)
	case rules.OpPatterns:
		m.patternProperties(r, c)
	case rules.OpAdditional:
		m.additionalProperties(r, c)
	case rules.OpUnevaluated:
		m.unevaluated(r, c, evaluated)
	default:
		m.items(r, c)
	}
}

// try applies a schema that may fail while the value passes. What a failed one evaluated does not count.
func (m *Runner) try(s *rules.Schema, c *cursor) bool {
	conditional, evaluated := m.conditional, len(m.evaluated)
	m.conditional = true
	m.Steps--
	ok := m.visit(s, c)
	if m.conditional = conditional; !ok {
		m.evaluated = m.evaluated[:evaluated]
	}
	return ok
}

// test is try for the verdict alone.
func (m *Runner) test(s *rules.Schema, c *cursor) bool {
	all, before := m.all, m.errors
	m.all, m.Steps = false, m.Steps-1
	ok := m.try(s, c)
	m.all = all
	m.dropErrors(before)
	return ok
}

func (m *Runner) reference(s *rules.Schema, r *rules.Rule, c *cursor) {
	outer, value, events := m.mode, m.Nodes[c.node], uint32(len(m.events))
	m.Steps--
	if m.via = r.ID; !r.Inlined {
		m.mode = mode{all: m.set.AllErrors, first: m.errors, via: r.ID}
	}
	// The interpreter has been asked about a schema that is only this reference, if it could be.
	if len(s.Rules) == 1 && s.Typed == nil {
		m.follow(r.Subs[0], c)
	} else {
		m.visit(r.Subs[0], c)
	}
	if m.via = outer.via; r.Inlined {
		return
	}
	m.mode = outer
	// Ajv's function has a variable of its own, so the keywords that follow get the value as it was before any coercion there.
	if place := m.placeBefore(c.place, events); place != c.place && m.Take(tape.NodeBytes) {
		c.node, c.place = m.Add(1), place
		m.Nodes[c.node] = value
	}
}

func (m *Runner) condition(r *rules.Rule, c *cursor) {
	branch := uint32(2)
	if m.test(r.Subs[0], c) {
		branch = 1
	}
	if r.Subs[branch] != nil && !m.visit(r.Subs[branch], c) {
		m.conclude(r, c, branch, 0)
	}
}

// union runs anyOf, oneOf or a macro. Its error names the branches that passed, counting from 1.
func (m *Runner) union(r *rules.Rule, c *cursor) {
	before := m.errors
	var first, second uint32
	for i := 0; i < len(r.Subs) && second == 0 && m.Steps >= 0; i++ {
		switch {
		case m.failsAtOnce(r.Subs[i], c), !m.try(r.Subs[i], c):
		case first == 0 && r.Op != rules.OpOneOf && !c.tracks:
			m.dropErrors(before)
			return
		case first == 0:
			first = uint32(i + 1)
		case r.Op == rules.OpOneOf:
			second = uint32(i + 1)
		}
	}
	if first != 0 && second == 0 {
		m.dropErrors(before)
	} else {
		m.conclude(r, c, first, second)
	}
}

// failsAtOnce gives the error of a branch whose first rule wants a member that the object lacks. That is how most of a union's branches end.
func (m *Runner) failsAtOnce(branch *rules.Schema, c *cursor) bool {
	r := branch.Gate
	for i := 0; r != nil && !m.all && !m.hasForeign && m.Nodes[c.node].Kind&tape.Object != 0 && i < len(r.Names); i++ {
		if m.find(c, &r.Names[i]) == 0 {
			via := m.via
			if first := branch.Rules[0]; first.Op == rules.OpReference {
				m.via = first.ID
			}
			m.addError(r, c, 0, uint32(i))
			m.via = via
			return true
		}
	}
	return false
}

func (m *Runner) tagged(r *rules.Rule, c *cursor) {
	tag := m.member(c, r.When)
	for i := 0; tag != 0 && i < len(r.Tags) && m.Charge(1); i++ {
		if r.Tags[i].Op == program.OpEnum && m.Test(r.Tags[i], tag) {
			m.visit(r.Subs[i], c)
			return
		}
	}
	m.fail(r, c, 0, 0)
}
