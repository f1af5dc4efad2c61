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
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// visitWeight is a visit's share of tape.MaxNesting, which so has room for sixteen at each of 512 levels of data.
const visitWeight = 8

// Runner applies rules to documents, one at a time.
type Runner struct {
	interpret.Machine
	// Log is set at the end of a run, and before each question to the host.
	Log *Log
	log
	choosing

	set  *rules.Set
	root cursor
	mode
	// spare is the steps that may yet go on verdicts that fail, after each of which the value is gone through again.
	spare int64
	// hasForeign says that the document may hold values that JSON has not.
	hasForeign bool
	// evaluated lists the children that keywords have applied to, at each value whose cursor tracks them.
	evaluated []uint32
	// run is the stamp of this one.
	run       uint64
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
	m.spare, m.failedAt = m.Steps/8, nil
	m.siftBelow = m.Steps - m.spare
	if m.set.Root.MayChange != 0 && !m.set.Asks {
		m.siftBelow = m.Steps
	}
	for {
		m.mode, m.hasForeign, m.lacksErrors, m.run = mode{all: m.set.AllErrors}, hasForeign, false, m.stamp()
		m.root.node, m.root.next, m.root.place = 0, 0, rootPlace
		m.events, m.failures, m.names = append(m.events[:0], event{}, event{}), m.failures[:0], m.names[:0]
		m.state++
		m.errors, m.longestPath, m.firstState = 0, 0, m.state
		m.visit(m.set.Root, &m.root)
		// Sieves have left errors out of the list, so the run is repeated with none at the values where they did.
		// That cannot be once the host has been asked, since it has then made the changes so far.
		steps := m.Steps - int64(len(input)>>2)
		if m.errors == 0 || !m.lacksErrors || m.set.Asks || steps < 0 {
			break
		}
		m.Judge(m.Input, false)
		m.Steps = steps
	}
	m.publish()
	return m.Steps >= 0
}

func (m *Runner) stamp() uint64 {
	m.set.Stamps++
	return m.set.Stamps
}

// ownInput moves the document to a copy. The host may validate another one while it is asked.
//
//go:noinline
func (m *Runner) ownInput() {
	if !m.ownsInput {
		m.input = append(m.input[:0], m.Input[:len(m.Input)+tape.Padding]...)
		m.Input, m.ownsInput = m.input[:len(m.Input)], true
	}
}

// passes reports whether the interpreter passes a value, where that means that Ajv passes it unchanged.
func (m *Runner) passes(s *rules.Schema, changes tape.Kind, n uint32) bool {
	kind, steps := m.Nodes[n].Kind, m.Steps
	if kind&changes != 0 || kind&tape.Container != 0 && m.spare < 0 || m.hasForeign && kind&(tape.Container|tape.Escaped|foreign) != 0 {
		return false
	}
	if m.Passes(s.Block, n) {
		return true
	}
	m.spare -= steps - m.Steps
	return false
}

// visit applies a schema to the cursor's value, and reports whether it added no error.
func (m *Runner) visit(s *rules.Schema, c *cursor) bool {
	return !c.tracks && m.passes(s, s.Changes, c.node) || m.follow(s, c)
}

// child applies a schema to the node at an offset among a container's children.
func (m *Runner) child(s *rules.Schema, parent *cursor, offset, named uint32) bool {
	first := m.Nodes[parent.node].At
	if m.Steps--; parent.tracks {
		m.evaluate(parent, offset)
	}
	if m.passes(s, s.Changes, first+offset) {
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
	since := before
	for _, r := range s.Rules {
		if r.Group > 0 {
			since = before
		}
		if m.stops(since) {
			break
		}
		if m.hasForeign {
			m.reveal(c)
		}
		if m.Nodes[c.node].Kind&r.On == 0 {
			continue
		}
		// To Ajv `type` is in the first group, so the rest of that group follows even where it has failed.
		if m.apply(s, r, c, evaluated); r.Group < 0 {
			since = m.errors
		}
		if r.Op == rules.OpDefaults && !tracked && !m.conditional && m.passes(s, s.ChangesOnceFilled, c.node) {
			break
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
	if r.Idle && !c.tracks || r.When != nil && r.Op != rules.OpTagged && m.member(c, r.When) == 0 {
		return
	}
	switch r.Op {
	case rules.OpAssert:
		m.assert(r, c)
	case rules.OpFail, rules.OpCoerce:
		if r.Op == rules.OpFail || !m.coerce(s, r, c) {
			m.fail(r, c, uint32(r.Min), 0)
		}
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
	case rules.OpCall, rules.OpInline:
		m.reference(s, r, c)
	case rules.OpAllOf:
		m.allOf(r, c)
	case rules.OpTagged:
		m.tagged(r, c)
	case rules.OpIf:
		m.condition(r, c)
	case rules.OpAnyOf, rules.OpOneOf:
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
	if m.via = r.ID; r.Op == rules.OpCall {
		m.mode = mode{all: m.set.AllErrors, first: m.errors, via: r.ID}
	}
	// The interpreter has been asked about a schema that is only this reference, if it could be.
	if len(s.Rules) == 1 {
		m.follow(r.Subs[0], c)
	} else {
		m.visit(r.Subs[0], c)
	}
	if m.via = outer.via; r.Op == rules.OpInline {
		return
	}
	m.mode = outer
	// Ajv's function has a variable of its own, so the keywords that follow get the value as it was before any coercion there.
	if place := m.placeBefore(c.place, events); place != c.place && m.Take(tape.NodeBytes) {
		c.node, c.place = m.Add(1), place
		m.Nodes[c.node] = value
	}
}
