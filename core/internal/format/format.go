// Package format defines the standard formats.
package format

import "github.com/wasmschema/wasmschema/core/internal/pattern"

// Format is a standard format.
type Format struct{ Noun string }

// Lookup returns the format of this name, or nil.
func Lookup(name string, draft int) *Format { return nil }

// Base64 is the base64 content encoding.
func Base64() *Format { return &Format{} }

// Match reports whether text has the format.
func (f *Format) Match(text []byte, s *pattern.Scratch, steps *int64) bool { return false }

// EngineOnly reports whether the format cannot go into a standalone module.
func (f *Format) EngineOnly() bool { return false }
