package main

import (
	"regexp"
	"slices"
)

// chores are functions of the runtime, with no results, whose work is of no use to the engine.
var chores = []string{
	// Checks on the compiler and the linker, made at each start.
	"runtime.check", "runtime.moduledataverify1", "runtime.checkdead", "runtime.gcMarkRootCheck",
	// Settings from the environment, which is empty, and what only plugins need.
	"internal_cpu.processOptions", "runtime_debug.SetTraceback", "runtime.typelinksinit",
	// Goroutines that only a second thread would wake.
	"runtime.forcegchelper", "runtime.defaultGOMAXPROCSUpdateEnable",
	// The collector marks and sweeps everything at once, so an allocation has no share of that work to do or to limit.
	"runtime.gcAssistAlloc", "runtime.deductSweepCredit", "runtime.__mheap_.reclaim", "runtime.__gcControllerState_.enlistWorker",
	"runtime.__gcCPULimiterState_.updateLocked", "runtime.__gcCPULimiterState_.resetCapacity",
	// Statistics and profiles that nothing reads, and the preparations for a report of every goroutine.
	"runtime.mProf_Malloc", "runtime.mProf_Flush", "runtime.__cpuStats_.accumulate", "runtime.__timeHistogram_.record",
	"runtime.recordForPanic", "runtime.freezetheworld", "runtime.__mheap_.enableMetadataHugePages",
	// The scavenger gives memory back to the system, which wasm cannot do. It would also set timers, and so need the host to poll.
	"runtime.__scavengerState_.wake",
}

// unusedSetUp matches what prepares the parts of Go's library that only regexp2 brings, and that it never comes to: files,
// settings, and the scripts and properties of Unicode by name, since package pattern gives it ranges.
var unusedSetUp = regexp.MustCompile(`^(os|io_fs|internal_poll|time)\.init$|^(syscall\.init\.1|internal_godebug\.init\.0|unicode\.map\.init\.[23])$`)

// skipChores makes each chore return at once, and so too any unused set-up.
func skipChores(m *module) error {
	for _, name := range chores {
		i, err := m.index(name)
		if err != nil {
			return err
		}
		m.functions[i].code = onlyDoes()
	}
	for _, f := range m.bodies() {
		if unusedSetUp.MatchString(f.name) {
			f.code = onlyDoes()
		}
	}
	return nil
}

// onlyDoes is the body of a Go function without a frame.
func onlyDoes(code ...instruction) []instruction {
	return slices.Concat(loadSP, code, []instruction{with(opLocalGet, localSP), with(opConst, 8), plain(opAdd)},
		storeSP, []instruction{with(opConst, 0), plain(opEnd)})
}
