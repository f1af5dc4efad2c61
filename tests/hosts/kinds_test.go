// Package hosts tests wasm/host against real modules of each kind, and the examples for Go and C.
package hosts

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/tests/conformance"
	"github.com/wasmschema/wasmschema/wasm/host"
)

var root = conformance.Root()

// made brings a file in build/ up to date, and reads it.
func made(name string) ([]byte, error) {
	if output, err := exec.Command("make", "-s", "-C", root, "build/"+name).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w\n%s", err, output)
	}
	return os.ReadFile(filepath.Join(root, "build", name))
}

var engineWasm = sync.OnceValues(func() ([]byte, error) { return made("engine.wasm") })

// must is for the steps that a test takes for granted.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func closeAfter(t *testing.T, c interface{ Close() error }) {
	t.Cleanup(func() {
		if err := c.Close(); err != nil {
			t.Error(err)
		}
	})
}

func newEngine(t *testing.T, config host.Config) *host.Engine {
	config.CacheDir = filepath.Join(root, "build", "wazero")
	engine := must(host.NewEngine(t.Context(), must(engineWasm()), config))
	closeAfter(t, engine)
	return engine
}

// An opener gives a validator of one kind, which is closed after the test.
type opener func(schema string, options host.Options, config host.Config) *host.Validator

func onEachKind(t *testing.T, test func(*testing.T, opener)) {
	t.Run("engine", func(t *testing.T) {
		test(t, func(schema string, options host.Options, config host.Config) *host.Validator {
			return must(newEngine(t, config).Compile(t.Context(), []byte(schema), options))
		})
	})
	t.Run("hot", func(t *testing.T) {
		test(t, func(schema string, options host.Options, config host.Config) *host.Validator {
			v := must(newEngine(t, config).Compile(t.Context(), []byte(schema), options))
			if !heat(v, time.Minute) {
				t.Fatal("no module ran")
			}
			return v
		})
	})
	t.Run("standalone", func(t *testing.T) {
		test(t, func(schema string, options host.Options, config host.Config) *host.Validator {
			module := must(newEngine(t, host.Config{}).Build(t.Context(), []byte(schema), options))
			v := must(host.Instantiate(t.Context(), module, options.Callbacks, config))
			closeAfter(t, v)
			return v
		})
	})
}

func wantVerdict(t *testing.T, v *host.Validator, doc string, want bool) {
	t.Helper()
	if got, err := v.Valid(t.Context(), []byte(doc)); got != want || err != nil {
		t.Errorf("Valid(%.40s) = %t, %v; want %t", doc, got, err, want)
	}
}

func wantError(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("got the error %v, want %v", err, want)
	}
}

func wantWords(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("got the error %v, want one with %q", err, word)
		}
	}
}

func withFormat(check func(string) bool) host.Options {
	return host.Options{Callbacks: host.Callbacks{Formats: map[string]func(string) bool{"custom": check}}}
}

func withKeyword(validate func(argument, data []byte, at core.Place) *core.Failure) host.Options {
	return host.Options{Callbacks: host.Callbacks{Keywords: map[string]core.Keyword{"custom": {Validate: validate}}}}
}
