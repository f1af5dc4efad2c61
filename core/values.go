package core

import (
	"github.com/wasmschema/wasmschema/core/internal/decode"
	"github.com/wasmschema/wasmschema/core/internal/encode"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// ValidateValue is Validate for what json.Marshal writes of v, so tags and marshalers count. It does not change v.
// A value that cannot be written, such as NaN or a cycle, gets the issue NOT_JSON, with the reason as its "actual".
func (s *Schema) ValidateValue(v any) Result {
	doc, err := encode.Marshal(v)
	if err != nil {
		return Result{Errors: []Issue{report.NewIssue(s.program.NotJSONFailure(), nil, "", tape.AppendQuoted(nil, err.Error()))}}
	}
	return s.Validate(doc)
}

// Decode validates doc, and fills v from it and its defaults as [Schema.Unmarshal] does. For an invalid document the
// error is a [*ValidationError], and v is untouched.
func (s *Schema) Decode(doc []byte, v any) error {
	result := s.Validate(doc)
	if !result.Valid {
		return result.Err()
	}
	return s.Unmarshal(result.Value, v)
}

// DecodeError says why a Go value cannot hold what the schema judged.
//
//	Pointer string // the place in the document, as a JSON Pointer
//	Message string
type DecodeError = decode.Error

// Unmarshal fills v from a document that has passed the schema, such as a [Result]'s Value. It does not validate.
// It is json.Unmarshal, except that v gets what the schema judged:
//
//   - A field is filled only from the name as the schema spells it, or else as the field's tag does. "ROLE" is not "role".
//   - 2.0 and 1e2 go into integers. A number that goes into an interface stays exact, as a json.Number.
//   - A float must hold an integer exactly. Other numbers are rounded, and the rounded document must pass too.
//   - Of a repeated key, only the last value counts.
//
// Where v cannot hold that, the error is a [*DecodeError], or encoding/json's own for a wrong type or an integer out of range.
func (s *Schema) Unmarshal(valid []byte, v any) error { return s.decoder().Unmarshal(valid, v) }
