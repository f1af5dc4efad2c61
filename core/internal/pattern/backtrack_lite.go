//go:build wasmschema_lite

package pattern

// The lite engine leaves regexp2 out, and so never has a backtracker.
type backtracker struct{}

func (*compiler) backtracker(*node, int, bool) (*backtracker, error) {
	return nil, &Error{
		"has a backreference, which the lite engine cannot match",
		`rewrite it without one, or use the full engine, which is "wasmschema" in place of "wasmschema/lite", "wasmschema/gateway" for a gateway, or engine.wasm`,
	}
}

func (*backtracker) match([]byte, *Scratch, *int64) bool { panic("the lite engine has no backtracker") }
