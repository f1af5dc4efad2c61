package emit

import (
	"maps"
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

func (e *emitter) hostFormat(index int, node i32) i32 {
	return e.function("hostFormat", func(f *fn, index, node i32) {
		f.ReturnIf(e.overdraws(lenOf(node).Shr(3).Plus(program.CallbackCost)), num(0))
		answer := f.Var(e.askFormat.Call(index, atOf(node), lenOf(node)))
		f.Return(answer.Negative().Choose(e.exceed(tape.LimitCallback), answer))
	}).Call(num(index), node)
}

// keyword asks the host, and leaves the length of any reply in answer.
func (e *emitter) keyword(index int, node i32) i32 {
	return e.function("keyword", func(f *fn, index, node i32) {
		answer, version := e.Global("answer"), f.Var(e.Global("version"))
		base := f.Var(e.climb(e.here, num(-1)))
		root, rootLength := f.Var(e.spanStart(e.Global("root"))), f.Var(e.spanLength(e.Global("root")))
		data, dataLength := f.Var(e.spanStart(node)), f.Var(e.spanLength(node))
		mark := f.Var(e.top)
		if e.changes() {
			e.showRoot(f, base, root, rootLength, version)
			f.If(e.Global("version"), func() {
				f.Set(data, e.top)
				f.Do(e.writeValue(), node)
				f.Set(dataLength, e.top.Sub(data))
			})
		}
		steps := f.Var(num(0))
		e.saving(f, []string{"pathRoom"}, func() { f.Set(steps, e.newIssue(base, num(0), num(0))) })
		f.ReturnIf(steps.Not(), num(0))
		path := f.Var(e.top)
		e.putByte(f, num('['))
		f.Do(e.putPath(), steps, num(0))
		e.putByte(f, num(']'))
		pathLength := f.Var(e.top.Sub(path))
		e.release(f, mark)
		f.ReturnIf(e.overdraws(dataLength.Shr(3).Add(pathLength).Plus(program.CallbackCost)), num(0))
		f.Set(answer, e.askKeyword.Call(index, data, dataLength, path, pathLength, root, rootLength, version))
		f.Return(answer.Negative().Choose(e.exceed(tape.LimitCallback), answer.Is(1)))
	}).Call(num(index), node)
}

// showRoot changes the variables from the input to the root that a custom keyword sees.
func (e *emitter) showRoot(f *fn, base, text, length, version i32) {
	spent, steps := e.Global64("rootSteps"), f.Var64(e.steps)
	unfinished := f.Var(e.Global("provisional").AndThen(e.Global("mapped").Or(e.Global("pristine")).Not()))
	f.IfElse(unfinished.And(spent.GtS(assemble.Long(program.RootSteps))), func() { f.Set(version, num(0)) }, func() {
		f.If(e.Global("mapped").Not(), func() { f.Set(e.Global("reach"), num(frameTable)) })
		f.If(version, func() {
			e.writeRoot(f, base)
			f.Set(text, e.Global("rootText"))
			f.Set(length, e.Global("rootLength"))
		})
		f.If(unfinished, func() { f.Set64(spent, spent.Add(steps.Sub(e.steps)).Plus(program.CallbackCost)) })
	})
}

// writeRoot keeps the JSON of the present version of the root.
func (e *emitter) writeRoot(f *fn, base i32) {
	f.If(e.Global("rootVersion").Ne(e.Global("version")), func() {
		f.Set(e.Global("rootVersion"), e.Global("version"))
		f.Set(e.Global("rootText"), e.top)
		f.Do(e.writeValue(), nodeIn(base))
		f.Set(e.Global("rootLength"), e.top.Sub(e.Global("rootText")))
		f.Drop(e.take(e.Global("rootLength")))
		e.keep(f)
	})
}

// reply is a custom keyword's code, message, params and params.expected: each a node, or 0.
type reply struct{ code, message, params, expected i32 }

// readReply fetches the last reply if the failure takes one.
func (e *emitter) readReply(f *fn, failure i32) reply {
	r := reply{f.Var(num(0)), f.Var(num(0)), f.Var(num(0)), f.Var(num(0))}
	f.Block(func(none label) {
		f.BrIf(none, hasFlag(failure, failureReplied).Not().Or(e.Global("answer").LtS(num(2))))
		start, root := f.Var(e.allocate(e.Global("answer"))), f.Var(num(0))
		f.BrIf(none, start.Not())
		f.Do(e.takeReply, start)
		f.BrIf(none, e.parseTop(f, start, root, tape.ReadDepth).OrElse(is(root, tape.Object).Not()))
		field := func(variable, object i32, name string, kinds tape.Kind) {
			f.Set(variable, e.named(object, new(program.NewKey(name))))
			f.Set(variable, is(variable, kinds).Select(variable, num(0)))
		}
		field(r.code, root, "code", tape.String)
		field(r.message, root, "message", tape.String)
		// Only the failure for a secret has no actual value, and it takes no params either.
		f.BrIf(none, hasFlag(failure, failureActual).Not())
		field(r.params, root, "params", tape.Object)
		f.If(r.params, func() { field(r.expected, r.params, "expected", tape.Any) })
	})
	return r
}

// translations is a table of the messages option, for the codes that replies give.
func (e *emitter) translations() i32 {
	var keys []program.Key
	for _, code := range slices.Sorted(maps.Keys(e.program.Messages)) {
		keys = append(keys, program.NewKey(code))
	}
	return e.table(program.NewKeys(keys), func(_ int, key *program.Key) (int, int) {
		return e.Data(string(appendMessage(nil, strings.Split(e.program.Messages[key.Name], program.Placeholder)))), 0
	})
}

// putBare writes any value as a message shows it.
func (e *emitter) putBare(f *fn, node i32) {
	source := func(n i32) { e.putEscaped(f, e.spanStart(n), e.spanLength(n), num(0)) }
	f.IfElse(is(node, tape.Array), func() {
		f.For(atOf(node), endOf(node), nodeSize, func(item i32) {
			f.If(item.Ne(atOf(node)), func() { e.putText(f, ", ") })
			source(item)
		})
	}, func() {
		f.IfElse(is(node, tape.Object), func() { source(node) }, func() { e.putEscaped(f, atOf(node), lenOf(node), num(0)) })
	})
}
