// Package multipart splits multipart/form-data (RFC 7578) by the rules of multipart.ts, from which mime/multipart
// differs. Both take what real clients send, and refuse what a later parser could read another way.
package multipart

import (
	"bytes"
	"cmp"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Part is one field or file of a form.
type Part struct {
	Name     string
	IsFile   bool
	Filename string // empty for a file input in which nothing was chosen
	Type     string // the part's Content-Type as it was sent, if any
	// IsEncoded is set if a header says that Bytes is not the content itself, but base64, gzip or the like.
	IsEncoded bool
	Bytes     []byte

	disposition string // the Content-Disposition as it was sent
}

var (
	// RFC 2046 allows 70 characters.
	boundaryPattern = regexp.MustCompile(`^[ -~]{1,128}$`)
	closingPattern  = regexp.MustCompile(`^--[ \t]*\r?(\n|$)`)
	headerPattern   = regexp.MustCompile("^[\\w!#$%&'*+.^`|~-]+:[^\r]*$")
	plainCoding     = regexp.MustCompile(`^(|7bit|8bit|binary|identity)$`)

	// Browsers escape with percent signs and leave a backslash alone, even before the last quote. Other clients escape with backslashes.
	parameterPattern = regexp.MustCompile(`(?s)^[ \t]*;[ \t]*(?:([\w*-]+)[ \t]*=[ \t]*(?:([^ \t;"]+)|"((?:[^"\\]|\\.)*)"|"([^"]*\\)"$))?`)
	unescaper        = strings.NewReplacer(`\"`, `"`, `\\`, `\`, "%22", `"`, "%0D", "\r", "%0A", "\n")
	// What some parser takes out of a name: a backslash, single quotes around it, or RFC 2047's =?utf-8?Q?role?=.
	ambiguousName = regexp.MustCompile(`\\|^'|=\?`)
	// A parser that splits at every semicolon, quoted or not, would find another name here.
	hiddenParameter = regexp.MustCompile(`(?i);[ \t]*(file)?name\*?[ \t]*=`)

	extendedPattern = regexp.MustCompile(`(?is)^utf-8'[^']*'(.*)$`)
	encodedWord     = regexp.MustCompile(`(?i)^=\?utf-8\?b\?[\w+/=]*\?=$`)
	// The characters beyond ASCII, and those that clients put in their place.
	beyondASCII = regexp.MustCompile(`[^!-~]|["?_]`)
)

// Split gives the parts of a body, or false if it is malformed.
func Split(content []byte, boundary string) (parts []Part, ok bool) {
	if !boundaryPattern.MatchString(boundary) {
		return nil, false
	}
	// Some parsers find a delimiter in the middle of a line, or after the last one. So each occurrence must be a real one.
	pieces := bytes.Split(content, []byte("--"+boundary))
	last := len(pieces) - 1
	if last == 0 || !closingPattern.Match(pieces[last]) {
		return nil, false
	}

	// The first line sets how all must end: to a parser that knows only CRLF, a delimiter after a bare LF is content.
	usesCR := bytes.HasPrefix(bytes.TrimLeft(pieces[1], " \t"), []byte("\r"))
	if _, ok := withoutLineBreak(pieces[0], usesCR); !ok && len(pieces[0]) > 0 && last > 1 {
		return nil, false
	}
	for _, piece := range pieces[1:last] {
		part, ok := readPart(piece, usesCR)
		if !ok {
			return nil, false
		}
		parts = append(parts, part)
	}
	return parts, true
}

// Keep gives a body that has been split before, with only some of its parts.
func Keep(content []byte, boundary string, kept []bool) (body []byte) {
	delimiter := []byte("--" + boundary)
	for i, piece := range bytes.Split(content, delimiter)[1:] {
		// The piece after the last part closes the body.
		if i == len(kept) || kept[i] {
			body = append(append(body, delimiter...), piece...)
		}
	}
	return body
}

func withoutLineBreak(line []byte, usesCR bool) (text []byte, ok bool) {
	text, hasLF := bytes.CutSuffix(line, []byte("\n"))
	text, hasCR := bytes.CutSuffix(text, []byte("\r"))
	return text, hasLF && hasCR == usesCR
}

// readPart reads what lies between two delimiters. The last line break belongs to the second delimiter.
func readPart(piece []byte, usesCR bool) (part Part, ok bool) {
	headers, body, ok := cutHeaders(bytes.TrimLeft(piece, " \t"), usesCR)
	if len(body) > 0 {
		body, ok = withoutLineBreak(body, usesCR)
	}
	header := func(name string) string {
		value, isSole := headerValue(headers, name)
		ok = ok && isSole
		return value
	}
	isPlain := plainCoding.MatchString(strings.ToLower(header("content-transfer-encoding")))
	isPlain = plainCoding.MatchString(strings.ToLower(header("content-encoding"))) && isPlain
	part = Part{Type: header("content-type"), IsEncoded: !isPlain, Bytes: body, disposition: header("content-disposition")}
	length := strconv.Itoa(len(body))
	hasRightLength := cmp.Or(header("content-length"), length) == length
	isNamed := part.readNames(dispositionParameters(part.disposition))
	return part, ok && hasRightLength && isNamed
}

// readNames prefers RFC 8187's filename*, in which .NET sends a name that is not ASCII.
func (part *Part) readNames(parameters map[string]string) (ok bool) {
	if part.Name, ok = parameters["name"]; !ok || ambiguousName.MatchString(part.Name) {
		return false
	}
	plain, hasPlain := parameters["filename"]
	extended, hasExtended := parameters["filename*"]
	part.Filename, part.IsFile = plain, hasPlain || hasExtended
	if !hasExtended {
		return true
	}
	match := extendedPattern.FindStringSubmatch(extended)
	if match == nil {
		return false
	}
	filename, err := url.PathUnescape(match[1])
	part.Filename = filename
	// Many parsers read only the plain name, so it must be the same one: encoded, or without what ASCII lacks.
	isSame := !hasPlain || plain == match[1] || encodedWord.MatchString(plain) ||
		beyondASCII.ReplaceAllString(plain, "") == beyondASCII.ReplaceAllString(filename, "")
	return err == nil && utf8.ValidString(filename) && isSame
}

// cutHeaders gives the header lines that follow the end of the delimiter's line, unfolded, and what follows the blank line after them.
func cutHeaders(lines []byte, usesCR bool) (headers []string, body []byte, ok bool) {
	var unfolded []byte
	body = lines
	for whole := range bytes.Lines(lines) {
		isFirst := len(body) == len(lines)
		body = body[len(whole):]
		line, ok := withoutLineBreak(whole, usesCR)
		if !ok || isFirst && len(line) > 0 {
			break
		}
		isFolded := len(line) > 0 && (line[0] == ' ' || line[0] == '\t')
		if !isFolded && unfolded != nil {
			if !headerPattern.Match(unfolded) {
				break
			}
			headers, unfolded = append(headers, strings.ToValidUTF8(string(unfolded), "\uFFFD")), nil
		}
		if len(line) == 0 && !isFirst {
			return headers, body, true
		}
		unfolded = append(unfolded, line...)
	}
	return nil, nil, false
}

// headerValue gives false for a header that is repeated.
func headerValue(headers []string, name string) (value string, ok bool) {
	count := 0
	for _, line := range headers {
		if given, rest, _ := strings.Cut(line, ":"); strings.EqualFold(given, name) {
			value = strings.Trim(rest, " \t")
			count++
		}
	}
	return value, count <= 1
}

// dispositionParameters gives nil for a malformed disposition.
func dispositionParameters(disposition string) map[string]string {
	const kind = "form-data"
	if len(disposition) < len(kind) || !strings.EqualFold(disposition[:len(kind)], kind) {
		return nil
	}
	parameters := map[string]string{}
	for rest := disposition[len(kind):]; rest != ""; {
		match := parameterPattern.FindStringSubmatch(rest)
		if match == nil {
			return nil
		}
		rest = rest[len(match[0]):]
		name := strings.ToLower(match[1])
		if name == "" {
			continue
		}
		value := match[2] + unescaper.Replace(match[3]+match[4])
		// RFC 2231's name* and filename*0 would give some parsers another name than the one that was checked.
		isExtension := strings.Contains(name, "*") && name != "filename*"
		if _, repeated := parameters[name]; repeated || isExtension || hiddenParameter.MatchString(value) {
			return nil
		}
		parameters[name] = value
	}
	return parameters
}
