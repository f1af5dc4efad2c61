package hosts

import (
	"bytes"
	"context"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/wasm/host"
)

func TestResultsEqualCores(t *testing.T) {
	const schema = `{"properties":{"size":{"default":1},"tags":{"items":{"anyOf":[{"maximum":0},{"minimum":9}]}},
		"pin":{"type":"string","errorMessage":"<4> digits"}},"additionalProperties":false}`
	limits := core.Limits{MaxErrors: 4}
	native := must(core.Compile([]byte(schema), core.WithDefaults(true), core.WithLimits(limits)))
	onEachKind(t, func(t *testing.T, open opener) {
		v := open(schema, host.Options{Defaults: true, Limits: limits}, host.Config{})
		for _, doc := range []string{
			`{"size":2}`, `{}`, `{"tags":[0,5]}`, `{"pin":1,"7":0}`, `{"a":1,"b":1,"c":1,"d":1,"e":1}`, `{"tags":`, ``,
			`{"\ud800 \ud83c\udf32 \\ud800 \"\n":1}`,
		} {
			got, want := must(v.Validate(t.Context(), []byte(doc))), native.Validate([]byte(doc))
			if !bytes.Equal(must(got.MarshalJSON()), must(want.MarshalJSON())) || !bytes.Equal(got.Value, want.Value) {
				t.Errorf("%s:\n got %+v\nwant %+v", doc, got, want)
			}
			if len(want.Errors) > 0 && len(want.Errors[0].Path) > 0 && !reflect.DeepEqual(got.Errors[0].Path, want.Errors[0].Path) {
				t.Errorf("%s: the path is %#v, want %#v", doc, got.Errors[0].Path, want.Errors[0].Path)
			}
		}
	})
}

func TestConcurrentCallsKeepTheirOwnAnswers(t *testing.T) {
	onEachKind(t, func(t *testing.T, open opener) {
		v := open(`{"additionalProperties":{"format":"custom"}}`,
			withFormat(func(text string) bool { return text == "good" }), host.Config{MaxInstances: 3})
		var callers sync.WaitGroup
		for caller := range 8 {
			callers.Go(func() {
				for i := range 50 {
					name := fmt.Sprint(caller, strings.Repeat("x", i))
					result, err := v.Validate(t.Context(), fmt.Appendf(nil, `{"a":"good",%q:"bad"}`, name))
					if err != nil || len(result.Errors) != 1 || result.Errors[0].Pointer != "/"+name {
						t.Errorf("%s: got %+v, %v", name, result, err)
					}
				}
			})
		}
		callers.Wait()
	})
}

func TestCancelledBeforeTheCall(t *testing.T) {
	onEachKind(t, func(t *testing.T, open opener) {
		v := open(`true`, host.Options{}, host.Config{})
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		valid, err := v.Valid(ctx, []byte(`1`))
		wantError(t, err, context.Canceled)
		if valid {
			t.Error("a call that did not run passed the document")
		}
		wantVerdict(t, v, `1`, true)
	})
}

func TestCancelledDuringTheCall(t *testing.T) {
	onEachKind(t, func(t *testing.T, open opener) {
		ctx, cancel := context.WithCancel(t.Context())
		returned := make(chan struct{})
		v := open(`{"items":{"format":"custom"}}`, withFormat(func(text string) bool {
			switch text {
			case "stall":
				cancel()
				<-returned
			case "later":
				t.Error("a callback ran after its call was cancelled")
			}
			return true
		}), host.Config{MaxInstances: 1})

		_, err := v.Validate(ctx, []byte(`["stall","later"]`))
		close(returned)
		wantError(t, err, context.Canceled)
		wantVerdict(t, v, `["next"]`, true)
	})
}

func TestMemoryCap(t *testing.T) {
	reports := map[string]bool{}
	onEachKind(t, func(t *testing.T, open opener) {
		v := open(`{"uniqueItems":true}`, host.Options{}, host.Config{MaxMemory: 32 << 20, MaxInstances: 1})
		for name, doc := range map[string]string{
			"no room for the text":   `"` + strings.Repeat("a", 40<<20) + `"`,
			"no room for its values": `[` + strings.Repeat("0,", 6<<20) + `0]`,
		} {
			result, err := v.Validate(t.Context(), []byte(doc))
			if err != nil || len(result.Errors) != 1 || result.Errors[0].Code != "LIMIT_EXCEEDED" || result.Errors[0].Keyword != "memory" {
				t.Errorf("%s: got %+v, %v", name, result.Errors, err)
			}
			reports[string(must(result.MarshalJSON()))] = true
			wantVerdict(t, v, doc, false)
			wantVerdict(t, v, `[1,2]`, true)
			wantVerdict(t, v, `[1,1]`, false)
		}
	})
	if len(reports) != 1 {
		t.Errorf("the reports differ: %v", reports)
	}
}

func TestClose(t *testing.T) {
	onEachKind(t, func(t *testing.T, open opener) {
		var v *host.Validator
		v = open(`{"format":"custom"}`, withFormat(func(string) bool { return v.Close() == nil }), host.Config{})
		wantVerdict(t, v, `"a call in progress finishes"`, true)
		_, err := v.Valid(t.Context(), []byte(`1`))
		wantError(t, err, host.ErrClosed)
		if err := v.Close(); err != nil {
			t.Error("closing twice:", err)
		}
	})
}

func TestLoadingTheWrongThing(t *testing.T) {
	module := must(must(core.Compile([]byte(`true`))).Build())
	cached := host.Config{CacheDir: root + "/build/wazero"}
	instantiate := func(wasm []byte, config host.Config) error {
		_, err := host.Instantiate(t.Context(), wasm, host.Callbacks{}, config)
		return err
	}
	load := func(wasm []byte, config host.Config) error {
		_, err := host.NewEngine(t.Context(), wasm, config)
		return err
	}
	wantWords(t, instantiate([]byte(`{"type":"string"}`), host.Config{}), "cannot load")
	wantWords(t, instantiate(module[:8], host.Config{}), "did not build it")
	wantWords(t, instantiate(must(engineWasm()), cached), "NewEngine")
	wantWords(t, instantiate(module, host.Config{MaxInstances: -1}), "MaxInstances")
	wantWords(t, load(module, host.Config{}), "Instantiate")
	if load(must(engineWasm()), host.Config{MaxMemory: 1 << 16}) == nil {
		t.Error("the engine started in one page of memory")
	}

	v := must(host.Instantiate(t.Context(), module, host.Callbacks{}, host.Config{}))
	closeAfter(t, v)
	_, err := v.Output(t.Context(), []byte(`1`), core.Basic)
	wantWords(t, err, "standalone")
}
