// Package compile turns schemas into the Checks of a program: one block for each
// subschema that can be reached, and one instruction for each keyword. All that
// depends on dialects, references and the interplay of keywords ends here.
package compile

import (
	"cmp"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/ajv/rules"
	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/lint"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/stack"
	"github.com/wasmschema/wasmschema/core/internal/stream"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// MaxFaults bounds the faults listed for one schema, besides missing documents,
// and maxLocations the bytes of their locations.
const (
	MaxFaults    = 100
	maxLocations = 1 << 20
)

type compiler struct {
	*Options
	registry *resolve.Registry
	program  *program.Program
	custom   map[string]customKeyword
	blocks   map[use]*program.Block
	queue    []use
	scopes   map[scopeStep]*scope
	patterns map[string]*pattern.Pattern
	faults   map[*program.Block][]resolve.Fault
	linter   *lint.Linter
	// borrowed holds the keywords in force that belong to another draft than their schema's.
	borrowed   map[*program.Location]*resolve.Site
	hasDefault bool
	// childMessages wait until every block is compiled.
	childMessages []childMessages
	// present and checks are the standard keywords in force in the schema being compiled, and its instructions so far.
	present []*resolve.Site
	checks  []program.Instr
	// These hold what one schema has asked about another, so that each question is answered once.
	contexts map[string]*context
	answers  map[asking][]string
	lineages map[*resolve.Site][]*resolve.Site
	families map[*resolve.Site]*family
	depth    stack.Depth
}

// use is a subschema together with what is known of the way to it.
type use struct {
	site    *resolve.Site
	scope   *scope
	context *context
}

// Compile reads a schema. The program has no Fast instructions yet, and the linter
// has only the warnings that compiling came upon.
func Compile(text string, o *Options) (*program.Program, *lint.Linter, []resolve.Fault) {
	custom, faults := o.check()
	if faults != nil {
		return nil, nil, faults
	}
	registry := resolve.NewRegistry(dialect.ByName(o.Dialect), o.Load)
	registry.LikeAjv, registry.OpenAPI = o.likeAjv(), o.OpenAPI.release()
	isCustom := func(name string) bool { return custom[name].on != 0 }
	roots, fault := o.register(registry, text)
	if fault != nil {
		return nil, nil, []resolve.Fault{fault.Located()}
	}
	for _, root := range roots {
		registry.Root(root)
	}
	// Which dynamic anchors matter, whether any default does, and which borrowed keywords
	// are malformed is known only once all is read; a round that assumed wrongly is done again.
	for filling := o.Defaults; ; {
		contested := registry.Contested()
		c := &compiler{
			Options: o, registry: registry, custom: custom,
			contexts: map[string]*context{}, answers: map[asking][]string{}, lineages: map[*resolve.Site][]*resolve.Site{}, families: map[*resolve.Site]*family{},
			program: &program.Program{Limits: o.limits(), MaxBody: cmp.Or(o.Limits.MaxBytes, program.DefaultMaxBody), KeepLast: o.DuplicateKeys == "last", Numbers: o.Numbers, Messages: o.Messages},
			blocks:  make(map[use]*program.Block, min(len(registry.Sites), 1<<12)), scopes: map[scopeStep]*scope{}, patterns: map[string]*pattern.Pattern{},
			faults: map[*program.Block][]resolve.Fault{}, borrowed: map[*program.Location]*resolve.Site{},
			linter: lint.New(registry, isCustom, o.TrustPatterns),
		}
		o.graph.restart()
		c.start(roots, filling)
		for i := 0; i < len(c.queue); i++ { //nolint:intrange // the queue grows
			c.schema(c.queue[i])
		}
		switch {
		case c.dropMalformed() || registry.Contested() != contested:
		case filling != c.hasDefault:
			filling = false
		default:
			p, faults := c.finish(filling)
			return p, c.linter, faults
		}
	}
}

func (c *compiler) finish(filling bool) (*program.Program, []resolve.Fault) {
	c.findCycles()
	if faults := c.reachedFaults(); faults != nil {
		return nil, faults
	}
	c.wordChildren()
	hideSecrets(c.program)
	if c.Streams {
		stream.AddParts(c.program, c.Strip)
	}
	p, written := c.program, len(c.program.Blocks)
	addCovers(p)
	for _, b := range p.Blocks[written:] {
		b.Effects = true
	}
	if filling {
		addDefaults(p)
	}
	if c.Strip {
		addKeepers(p)
	}
	p.Tracks = p.Looks || p.Fill != nil
	return p, nil
}

// block is the block for a subschema. Its instructions come later, from the
// queue, so that chains of references need no recursion.
func (c *compiler) block(site *resolve.Site, outer *scope, x *context) *program.Block {
	c.registry.Index(site)
	u := use{site, c.enter(outer, site.Resource), x}
	b := c.blocks[u]
	if b == nil {
		b = c.program.NewBlock(site.Location)
		c.blocks[u], c.queue = b, append(c.queue, u)
		c.graph.reserve(b)
	}
	return c.graph.link(site, b)
}

func (c *compiler) schema(u use) {
	s := &schema{compiler: c, site: u.site, scope: u.scope, block: c.blocks[u], dialect: u.site.Resource.Dialect}
	c.present, c.checks, c.program.TextSize = c.present[:0], c.checks[:0], c.registry.Size
	s.block.Secret = isSecret(u.site.Value)
	switch value := u.site.Value; {
	case u.site.Resource.Fault != nil:
		s.report(u.site, *u.site.Resource.Fault)
	case value.Is(tape.Object) && c.OpenAPI != nil && !s.enterOpenAPI(u.context):
	case value.Is(tape.Object):
		s.compile()
		s.refuseAPIDocument()
		c.linter.Add(u.site, s.block)
	case value.Is(tape.False):
		s.add(program.Instr{On: tape.Any, Failure: s.failure(u.site, "FALSE_SCHEMA", "is not allowed", "")})
	case !value.Is(tape.True):
		s.reject(u.site, "a schema must be an object or a boolean, not "+describe(value), notASchemaMend(u.site))
	}
	if c.graph != nil {
		s.writeNode()
	}
	s.block.Checks = slices.Clone(c.checks)
	if c.Ajv != nil {
		c.Ajv.Add(rules.Compiled{Site: u.site, Block: s.block, Keywords: c.present, Subschema: s.sub, IsFaulty: c.faults[s.block] != nil})
	}
	c.program.Work(4 * len(c.checks))
}

func notASchemaMend(site *resolve.Site) string {
	if parent := site.Location.Parent; parent != nil && parent.Token == "properties" {
		if k, _ := dialect.ByKeyword(site.Location.Token); k != nil {
			return "if `" + k.Name + "` is meant as a keyword, move it out of `properties`"
		}
	}
	if site.Location.Parent == nil && site.Value.Is(tape.Array) {
		return `give several schemas in the option "schemas", and pick one with {"$ref": id}`
	}
	if site.Value.Is(tape.String) {
		return `write a type as {"type": …} and a reference as {"$ref": …}`
	}
	return "write `{}` or `true` to allow anything"
}

// reachedFaults lists the faults that can change a verdict. A faulty schema that
// only $vars might pick is withdrawn from its choices instead.
func (c *compiler) reachedFaults() (faults []resolve.Fault) {
	if len(c.faults) == 0 {
		return nil
	}
	isFaulty := func(b *program.Block) bool { return c.faults[b] != nil }
	if tainted := leadingTo(c.program, isFaulty, program.OpVars); !slices.ContainsFunc(c.program.Roots(), tainted.Has) {
		c.withdraw(tainted)
		return nil
	}
	reached := program.NewWalk(c.program.Roots()...)
	for _, in := range reached.Checks {
		if in.Op != program.OpVars {
			reached.Follow(in)
		}
	}
	locations, missing, size := map[*program.Location]string{}, map[string]bool{"": true}, 0
	for _, b := range c.program.Blocks {
		for _, f := range c.faults[b] {
			if reached.Has(b) && size < maxLocations && (len(faults) < MaxFaults || !missing[f.Missing]) && locations[f.At] != f.Message {
				locations[f.At], missing[f.Missing] = f.Message, true
				faults = append(faults, f.Located())
				size += len(faults[len(faults)-1].Location)
			}
		}
	}
	return faults
}

// leadingTo is the blocks that pass a test, or lead to one that does. It does not go by the operations that are excepted.
func leadingTo(p *program.Program, test func(*program.Block) bool, except ...program.Op) *program.Walk {
	users := make([][]*program.Block, len(p.Blocks))
	for b, in := range p.Checks {
		if !slices.Contains(except, in.Op) {
			in.EachBlock(func(child **program.Block) { users[(*child).ID] = append(users[(*child).ID], b) })
		}
	}
	found := program.NewWalk(slices.DeleteFunc(slices.Clone(p.Blocks), func(b *program.Block) bool { return !test(b) })...)
	for b := range found.Blocks {
		found.Add(users[b.ID]...)
	}
	return found
}

// having is the test for a block with a check that passes a test.
func having(test func(*program.Instr) bool) func(*program.Block) bool {
	return func(b *program.Block) bool { return b.Find(test) != nil }
}
