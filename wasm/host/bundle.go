package host

import (
	"context"
	"fmt"
)

// A Bundle is a standalone module that holds many schemas. Its validators share its instances.
type Bundle struct {
	// first is the validator of handle 0, which owns the instances.
	first *Validator
}

// BuildBundle is [Engine.Build] for many schemas, each of which has its index for a handle. The options hold for all.
// The faults of srcs[3] have the URI "bundle/3", unless the options give one.
func (e *Engine) BuildBundle(ctx context.Context, srcs [][]byte, options Options) ([]byte, error) {
	request, err := newBundleRequest(srcs, options)
	if err != nil {
		return nil, err
	}
	return e.build(ctx, request, options)
}

// InstantiateBundle is [Instantiate] for a module of any number of schemas. It needs the callbacks of them all.
func InstantiateBundle(ctx context.Context, module []byte, callbacks Callbacks, config Config) (*Bundle, error) {
	first, err := instantiate(ctx, module, callbacks, config)
	if err != nil {
		return nil, err
	}
	return &Bundle{first}, nil
}

// Len is the number of schemas.
func (b *Bundle) Len() int { return max(b.first.schema.bundled, 1) }

// Validator gives the schema that has this handle. Closing it leaves the others open.
func (b *Bundle) Validator(handle int) (*Validator, error) {
	if handle < 0 || handle >= b.Len() {
		return nil, fmt.Errorf("wasmschema: no schema has the handle %d; the module has 0 to %d", handle, b.Len()-1)
	}
	return &Validator{backend: backend{b.first.pool, &schema{binding: b.first.schema.binding, handle: uint32(handle)}}}, nil
}

// Close frees the module and all its validators. Calls in progress finish, and later ones return [ErrClosed].
func (b *Bundle) Close() error { return b.first.Close() }
