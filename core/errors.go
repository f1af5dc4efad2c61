package core

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/resolve"
)

// SchemaError lists what is wrong with a schema, or with the options it was given.
type SchemaError struct {
	Faults []Fault
	causes []error
}

// Fault is one thing wrong with a schema.
type Fault struct {
	// Location is the place, such as "user#/properties/id/type"; Mend is how to put it right.
	Location, Message, Mend string
	// URI is the one under which the faulty document was given.
	URI string
	// Missing is the URI of a document that was referred to and could not be had.
	Missing string
	// Span is the place as a byte range in the document; zero if it is not known.
	Span [2]int
	// Line and Column, from 1, are set for text that is not JSON.
	Line, Column int
	// Code names the kind of a warning, as listed in docs/schemas.md. Other faults have none.
	Code string
}

func publicFaults(faults []resolve.Fault) (public []Fault) {
	for _, f := range faults {
		public = append(public, Fault{f.Location, f.Message, f.Mend, f.URI, f.Missing, f.Span, f.Line, f.Column, f.Code})
	}
	return public
}

// schemaError is a [*SchemaError], or nil if there are no faults.
func schemaError(faults []resolve.Fault) error {
	if faults == nil {
		return nil
	}
	e := &SchemaError{Faults: publicFaults(faults)}
	for _, f := range faults {
		if f.Cause != nil {
			e.causes = append(e.causes, f.Cause)
		}
	}
	return e
}

// Error gives a line to each fault.
func (e *SchemaError) Error() string {
	lines := make([]string, len(e.Faults))
	for i, f := range e.Faults {
		lines[i] = f.Location + ": " + f.Message + "; " + f.Mend
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the loader's errors.
func (e *SchemaError) Unwrap() []error { return e.causes }
