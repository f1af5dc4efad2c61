// Package items cuts a root array or JSON Lines into pieces, and moves the issues of a piece to their places in the
// whole. It judges nothing, not even syntax. js/stream has the same for JavaScript.
package items

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

const space = " \t\r\n"

// IsBlank reports whether a text has only white space, after any byte order mark.
func IsBlank(text []byte) bool {
	return len(bytes.TrimLeft(bytes.TrimPrefix(text, []byte(tape.BOM)), space)) == 0
}

// ReadLine reads a line with its end, but stops once that is longer than most.
func ReadLine(r *bufio.Reader, most int) (line []byte, err error) {
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		if len(line) > most+1 {
			return line, nil
		}
		var part []byte
		part, err = r.ReadSlice('\n')
		line = append(line, part...)
	}
	return line, err
}

// Splitter finds where the items of a root array end.
type Splitter struct {
	reader *bufio.Reader
	most   int
	text   []byte
	depth  int
}

// NewSplitter reads pieces of at most so many bytes.
func NewSplitter(r io.Reader, most int) *Splitter {
	return &Splitter{reader: bufio.NewReader(r), most: most}
}

// strayBytes is how much is read of what cannot belong to the array, which is enough to name the mistake.
const strayBytes = 16

// Next gives the text up to the end of the next item. Where there is none, or it is too long, it gives the rest as far
// as that matters. The text is good until the next call.
func (s *Splitter) Next() (text []byte, isItem bool, err error) {
	var inString, escaped, inScalar, closed bool
	for s.text = s.text[:0]; len(s.text) <= s.most; {
		c, err := s.reader.ReadByte()
		if err != nil {
			return s.rest(err)
		}
		isDelimiter := c <= ' ' || c == ',' || c == '"' || c|0x20 == '{' || c|0x20 == '}'
		if inScalar && isDelimiter {
			return s.text, true, s.reader.UnreadByte()
		}
		s.text = append(s.text, c)
		switch {
		case inString:
			if inString, escaped = c != '"' || escaped, c == '\\' && !escaped; !inString && s.depth == 1 {
				return s.text, true, nil
			}
		case c <= ' ', s.depth == 0 && c >= 0x80 && len(s.text) <= len(tape.BOM) && !closed:
		case s.depth == 0 && (closed || c != '['):
			stray, _ := s.reader.Peek(strayBytes)
			return append(s.text, stray...), false, nil
		case c == '"':
			inString = true
		case c|0x20 == '{':
			s.depth++
		case c|0x20 == '}':
			if s.depth--; s.depth == 1 {
				return s.text, true, nil
			}
			closed = s.depth == 0
		default:
			inScalar = s.depth == 1 && c != ','
		}
	}
	return s.text, false, nil
}

func (s *Splitter) rest(err error) ([]byte, bool, error) {
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return s.text, false, err
}

// Abridge closes an object or a string that stands where the array should, so that it is refused for its type.
func Abridge(text []byte) []byte {
	switch at := bytes.IndexAny(text, `{"`); {
	case at < 0 || !IsBlank(text[:at]):
		return text
	case text[at] == '{':
		return append(text[:at+1], '}')
	default:
		return append(text[:at+1], '"')
	}
}
