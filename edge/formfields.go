package edge

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/wasmschema/wasmschema/edge/internal/form"
)

// A field costs far more to decode than the four bytes it takes to send.
const maxFields = 10000

var errMalformedField = errors.New("malformed field")

// formFields splits a form post into its fields, in their order, which url.Values and multipart.Form would lose.
func formFields(contentType mediaType, content []byte) ([]form.Field, *refusal) {
	var fields []form.Field
	var err error
	if contentType.essence == "multipart/form-data" {
		fields, err = multipartFields(content, contentType.parameters["boundary"])
	} else {
		fields, err = urlEncodedFields(string(content))
	}
	if err != nil {
		return nil, refuse(http.StatusBadRequest, "INVALID_FORM", "malformed form body")
	}
	if len(fields) > maxFields {
		message := fmt.Sprintf("a form must have at most %d fields", maxFields)
		return nil, refuse(http.StatusRequestEntityTooLarge, "BODY_TOO_LARGE", message)
	}
	return fields, nil
}

func urlEncodedFields(text string) (fields []form.Field, err error) {
	for pair := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '&' }) {
		rawName, rawValue, _ := strings.Cut(pair, "=")
		name, nameErr := url.QueryUnescape(rawName)
		value, valueErr := url.QueryUnescape(rawValue)
		if nameErr != nil || valueErr != nil || !utf8.ValidString(name) || !utf8.ValidString(value) {
			return nil, errMalformedField
		}
		fields = append(fields, form.Field{Name: name, Text: value})
	}
	return fields, nil
}

func multipartFields(content []byte, boundary string) (fields []form.Field, err error) {
	parts := multipart.NewReader(bytes.NewReader(content), boundary)
	for {
		part, err := parts.NextRawPart()
		if err == io.EOF { //nolint:errorlint // A body that is cut short gives an error that wraps io.EOF.
			return fields, nil
		}
		if err != nil {
			return nil, err
		}
		_, disposition, err := mime.ParseMediaType(part.Header.Get("Content-Disposition"))
		name, isNamed := disposition["name"]
		if err != nil || !isNamed {
			return nil, errMalformedField
		}
		value, err := io.ReadAll(part)
		if err != nil {
			return nil, err
		}
		// A file counts as its name.
		text, isFile := disposition["filename"]
		if !isFile {
			text = string(value)
		}
		fields = append(fields, form.Field{Name: strings.ToValidUTF8(name, "\uFFFD"), Text: strings.ToValidUTF8(text, "\uFFFD")})
	}
}
