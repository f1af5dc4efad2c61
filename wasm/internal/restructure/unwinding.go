package main

import (
	"errors"
	"regexp"
	"slices"
)

// To switch goroutines, Go unwinds wasm's stack: each function returns 1 to its caller, and is later entered again at
// the place of that call. Go allows for this at every call, since any may grow the stack or start the collector. But
// the engine has one goroutine of its own, so after either of those the caller is the next to run. Those calls can
// wait for the runtime, and keep their frames. What still unwinds is a yield, by which deep recursion empties wasm's
// stack, and a panic that is recovered. Only the calls that can lead to one of those keep a place to resume at.

var (
	// grows matches the functions that move the stack to a larger one. With one thread nothing asks them to preempt instead.
	grows = inRuntime(`morestack(_noctxt)?`)
	// collects matches the functions in which an allocation gives way to the collector's goroutines.
	collects = regexp.MustCompile(`^runtime\.(gcStart|gcAssistAlloc|memclrNoHeapPointersChunked)$`)

	// ownCode matches the program's functions, as opposed to those of Go's library, whose panics nothing recovers from.
	ownCode = regexp.MustCompile(`^(main\.|github\.com_)`)
	// callsOwnKind matches the runtime, which calls through a pointer only to hash, to compare or to change stacks.
	// The exceptions are in runsProgram.
	callsOwnKind = regexp.MustCompile(`^(runtime|internal_runtime_\w+)\.`)
	runsProgram  = regexp.MustCompile(`^runtime\.(main|doInit1|mcall|gopanic|deferreturn|handleEvent)$`)

	trapIfUnwound = []instruction{plain(opIf), plain(opUnreachable), plain(opEnd)}
)

// call is one of a function's calls, after which it passes the unwinding on: by a branch, or by returning the result.
type call struct {
	// callee is nil for a call through a pointer.
	callee *function
	// check is the index of the branch or the return.
	check int
}

func (m *module) callsOf(f *function) (calls []call) {
	for i, in := range f.code {
		if in.op != opCall && in.op != opCallIndirect || !startsWith(f.code[i+1:], loadSP...) {
			continue
		}
		c := call{check: i + 1 + len(loadSP)}
		if in.op == opCall {
			c.callee = m.functions[in.operand]
		}
		if op := f.code[c.check].op; (op == opBrIf || op == opReturn) && (c.callee == nil || c.callee.followsGo()) {
			calls = append(calls, c)
		}
	}
	return calls
}

// isTrusted reports whether a call is taken not to unwind, although its callee may. If it does, that is a trap.
func (c call) isTrusted(caller *function) bool {
	if c.callee == nil {
		return callsOwnKind.MatchString(caller.name) && !runsProgram.MatchString(caller.name)
	}
	return c.callee.name == "runtime.gopanic" && !ownCode.MatchString(caller.name)
}

func (c call) waits() bool {
	return c.callee != nil && (grows.MatchString(c.callee.name) || collects.MatchString(c.callee.name))
}

// findUnwinding marks the functions that can return 1. Any call through a pointer may, unless it is trusted.
func findUnwinding(m *module) {
	callers := map[*function][]*function{}
	var sources []*function
	for _, f := range m.bodies() {
		if f.followsGo() && find(f.code, with(opConst, 1), plain(opReturn)) >= 0 {
			sources = append(sources, f)
		}
		for _, c := range m.callsOf(f) {
			if !c.isTrusted(f) && !c.waits() {
				callers[c.callee] = append(callers[c.callee], f)
			}
		}
	}
	for list := slices.Concat(sources, callers[nil]); len(list) > 0; list = list[1:] {
		if f := list[0]; !f.unwinds {
			f.unwinds, list = true, append(list, callers[f]...)
		}
	}
}

// limitUnwinding takes the check for unwinding, and so the place to resume at, from each call that needs none.
func limitUnwinding(m *module) error {
	wait, err := addWait(m)
	if err != nil {
		return err
	}
	findUnwinding(m)
	for i, f := range m.bodies() {
		for _, c := range slices.Backward(m.callsOf(f)) {
			isLast := f.code[c.check].op == opReturn
			var instead []instruction
			switch {
			case c.isTrusted(f) && isLast:
				instead = append(slices.Clone(trapIfUnwound), with(opConst, 0), plain(opReturn))
			case c.isTrusted(f):
				instead = trapIfUnwound
			case isLast && c.waits() && !grows.MatchString(f.name):
				return errors.New(f.name + " ends with a call that this tool expects it to wait for")
			case isLast:
				continue
			case c.waits() && collects.MatchString(c.callee.name):
				instead = slices.Concat([]instruction{plain(opIf), with(opConst, firstInTable+i), with(opCall, wait)}, loadSP, []instruction{plain(opEnd)})
			case c.waits(), c.callee != nil && !c.callee.unwinds:
				instead = []instruction{plain(opDrop)}
			default:
				continue
			}
			f.code = slices.Replace(f.code, c.check, c.check+1, instead...)
		}
	}
	return nil
}

// addWait adds a function that runs the goroutines until one returns to the function that its parameter names. Go has such
// a loop for exports. Two goroutines that waited at once could take each other's frames, so that is a trap.
func addWait(m *module) (int, error) {
	loop, err := m.index("wasm_pc_f_loop_export")
	if err != nil {
		return 0, err
	}
	waiting := m.addGlobal()
	return m.add(&function{name: "wait", signature: m.functions[loop].signature, locals: noLocals, code: slices.Concat(
		[]instruction{with(opGlobalGet, waiting)}, trapIfUnwound,
		[]instruction{
			with(opConst, 1), with(opGlobalSet, waiting),
			with(opLocalGet, 0), with(opCall, loop),
			with(opConst, 0), with(opGlobalSet, waiting), plain(opEnd),
		})}), nil
}
