// Package program is the instruction set that both back ends run. It knows
// nothing of dialects or references: a program is a graph of blocks, each a list
// of instructions that an instance must all pass.
package program

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Program is a compiled schema.
type Program struct {
	Entry
	Blocks []*Block
	// Bundle lists the schemas, by handle, if there are several. Root is then the
	// first one's, and Fill and Strip tell only whether any of them has one.
	Bundle []Entry
	// Streams has one for each schema, if the option of that name is on. Watches lists theirs by ID.
	Streams []Stream
	Watches []*Watch
	// Defaults counts the literals that filling draws on, which Instr.Index numbers.
	Defaults int
	// Supplied holds the names of the members that any of those would add.
	Supplied map[string]bool
	// Formats and Keywords are the host's callbacks, by Instr.Index.
	Formats  []string
	Keywords []KeywordSite
	// NumberFormats are those of Formats that check numbers.
	NumberFormats []string
	// Looks is set when a verdict may depend on data outside its instance, and
	// Tracks when the path must be kept, for that or for defaults.
	Looks, Tracks bool
	// Pointed has the names in the pointers into the data, some perhaps many times.
	Pointed []string
	// Tries is set when a verdict may itself put in defaults, to try a union's branch.
	Tries bool
	// Overlaps is set when two keywords may find the same thing wrong.
	Overlaps bool
	KeepLast bool
	// CoarseNumbers and WholeBounds are explained by FindCoarseNumbers.
	CoarseNumbers, WholeBounds bool
	// Numbers is the option of that name. It changes no verdict, and only passes to JavaScript in the description.
	Numbers string
	Limits  Limits
	// MaxBody is the most bytes that the target http-wasm reads of a request.
	MaxBody int
	// Revisits is set when pointers may search one object for each of many values.
	Revisits bool
	// DataEnums counts the enums with $data.
	DataEnums int
	// LongestIssue is about the most bytes that one issue repeats from the schema.
	LongestIssue int
	Messages     map[string]string
	// Ajv is a *rules.Set of package ajv, if that is to run in the place of Root.
	Ajv any
	// Secrets is nil if the schema marks no value as secret.
	Secrets *Secrets
	// TextSize is the length of the schemas read so far.
	TextSize int
	work     int
}

// Secrets tells where in a document the values may lie that no issue holds: in members of these names, and with Unnamed anywhere else too.
type Secrets struct {
	Names   []string
	Unnamed bool
}

// KeywordSite is one use of a custom keyword.
type KeywordSite struct{ Name, Argument string }

// Block is a subschema, or a list of instructions derived from some.
type Block struct {
	// Kinds are those that can pass; Sure, those that pass with nothing more to do.
	Kinds, Sure tape.Kind
	// Fast gives the verdict for the other kinds, after Cost is charged.
	Fast []Instr
	Cost int
	// Sole is the Op of a Fast that has one instruction and no Cost, which a caller may run itself.
	Sole Op
	// Weight is not zero for a routine: a block that is called, where others are
	// part of their caller. It measures the routine's stack frame.
	Weight int
	// Nests marks a routine that calls others. It counts towards tape.MaxNesting,
	// and its verdicts are worth remembering.
	Nests bool
	// Effects marks a block that is run for its marks or defaults. It keeps its
	// order, and is remembered only if it Fills: if it leaves a finished value in the instance's node.
	Effects, Fills bool

	// Checks are the keywords as written, in order; they explain a failure.
	Checks []Instr
	// Checked are the kinds that any of Checks applies to.
	Checked tape.Kind
	// ExplainCost and ExplainWeight are Cost and Weight for Checks.
	ExplainCost, ExplainWeight int
	// Target is the block whose verdict callers ask in the place of this one's: itself, unless it only calls another.
	Target *Block
	// Screened asks for the verdict before any explaining.
	Screened bool
	// Wording replaces the messages of all that fails within, leaving one issue.
	Wording string

	ID       int
	Location *Location
	// Default is set if defaults are filled in: the block's own, or else the first that comes through $ref or allOf.
	Default     *Literal
	Annotations []Annotation
	// Secret says that no issue may hold the block's instance, or a part of it.
	Secret bool
	// MeetsSecret says that the block may be applied to a secret, or to a container with one inside.
	MeetsSecret bool
	// TakesDefaults says that the block has a default for something within its instance.
	TakesDefaults bool
	// Original is set in a copy that differs only in that its failures repeat no values.
	Original *Block
}

// Memorable reports whether the block's answer for a value may be remembered.
func (b *Block) Memorable() bool { return !b.Effects || b.Fills }

// Annotation is a keyword that describes rather than asserts.
type Annotation struct {
	Keyword, JSON string
	On            tape.Kind
}

// Op is what an instruction does.
type Op uint8

// The operations, with the fields that each reads.
const (
	// Assertions.
	OpFail       Op = iota
	OpEnum          // Enum
	OpCompare       // Bound
	OpMultiple      // Bound
	OpLength        // Min, Max code points
	OpCount         // Min, Max items or members
	OpPattern       // Pattern
	OpFormat        // Format
	OpMoment        // a string that has Format stands to Bound's Text as its Accept says
	OpContent       // the string is JSON, in base64 if Format is set
	OpUnique        //
	OpHostFormat    // Index
	OpData          // Data
	OpKeyword       // Index
	OpRequired      // Keys, each with its Failure; in Checks only

	// Applicators to children.
	OpMembers     // Keys, of which Min are Required; Patterns; Else for the rest
	OpKeep        // like OpMembers, for stripping: marks those in Keys or matching Patterns, and the others as Unlisted says
	OpNames       // Block, for each key
	OpItems       // Blocks for the first items; Else for the rest
	OpContains    // Min to Max items pass Block; Other is the failure for too many
	OpUnevaluated // Block marks children; Else for the unmarked

	// Applicators in place.
	OpCall   // Block
	OpAnyOf  // Blocks; Guards. With defaults, the verdict is that of Block and Then; Then explains it if Block passes, and otherwise Else
	OpOneOf  // the same; Other is the failure for several
	OpIf     // Then if Block passes, otherwise Else
	OpHas    // Then if the member Name is there
	OpSwitch // by the text of the value at Selector: Keys' block, or Else; Then if it is absent; Block for a container, a hole, or an unlisted number that is not Small
	OpPassed // run the Fills of those of Blocks that pass, given that one does, and only one if Max is 1; in Checks only
	OpMap    // Block, on the value that Template makes
	OpVars   // Vars; in the interpreter only

	// Marks, for the innermost OpUnevaluated. These and the rest always pass, within the budget.
	OpMarkMembers // those in Keys or matching Patterns
	OpMarkFirst   // the first Max children
	OpMarkItems   // those that pass Block

	// Defaults. In a trial each changes only the instance's own node, so a copy of that undoes it.
	OpDefaults // add each missing one of Keys, from the same member of Literal; Index
	OpHole     // replace undefined by Literal; Index
	OpDescend  // run Block, which changes children; if Max is above 1, for as long as it adds anything
	OpSettle   // run Block, then Then, and Else if Then added anything; but nothing if the last addition was by this Index
	OpChoose   // keep the Fills of the one of Blocks that then passes: the first, or the only one if Max is 1; Guards, Index
	// These two are verdicts, and change nothing.
	OpChosen // the union Index has chosen a branch for the instance, or would if Block were run
	OpTrial  // the verdict of Then after Block's defaults
)

// Unlisted says what stripping does with the members that an instruction neither names nor matches.
type Unlisted uint8

// A member is dropped if any instruction drops it and none keeps it.
const (
	UnlistedLeft Unlisted = iota
	UnlistedDropped
	UnlistedKept
)

// Unbounded is the Max that nothing passes over.
const Unbounded = 1<<31 - 1

// Instr is one instruction. It passes any instance whose kind is not in On. A nil block passes everything.
type Instr struct {
	Op Op
	// Opaque says that what Block evaluates does not count as evaluated.
	Opaque   bool
	Unlisted Unlisted
	On       tape.Kind
	Min, Max int
	Index    int

	Block, Then, Else *Block
	Blocks            []*Block
	// Guards tell, cheaply, whether the data could be meant for each of Blocks.
	Guards []*Block
	// Trials stand in for Blocks where these are explained with their defaults, and Fills put those in.
	Trials, Fills []*Block

	Keys     *Keys
	Patterns []PatternBlock
	Name     *Key
	Selector *Selector
	Enum     *Enum
	Bound    *Bound
	Pattern  *pattern.Pattern
	Format   *format.Format
	Literal  *Literal
	Data     *Data
	Template *Template
	Vars     *Vars

	Failure, Other *Failure
	// Lenient, unless it is nil, stands in for the Block of an OpUnevaluated that is explained. It spares the children of a union that fails.
	Lenient *Block
	// Reference is the keyword of an OpCall or OpMap that leaves its schema.
	Reference string
}

// Call applies a block in place.
func Call(b *Block) Instr { return Instr{Op: OpCall, On: tape.Any, Block: b} }

// PatternBlock is an entry of patternProperties.
type PatternBlock struct {
	Pattern  *pattern.Pattern
	Location *Location
	Block    *Block
	// Filters are those that start at this entry, the widest first.
	Filters []Filter
}

// Filter spares a name most entries of a long patternProperties: if the name
// does not match its Pattern, it matches none of the next Count entries either.
type Filter struct {
	Pattern *pattern.Pattern
	Count   int
	// Cost is the charge for the patterns that are tried if it does match.
	Cost int
}

// TryingCost is the charge for the patterns and the outermost filters that a name meets in a list.
func TryingCost(patterns []PatternBlock) (steps int) {
	for i := 0; i < len(patterns); i++ {
		steps += VisitCost
		if patterns[i].Filters != nil {
			i += patterns[i].Filters[0].Count - 1
		}
	}
	return steps
}

// Selector leads from an instance to a value within it. Its step is a member's name if Index is -1,
// and otherwise an item. A nil selector leads to the instance itself.
type Selector struct {
	Step
	Rest *Selector
}

// SomeItem is the Index of a step that stands for any one of an array's items, as `contains` has it.
const SomeItem = Unbounded

// Searches reports whether the selector has such a step, and so leads to no one value.
func (s *Selector) Searches() bool { return s != nil && (s.Index == SomeItem || s.Rest.Searches()) }

// Container is the kind of instance in which the selector can find anything.
func (s *Selector) Container() tape.Kind {
	if s.Index < 0 {
		return tape.Object
	}
	return tape.Array
}

// Switchable are the kinds and flags of the values that have only one text, so that OpSwitch can tell when they are not listed.
const Switchable = tape.String | tape.Small | tape.Null | tape.Boolean

// EachBlock visits every place where the instruction names a block, Trials aside.
func (in *Instr) EachBlock(visit func(**Block)) {
	some := func(b **Block) {
		if *b != nil {
			visit(b)
		}
	}
	some(&in.Block)
	for i := range in.Blocks {
		some(&in.Blocks[i])
	}
	for i := range in.Guards {
		some(&in.Guards[i])
	}
	for i := range in.Fills {
		some(&in.Fills[i])
	}
	for i := range in.Keys.Len() {
		some(&in.Keys.Entries[i].Block)
	}
	for i := range in.Patterns {
		some(&in.Patterns[i].Block)
	}
	if in.Vars != nil {
		for i := range in.Vars.Targets {
			some(&in.Vars.Targets[i])
		}
	}
	some(&in.Then)
	some(&in.Else)
}

// Unshare gives a copy of an instruction its own lists and tables, so that EachBlock may change them.
func (in *Instr) Unshare() {
	in.Blocks, in.Guards, in.Fills, in.Patterns = slices.Clone(in.Blocks), slices.Clone(in.Guards), slices.Clone(in.Fills), slices.Clone(in.Patterns)
	if in.Keys != nil {
		in.Keys = new(*in.Keys)
		in.Keys.Entries = slices.Clone(in.Keys.Entries)
	}
	if in.Vars != nil {
		in.Vars = new(*in.Vars)
		in.Vars.Targets = slices.Clone(in.Vars.Targets)
	}
}

// Branches are the blocks of a union as an explanation sees them.
func (in *Instr) Branches() []*Block {
	if in.Trials != nil {
		return in.Trials
	}
	return in.Blocks
}

// SearchCost is the charge for finding the blocks that apply to one member, beyond the visit.
func (in *Instr) SearchCost() int {
	if in.Keys == nil {
		return 0
	}
	return in.Keys.Cost + TryingCost(in.Patterns)
}

// Resumes reports whether explaining an OpItems starts at the item where its verdict failed, so that a long list is not
// judged twice. That needs nodes which do not change, and pays only where an item has children.
func (p *Program) Resumes(in *Instr) bool {
	return in.Blocks == nil && in.Else != nil && in.Else.Kinds&^in.Else.Sure&tape.Container != 0 && !p.Tracks && p.Streams == nil
}

// Filling reports whether an OpUnevaluated puts in defaults.
func (in *Instr) Filling() bool { return in.Else != nil && in.Else.Fills }

// AsExplained is an OpUnevaluated as an explanation sees it.
func (in *Instr) AsExplained() *Instr {
	if in.Lenient == nil {
		return in
	}
	lenient := *in
	lenient.Block = in.Lenient
	return &lenient
}

// Plain reports whether the instructions are all assertions.
func Plain(instructions []Instr) bool {
	for i := range instructions {
		if !instructions[i].Op.Assertion() {
			return false
		}
	}
	return true
}

// Assertion reports whether the operation is a plain test, which applies no block.
func (op Op) Assertion() bool { return op <= OpRequired }

// IsUnion reports whether the operation is anyOf or oneOf.
func (op Op) IsUnion() bool { return op == OpAnyOf || op == OpOneOf }

// Loops reports whether the operation applies blocks to children.
func (op Op) Loops() bool { return OpMembers <= op && op <= OpUnevaluated || op == OpMarkItems }

// TooComplex is the panic with which any stage gives up on a schema; it says what was too much.
type TooComplex string

// Compiling may take baseWork, and workPerByte for the schemas' text, up to
// maxWork. That bounds its time and its memory: a unit is about 64 bytes.
const (
	baseWork    = 1 << 20
	workPerByte = 4
	maxWork     = 12 << 20
)

// Work accounts for effort that the size of the schema's text does not bound.
func (p *Program) Work(units int) {
	if p.work += units; p.work > min(baseWork+workPerByte*p.TextSize, maxWork) {
		panic(TooComplex("the schema expands to too large a program"))
	}
}

// NewBlock adds a block to the program.
func (p *Program) NewBlock(at *Location, checks ...Instr) *Block {
	p.Work(4 + 4*len(checks))
	b := &Block{ID: len(p.Blocks), Location: at, Checks: checks}
	p.Blocks = append(p.Blocks, b)
	return b
}

// Copy adds a block like one that has been compiled, with its own list of Checks.
func (p *Program) Copy(b *Block) *Block {
	made := p.NewBlock(b.Location, slices.Clone(b.Checks)...)
	made.Wording, made.Default, made.Annotations, made.Secret = b.Wording, b.Default, b.Annotations, b.Secret
	return made
}
