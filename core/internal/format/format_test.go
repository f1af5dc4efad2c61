package format

import (
	"math"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/wasmschema/wasmschema/core/internal/pattern"
)

func matches(f *Format, text string) bool {
	steps := int64(math.MaxInt64)
	return f.Match([]byte(text), &pattern.Scratch{}, &steps)
}

func of(texts ...string) []string { return texts }

func as(n int) string { return strings.Repeat("a", n) }

// host is a host name of the given length, from 193 up.
func host(length int) string { return strings.Repeat(as(63)+".", 3) + as(length-192) }

func TestFormats(t *testing.T) {
	for _, c := range []struct {
		name    string
		draft   int
		yes, no []string
	}{
		{"date", 4, of("2024-02-29"), of("2023-02-29", "2024-2-9", "2024-02-29\n")},
		{"time", 7, of("23:59:60z", "23:59:60.1234Z", "05:29:60+05:30", "18:59:60.5-05:00"), of("12:00:00", "23:59:60+01:00", "12:00:60Z")},
		{"date-time", 7, of("2016-12-31T23:59:60Z", "2024-01-01t00:00:00.0+01:00"), of("2024-01-01 00:00:00Z", "2016-12-31T23:58:60Z")},
		{"duration", 2019, of("P1Y2M3DT4H5M6S", "P3W", "PT90M"), of("P", "P1DT", "P1W1D", "P1H", "PT1.5S")},
		{
			"email", 7,
			of("a.b+c@example.com", "root@localhost", `"a \" @"@b.c`, "a@[10.0.0.1]", "a@[IPv6:::1]", `"["@b`, as(64)+"@"+as(63), "a@"+host(252)),
			of("a", "a..b@c", "a@-b", "a@b.", "é@b", "a@[::1]", "a@[1.2.3]", as(65)+"@b", "a@"+as(64), "a@"+host(253)),
		},
		{"idn-email", 7, of("jörg@bücher.example", "é@[10.0.0.1]"), of("é", "é@", "é@☃.example", "é@[é]", strings.Repeat("é", 33)+"@b", "\xed\xa0\x80@b")},
		{"hostname", 6, of("xn--a", "3com.net", host(253)), of("", "a.", "a_b", "-a", as(64), host(254), "é")},
		{"hostname", 7, of("XN--Bcher-kva.example", "r3--a.example"), of("xn--a", "xn--n3h", "xn--99999999999", "1.xn--4db")},
		{
			"idn-hostname", 7,
			of("Bücher.example", "faß.de", "例え。テスト", "אב1.com", "می\u200cخواهم", "xn--bcher-kva", host(253)),
			of("", "bÜcher", "☃", "é-", "ab--é", "\u0301a", "a\u200db", "1.אב", "אa", "ب٠۰", "a٠", "a b", as(58)+"é", host(254), "\xed\xa0\x80"),
		},
		{"ipv4", 4, of("0.10.199.255"), of("1.2.3", "1.2.3.256", "01.2.3.4")},
		{"uri", 4, of("a:", "https://u:p@[::1]:80/a%20b?c/?#d", "urn:a:b", "x://[v1.a]"), of("//a", "/a", "a:b c", "a://b:c", "a:é", "a:[")},
		{"uri-reference", 6, of("", "../a:b", "//[::]", "#a", "a:b"), of(":a", "1:a", "#a#", "%a")},
		{"iri", 7, of("https://é/é?\ue000#é"), of("é", "a:\ue000", "a:\uffff")},
		{"iri-reference", 7, of("é/é"), of("é é")},
		{"uri-template", 6, of("/a{/b*,c.d:3}{?e}"), of("{", "{a b}", "{a:0}", "<")},
		{"uuid", 2019, of("123e4567-E89B-12d3-a456-426614174000"), of("123e4567e89b12d3a456426614174000")},
		{"json-pointer", 6, of("", "/", "/é/~0~1"), of("a", "/~", "/~2")},
		{"relative-json-pointer", 2019, of("0", "12#", "1/a"), of("", "01", "0+1/a")},
		{"relative-json-pointer", 2020, of("0+1/a", "1-2#"), of("0+", "+1")},
		{"regex", 7, of("", `(?<a>\p{L})\k<a>`, `(?i-s:a)`, `(?<a>)|((?<a>)|(?<a>))`), of("(", `\a`, `(?i)`, `(?-:)`, `(?i-i:)`, `(?<a>|(?<a>))`, `((?<a>)|)(?<a>)`)},
		{
			"url", 7,
			of("http://localhost:3000", "HTTPS://10.0.0.1/a", "http://[::1]:80", "ftp://u:p@a.example?b", "http://bücher.example#a", "http://xn--bcher-kva.xn--p1ai"),
			of("example.com", "http://", "http://a", "mailto:a@b.example", "http://a.example/ b", "http://-a.example", "http://1.2.3.256", "http://a.example\\@b.example"),
		},
		{"iso-time", 7, of("12:00:00", "12:00:00.5+01", "23:59:60", "00:59:60+0100"), of("12:00", "24:00:00", "12:00:60", "12:00:00+1")},
		{"iso-date-time", 7, of("2024-02-29 12:00:00", "2024-02-29T12:00:00Z"), of("2023-02-29T12:00:00", "2024-02-29")},
		{"json-pointer-uri-fragment", 7, of("#", "#/a%20/~0"), of("", "/a", "#a", "#/ ", "#/~")},
		{"byte", 7, of("", "QQ=="), of("QQ", "!\n")},
	} {
		f := Lookup(c.name, c.draft, false)
		for i, text := range append(c.yes, c.no...) {
			if got := matches(f, text); got != (i < len(c.yes)) {
				t.Errorf("%s in draft %d, %q: got %v", c.name, c.draft, text, got)
			}
		}
		if f.Noun == "" {
			t.Errorf("%s has no noun", c.name)
		}
	}
}

func TestGrammarsAreDFAs(t *testing.T) {
	for _, name := range append(Names(), "operand of time", "operand of date-time") {
		for _, variant := range of(name, name+likeAjv) {
			if f := shared(variant); f != nil && slices.ContainsFunc(f.Pattern().Terms(), func(term pattern.Term) bool { return term.NFA != nil }) {
				t.Errorf("%s has outgrown its DFA", variant)
			}
		}
	}
}

// Random walks reach every move of a shortcut, and so each sort of text that it takes.
func TestShortcutsTakeOnlyWhatTheGrammarTakes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for name, usual := range map[string][]string{
		"date":          of("2024-12-31"),
		"date-time":     of("2024-12-31T23:59:00Z", "2024-02-28T00:00:59.123456789-08:00"),
		"uuid":          of("123e4567-e89b-12d3-A456-426614174000"),
		"email":         of("first.last+news@mail.example-shop.co.uk"),
		"uri":           of("https://example.com", "http://localhost:8080/a%20b?c=d&e"),
		"uri-reference": of("https://example.com/"),
	} {
		for _, ajv := range []bool{false, true} {
			f := Lookup(name, 2020, ajv)
			for _, text := range usual {
				if !f.Shortcut.Match([]byte(text)) {
					t.Errorf("the shortcut of %s refuses %s", name, text)
				}
			}
			for range 5000 {
				text := walk(f.Shortcut.ShiftDFA, random)
				short, whole := int64(1000), int64(1000)
				if !f.Shortcut.Match(text) || !f.Match(text, &pattern.Scratch{}, &short) || !f.matchWhole(text, &pattern.Scratch{}, &whole) || short != whole {
					t.Fatalf("%s, for Ajv %v: %q leaves %d steps by the shortcut, and %d or a refusal by the grammar", name, ajv, text, short, whole)
				}
			}
		}
	}
}

// walk makes a text that an automaton takes.
func walk(s *pattern.ShiftDFA, random *rand.Rand) (text []byte) {
	for state := uint64(pattern.FirstState); ; {
		layer, c := s.Moves[len(text)*s.Stride/8:], byte(random.IntN(256))
		if layer[0]>>state&pattern.StateMask != 0 && random.IntN(50) == 0 {
			return text
		}
		if next := layer[s.Classes[c]/8] >> state & pattern.StateMask; next != 0 {
			text, state = append(text, c), next
		}
		if len(text) > min(s.Longest, 200) {
			text, state = nil, pattern.FirstState
		}
	}
}

func TestOrderAgreesWithPackageTime(t *testing.T) {
	random, operand := rand.New(rand.NewPCG(1, 2)), Lookup("date-time", 7, false).Operand()
	write := func(moment time.Time) []byte {
		return moment.In(time.FixedZone("", 60*(random.IntN(2879)-1439))).AppendFormat(nil, time.RFC3339Nano)
	}
	for range 20000 {
		a := time.Date(2+random.IntN(9990), 1, 1+random.IntN(366), 0, 0, random.IntN(86400), random.IntN(3)*5e7, time.UTC)
		b := a.Add(time.Duration(random.IntN(5)-2) * []time.Duration{1, 5e7, time.Minute, 24 * time.Hour, 4000 * time.Hour}[random.IntN(5)])
		if x, y := write(a), write(b); operand.Order(x, y, new(int64)) != a.Compare(b) {
			t.Fatalf("%s and %s: want %d", x, y, a.Compare(b))
		}
	}
}

func TestUnknownNames(t *testing.T) {
	for _, name := range of("", "Email", "base64", "url like Ajv", "hostname before draft 7") {
		if Lookup(name, 2020, false) != nil {
			t.Errorf("%q is known", name)
		}
	}
}

func TestBase64(t *testing.T) {
	for text, want := range map[string]bool{"": true, "QQ==": true, "QUI=": true, "+/9z": true, "QQ": false, "Q===": false, "QQ=a": false, "QQ==QQ==": false, "-_9z": false} {
		if matches(Base64(), text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestDatesAgreeWithPackageTime(t *testing.T) {
	check := func(text string) {
		if _, err := time.Parse(time.DateOnly, text); matches(Lookup("date", 7, false), text) != (err == nil) {
			t.Errorf("%s: package time says %v", text, err)
		}
	}
	digits := func(n int) string { return string([]byte{'0' + byte(n/10), '0' + byte(n%10)}) }
	for n := range 10000 {
		check(digits(n/100) + digits(n%100) + "-02-29")
		check("2023-" + digits(n/100) + "-" + digits(n%100))
	}
}

func TestAddressesAgreeWithPackageNetip(t *testing.T) {
	random, valid := rand.New(rand.NewPCG(1, 2)), 0
	pieces := of("1", "1", "1", "0", "aB", "ffff", "00c", "", "", "12345", "1.2.3.4", "1.02.3.4")
	for range 50000 {
		parts := make([]string, 2+random.IntN(9))
		for i := range parts {
			parts[i] = pieces[random.IntN(len(pieces))]
		}
		text := strings.Join(parts, ":")
		_, err := netip.ParseAddr(text)
		if matches(Lookup("ipv6", 7, false), text) != (err == nil) {
			t.Fatalf("%s: package netip says %v", text, err)
		}
		if err == nil {
			valid++
		}
	}
	if valid < 1000 {
		t.Errorf("only %d addresses were valid", valid)
	}
}

func TestPunycode(t *testing.T) {
	for label, want := range map[string]string{"bücher": "bcher-kva", "例え": "r8jz45g", "a-é-b": "a--b-cpa", "😀": "e28h"} {
		if got := string(encodePunycode([]rune(label))); got != want {
			t.Errorf("%s: got %s, want %s", label, got, want)
		}
	}
	// Whatever decodes must encode back: bothForms relies on it.
	random, decoded := rand.New(rand.NewPCG(1, 2)), 0
	for range 20000 {
		encoded := make([]rune, 1+random.IntN(12))
		for i := range encoded {
			encoded[i] = rune((punyDigits + "--")[random.IntN(38)])
		}
		if label := decodePunycode(encoded); label != nil {
			if decoded++; !slices.Equal(encodePunycode(label), encoded) {
				t.Fatalf("%s does not come back", string(encoded))
			}
		}
	}
	if decoded < 1000 {
		t.Errorf("only %d labels decoded", decoded)
	}
}

func BenchmarkFirstUse(b *testing.B) {
	for name, text := range map[string]string{"date-time": "2024-12-31T23:59:00Z", "email": "a@example.com", "uri": "https://example.com/"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				matches(define(name), text)
			}
		})
	}
}
