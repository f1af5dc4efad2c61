package differential

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/wasmschema/wasmschema/wasm/host"
)

// Texts are searched, copied and compared 8, 16 or 32 bytes at a time, so these tests try each side of those lengths.

func TestSpecialBytesAreFoundAtEveryOffset(t *testing.T) {
	for _, special := range []string{`\n`, `\"`, `\u00e9`, `\ud83d\ude00`, "é", "\u0700", "!", "\x7f"} {
		var texts []string
		var decoded []any
		for before := range 140 {
			text := `"` + strings.Repeat("a", before) + special + strings.Repeat("b", 139-before) + `"`
			var value any
			if err := json.Unmarshal([]byte(text), &value); err != nil {
				t.Fatal(err)
			}
			texts, decoded = append(texts, text), append(decoded, value)
		}
		s := everywhere(t, fmt.Sprintf(`{"propertyNames":{"enum":%s},"additionalProperties":{"enum":%[1]s}}`, must(json.Marshal(decoded))), host.Options{})
		for _, text := range texts {
			if doc := "{" + text + ":" + text + "}"; !s.validate(t, doc).Valid {
				t.Errorf("%s was misread", doc)
			}
			for _, bad := range []string{"\x1f", "\x00", "\xdc", `\x`} {
				if doc := `{"a":` + strings.Replace(text, special, bad, 1) + "}"; s.validate(t, doc).Errors[0].Code != "INVALID_JSON" {
					t.Errorf("%q passed for JSON", doc)
				}
			}
		}
		s.close()
	}
}

// Once a string has gone beyond ASCII, its UTF-8 is checked many bytes at a time.
func TestIllFormedUTF8IsFoundAtEveryOffset(t *testing.T) {
	s := everywhere(t, `{"type":"string"}`, host.Options{})
	defer s.close()
	var sequences []string
	for _, first := range []byte{0x80, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xEC, 0xED, 0xEE, 0xEF, 0xF0, 0xF1, 0xF3, 0xF4, 0xF5, 0xFF} {
		for _, second := range []byte{'a', 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC2} {
			for _, rest := range []string{"", "\x80", "\xBF\x80", "\x80\x80\x80", `\n`} {
				sequences = append(sequences, string([]byte{first, second})+rest)
			}
		}
	}
	for before := range 17 {
		for i, sequence := range sequences {
			doc := `"é` + strings.Repeat("a", before) + sequence + []string{`"`, `語 and more than a vector"`}[(i+before)%2]
			bad := 0
			for r, size := utf8.DecodeRuneInString(doc); size > 1 || r != utf8.RuneError; r, size = utf8.DecodeRuneInString(doc[bad:]) {
				bad += size
			}
			if result := s.validate(t, doc); result.Valid != (bad == len(doc)) || !result.Valid && result.Errors[0].Span[0] != bad {
				t.Fatalf("%q is well formed up to %d, and got %v", doc, bad, result.Errors)
			}
		}
	}
}

func TestEscapesAreDecoded(t *testing.T) {
	s := everywhere(t, `{"prefixItems":[{"const":{"$data":"1/1"}}]}`, host.Options{})
	defer s.close()
	// A run of escapes is written without asking for room each time. The last outgrows a module's first memory.
	for _, count := range []int{1, 2, 30, 100_000} {
		for escape, text := range map[string]string{
			`\u007F`: "\x7f", `\u0080`: "\u0080", `\u07fF`: "\u07ff", `\u0800`: "\u0800", `\uA9aF`: "\ua9af", `\uffff`: "\uffff",
			`\ud800\udc00`: "\U00010000", `\uDBFF\uDFFF`: "\U0010ffff", `\/`: "/", `a\u00e9`: "aé",
		} {
			if !s.validate(t, `["`+strings.Repeat(escape, count)+`","`+strings.Repeat(text, count)+`"]`).Valid {
				t.Errorf("%d of %s were misread", count, escape)
			}
		}
	}
	for place := range 4 {
		for c := range 256 {
			digits := []byte("0fF9")
			digits[place] = byte(c)
			if doc := `"\u` + string(digits) + `"`; s.validate(t, doc).Valid != json.Valid([]byte(doc)) {
				t.Errorf("%q was misjudged", doc)
			}
		}
	}
}

// A string's bytes often settle its length without a count.
func TestLengthsAreInCodePoints(t *testing.T) {
	s := everywhere(t, `{"minLength":5,"maxLength":20}`, host.Options{})
	defer s.close()
	for _, letter := range []string{"é", "語", "🙂", `\u00e9`} {
		for count := range 24 {
			if result := s.validate(t, `"`+strings.Repeat(letter, count)+`"`); result.Valid != (5 <= count && count <= 20) {
				t.Errorf("%d of %s: %v", count, letter, result.Errors)
			}
		}
	}
}

func TestTheEndIsFoundAtEveryLength(t *testing.T) {
	s := everywhere(t, `{"items":{"pattern":"^\\n?a*$"}}`, host.Options{})
	defer s.close()
	// Longest first, so that what an earlier text left in memory lies behind each.
	for length := 300; length >= 0; length-- {
		for _, start := range []string{`["`, "\ufeff[\"", `["\n","`} {
			open := start + strings.Repeat("a", length)
			if !s.validate(t, open+`"]`).Valid {
				t.Errorf("%q was misread", open)
			}
			if message := s.validate(t, open).Errors[0].Message; !strings.Contains(message, "ends too early") {
				t.Errorf("%q: %s", open, message)
			}
		}
	}
}

func TestNamesAreToldApartByEveryByte(t *testing.T) {
	for _, length := range []int{1, 8, 9, 16, 17, 32, 33, 50} {
		name := strings.Repeat("n", length)
		s := everywhere(t, fmt.Sprintf(`{"properties":{%q:{"type":"null"}},"additionalProperties":{"type":"integer"}}`, name), host.Options{})
		if !s.validate(t, fmt.Sprintf(`{%q:null}`, name)).Valid {
			t.Errorf("%s was not found", name)
		}
		// A table of one name has four slots, so some of the others fall into its own.
		for at := range length {
			for _, letter := range "abcdefghijklm" {
				if other := name[:at] + string(letter) + name[at+1:]; !s.validate(t, fmt.Sprintf(`{%q:1}`, other)).Valid {
					t.Errorf("%s was taken for %s", other, name)
				}
			}
		}
		s.close()
	}
}
