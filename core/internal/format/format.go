// Package format defines the standard formats, each as a pattern that both back
// ends run, and for a few a further check in code.
package format

import (
	"bytes"
	"strings"
	"sync"

	"github.com/wasmschema/wasmschema/core/internal/pattern"
)

// Check names what a format asks beyond its pattern.
type Check uint8

// The checks.
const (
	None Check = iota
	// LeapSecond wants second 60 only at 23:59 UTC, in the time that starts at Format.Clock.
	LeapSecond
	// ALabels decodes a host name's xn-- labels.
	ALabels
	// Regex and LegacyRegex want a regular expression, in Unicode mode or not.
	Regex
	LegacyRegex
	// IDNHostname and IDNEmail want a host name by IDNA2008, alone or after the @.
	IDNHostname
	IDNEmail
)

// Format is a standard format. It is safe for concurrent use.
type Format struct {
	// Noun completes "must be".
	Noun  string
	Check Check
	// Clock is where the time starts, after any date, and Local says that Order ignores zones.
	Clock int
	Local bool
	// Shortcut, unless it is nil, is tried before the grammar.
	Shortcut *Shortcut
	// operand names the format's Operand.
	operand string

	whole grammar
	// usual, if it has a source, is whole without IP literals. They are rare, and
	// most of the work of compiling, so they wait until a text has a bracket.
	usual grammar
}

type grammar struct {
	source   string
	once     sync.Once
	compiled *pattern.Pattern
}

func (g *grammar) pattern() *pattern.Pattern {
	g.once.Do(func() {
		var err error
		if g.compiled, err = pattern.Compile("^"+g.source+"$", false); err != nil {
			panic(err)
		}
	})
	return g.compiled
}

// known holds the formats asked for so far, so that each compiles once.
var known struct {
	sync.Mutex
	formats map[string]*Format
}

// Names lists the formats that are built in. Those for numbers, and those that only
// describe, are among them, though Lookup has nothing for these.
func Names() []string {
	return strings.Split("date time date-time iso-time iso-date-time duration email idn-email hostname idn-hostname ipv4 ipv6 "+
		"uri uri-reference iri iri-reference uri-template url uuid json-pointer json-pointer-uri-fragment relative-json-pointer "+
		"regex byte int8 int16 int32 int64 uint8 uint16 uint32 uint64 float double password binary", " ")
}

// Lookup returns the format of strings that a name stands for in draft 4, 6, 7, 2019 or
// 2020, or else to Ajv, or nil. A format is known even in the drafts that came before it.
func Lookup(name string, draft int, ajv bool) *Format {
	switch {
	case strings.Contains(name, " "): // as the names of the variants do
		return nil
	case ajv && shared(name+likeAjv) != nil:
		name += likeAjv
	case name == "hostname" && draft < 7:
		name += " before draft 7"
	case name == "relative-json-pointer" && draft < 2020:
		name += " before 2020"
	}
	return shared(name)
}

// The charges for parsing the JSON in a string: for each time, and for each byte.
const (
	ContentSteps     = 16
	ContentByteSteps = 4
)

// Base64 is the content encoding of RFC 4648, with padding.
func Base64() *Format { return shared("byte") }

func shared(name string) *Format {
	known.Lock()
	defer known.Unlock()
	f := known.formats[name]
	if f == nil {
		if f = define(name); f == nil {
			return nil
		}
		if known.formats == nil {
			known.formats = map[string]*Format{}
		}
		f.Shortcut, known.formats[name] = shortcutOf(name), f
	}
	return f
}

//go:noinline
func newFormat(noun, source string, check Check) *Format {
	return &Format{Noun: noun, Check: check, whole: grammar{source: source}}
}

// afterDate is where the time starts in a date and time.
const afterDate = len("2024-12-31T")

// fixed lists the formats whose grammar is a constant.
var fixed = []struct {
	name, noun, source string
	check              Check
	clock              int
	operand            string
}{
	{"date", "a date such as 2024-12-31", fullDate, None, afterDate, "date"},
	{"time", "a time with a zone, such as 23:59:00Z", fullTime, LeapSecond, 0, "operand of time"},
	{"iso-time", "a time such as 23:59:00", isoTime, LeapSecond, 0, "operand of iso-time"},
	{"operand of time", "a time such as 23:59:00Z", ajvTime + isoZone + "?", LeapSecond, 0, ""},
	{"operand of iso-time", "a time such as 23:59:00Z", ajvTime + isoZone + "?", LeapSecond, 0, ""},
	{"date-time", "a date and time such as 2024-12-31T23:59:00Z", fullDate + "[Tt]" + fullTime, LeapSecond, afterDate, "operand of date-time"},
	{"iso-date-time", "a date and time such as 2024-12-31T23:59:00", fullDate + "[Tt ]" + isoTime, LeapSecond, afterDate, "operand of date-time"},
	{"operand of date-time", "a date, or a date and time such as 2024-12-31T23:59:00Z", fullDate + `([Tt\s]` + ajvTime + isoZone + "?)?", LeapSecond, afterDate, ""},
	{"duration", "a duration such as P1DT12H", duration, None, 0, ""},
	{"hostname", "a host name", hostname, ALabels, 0, ""},
	{"hostname before draft 7", "a host name", hostname, None, 0, ""},
	{"idn-hostname", "a host name", "[^]*", IDNHostname, 0, ""},
	{"ipv4", "an IPv4 address", ipv4, None, 0, ""},
	{"ipv6", "an IPv6 address", ipv6, None, 0, ""},
	{"uri-template", "a URI template", uriTemplate, None, 0, ""},
	{"uuid", "a UUID", uuid, None, 0, ""},
	{"json-pointer", "a JSON Pointer such as /a/0", jsonPointer, None, 0, ""},
	{"json-pointer-uri-fragment", "a JSON Pointer as a URI fragment, such as #/a/0", pointerFragment, None, 0, ""},
	{"relative-json-pointer", "a relative JSON Pointer such as 1/a", natural + "([+-]" + natural + ")?(#|" + jsonPointer + ")", None, 0, ""},
	{"relative-json-pointer before 2020", "a relative JSON Pointer such as 1/a", natural + "(#|" + jsonPointer + ")", None, 0, ""},
	{"regex", "a regular expression", "[^]*", Regex, 0, ""},
	{"byte", "base64 text", base64, None, 0, ""},
}

func define(name string) (f *Format) {
	if usual, ok := strings.CutSuffix(name, likeAjv); ok {
		return defineLikeAjv(usual)
	}
	for _, row := range fixed {
		if row.name == name {
			f = newFormat(row.noun, row.source, row.check)
			f.Clock, f.operand, f.Local = row.clock, row.operand, name == "operand of iso-time"
		}
	}
	switch name {
	case "email":
		front := mailboxLengths + localPart("") + "@"
		f = newFormat("an email address", front+"("+domain+"|"+addressLiteral+")", None)
		f.usual.source = front + domain
	case "idn-email":
		front := localPart(nonASCII) + "@"
		f = newFormat("an email address", front+`([^@[]+|`+addressLiteral+")", IDNEmail)
		f.usual.source = front + `[^@[]+`
	case "uri":
		f = newIdentifier("a URI such as https://example.com/", false, false)
	case "uri-reference":
		f = newIdentifier("a URI or a relative reference", false, true)
	case "iri":
		f = newIdentifier("an IRI such as https://example.com/", true, false)
	case "iri-reference":
		f = newIdentifier("an IRI or a relative reference", true, true)
	case "url":
		f = newFormat("a URL such as https://example.com/", url(`|\[`+ipv6+`\]`), None)
		f.usual.source = url("")
	}
	return f
}

func newIdentifier(noun string, international, reference bool) *Format {
	f := newFormat(noun, identifier(international, reference, "|"+ipLiteral), None)
	f.usual.source = identifier(international, reference, "")
	return f
}

// Pattern is the format's grammar.
func (f *Format) Pattern() *pattern.Pattern { return f.whole.pattern() }

// Match reports whether text has the format. It charges steps as a pattern does.
func (f *Format) Match(text []byte, s *pattern.Scratch, steps *int64) bool {
	if c := f.Shortcut; c != nil && c.Match(text) {
		*steps -= pattern.TermCost(text) * int64(c.Terms)
		return *steps >= 0
	}
	return f.matchWhole(text, s, steps)
}

func (f *Format) matchWhole(text []byte, s *pattern.Scratch, steps *int64) bool {
	if !f.parses(text, s, steps) {
		return false
	}
	switch f.Check {
	case LeapSecond:
		return leapSecondFits(text[f.timeIn(text):])
	case ALabels:
		return !hasALabel(text) || isHostname(text, steps)
	case Regex, LegacyRegex:
		return isRegex(text, f.Check == LegacyRegex, steps)
	case IDNHostname:
		return isHostname(text, steps)
	case IDNEmail:
		at := bytes.LastIndexByte(text, '@')
		return at <= 64 && len(text) <= 254 && (text[at+1] == '[' || isHostname(text[at+1:], steps))
	default:
		return true
	}
}

func (f *Format) parses(text []byte, s *pattern.Scratch, steps *int64) bool {
	if f.usual.source != "" {
		before := *steps
		if matched := f.usual.pattern().Match(text, s, steps); matched || *steps < 0 || bytes.IndexByte(text, '[') < 0 {
			return matched
		}
		*steps = before // the two have the same terms, and the text is charged once
	}
	return f.Pattern().Match(text, s, steps)
}
