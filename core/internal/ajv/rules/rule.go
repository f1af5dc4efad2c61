// Package rules holds each subschema's keywords in the order in which Ajv 8 applies them, for package ajv to follow.
// The compiler hands it each subschema that it has read, so references, drafts and assertions stay the compiler's.
package rules

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// These add to the tape's kinds for JavaScript's values. One of NoKind has no type, as a function has none.
// A Collection is an object that keeps its content elsewhere than in members, as a Map or a promise does.
const (
	NoKind     = tape.Hole
	Collection = tape.Kind(1) << 31
	AnyValue   = tape.Any | NoKind
)

// Set is the rules of a whole schema.
type Set struct {
	Root *Schema
	// Listing describes the set to the host.
	Listing []byte
	// Asks says that some rule puts questions to the host.
	Asks bool
	// Stamps counts the stamps that runners have taken. By those they tell their own notes in the set from older ones.
	Stamps uint64

	// These are Ajv's options allErrors, useDefaults, coerceTypes and removeAdditional.
	AllErrors, FillsEmpty, CoercesArrays, RemovesFailing bool

	settings tape.Value
	schemas  map[*program.Block]*Schema
	// fuel is the rules that may yet be read for sieves.
	fuel int
}

// Schema is one subschema.
type Schema struct {
	// Sure are the kinds that pass with nothing to do.
	Sure tape.Kind
	// Changes are the kinds of value that may be changed even though the block passes them, or that only the host can
	// judge. For other kinds, the block's pass is the whole answer. MayChange adds those that are changed only if they fail.
	Changes, MayChange tape.Kind
	// ChangesOnceFilled are Changes without what the schema's own defaults change.
	ChangesOnceFilled tape.Kind
	Block             *program.Block
	Rules             []*Rule
	// ErrorMessage is the one of Rules that runs once the others have failed.
	ErrorMessage *Rule
	// Types are the kinds that each name in `type` allows, in the order in which a value is coerced to them.
	Types []tape.Kind
	// ReadsEvaluated says that there are unevaluated* keywords.
	ReadsEvaluated bool
	// ID counts from 1, in the order of the listing.
	ID uint32
	// Default is the node of the schema's default in the run that has the stamp DefaultRun.
	Default    uint32
	DefaultRun uint64

	site    *resolve.Site
	unknown []string
	// searched says that refers is known: whether there is a reference anywhere within.
	searched, refers bool
}

// Op is what a rule does.
type Op uint8

// The operations, with the fields that each reads.
const (
	OpAssert   Op = iota // Checks
	OpFail               // any value of a kind in On; Min is the error's operand
	OpCoerce             // the same, unless it can be converted
	OpRequired           // Names, if the object has the member When or that is nil
	OpUnique             //
	OpDefaults           // Names, each with a Literal: an object that has the name and its default. Subs are their schemas
	// These two ask the host: for the argument, which is $data, and for the verdict.
	OpData // Checks
	OpHost //

	// These apply Subs to the value itself.
	OpCall   // a reference for which Ajv has a function
	OpInline // one whose target it reads as if that stood here
	OpAllOf  // if the object has the member When or that is nil; Branches
	OpTagged // the one that Tagged has for the member When
	OpIf     // the test, `then` and `else`; Chain, Branches
	// So do these, but a subschema may fail while the value passes.
	OpAnyOf // Branches
	OpOneOf // Branches
	OpNot

	// These apply Subs to children, and the first two are conditional in the same way.
	OpContains    // Instruction
	OpNames       //
	OpProperties  // Names
	OpTuple       //
	OpPatterns    // Instruction
	OpAdditional  // Instruction, Forbids, Removes
	OpItems       // from Min on; Forbids
	OpUnevaluated // Forbids
)

func (o Op) inPlace() bool     { return OpCall <= o && o <= OpNot }
func (o Op) conditional() bool { return OpAnyOf <= o && o <= OpNames }

// Rule is a keyword, or a part of one.
type Rule struct {
	Op Op
	// On are the kinds of value that it applies to, and mayChange those of them that it may change.
	On, mayChange tape.Kind
	// Forbids says that the keyword's subschema is false, and Removes that its members are taken out unseen.
	Forbids, Removes bool
	// Idle marks an anyOf with a branch that has no rules, or an `if` whose branches have none. Ajv then tries nothing, and so changes nothing.
	Idle bool
	// ID counts from 1, in the order of the listing. Group is an index into the host's groups of keywords, or -1 before them.
	ID          uint32
	Group       int
	Min         int
	Subs        []*Schema
	Checks      []program.Instr
	Names       []program.Key
	When        *program.Key
	Instruction *program.Instr
	Tagged      map[string]*Schema
	// Chain is this `if`, and those that each are all of the `else` before them. Those are marked isLinked, and need no chain of their own.
	Chain    []*Rule
	isLinked bool
	// Branches has one for each of Subs or of Chain, unless those are few.
	Branches []Branch
	Keyword  string
	site     *resolve.Site
	readBy   *sieveWriter
}
