package edge

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"
	"math"
	"net/http"
	"strings"
)

// header joins a repeated header as the Fetch standard does, so that a second Content-Type is not overlooked.
func header(r *http.Request, name string) string {
	return strings.Join(r.Header.Values(name), ", ")
}

// hasBody reads as far as the first byte.
func hasBody(r *http.Request) bool {
	if r.Body == nil {
		return false
	}
	n, _ := io.ReadFull(r.Body, make([]byte, 1))
	return n > 0
}

func readBytes(r *http.Request, limit int64) ([]byte, *refusal) {
	if r.ContentLength > limit {
		return nil, bodyTooLarge(limit)
	}
	if r.Body == nil {
		return nil, nil
	}
	sent, err := readAtMost(r.Body, limit)
	if errors.Is(err, errTooLarge) {
		return nil, bodyTooLarge(limit)
	}
	if outer, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, bodyTooLarge(outer.Limit)
	}
	if err != nil {
		return nil, refuse(http.StatusBadRequest, "BODY_INCOMPLETE", "request body ended early")
	}
	return sent, nil
}

var errTooLarge = errors.New("past the limit")

func readAtMost(source io.Reader, limit int64) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(source, min(limit, math.MaxInt64-1)+1))
	if int64(len(content)) > limit {
		return nil, errTooLarge
	}
	return content, err
}

// decompress undoes the request's Content-Encoding.
func decompress(r *http.Request, sent []byte, limit int64) ([]byte, *refusal) {
	var open func(io.Reader) (io.ReadCloser, error)
	switch strings.ToLower(header(r, "Content-Encoding")) {
	case "", "identity":
		return sent, nil
	case "gzip", "x-gzip":
		open = openGzip
	case "deflate":
		open = zlib.NewReader
	default:
		refused := refuse(http.StatusUnsupportedMediaType, "UNSUPPORTED_ENCODING", "Content-Encoding must be gzip, deflate or absent")
		refused.acceptEncoding = "gzip, deflate"
		return nil, refused
	}

	source := bytes.NewReader(sent)
	var content []byte
	inflater, err := open(source)
	if err == nil {
		content, err = readAtMost(inflater, limit)
	}
	if errors.Is(err, errTooLarge) {
		return nil, bodyTooLarge(limit)
	}
	if err != nil || source.Len() > 0 {
		return nil, refuse(http.StatusBadRequest, "INVALID_ENCODING", "malformed compressed body")
	}
	return content, nil
}

// openGzip reads one member, as the web's DecompressionStream does: decoders disagree about what may follow it.
func openGzip(source io.Reader) (io.ReadCloser, error) {
	inflater, err := gzip.NewReader(source)
	if err != nil {
		return nil, err
	}
	inflater.Multistream(false)
	return inflater, nil
}
