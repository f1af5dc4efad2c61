package hosts

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/wasm/host"
)

func TestLoader(t *testing.T) {
	documents := map[string]string{
		"https://example.org/a":      `{"type":"array","items":{"$ref":"b"}}`,
		"https://example.org/b":      `{"anyOf":[{"$ref":"a"},{"type":"null"}]}`,
		"https://example.org/broken": `{"items":{"$ref":"gone"}}`,
	}
	var asked []string
	options := host.Options{URI: "https://example.org/root", Loader: func(_ context.Context, uri string) ([]byte, error) {
		asked = append(asked, uri)
		if src, ok := documents[uri]; ok {
			return []byte(src), nil
		}
		return nil, fs.ErrNotExist
	}}
	engine := newEngine(t, host.Config{})

	v := must(engine.Compile(t.Context(), []byte(`{"allOf":[{"$ref":"a"},{"$ref":"a#/items"}]}`), options))
	wantVerdict(t, v, `[[null]]`, true)
	wantVerdict(t, v, `[[1]]`, false)
	if want := []string{"https://example.org/a", "https://example.org/b"}; !slices.Equal(asked, want) {
		t.Errorf("the loader was asked for %q, want %q", asked, want)
	}

	_, err := engine.Compile(t.Context(), []byte(`{"$ref":"broken"}`), options)
	wantError(t, err, fs.ErrNotExist)
	wantWords(t, err, "https://example.org/gone", "https://example.org/broken#/items/$ref")

	_, err = engine.Compile(t.Context(), []byte(`{"$ref":"a#/nowhere"}`), options)
	wantWords(t, err, "nowhere")

	asked = nil
	_, err = engine.Compile(t.Context(), []byte(`{"type":"strng","allOf":[{"$ref":"gone"},{"$ref":"broken"}]}`), options)
	wantError(t, err, fs.ErrNotExist)
	wantWords(t, err, "strng", "root#/allOf/0/$ref", "broken#/items/$ref")
	if want := []string{"https://example.org/gone", "https://example.org/broken"}; !slices.Equal(asked, want) {
		t.Errorf("the loader was asked for %q, want %q", asked, want)
	}
}

func TestEndlessChainOfDocumentsEnds(t *testing.T) {
	next := 0
	_, err := newEngine(t, host.Config{}).Compile(t.Context(), []byte(`{"$ref":"urn:n:0"}`), host.Options{
		Loader: func(context.Context, string) ([]byte, error) {
			next++
			return fmt.Appendf(nil, `{"items":{"$ref":"urn:n:%d"}}`, next), nil
		},
	})
	wantWords(t, err, "urn:n:256", "chain of more than 256")
}

func TestSchemaThatIsNotUTF8(t *testing.T) {
	_, err := newEngine(t, host.Config{}).Compile(t.Context(), []byte("{\n\"const\":\"caf\xe9\"}"), host.Options{})
	if bad, ok := errors.AsType[*core.SchemaError](err); !ok || bad.Faults[0].Line != 2 || bad.Faults[0].Column != 13 {
		t.Errorf("got %#v, want a schema error at line 2, column 13", err)
	}
}

func TestEngineBuildsTheSameModuleAsCore(t *testing.T) {
	src := []byte(`{"properties":{"a":{"pattern":"^a+$"},"b":{"enum":[1,"x"]},"c":{"format":"date"}},"required":["a"]}`)
	engine, native := newEngine(t, host.Config{}), must(core.Compile(src))
	if !bytes.Equal(must(engine.Build(t.Context(), src, host.Options{})), must(native.Build())) {
		t.Error("the modules with SIMD differ")
	}
	if !bytes.Equal(must(engine.Build(t.Context(), src, host.Options{WithoutSIMD: true})), must(native.BuildWithoutSIMD())) {
		t.Error("the modules without SIMD differ")
	}
}

func largeEnum(values int) []byte {
	var src bytes.Buffer
	src.WriteString(`{"enum":[null`)
	for i := range values {
		fmt.Fprintf(&src, `,"%d%s"`, i, strings.Repeat("x", 200))
	}
	return append(src.Bytes(), "]}"...)
}

func TestTrappedInstanceIsReplaced(t *testing.T) {
	engine := newEngine(t, host.Config{MaxMemory: 32 << 20, MaxInstances: 1})
	earlier := must(engine.Compile(t.Context(), []byte(`{"type":"string"}`), host.Options{}))

	_, err := engine.Compile(t.Context(), largeEnum(60_000), host.Options{})
	wantError(t, err, host.ErrTrap)
	wantWords(t, err, "out of memory")

	wantVerdict(t, earlier, `"still here"`, true)
	wantVerdict(t, earlier, `1`, false)
}

// Together these schemas are larger than the cap.
func TestClosedSchemasAreFreed(t *testing.T) {
	engine := newEngine(t, host.Config{MaxMemory: 32 << 20, MaxInstances: 1})
	src := largeEnum(1000)
	for range 200 {
		must(0, must(engine.Compile(t.Context(), src, host.Options{})).Close())
	}
}

func TestClosingTheEngineClosesItsValidators(t *testing.T) {
	engine := newEngine(t, host.Config{})
	v := must(engine.Compile(t.Context(), []byte(`true`), host.Options{}))
	must(0, engine.Close())
	_, err := v.Valid(t.Context(), []byte(`1`))
	wantError(t, err, host.ErrClosed)
	_, err = engine.Compile(t.Context(), []byte(`true`), host.Options{})
	wantError(t, err, host.ErrClosed)
}
