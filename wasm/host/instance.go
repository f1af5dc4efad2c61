package host

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
)

const abiVersion = 1

// sharedExports are the functions that both kinds of module have.
var sharedExports = []string{"abi_version", "reserve", "validate", "describe", "output_address", "output_length"}

// An instance is one running copy of a module. Its methods are the ABI's calls.
type instance struct {
	pool      *pool
	module    api.Module
	functions map[string]api.Function
	stack     [3]uint64
	lastWords lastWords

	input, room uint32 // what reserve last gave

	// forSchemas is how much of the memory's growth was for schemas, which a new instance would need again.
	forSchemas uint64

	broken    bool          // a call ended midway, so the module's state is unknown
	abandoned chan struct{} // set if a call outlived its context; closed when that call ends

	// The engine's compiled schemas, guarded by pool.mu.
	handles map[*schema]uint32
	stale   []uint32
}

func newInstance(ctx context.Context, p *pool) (*instance, error) {
	in := &instance{pool: p, functions: map[string]api.Function{}, handles: map[*schema]uint32{}}
	// The engine seeds its hashes from the random source, and paces its collector by the clock.
	settings := wazero.NewModuleConfig().WithName("").WithStartFunctions("_initialize").
		WithRandSource(rand.Reader).WithSysNanotime().WithStderr(&in.lastWords)
	var err error
	if in.module, err = p.runtime.InstantiateModule(ctx, p.module, settings); err != nil {
		return nil, in.failure(ctx, err)
	}
	version, err := in.call(ctx, "abi_version")
	if err == nil && version != abiVersion {
		err = fmt.Errorf("wasmschema: the module has ABI version %d, and this host knows version %d", version, abiVersion)
	}
	if err != nil {
		in.close()
		return nil, err
	}
	return in, nil
}

func (in *instance) close() {
	_ = in.module.Close(context.Background()) // It could only fail to close files, and the module has none.
}

func (in *instance) size() uint64 {
	pages, _ := in.module.Memory().Grow(0) // Size overflows at 4 GiB.
	return uint64(pages) * pageSize
}

// swollen reports whether documents have grown the memory far beyond the schemas' needs, which the collector may double.
func (in *instance) swollen() bool { return in.size() > in.pool.swollenBytes+2*in.forSchemas }

// call runs an export to its end.
func (in *instance) call(ctx context.Context, name string, arguments ...uint32) (uint32, error) {
	function := in.functions[name]
	if function == nil {
		if function = in.module.ExportedFunction(name); function == nil {
			return 0, fmt.Errorf("wasmschema: the module has no export %q", name)
		}
		in.functions[name] = function
	}
	for i, argument := range arguments {
		in.stack[i] = api.EncodeU32(argument)
	}
	if name == "compile" {
		defer func(before uint64) { in.forSchemas += in.size() - before }(in.size())
	}
	in.broken = true // and stays so if a callback ends the goroutine
	if err := function.CallWithStack(ctx, in.stack[:]); err != nil {
		return 0, in.failure(ctx, err)
	}
	in.broken = false
	return api.DecodeU32(in.stack[0]), nil
}

// callUntilDone is call for the exports that can take long. It returns as soon as the context is done.
func (in *instance) callUntilDone(ctx context.Context, name string, arguments ...uint32) (uint32, error) {
	if ctx.Done() == nil {
		return in.call(ctx, name, arguments...)
	}
	var result uint32
	err := errors.New("wasmschema: a callback ended its goroutine")
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		result, err = in.call(ctx, name, arguments...)
	}()
	select {
	case <-ended:
		return result, err
	case <-ctx.Done():
		in.abandoned = ended
		return 0, ctx.Err()
	}
}

func (in *instance) failure(ctx context.Context, cause error) error {
	in.broken = true
	if err := ctx.Err(); err != nil {
		return err
	}
	if len(in.lastWords) > 0 {
		return fmt.Errorf("%w: %s", ErrTrap, bytes.TrimSpace(in.lastWords))
	}
	return fmt.Errorf("%w: %w", ErrTrap, cause)
}

// write puts data in the module's input, and tells whether there was room.
func (in *instance) write(ctx context.Context, data []byte) (fits bool, err error) {
	if uint64(len(data)) > math.MaxUint32 {
		return false, nil
	}
	if size := uint32(len(data)); in.input == 0 || size > in.room {
		if in.input, err = in.call(ctx, "reserve", size); err != nil || in.input == 0 {
			return false, err
		}
		in.room = size
	}
	if !in.module.Memory().Write(in.input, data) {
		return false, in.failure(ctx, errors.New("its input lies outside its memory"))
	}
	return true, nil
}

// output returns a copy of what the last call wrote.
func (in *instance) output(ctx context.Context) ([]byte, error) {
	address, err := in.call(ctx, "output_address")
	if err != nil {
		return nil, err
	}
	length, err := in.call(ctx, "output_length")
	if err != nil {
		return nil, err
	}
	output, ok := in.module.Memory().Read(address, length)
	if !ok {
		return nil, in.failure(ctx, errors.New("its output lies outside its memory"))
	}
	return bytes.Clone(output), nil
}

// lastWords keeps the first line of the engine's standard error, which is where the Go runtime says why it stops.
type lastWords []byte

func (w *lastWords) outOfMemory() bool { return bytes.Contains(*w, []byte("out of memory")) }

func (w *lastWords) Write(text []byte) (int, error) {
	const most = 200
	if !bytes.HasSuffix(*w, []byte("\n")) {
		line := text
		if end := bytes.IndexByte(text, '\n'); end >= 0 {
			line = text[:end+1]
		}
		*w = append(*w, line[:min(len(line), most-len(*w))]...)
	}
	return len(text), nil
}
