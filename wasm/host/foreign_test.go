package host

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"
)

// Modules that wasmschema builds neither hang nor trap, so these tests assemble one that does. tests/hosts has the
// tests with real modules.

// foreignModule has the ABI's exports. Its validate spins on a document of one byte, traps on one of two, and passes
// any other.
func foreignModule(version byte) []byte {
	const (
		unreachable, loop, branchIf, ifThen, end = 0x00, 0x03, 0x0D, 0x04, 0x0B
		localGet, constant, equal, void, i32     = 0x20, 0x41, 0x46, 0x40, 0x7F

		description = `{"maxBytes":9}`
	)
	sized := func(content ...byte) []byte { return append([]byte{byte(len(content))}, content...) }
	list := func(items ...[]byte) []byte { return append([]byte{byte(len(items))}, slices.Concat(items...)...) }
	section := func(id byte, items ...[]byte) []byte { return append([]byte{id}, sized(list(items...)...)...) }
	lengthIs := func(n byte) []byte { return []byte{localGet, 1, constant, n, equal} }

	var types, functions, bodies [][]byte
	exports := [][]byte{append(sized([]byte("memory")...), 2, 0)}
	define := func(name string, parameters int, code []byte, result byte) {
		index := byte(len(types))
		types = append(types, slices.Concat([]byte{0x60}, sized(slices.Repeat([]byte{i32}, parameters)...), sized(i32)))
		functions = append(functions, []byte{index})
		exports = append(exports, append(sized([]byte(name)...), 0, index))
		bodies = append(bodies, sized(slices.Concat(list(), code, []byte{constant, result, end})...))
	}
	define("abi_version", 0, nil, version)
	define("reserve", 1, nil, 32)
	define("describe", 1, nil, 0)
	define("output_address", 0, nil, 0)
	define("output_length", 0, nil, byte(len(description)))
	define("validate", 3, slices.Concat(
		[]byte{loop, void}, lengthIs(1), []byte{branchIf, 0, end},
		lengthIs(2), []byte{ifThen, void, unreachable, end},
	), statusValid)

	return slices.Concat([]byte("\x00asm\x01\x00\x00\x00"),
		section(1, types...), section(3, functions...), section(5, []byte{0, 1}), section(7, exports...), section(10, bodies...),
		section(11, append([]byte{0, constant, 0, end}, sized([]byte(description)...)...)))
}

// With one slot, the last call can only run if the instances before it were stopped and replaced.
func TestHangAndTrap(t *testing.T) {
	v, err := Instantiate(t.Context(), foreignModule(abiVersion), Callbacks{}, Config{MaxInstances: 1, Interrupt: true})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if valid, err := v.Valid(ctx, []byte("1")); valid || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a hang gave %t, %v", valid, err)
	}
	if valid, err := v.Valid(t.Context(), []byte("22")); valid || !errors.Is(err, ErrTrap) {
		t.Errorf("a trap gave %t, %v", valid, err)
	}
	if valid, err := v.Valid(t.Context(), []byte("333")); !valid || err != nil {
		t.Errorf("the next call gave %t, %v", valid, err)
	}
	if err := v.Close(); err != nil {
		t.Error(err)
	}
}

func TestUnknownVersionIsRefused(t *testing.T) {
	_, err := Instantiate(t.Context(), foreignModule(2), Callbacks{}, Config{})
	if err == nil || !strings.Contains(err.Error(), "ABI version 2") {
		t.Errorf("got %v", err)
	}
}
