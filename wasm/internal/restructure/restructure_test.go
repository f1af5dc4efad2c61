package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
)

// compile builds a program for wasm, with the collector and the write barriers that the Makefile gives the engine.
func compile(t *testing.T, folder string) []byte {
	t.Helper()
	file := filepath.Join(t.TempDir(), "plain.wasm")
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-X runtime.godebugDefault=gcstoptheworld=2",
		"-gcflags=all=-wb=false", "-gcflags=runtime=", "-gcflags=internal/...=", "-o", file, folder)
	build.Env = append(os.Environ(), "GOOS=wasip1", "GOARCH=wasm", "GOTOOLCHAIN="+toolchain)
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	plain, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return plain
}

func tune(t *testing.T, plain []byte, flags ...string) ([]byte, error) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "module.wasm")
	if err := os.WriteFile(file, plain, 0o644); err != nil {
		t.Fatal(err)
	}
	if err := run(append(flags, file, file, "main.tangle")); err != nil {
		return nil, err
	}
	return os.ReadFile(file)
}

// execute runs a module in 100 MiB, and gives what it printed. A wrong pointer map can send it round for ever.
func execute(t *testing.T, module []byte, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	runtime := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfigInterpreter().WithMemoryLimitPages(1600).WithCloseOnContextDone(true))
	defer runtime.Close(t.Context())
	wasi_snapshot_preview1.MustInstantiate(t.Context(), runtime)
	var printed strings.Builder
	config := wazero.NewModuleConfig().WithStderr(&printed).WithArgs(append([]string{"program"}, args...)...)
	_, err := runtime.InstantiateWithConfig(ctx, module, config)
	return printed.String(), err
}

// The program in testdata jumps, yields, grows its stack, collects garbage, recovers inside loops and asks about types.
func TestRestructure(t *testing.T) {
	plain := compile(t, "./testdata")
	shipped, err := tune(t, plain)
	if err != nil {
		t.Fatal(err)
	}
	debug, err := tune(t, plain, "-debug")
	if err != nil {
		t.Fatal(err)
	}

	t.Run("it behaves as it does natively", func(t *testing.T) {
		want, err := exec.Command("go", "run", "./testdata").CombinedOutput()
		if err != nil {
			t.Fatal(err, string(want))
		}
		if got, err := execute(t, shipped); err != nil || got != string(want) {
			t.Errorf("got %q (%v), want %q", got, err, want)
		}
	})

	t.Run("it is smaller", func(t *testing.T) {
		// A jump through the table is: local.set of the program counter, br.
		throughTable := []byte{opLocalSet, localPC, opBr}
		if was, is := bytes.Count(plain, throughTable), bytes.Count(shipped, throughTable); is > was/5 {
			t.Errorf("%d of %d jumps still set the program counter", is, was)
		}
		// In Go's code a call is followed by: global.get of the stack pointer, local.set, br_if.
		checked, unwinds := encode(nil, loadSP...), encode(nil, passUnwinding...)
		if was, is := bytes.Count(plain, append(checked, opBrIf)), bytes.Count(shipped, unwinds); is == 0 || is > was/20 {
			t.Errorf("%d of %d calls can still unwind", is, was)
		}
		for _, dropped := range []string{"main.tangle", "*main.vast", "bad sweepgen in refill", firstPower} {
			if bytes.Contains(shipped, []byte(dropped)) || !bytes.Contains(debug, []byte(dropped)) {
				t.Errorf("%q must be in the debug build alone", dropped)
			}
		}
	})

	t.Run("a crash traps, and the debug build says where", func(t *testing.T) {
		for how, words := range map[string]string{"index": "", "panic": "panic: a reason", "memory": "out of memory", "crowd": ""} {
			if got, err := execute(t, shipped, how); err == nil || !strings.Contains(got, words) {
				t.Errorf("%s: got %q (%v), want a trap after %q", how, got, err, words)
			}
		}
		if got, _ := execute(t, debug, "index"); !strings.Contains(got, "index out of range") || !strings.Contains(got, "main.crash") {
			t.Errorf("the debug build printed %q", got)
		}
	})

	t.Run("growing ahead wastes no memory", func(t *testing.T) {
		want, _ := execute(t, plain, "hoard")
		got, _ := execute(t, shipped, "hoard")
		if blocks := strings.IndexByte(want, 'r'); blocks < 25 || strings.IndexByte(got, 'r') != blocks || !strings.Contains(got, "out of memory") {
			t.Errorf("got %q, want %d blocks", got, blocks)
		}
	})

	t.Run("what it does not know stops it", func(t *testing.T) {
		for _, change := range []struct{ from, to, words string }{
			{"go1.26", "go1.99", "GOTOOLCHAIN"},
			{"runtime.gcMarkDone", "runtime.StartTrace", "takes out"},
			{"runtime.moduledataverify1", "runtime.moduledataverify2", "no function"},
			{headerMagic, "\xf2" + headerMagic[1:], "function table"},
		} {
			_, err := tune(t, bytes.ReplaceAll(plain, []byte(change.from), []byte(change.to)))
			if err == nil || !strings.Contains(err.Error(), change.words) {
				t.Errorf("with %q for %q, got %v", change.to, change.from, err)
			}
		}
	})
}
