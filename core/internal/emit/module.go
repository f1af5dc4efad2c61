// Package emit writes a program as a standalone WebAssembly module: code
// specialised to its blocks, and those parts of a small runtime that the code
// uses. The runtime is the twin of packages tape, decimal and interpret, file for
// file and charge for charge, so that both back ends give the same report even at a limit.
//
// Memory holds, in order: zeroed tables, constant data, the input, the document's
// nodes, and a stack of all that is made while judging it. A node is named by its
// address. Nothing traps: running out of anything is a limit.
package emit

import (
	"slices"
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/emit/automata"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Short names for what nearly every line uses.
type (
	i32   = assemble.I32
	fn    = assemble.Func
	label = assemble.Label
)

func num(n int) i32 { return assemble.Int(n) }

// The zeroed tables. Address 0 is left unused, to mean "none".
const (
	firstDecimal  = 32
	secondDecimal = firstDecimal + decimalSize
	errorList     = secondDecimal + decimalSize
	listTruncated = errorList + 4
	safeNumbers   = errorList + 8
	spareNode     = errorList + 16
	layoutRecord  = spareNode + nodeSize
	slipTable     = layoutRecord + layoutSize
	stampTable    = slipTable + (program.SuggestLength+1)*slipRow
	frameTable    = stampTable + 2*tape.StampSlots
)

type emitter struct {
	*assemble.Module
	program  *program.Program
	simd     bool
	automata *automata.Runtime
	// These say whether any block has a $map, is a routine that calls others, suggests names, marks children, or has a union.
	maps, nests, hints, marks, unions bool
	// resumes says whether program.Resumes holds for any keyword.
	resumes      bool
	pendingTable int
	// forForms and trustsText leave out what the target "form" does not need.
	forForms, trustsText bool
	// terse lets a report leave out what an answer to an HTTP request does not show.
	terse bool
	// main holds the blocks that a verdict on the whole document can reach.
	main      *program.Walk
	locations map[*program.Location]int
	enums     map[*program.Enum]*placedEnum
	builders  map[*program.Template]*fn
	// schemas is the address of a bundle's records, once they are placed.
	schemas int
	// room is the memory that the module must start with, after its data.
	room int
	// component wraps the module, if that is the target.
	component *assemble.Component

	askFormat, askKeyword, takeReply *fn
	// steps, top and here are the globals that most of the runtime touches.
	steps     assemble.I64
	top, here i32
}

// Module writes the standalone module of a program that has no Refusals.
func Module(p *program.Program, o program.BuildOptions) []byte {
	e := &emitter{
		program: p, simd: !o.NoSIMD, main: program.NewWalk(p.Starts()...),
		locations: map[*program.Location]int{}, enums: map[*program.Enum]*placedEnum{}, builders: map[*program.Template]*fn{},
	}
	e.survey()
	// A path is as long as the document is deep; a pointer or a search adds as much again.
	frames := 3 * (p.Limits.MaxDepth + 2)
	if e.maps {
		frames += program.Frames
	}
	e.pendingTable = frameTable + frames*frameSize
	tablesEnd := e.pendingTable
	if p.Fill != nil && e.nests {
		tablesEnd += pendingBytes
	}
	target, _ := targetNamed(o.Target)
	adapterTable := alignUp(tablesEnd, 8)
	e.Module = assemble.NewModule(adapterTable + target.tableSize)
	// Any other target has no callbacks that can be reached, and must not import those that cannot.
	if p.Formats != nil && target.callsBack {
		e.askFormat = e.Import("wasmschema", "format", 3, assemble.T32)
	}
	if p.Keywords != nil && target.callsBack {
		e.askKeyword, e.takeReply = e.Import("wasmschema", "keyword", 8, assemble.T32), e.Import("wasmschema", "reply", 1, assemble.Void)
	}
	e.steps, e.top, e.here = e.Global64("steps"), e.Global("top"), e.Global("here")
	e.automata = &automata.Runtime{Module: e.Module, Steps: e.steps, Scratch: e.scratch}
	target.adapt(e, adapterTable)
	if o.Fold {
		e.Fold()
	}
	module := e.Encode(max(1<<14, e.room))
	if !e.Fits() {
		panic(program.TooComplex("the schema is too large for a standalone module"))
	}
	if e.component != nil {
		return e.component.Encode(module)
	}
	return module
}

func (e *emitter) survey() {
	e.nests = slices.ContainsFunc(e.program.Blocks, func(b *program.Block) bool { return b.Nests })
	for _, in := range e.program.Checks {
		e.unions, e.marks = e.unions || in.Op.IsUnion(), e.marks || in.Op == program.OpUnevaluated
		e.resumes = e.resumes || in.Op == program.OpItems && e.program.Resumes(in)
		e.maps, e.hints = e.maps || in.Op == program.OpMap, e.hints || in.Failure != nil && in.Failure.Hint != nil
	}
	for b := range e.main.Blocks {
		for i := range b.Fast {
			e.main.Follow(&b.Fast[i])
		}
	}
}

// changes reports whether the data that a block sees may differ from the input.
func (e *emitter) changes() bool { return e.maps || e.program.Fill != nil }

// function is the runtime function of this name, with a 32-bit result. Its body is as Define takes it.
func (e *emitter) function(name string, body any) *fn { return e.Define(name, assemble.T32, body) }

// procedure is the runtime function of this name, with no result.
func (e *emitter) procedure(name string, body any) *fn { return e.Define(name, assemble.Void, body) }

func blockName(prefix string, b *program.Block) string { return prefix + strconv.Itoa(b.ID) }

func (e *emitter) exportABI(table int) {
	export := func(name string, body any) { e.Export(name, e.function(name, body)) }
	export("abi_version", func(f *fn) { f.Return(num(program.ABIVersion)) })
	export("output_address", func(f *fn) { f.Return(e.Global("output")) })
	export("output_length", func(f *fn) { f.Return(e.Global("outputLength")) })
	describe, room := e.describer()
	export("describe", describe)
	e.room = room
	export("reserve", e.reserve)
	export("validate", e.validate)
	if e.forForms {
		return
	}
	export("issues_address", func(f *fn) { f.Return(num(errorList)) })
	if !e.program.KeepLast {
		export("tape", e.layout)
		export("to_utf16", func(f *fn, from, length i32) { e.toUTF16(f, table, from, length) })
	}
}

func (e *emitter) reserve(f *fn, size i32) {
	f.Set(e.top, e.DataEnd())
	f.ReturnIf(e.allocate(size).Not(), num(0))
	f.Set(e.Global("reserved"), size.Max(e.Global("reserved")))
	f.Return(e.DataEnd())
}

func (e *emitter) outputConstant(f *fn, text string) {
	f.Set(e.Global("output"), num(e.Data(text)))
	f.Set(e.Global("outputLength"), num(len(text)))
}

func (e *emitter) fund(f *fn, length i32) {
	budget := assemble.Long(e.program.Budget(0))
	if e.program.Limits.MaxSteps == 0 {
		budget = budget.Add(length.Wide().Times(program.StepRate))
		if e.bundled() || e.program.Rate > 0 {
			rated := length.Min(num(program.RatedBytes)).Add(length.Max(num(program.RatedAgain)).Minus(program.RatedAgain))
			budget = budget.Add(e.allowance(rated.Wide()))
		}
	}
	f.Set64(e.steps, budget)
	f.Set(e.Global("exceeded"), num(int(tape.LimitSteps)))
}

// refund starts the budget for explaining.
func (e *emitter) refund(f *fn) {
	added := assemble.Long(e.program.ExplainBudget(0))
	if e.program.Limits.MaxSteps > 0 {
		added = added.Sub(e.steps)
	}
	if e.nests {
		f.Set64(e.Global64("memoBelow"), e.Global64("memoBelow").Add(added))
	}
	f.Set64(e.steps, e.steps.Add(added))
}

func (e *emitter) validate(f *fn, handle, length, flags i32) {
	p := e.program
	e.pick(f, handle)
	if e.streams() {
		e.streamCall(f, length, flags)
	}
	if !e.forForms {
		f.If(flags.Is(program.FlagRecorded).AndThen(num(0).Load(errorList)), func() {
			f.Do(e.report(), num(int(tape.Fine)), flags)
			f.Return(num(program.StatusInvalid))
		})
	}
	f.Store(num(0), errorList, num(0))
	f.ReturnIf(e.refusedFlags(flags), num(program.StatusBadCall))
	f.Set(e.Global("length"), length)
	e.fund(f, length)
	reason := f.Var(num(int(tape.Fine)))
	f.Block(func(invalid label) {
		f.If(length.Above(p.Limits.MaxBytes).Or(length.Gt(e.Global("reserved"))), func() {
			f.Drop(e.exceedBy(length.Above(p.Limits.MaxBytes).Select(num(int(tape.LimitBytes)), num(int(tape.LimitMemory)))))
			f.Br(invalid)
		})
		if e.counts() {
			e.allow(f, invalid)
		}
		e.parseInput(f, length, reason, flags)
		f.BrIf(invalid, reason.Or(e.spent()))
		if e.streams() {
			e.countItems(f)
		}
		e.judge(f, flags, invalid)
		f.BrIf(invalid, e.spent())
		e.handOver(f, flags, invalid)
		f.Set(e.Global("outputLength"), num(0))
		f.Return(num(program.StatusValid))
	})
	f.If(flags.Mask(program.FlagReport), func() { f.Do(e.report(), reason, flags) })
	if e.askFormat != nil || e.askKeyword != nil {
		f.ReturnIf(e.spent().And(e.Global("exceeded").Is(int(tape.LimitCallback))), num(program.StatusGaveUp))
	}
	f.Return(num(program.StatusInvalid))
}

func (e *emitter) judge(f *fn, flags i32, invalid label) {
	p, root := e.program, e.Global("root")
	early := e.Global("length").Wide().Times(program.MemoRate).Plus(program.MemoSteps)
	if p.Abridges() {
		f.If(flags.Is(program.FlagAbridged).AndThen(early.Lt(e.steps)), func() { f.Set64(e.steps, early) })
	}
	if e.nests {
		below := f.Var64(e.steps.Sub(early))
		f.Set64(e.Global64("memoBelow"), below.Negative().Select64(assemble.Long(0), below))
		e.clear(f, "memo", "nesting")
	}
	e.startDocument(f)
	if e.changes() {
		e.clear(f, "rootVersion")
		f.Set64(e.Global64("rootSteps"), assemble.Long(0))
		f.Set(e.Global("pristine"), flags.Mask(program.FlagHoles).Shr(1))
		f.Set(e.Global("version"), e.Global("pristine"))
		f.Set(e.Global("versions"), e.Global("pristine"))
	}
	if p.Fill != nil {
		e.fillDocument(f, invalid)
	}
	f.BrIf(invalid, e.rootVerdict(root).Not())
}

// startDocument puts the path at the root, and forgets what pointers found in the last document.
func (e *emitter) startDocument(f *fn) {
	p := e.program
	if p.Revisits {
		e.clear(f, "searches")
	}
	if p.Revisits && p.DataEnums > 0 {
		e.clear(f, "indexes")
	}
	if e.resumes {
		e.clear(f, "failedItem")
	}
	if p.Tracks {
		e.startPath(f)
	}
}

// handOver strips a valid document, and returns with it if that or its defaults have changed it.
func (e *emitter) handOver(f *fn, flags i32, exceeded label) {
	p, changed := e.program, num(0)
	if p.Fill == nil && p.Strip == nil {
		return
	}
	if p.Fill != nil {
		changed = e.Global("grown")
	}
	if p.Strip != nil {
		changed = f.Var(changed)
		f.If(flags.Mask(program.FlagReport|program.FlagAbridged), func() { e.strip(f, flags, changed, exceeded) })
		f.ReturnIf(changed.AndThen(flags.Is(program.FlagAbridged)), num(program.StatusChanged))
	}
	f.If(flags.Mask(program.FlagReport).AndThen(changed), func() {
		if !p.KeepLast && !e.forForms {
			asked := flags.Mask(program.FlagOnTape | program.FlagHoles).Is(program.FlagOnTape)
			f.ReturnIf(asked.AndThen(num(0).Load(safeNumbers)), num(program.StatusOnTape))
		}
		e.outputValue(f)
		f.BrIf(exceeded, e.spent())
		f.Return(num(program.StatusChanged))
	})
}

func (e *emitter) outputValue(f *fn) {
	e.unmetered(f)
	f.Set(e.Global("output"), e.top)
	f.Do(e.writeValue(), e.Global("root"))
	f.Set(e.Global("outputLength"), e.top.Sub(e.Global("output")))
}

func (e *emitter) clear(f *fn, globals ...string) {
	for _, name := range globals {
		f.Set(e.Global(name), num(0))
	}
}

// saving runs body and then restores the globals.
func (e *emitter) saving(f *fn, globals []string, body func()) {
	var saved []i32
	for _, name := range globals {
		saved = append(saved, f.Var(e.Global(name)))
	}
	body()
	for i, name := range globals {
		f.Set(e.Global(name), saved[i])
	}
}
