package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A fault in the program or in Go's runtime ends the engine whatever is printed first, so each becomes a trap on the
// spot. So does each way into a part of the runtime that is switched off. The engine recovers only from its own panics,
// and those still work. So do the runtime's last words when memory or stack runs out, which hosts read.

func inRuntime(names ...string) *regexp.Regexp {
	return regexp.MustCompile(`^runtime\.(` + strings.Join(names, "|") + `)($|\.)`)
}

// forRegexp2 matches what only regexp2 brings, and runs only to debug it, to word its errors or for its time-out. Package
// pattern asks for none of those. Bisecting and the metrics of settings need a GODEBUG.
const forRegexp2 = `^(fmt\.[A-Z]|internal_bisect\.|os\.__File_\.Write|runtime\.initMetrics)|` +
	`^github.com_dlclark_regexp2(_syntax)?\.(makeDeadline|__\w+_\.([Dd]ump\w*|\w*[Dd]escription))($|\.)`

// reflection matches what would read the fields and methods that types.go takes out.
const reflection = `^reflect\.(\w+\.(Num)?(Field|Method)|callMethod)`

var (
	// neverRun matches a function with its closures. In these names (*T) is spelt __T_.
	neverRun = regexp.MustCompile(forRegexp2 + `|` + reflection + `|^internal_sync\.__Mutex_\.(un)?lockSlow|` + inRuntime(
		// Run-time errors.
		`sigpanic`, `(boundsError|__TypeAssertionError_)\.Error`, `goPanic\w+`, `panic(Bounds\w*|divide|shift|wrap|rangestate|dottype.|makeslice\w+|unsafe\w+)`,
		// What follows the first line of a crash.
		`fatalthrow`, `dopanic_m`, `badmorestack\w+`, `traceback([12]|Hexdump|someothers)`, `hexdumpWords`, `printPreFatalDeferPanic`, `printanycustomtype`,
		`badPointer`, `gcDumpObject`, `dumpgstatus`, `print(float|complex)\d+`, `__mspan_\.reportZombies`,
		// The tracer.
		`traceAcquireEnabled`, `traceRelease`, `traceLocker\.[A-Z]\w+`, `traceAdvance`, `traceReader\w*`, `traceThreadDestroy`, `traceStack`,
		// Profiles of blocking, of goroutines and of their leaks.
		`saveblockevent`, `saveBlockEventStack`, `tryRecordGoroutineProfile\w*`, `findGoroutineLeaks`, `allGsSnapshotSortedForGC`,
		// What GODEBUG turns on. The ABI gives the engine an empty environment.
		`schedtrace`, `\w+Checkmarks?`, `checkFinalizersAndCleanups`, `setTinyBlockContext`, `dumpScanStats`, `printScavTrace`, `fmtNSAsMS`,
		`(pre|post)MallocgcDebug`, `g?callers`, `parseByteCount`, `__godebugInc_`,
		// The goroutines that chores.go and start.go never start.
		`bgsweep`, `bgscavenge`, `__scavengerState_\.init`, `updateMaxProcsGoroutine`,
		// Timers and polling. Nothing sleeps, and nothing waits for a file.
		`__timers_\.(adjust|run|take|addHeap|cleanHead)`, `__timer_\.(maybeAdd|maybeRunChan|modify)`, `(un)?blockTimerChan`,
		`netpoll(GenericInit|Break)?`, `wakeNetPoller`,
		// Waiting for a lock. The collector's goroutine and the program's never hold one across a switch.
		`__semaRoot_`, `goyield_m`,
		// Preemption, which only another thread can ask for.
		`gopreempt_m`, `preemptPark`, `asyncPreempt2`, `scanConservative`,
		// Threads, cgo, plugins, arenas and testing/synctest.
		`(start|stop|gcstop|startlocked|stoplocked)m`, `handoffp`, `runqsteal`, `exitsyscallNoP`, `__p_\.destroy`,
		`newm1?`, `allocm`, `mexit`, `oneNewExtraM`, `cgocall`, `typesEqual`, `__mspan_\.setUserArenaChunkToFault`, `__synctestBubble_`,
	).String())
	// switches would turn on something in neverRun.
	switches = regexp.MustCompile(`^(runtime\.(StartTrace|Set(Block|Mutex)Profile\w+|goroutineProfile\w*|goroutineLeakGC)|internal_synctest\.Run|(arena|plugin)\.\w+)$`)

	throws    = inRuntime(`throw`, `fatal`)
	lastWords = regexp.MustCompile(`out of memory|cannot allocate|stack overflow`)
	prints    = inRuntime(`print(lock|unlock|sp|nl|bool|u?int|hex|pointer|uintptr|string|slice)`)
)

func setTraps(m *module) error {
	spoken := 0
	for _, f := range m.bodies() {
		if switches.MatchString(f.name) {
			return fmt.Errorf("%s needs a part of the runtime that this tool takes out", f.name)
		}
		if f.dead = neverRun.MatchString(f.name); f.dead {
			continue
		}
		var out []instruction
		for code := f.code; len(code) > 0; code = code[1:] {
			if out = append(out, code[0]); !endsWith(out, longCall...) {
				continue
			}
			start, callee := len(out)-len(longCall), m.functions[code[0].operand].name
			if throws.MatchString(callee) && lastWords.Match(m.memory.within(lastString(out[:start]))) {
				spoken++
			} else if throws.MatchString(callee) || neverRun.MatchString(callee) {
				out, code = append(out[:start], plain(opUnreachable)), code[blockLength(code)-1:]
			}
		}
		f.code = out
	}
	if spoken == 0 {
		return fmt.Errorf("the runtime does not say %q as this tool expects", lastWords)
	}
	return nil
}

// blockLength counts the instructions up to the end of the block, or of the arm, that the code starts in.
func blockLength(code []instruction) int {
	depth := 0
	return slices.IndexFunc(code, func(in instruction) bool {
		if in.opens() {
			depth++
		} else if in.op == opEnd {
			depth--
		}
		return depth < 0 || depth == 0 && in.op == opElse
	})
}

// hastenTraps traps in place of each jump to a segment that can only print on its way to a trap.
func (g *graph) hastenTraps(m *module) {
	doomed := map[*segment]bool{}
	escapes := func(in instruction) bool {
		return in.op == opReturn || in.op == opCallIndirect || in.op == opCall && !prints.MatchString(m.functions[in.operand].name)
	}
	for before := -1; before < len(doomed); {
		before = len(doomed)
		for _, s := range slices.Backward(g.segments) {
			if !slices.ContainsFunc(s.successors(), func(to *segment) bool { return !doomed[to] }) && !slices.ContainsFunc(s.code, escapes) {
				doomed[s] = true
			}
		}
	}
	for _, s := range g.segments {
		if doomed[s] {
			s.code, s.next = []instruction{plain(opUnreachable)}, nil
		}
		for i, in := range s.code {
			if doomed[in.jump] {
				s.code[i] = plain(opUnreachable)
			}
		}
		if last := len(s.code) - 1; doomed[s.next] && endsWith(s.code, plain(opIf), plain(opBr), plain(opEnd)) && s.code[last-1].jump != nil {
			s.next = s.code[last-1].jump
			s.code = append(s.code[:last-2], plain(opEqz), plain(opIf), plain(opUnreachable), plain(opEnd))
		}
	}
}
