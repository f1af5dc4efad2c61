package hosts

import (
	"runtime"
	"strings"
	"testing"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/wasm/host"
)

// veryLarge takes over 100 MB to validate.
func veryLarge() []byte { return []byte("[" + strings.Repeat("[1,2],", 1_800_000) + "[181]]") }

const coordinates = `{"items":{"items":{"maximum":180}}}`

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// wantMemoryBack keeps validating small documents, since a pool frees by itself what goes unused.
func wantMemoryBack(t *testing.T, valid func(doc []byte) bool) {
	t.Helper()
	small := []byte("[[1]]")
	valid(small)
	before := liveHeap()
	if valid(veryLarge()) {
		t.Error("the large document passed")
	}
	var grown int64
	for range 3 {
		if !valid(small) {
			t.Error("the small document failed")
		}
		grown = liveHeap() - before
	}
	if grown > 32<<20 {
		t.Errorf("%d bytes stay", grown)
	}
}

func TestMemoryIsGivenBack(t *testing.T) {
	t.Run("native", func(t *testing.T) { wantMemoryBack(t, must(core.Compile([]byte(coordinates))).Valid) })
	onEachKind(t, func(t *testing.T, open opener) {
		v := open(coordinates, host.Options{}, host.Config{})
		wantMemoryBack(t, func(doc []byte) bool { return must(v.Valid(t.Context(), doc)) })
	})
}
