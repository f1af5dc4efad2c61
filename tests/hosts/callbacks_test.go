package hosts

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/wasm/host"
)

func TestPanicReachesTheCaller(t *testing.T) {
	cause := errors.New("out of cheese")
	check := func(text string) bool {
		if strings.Contains(text, "panic") {
			panic(cause)
		}
		return true
	}
	onEachKind(t, func(t *testing.T, open opener) {
		for _, options := range []host.Options{
			withFormat(check),
			withKeyword(func(_, data []byte, _ core.Place) *core.Failure { check(string(data)); return nil }),
		} {
			v := open(`{"not":{"not":{"format":"custom","custom":true}}}`, options, host.Config{MaxInstances: 1})
			// A context that can be cancelled takes the call to another goroutine.
			for _, ctx := range []context.Context{context.Background(), t.Context()} {
				func() {
					defer func() {
						if got := recover(); got != any(cause) {
							t.Errorf("recovered %v, want %v", got, cause)
						}
					}()
					_, _ = v.Validate(ctx, []byte(`"panic"`))
				}()
				wantVerdict(t, v, `"calm"`, true)
			}
		}
	})
}

func TestCallbackUsesItsOwnValidator(t *testing.T) {
	onEachKind(t, func(t *testing.T, open opener) {
		var v *host.Validator
		embedded := func(text string) bool { return must(v.Valid(t.Context(), []byte(text))) }
		v = open(`{"items":{"format":"custom","maximum":5}}`, withFormat(embedded), host.Config{MaxInstances: 1})
		wantVerdict(t, v, `["[\"[5]\", 4]", 3]`, true)
		wantVerdict(t, v, `["[\"[6]\", 4]", 3]`, false)
		wantVerdict(t, v, `["[\"[5]\", 4]", 6]`, false)
	})
}

func TestCallbacksBelongToOneValidator(t *testing.T) {
	engine := newEngine(t, host.Config{MaxInstances: 1})
	compile := func(answer bool) *host.Validator {
		return must(engine.Compile(t.Context(), []byte(`{"format":"custom"}`), withFormat(func(string) bool { return answer })))
	}
	yes, no := compile(true), compile(false)
	wantVerdict(t, yes, `""`, true)
	wantVerdict(t, no, `""`, false)
}

func TestMissingCallbacksAreNamed(t *testing.T) {
	declared := host.Callbacks{
		Formats:  map[string]func(string) bool{"iban": nil, "sku": nil, "unused": nil},
		Keywords: map[string]core.Keyword{"inStock": {}},
	}
	schema := []byte(`{"format":"iban","inStock":1,"items":{"format":"sku","inStock":2}}`)
	engine := newEngine(t, host.Config{})
	module := must(engine.Build(t.Context(), schema, host.Options{Callbacks: declared}))

	given := host.Callbacks{Formats: map[string]func(string) bool{"sku": func(string) bool { return true }}}
	_, err := host.Instantiate(t.Context(), module, given, host.Config{})
	wantWords(t, err, `no function for format "iban", keyword "inStock"`)

	_, err = engine.Compile(t.Context(), schema, host.Options{Callbacks: declared})
	wantWords(t, err, `format "iban", format "sku", keyword "inStock"`)
}

func TestParamsThatAreNotJSON(t *testing.T) {
	onEachKind(t, func(t *testing.T, open opener) {
		v := open(`{"items":{"custom":true}}`, withKeyword(func(_, _ []byte, _ core.Place) *core.Failure {
			return &core.Failure{Params: []byte(`{"open":`)}
		}), host.Config{})
		_, err := v.Validate(t.Context(), []byte(`[1]`))
		wantWords(t, err, `keyword "custom"`)
		wantVerdict(t, v, `[]`, true)
	})
}
