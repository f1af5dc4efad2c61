package conformance

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/wasmschema/wasmschema/core"
)

// A Reference is the native core's answer to a group. It is checked against the group's expectations, and every other
// target is checked against it.
type Reference struct {
	*Group
	Compiled *core.Schema
	Err      error             // why Compiled is nil
	Loaded   map[string][]byte // the remote documents that the schema needed
	Answers  []Answer          // one for each test
}

// An Answer is what a target says of one document.
type Answer struct {
	Verdict bool   // from the verdict-only path
	Valid   bool   // from the path that writes reports
	Output  []byte // the report, or the valid document with its defaults
	Err     error
}

// Answer compiles the group natively and runs its tests.
func (g *Group) Answer() *Reference {
	r := &Reference{Group: g, Loaded: map[string][]byte{}, Answers: make([]Answer, len(g.Tests))}
	options := g.HostOptions()
	if options.Loader != nil {
		options.Loader = func(_ context.Context, uri string) ([]byte, error) {
			src, err := g.Remote(uri)
			if err == nil {
				r.Loaded[uri] = src
			}
			return src, err
		}
	}
	r.Err = catch(func() (err error) {
		r.Compiled, err = core.Compile(g.Schema, coreOptions(options)...)
		return err
	})
	if r.Err != nil {
		return r
	}
	for i, test := range g.Tests {
		answer := &r.Answers[i]
		answer.Err = catch(func() (err error) {
			result := r.Compiled.Validate(test.Document)
			answer.Verdict, answer.Valid, answer.Output = r.Compiled.Valid(test.Document), result.Valid, result.Value
			if !result.Valid {
				answer.Output, err = result.MarshalJSON()
			}
			return err
		})
	}
	return r
}

// Build writes the group's standalone module.
func (r *Reference) Build(simd bool) (module []byte, err error) {
	if r.Err != nil {
		return nil, r.Err
	}
	build := r.Compiled.BuildWithoutSIMD
	if simd {
		build = r.Compiled.Build
	}
	err = catch(func() (err error) {
		module, err = build()
		return err
	})
	return module, err
}

// catch makes a panic the failure of one case rather than the end of the run.
func catch(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}
