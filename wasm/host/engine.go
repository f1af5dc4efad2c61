package host

import (
	"context"
	"errors"
	"fmt"
	"runtime"
)

// An Engine compiles schemas inside engine.wasm. Loading one takes seconds, so keep it; its validators share its
// instances.
type Engine struct {
	pool *pool
}

// NewEngine loads engine.wasm.
func NewEngine(ctx context.Context, wasm []byte, config Config) (*Engine, error) {
	p, err := newPool(ctx, wasm, config)
	if err != nil {
		return nil, err
	}
	if p.isEngine() {
		// Starting the first instance here brings out a wrong ABI version or too small a MaxMemory.
		err = p.use(ctx, func(*instance) error { return nil })
	} else {
		err = errors.New("wasmschema: this is a standalone module, not the engine; load it with Instantiate")
	}
	if err != nil {
		return nil, errors.Join(err, p.close())
	}
	return &Engine{p}, nil
}

// Compile returns a validator for the schema's JSON text. A bad schema gives a [*core.SchemaError].
// One that is used much builds a standalone module in the background, and gives the same answers sooner with that.
func (e *Engine) Compile(ctx context.Context, src []byte, options Options) (*Validator, error) {
	options.Target = "" // The request also builds the module that runs the schema once it is hot.
	request, err := newRequest(src, options)
	if err != nil {
		return nil, err
	}
	var v *Validator
	err = e.resolve(ctx, request, options, func(in *instance, request []byte) error {
		s := &schema{request: request}
		handle, err := s.handleIn(ctx, in)
		if err != nil {
			return err
		}
		if err := s.bind(ctx, in, handle, options.Callbacks); err != nil {
			e.pool.forget(s)
			return err
		}
		v = &Validator{backend: backend{e.pool, s}}
		runtime.AddCleanup(v, e.pool.forget, s)
		return nil
	})
	return v, err
}

// Build returns a standalone module for the schema. Of the callbacks it reads the names and the keywords' types and
// order; their functions may be nil.
func (e *Engine) Build(ctx context.Context, src []byte, options Options) (module []byte, err error) {
	request, err := newRequest(src, options)
	if err != nil {
		return nil, err
	}
	return e.build(ctx, request, options)
}

func (e *Engine) build(ctx context.Context, request *request, options Options) (module []byte, err error) {
	err = e.resolve(ctx, request, options, func(in *instance, request []byte) error {
		module, err = in.build(ctx, request)
		return err
	})
	return module, err
}

func (in *instance) build(ctx context.Context, request []byte) ([]byte, error) {
	if _, err := submit(ctx, in, "build", request); err != nil {
		return nil, err
	}
	return in.output(ctx)
}

// Close frees the engine and all its validators. Calls in progress finish, and later ones return [ErrClosed].
func (e *Engine) Close() error { return e.pool.close() }

// submit sends a compile request to the export compile or build.
func submit(ctx context.Context, in *instance, export string, request []byte) (uint32, error) {
	fits, err := in.write(ctx, request)
	if err != nil {
		return 0, err
	}
	if !fits {
		return 0, fmt.Errorf("wasmschema: %d bytes of schemas do not fit in the engine's memory", len(request))
	}
	result, err := in.callUntilDone(ctx, export, uint32(len(request)))
	if err != nil || result != 0 {
		return result, err
	}
	output, err := in.output(ctx)
	if err != nil {
		return 0, err
	}
	return 0, decodeSchemaError(output)
}
