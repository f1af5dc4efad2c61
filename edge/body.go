package edge

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"
	"net/http"
	"strconv"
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
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, bodyTooLarge(tooLarge.Limit)
	}
	if err != nil {
		return nil, refuse(http.StatusBadRequest, "BODY_INCOMPLETE", "request body ended early")
	}
	return sent, nil
}

// replaceBody gives a request the content that was judged, and headers that agree with it.
func replaceBody(r *http.Request, content []byte) {
	content = respellMultipart(r, content)
	r.Body = io.NopCloser(bytes.NewReader(content))
	if length := int64(len(content)); length != r.ContentLength || header(r, "Content-Encoding") != "" {
		r.Header, r.ContentLength, r.TransferEncoding = r.Header.Clone(), length, nil
		r.Header.Del("Content-Encoding")
		r.Header.Set("Content-Length", strconv.FormatInt(length, 10))
	}
}

// readAtMost fails past the limit with an [*http.MaxBytesError], as the reader of an outer middleware may too.
func readAtMost(source io.Reader, limit int64) ([]byte, error) {
	return io.ReadAll(http.MaxBytesReader(nil, io.NopCloser(source), limit))
}

// decompress undoes the request's Content-Encoding.
func decompress(r *http.Request, sent []byte, limit int64) ([]byte, *refusal) {
	var expand func(*bytes.Reader, int64) ([]byte, error)
	switch strings.ToLower(header(r, "Content-Encoding")) {
	case "", "identity":
		return sent, nil
	case "gzip", "x-gzip":
		expand = gunzip
	case "deflate":
		expand = inflate
	default:
		refused := refuse(http.StatusUnsupportedMediaType, "UNSUPPORTED_ENCODING", "Content-Encoding must be gzip, deflate or absent")
		refused.acceptEncoding = "gzip, deflate"
		return nil, refused
	}

	source := bytes.NewReader(sent)
	content, err := expand(source, limit)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return nil, bodyTooLarge(limit)
	}
	if err != nil || source.Len() > 0 {
		return nil, refuse(http.StatusBadRequest, "INVALID_ENCODING", "malformed compressed body")
	}
	return content, nil
}

func inflate(source *bytes.Reader, limit int64) ([]byte, error) {
	inflater, err := zlib.NewReader(source)
	if err != nil {
		return nil, err
	}
	return readAtMost(inflater, limit)
}

// maxMembers is the bound that decompress.ts needs, on the gzip files that are joined into one body.
const maxMembers = 1024

func gunzip(source *bytes.Reader, limit int64) (content []byte, err error) {
	var inflater gzip.Reader
	for range maxMembers {
		if err := inflater.Reset(source); err != nil {
			return nil, err
		}
		inflater.Multistream(false)
		member, err := readAtMost(&inflater, limit-int64(len(content)))
		content = append(content, member...)
		if err != nil || source.Len() == 0 {
			return content, err
		}
	}
	return nil, errors.New("too many members")
}
