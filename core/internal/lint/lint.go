// Package lint finds the warnings of a schema that compiles: what looks like a rule
// and checks nothing, and what cannot be met. It changes no verdict. Its work
// has a budget, past which it stops looking.
package lint

import (
	"cmp"

	"github.com/wasmschema/wasmschema/core/internal/analyse"
	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The codes of warnings, which docs/schemas.md explains. They never change.
const (
	UnknownKeyword      = "UNKNOWN_KEYWORD"
	UnknownFormat       = "UNKNOWN_FORMAT"
	IgnoredKeyword      = "IGNORED_KEYWORD"
	RepeatedKey         = "REPEATED_KEY"
	LaterKeyword        = "LATER_KEYWORD"
	ForeignKeyword      = "FOREIGN_KEYWORD"
	ForeignPattern      = "FOREIGN_PATTERN"
	InapplicableKeyword = "INAPPLICABLE_KEYWORD"
	InvalidDefault      = "INVALID_DEFAULT"
	Unsatisfiable       = "UNSATISFIABLE"
	EndlessReference    = "ENDLESS_REFERENCE"
)

const (
	// maxWarnings bounds the warnings of one schema, and maxLocations the bytes of their locations.
	maxWarnings  = 1000
	maxLocations = 1 << 20
	// Each kind of check may take baseSteps, and one more for each byte of the schemas. They are steps as a validation counts them.
	baseSteps = 1 << 19
)

// Linter collects the warnings of one compilation.
type Linter struct {
	registry *resolve.Registry
	// isCustom reports whether the host checks a keyword of that name.
	isCustom func(name string) bool
	// unbounded says that a pattern may take any time, so that none is run.
	unbounded bool

	subschemas []subschema
	warnings   []resolve.Fault
	// said keeps a subschema that is compiled for several scopes from saying a thing twice.
	said map[saying]bool

	program  *program.Program
	analyser *analyse.Analyser
	steps    int64
	machine  interpret.Machine
	scratch  pattern.Scratch
	// nearest holds the keyword that each unknown name is a near miss of.
	nearest map[string]string
	// defaults holds the invalid ones, by message and value.
	defaults map[string]*alike
	// explained holds the blocks that may be run on their own.
	explained *program.Walk
	// compiled holds the subschemas' sites, once a check has asked.
	compiled map[*resolve.Site]bool
}

// New makes a linter. With unbounded, it runs no pattern.
func New(registry *resolve.Registry, isCustom func(name string) bool, unbounded bool) *Linter {
	return &Linter{registry: registry, isCustom: isCustom, unbounded: unbounded, said: map[saying]bool{}, nearest: map[string]string{}, defaults: map[string]*alike{}}
}

// subschema is a schema object, and the block that it became.
type subschema struct {
	*resolve.Site
	block *program.Block
	// kinds are those that its own type names, while its keywords are looked at.
	kinds tape.Kind
}

type saying struct {
	at      *program.Location
	message string
}

// Add notes a compiled schema object, for Finish to look at.
func (l *Linter) Add(site *resolve.Site, block *program.Block) {
	l.subschemas = append(l.subschemas, subschema{Site: site, block: block})
}

// Warn notes a warning.
func (l *Linter) Warn(at *program.Location, code, message, mend string) {
	if len(l.warnings) == maxWarnings || l.said[saying{at, message}] {
		return
	}
	l.said[saying{at, message}] = true
	l.warnings = append(l.warnings, resolve.Fault{Code: code, At: at, Message: message, Mend: mend})
}

// Finish looks at the subschemas of an optimised program. It lists all the
// warnings by document, and within one in the order of its text.
func (l *Linter) Finish(a *analyse.Analyser) []resolve.Fault {
	l.program, l.analyser = a.Program, a
	for _, check := range [...]func(subschema){l.keywords, l.contradictions, l.defaultValue} {
		l.steps = baseSteps + int64(l.program.TextSize)
		for _, s := range l.subschemas {
			if len(l.warnings) < maxWarnings && l.spend(1) {
				check(s)
			}
		}
	}
	var located []resolve.Fault
	for i, size := 0, 0; i < len(l.warnings) && size < maxLocations; i++ {
		located = append(located, l.warnings[i].Located())
		size += len(located[i].Location)
	}
	return inOrder(located)
}

// inOrder sorts by document, those that were met first coming first, and then by place.
func inOrder(warnings []resolve.Fault) []resolve.Fault {
	documents := map[string]uint32{}
	for _, w := range warnings {
		documents[w.URI] = cmp.Or(documents[w.URI], uint32(len(documents)+1))
	}
	byPlace := program.SortedBy(warnings, func(w *resolve.Fault) uint32 { return uint32(w.Span[0]) })
	return program.SortedBy(byPlace, func(w *resolve.Fault) uint32 { return documents[w.URI] })
}

// spend takes steps from the budget, and reports whether there were so many.
func (l *Linter) spend(steps int) bool {
	l.steps -= int64(steps)
	return l.steps >= 0
}

// quoted is a name from the schema as a message shows it.
func quoted(name string) string { return tape.Quote(phrase.Clip(name)) }
