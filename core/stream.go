package core

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/interpret"
	"github.com/wasmschema/wasmschema/core/internal/program"
)

// Stream judges a document while it is written. It is an [io.Writer] for one goroutine at a time, and needs no closing.
type Stream struct {
	schema *Schema
	text   []byte
	state  []uint32
	err    error
	// isOver says that the early checks have ended. If that is with no error, a callback has changed its mind.
	isOver bool
}

// OpenStream starts a document.
func (s *Schema) OpenStream() *Stream {
	return &Stream{schema: s, state: make([]uint32, program.StateWords)}
}

// Write adds the next bytes, which may end anywhere. Once no continuation could be valid, it gives a
// [*ValidationError], and the same from then on. The bytes are kept all the same, for [Stream.End].
func (s *Stream) Write(chunk []byte) (n int, err error) {
	// One byte past maxBytes decides the result.
	s.text = append(s.text, chunk[:min(len(chunk), s.schema.program.Limits.MaxBytes+1-len(s.text))]...)
	if s.err == nil && !s.isOver {
		s.err = s.advance()
	}
	return len(chunk), s.err
}

func (s *Stream) advance() error {
	p, err := s.schema.forStreams()
	if err != nil {
		return err
	}
	reader := s.schema.worker()
	reader.SetProgram(p)
	for reader.State = s.state; err == nil && !s.isOver && int(s.state[program.StateAt]) < len(s.text); {
		status := reader.Advance(s.text[s.state[program.StateFrom]:])
		s.state = reader.State
		read := s.text[:s.state[program.StateAt]]
		switch status {
		case program.StatusValid:
		case program.StatusCut:
			s.isOver, err = true, s.schema.validate(p, program.CallCut, reader.AppendEnding(slices.Clip(read))).Err()
		case program.StatusWhole:
			// The default limits grow with the text, even with white space.
			if result := s.schema.Validate(read); !result.Valid && result.Errors[0].Code != "LIMIT_EXCEEDED" {
				err = result.Err()
			}
		default:
			err = s.End().Err()
		}
	}
	reader.State = nil
	reader.release()
	return err
}

// Partial is the value so far as JSON, or nil if none has begun. An open string is there as far as it goes, and
// an unfinished name, number or literal is not. It has not been found valid, filled or stripped.
func (s *Stream) Partial() []byte { return interpret.Partial(s.state, s.text) }

// End gives what [Schema.Validate] does for all that was written.
func (s *Stream) End() Result { return s.schema.Validate(s.text) }
