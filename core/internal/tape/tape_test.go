package tape

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
	"unicode/utf8"
)

func parse(text string) (*Tape, Outcome) {
	t := &Tape{Steps: math.MaxInt64}
	return t, t.Parse(Pad(text), ReadDepth, false)
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		`{"a": [1, -0.5e+3, true, false, null], "é\u00e9\ud83d\ude00\ud800\n": {}}`, BOM + " [[], [[]]] ", `{"a":1,"\u0061":2}`,
		`[1,]`, `"a name of more than sixteen bytes`, "\"\xff\"", "01", "1.", "",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		tape, outcome := parse(text)
		if outcome.Reason == TooDeep {
			return
		}
		bare := []byte(strings.TrimPrefix(text, BOM))
		if want := json.Valid(bare) && utf8.Valid(bare); want != (outcome.Reason == Fine || outcome.Reason == Repeated) {
			t.Fatalf("%q: %+v, but encoding/json says %v", text, outcome, want)
		} else if !want {
			if message, line, column := tape.Explain(outcome); message == "" || line < 1 || column < 1 {
				t.Fatalf("%q: %q at %d:%d", text, message, line, column)
			}
			return
		}
		var compact bytes.Buffer
		if err := json.Compact(&compact, bare); err != nil || !bytes.Equal(tape.Write(nil, 0), compact.Bytes()) {
			t.Fatalf("%q was read as %q (%v)", text, tape.Write(nil, 0), err)
		}
		if got := tape.Source(0); !bytes.Equal(got, bytes.Trim(bare, " \t\r\n")) {
			t.Fatalf("%q has the span %q", text, got)
		}
		var content string
		if json.Unmarshal(bare, &content) == nil && tape.Nodes[0].Kind&String != 0 && !strings.ContainsRune(content, utf8.RuneError) {
			if got := tape.Bytes(&tape.Nodes[0]); string(got) != content || tape.Size(&tape.Nodes[0]) != utf8.RuneCountInString(content) {
				t.Fatalf("%q was decoded as %q", text, got)
			}
		}
	})
}

func TestDenseTextIsScannedAgainWithMoreNodes(t *testing.T) {
	text := `["` + strings.Repeat("x", 1<<20) + `",` + strings.Repeat("[[]],", 100_000) + "0]"
	if tape, outcome := parse(text); outcome.Reason != Fine || string(tape.Write(nil, 0)) != text {
		t.Errorf("%+v", outcome)
	}
}

func TestEarliestRepeatIsFoundAtAnyWidth(t *testing.T) {
	for _, width := range []int{2, FewKeys - 2, FewKeys + 1, 5000} {
		text := "{"
		for i := range width {
			text += fmt.Sprintf(`"a long common prefix %d and suffix":0,`, i)
		}
		if _, outcome := parse(text + `"last":0}`); outcome.Reason != Fine {
			t.Errorf("width %d without repeats: %+v", width, outcome)
		}
		_, outcome := parse(text + `"a long common prefix \u0031 and suffix":0,"a long common prefix 0 and suffix":0}`)
		if want := (Outcome{Repeated, uint32(len(text))}); outcome != want {
			t.Errorf("width %d: %+v, want %+v", width, outcome, want)
		}
	}
}

func TestEqualValuesHashAndOrderAlike(t *testing.T) {
	tape, _ := parse(`[{"a":[1,"é"],"b":-0}, {"b":0.0,"\u0061":[10e-1,"\u00e9"]}, {"a":["é",1],"b":0}]`)
	first := tape.Nodes[0].At
	if tape.Order(first, first+1) != 0 || tape.Hash(first) != tape.Hash(first+1) {
		t.Error("two spellings of one value differ")
	}
	if order := tape.Order(first, first+2); order == 0 || order != -tape.Order(first+2, first) {
		t.Errorf("different values have the order %d", order)
	}
}

func BenchmarkParse(b *testing.B) {
	const item = `{"id": 1842, "name": "A walnut desk", "price": 249.99, "tags": ["office", "wood"], "in stock": true},`
	text, tape := Pad("["+strings.Repeat(item, 50)+"null]"), &Tape{}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if outcome := tape.Parse(text, ReadDepth, false); outcome.Reason != Fine {
			b.Fatal(outcome)
		}
	}
}
