package host

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/wasmschema/wasmschema/core"
)

// The flags and statuses of the validate export.
const (
	flagVerdict  = 0
	flagReport   = 1
	flagFlag     = 4
	flagBasic    = 8
	flagDetailed = 12

	statusValid   = 0
	statusInvalid = 1
	statusFilled  = 2
)

// A Validator judges documents against one schema. A bad document is never an error: an error means that the call
// could not be finished, and says nothing about the document.
type Validator struct {
	backend
	// ownsPool is set unless the instances are an engine's or a bundle's.
	ownsPool bool
}

// Instantiate loads a standalone module. If the module needs callbacks that are not given, the error names them all.
// Where a keyword runs and for which types was settled when the module was built, so only its Validate is used.
func Instantiate(ctx context.Context, module []byte, callbacks Callbacks, config Config) (*Validator, error) {
	v, err := instantiate(ctx, module, callbacks, config)
	if err == nil && v.schema.bundled > 1 {
		return nil, errors.Join(errors.New("wasmschema: this module holds several schemas; load it with InstantiateBundle"), v.Close())
	}
	return v, err
}

// instantiate gives the validator of handle 0.
func instantiate(ctx context.Context, module []byte, callbacks Callbacks, config Config) (*Validator, error) {
	p, err := newPool(ctx, module, config)
	if err != nil {
		return nil, err
	}
	s := &schema{}
	if p.isEngine() {
		err = errors.New("wasmschema: this is the engine, not a standalone module; load it with NewEngine")
	} else {
		err = p.use(ctx, func(in *instance) error { return s.bind(ctx, in, 0, callbacks) })
	}
	if err != nil {
		return nil, errors.Join(err, p.close())
	}
	return &Validator{backend: backend{p, s}, ownsPool: true}, nil
}

// Valid gives the verdict alone, which is the fastest way to it.
func (v *Validator) Valid(ctx context.Context, doc []byte) (bool, error) {
	valid, _, err := v.validate(ctx, doc, flagVerdict)
	return valid, err
}

// Validate gives the issues of an invalid document, or a valid one, filled and stripped.
func (v *Validator) Validate(ctx context.Context, doc []byte) (core.Result, error) {
	valid, output, err := v.ValidateRaw(ctx, doc)
	switch {
	case err != nil:
		return core.Result{}, err
	case valid:
		return core.Result{Valid: true, Value: output}, nil
	default:
		return decodeReport(output)
	}
}

// ValidateRaw is Validate for callers that pass the answer on. The output is the module's JSON report if the document
// is invalid, and the filled and stripped document if it is valid.
func (v *Validator) ValidateRaw(ctx context.Context, doc []byte) (valid bool, output []byte, err error) {
	valid, output, err = v.validate(ctx, doc, flagReport)
	if valid && output == nil {
		output = doc
	}
	return valid, output, err
}

// Output gives one of the specification's output formats. Only the engine has them.
func (v *Validator) Output(ctx context.Context, doc []byte, format core.OutputFormat) ([]byte, error) {
	if v.schema.standalone() {
		return nil, errors.New("wasmschema: a standalone module has no output formats; use Validate, or the engine")
	}
	var flags uint32
	switch format {
	case core.Flag:
		flags = flagFlag
	case core.Basic:
		flags = flagBasic
	case core.Detailed:
		flags = flagDetailed
	default:
		return nil, fmt.Errorf("wasmschema: unknown output format %v", format)
	}
	_, output, err := v.validate(ctx, doc, flags)
	return output, err
}

// Close frees the schema. Calls in progress finish, and later ones return [ErrClosed].
func (v *Validator) Close() error {
	v.pool.forget(v.schema)
	if v.ownsPool {
		return v.pool.close()
	}
	return nil
}

func (v *Validator) validate(ctx context.Context, doc []byte, flags uint32) (valid bool, output []byte, err error) {
	defer runtime.KeepAlive(v) // or its cleanup could close the schema under this call
	if v.schema.closed.Load() {
		return false, nil, ErrClosed
	}
	b := v.backendFor(doc, flags)
	err = b.pool.use(ctx, func(in *instance) error {
		status, err := b.schema.validate(ctx, in, doc, flags)
		if flags <= flagReport && errors.Is(err, ErrTrap) && in.lastWords.outOfMemory() {
			output = []byte(outOfMemoryReport)
			return nil
		}
		if err != nil {
			return err
		}
		if flags > flagReport || flags == flagReport && status != statusValid {
			output, err = in.output(ctx)
		}
		valid = err == nil && status != statusInvalid
		return err
	})
	return valid, output, err
}

func (s *schema) validate(ctx context.Context, in *instance, doc []byte, flags uint32) (status uint32, err error) {
	handle, err := s.handleIn(ctx, in)
	if err != nil {
		return 0, err
	}
	// A document that is too long or does not fit stays unwritten: the module answers from its length.
	if uint64(len(doc)) <= s.maxBytes {
		if _, err := in.write(ctx, doc); err != nil {
			return 0, err
		}
	}

	var call *session
	if len(s.formats)+len(s.keywords) > 0 {
		call = &session{pool: in.pool, schema: s}
		ctx = context.WithValue(ctx, sessionKey{}, call)
	}
	status, err = in.callUntilDone(ctx, "validate", handle, uint32(min(uint64(len(doc)), math.MaxUint32)), flags)
	switch {
	case err != nil || status <= statusFilled:
		return status, err
	case call != nil && call.panicked != nil:
		panic(call.panicked)
	case call != nil && call.err != nil:
		return 0, call.err
	case ctx.Err() != nil:
		return 0, ctx.Err()
	default:
		return 0, fmt.Errorf("wasmschema: validate ended with status %d", status)
	}
}
