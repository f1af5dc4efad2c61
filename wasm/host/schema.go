package host

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/wasmschema/wasmschema/core"
)

// A schema is what a validator needs in order to run on any instance of its pool.
type schema struct {
	request []byte // compiles the schema in another instance of the engine; nil for a standalone module
	handle  uint32 // in a standalone module
	closed  atomic.Bool
	binding

	// In the engine: the work done so far, whether a module has been attempted, and that module once it runs.
	work      atomic.Int64
	attempted atomic.Bool
	own       atomic.Pointer[backend]
}

// A binding is what a description tells. All the schemas of a bundle have the same.
type binding struct {
	bundled  int // how many schemas the bundle has; 0 for any other module
	maxBytes uint64
	formats  []func(string) bool
	keywords []keywordUse
}

// A keywordUse is one place where a custom keyword stands in the schema.
type keywordUse struct {
	Name     string
	Argument json.RawMessage
	validate func(argument, data []byte, at core.Place) *core.Failure
}

func (s *schema) standalone() bool { return s.request == nil }

// bind reads the module's description, and lines the callbacks up by the indices that the imports will use.
func (s *schema) bind(ctx context.Context, in *instance, handle uint32, callbacks Callbacks) error {
	if _, err := in.call(ctx, "describe", handle); err != nil {
		return err
	}
	output, err := in.output(ctx)
	if err != nil {
		return err
	}
	var description struct {
		Schemas       int
		MaxBytes      uint64
		Formats       []string
		NumberFormats []string
		Keywords      []keywordUse
	}
	if err := json.Unmarshal(output, &description); err != nil {
		return fmt.Errorf("wasmschema: the module's description: %w", err)
	}
	s.bundled, s.maxBytes, s.keywords = description.Schemas, description.MaxBytes, description.Keywords

	var missing []string
	for _, name := range description.Formats {
		check, noun := callbacks.Formats[name], "format"
		if slices.Contains(description.NumberFormats, name) {
			check, noun = callbacks.NumberFormats[name], "number format"
		}
		if s.formats = append(s.formats, check); check == nil {
			missing = append(missing, fmt.Sprintf("%s %q", noun, name))
		}
	}
	for i, use := range s.keywords {
		if s.keywords[i].validate = callbacks.Keywords[use.Name].Validate; s.keywords[i].validate == nil {
			missing = append(missing, fmt.Sprintf("keyword %q", use.Name))
		}
	}
	if len(missing) > 0 {
		slices.Sort(missing)
		return fmt.Errorf("wasmschema: Callbacks has no function for %s", strings.Join(slices.Compact(missing), ", "))
	}
	return nil
}

// handleIn returns the schema's handle in an instance, and compiles it there first if it has to.
func (s *schema) handleIn(ctx context.Context, in *instance) (uint32, error) {
	if s.standalone() {
		return s.handle, nil
	}
	in.pool.mu.Lock()
	handle, known := in.handles[s]
	stale := in.stale
	in.stale = nil
	in.pool.mu.Unlock()

	for _, old := range stale {
		if _, err := in.call(ctx, "dispose", old); err != nil {
			return 0, err
		}
	}
	if known {
		return handle, nil
	}
	handle, err := submit(ctx, in, "compile", s.request)
	if err != nil {
		return 0, err
	}

	in.pool.mu.Lock()
	defer in.pool.mu.Unlock()
	if s.closed.Load() {
		in.stale = append(in.stale, handle)
	} else {
		in.handles[s] = handle
	}
	return handle, nil
}
