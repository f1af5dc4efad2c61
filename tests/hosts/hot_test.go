package hosts

import (
	"bytes"
	"context"
	"fmt"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/tetratelabs/wazero/experimental"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/wasm/host"
)

// junk is refused at its first byte, and so brings much heat in little time.
var junk = bytes.Repeat([]byte("?"), 1<<17)

type plainMemory []byte

func (m *plainMemory) Reallocate(size uint64) []byte {
	*m = append(*m, make([]byte, int(size)-len(*m))...)
	return *m
}

func (*plainMemory) Free() {}

// watchModules gives a context that notes when a call starts an instance whose memory is too small to be the engine's.
func watchModules() (context.Context, *atomic.Bool) {
	var started atomic.Bool
	allocate := func(initial, _ uint64) experimental.LinearMemory {
		started.CompareAndSwap(false, initial < 1<<20)
		return &plainMemory{}
	}
	return experimental.WithMemoryAllocator(context.Background(), experimental.MemoryAllocatorFunc(allocate)), &started
}

// heat gives a validator work until its own module takes over, and tells whether that happened in time.
func heat(v *host.Validator, patience time.Duration) bool {
	ctx, switched := watchModules()
	for calls, start := 0, time.Now(); !switched.Load() && time.Since(start) < patience; calls++ {
		if must(v.Valid(ctx, junk)); calls > 100 {
			time.Sleep(time.Millisecond)
		}
	}
	return switched.Load()
}

func TestConcurrentCallsAnswerAlikeAcrossTheSwitch(t *testing.T) {
	var v *host.Validator
	ctx, switched := watchModules()
	options := withFormat(func(text string) bool { return must(v.Valid(ctx, []byte(text))) })
	options.Defaults, options.Target = true, core.WASI
	schema := `{"properties":{"a":{"format":"custom"},"n":{"maximum":9,"default":1}}}`
	v = must(newEngine(t, host.Config{MaxInstances: 2}).Compile(t.Context(), []byte(schema), options))
	answers := func() (all []any) {
		for _, doc := range []string{`{}`, `{"n":10}`, `{"a":"{}"}`, `{"a":"{\"n\":10}"}`, `{`} {
			all = append(all, must(v.Validate(ctx, []byte(doc))), must(v.Output(ctx, []byte(doc), core.Basic)))
		}
		return all
	}
	cold := answers()
	var callers sync.WaitGroup
	for range 4 {
		callers.Go(func() {
			for start := time.Now(); !switched.Load() && time.Since(start) < time.Minute; {
				must(v.Valid(ctx, junk))
				if got := answers(); !reflect.DeepEqual(got, cold) {
					t.Errorf("got %v, want %v", got, cold)
				}
			}
		})
	}
	if callers.Wait(); !switched.Load() {
		t.Error("no module ran")
	}
}

func TestClosingTheEngineClosesHotValidators(t *testing.T) {
	engine := newEngine(t, host.Config{})
	hot, building := must(engine.Compile(t.Context(), []byte("{}"), host.Options{})), must(engine.Compile(t.Context(), []byte("{}"), host.Options{}))
	if !heat(hot, time.Minute) {
		t.Fatal("no module ran")
	}
	for range 70 {
		must(building.Valid(t.Context(), junk))
	}
	wantError(t, engine.Close(), nil)
	for _, v := range []*host.Validator{hot, building} {
		_, err := v.Valid(t.Context(), []byte("1"))
		wantError(t, err, host.ErrClosed)
	}
}

func TestASchemaThatNoModuleCanCheckStaysWithTheEngine(t *testing.T) {
	v := must(newEngine(t, host.Config{}).Compile(t.Context(), []byte(`{"pattern":"^(a|b)\\1$"}`), host.Options{TrustPatterns: true}))
	if heat(v, time.Second) {
		t.Error("a module ran")
	}
	wantVerdict(t, v, `"aa"`, true)
	wantVerdict(t, v, `"ab"`, false)
}

func TestAnEngineKeeps64Modules(t *testing.T) {
	engine := newEngine(t, host.Config{})
	validators := make([]*host.Validator, 65)
	for i := range validators {
		validators[i] = must(engine.Compile(t.Context(), fmt.Appendf(nil, `{"const":%d}`, i), host.Options{}))
		if i < 64 && !heat(validators[i], time.Minute) {
			t.Fatal("no module ran")
		}
	}
	if heat(validators[64], time.Second) {
		t.Error("a 65th module ran")
	}
	wantError(t, validators[0].Close(), nil)
	if !heat(validators[64], time.Minute) {
		t.Error("closing a validator made no room")
	}
	wantVerdict(t, validators[64], "64", true)
}
