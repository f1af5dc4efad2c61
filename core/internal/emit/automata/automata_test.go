package automata

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/format"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
)

const (
	textRoom    = 1 << 20
	scratchRoom = 1 << 20
	plenty      = 1 << 30
)

// matcher is a *pattern.Pattern or a *format.Format.
type matcher interface {
	Match(text []byte, s *pattern.Scratch, steps *int64) bool
}

// build makes a module that exports each matcher under its index, as a function of
// the text's length and the budget. The text lies at the end of the data.
func build(compact bool, matchers ...matcher) []byte {
	m := assemble.NewModule(16)
	r := &Runtime{Module: m, Steps: m.Global64("steps"), Compact: compact}
	r.Scratch = func(size assemble.I32) assemble.I32 {
		return m.Func("scratch", 1, assemble.T32, func(f *assemble.Func) {
			f.If(f.Param(0).Above(scratchRoom), func() {
				f.Set64(r.Steps, assemble.Long(-1))
				f.Return(assemble.Int(0))
			})
			// The memory is dirty, and ends where the module's does, so that an overrun traps.
			at := f.Var(assemble.Pages().Shl(16).Sub(f.Param(0)).Mask(-8))
			f.Fill(at, assemble.Int(0x55), f.Param(0))
			f.Return(at)
		}).Call(size)
	}
	m.Export("text", m.Func("", 0, assemble.T32, func(f *assemble.Func) { f.Return(m.DataEnd()) }))
	m.Export("steps", m.Func("", 0, assemble.T64, func(f *assemble.Func) { f.Return(r.Steps) }))
	for i, each := range matchers {
		m.Export(strconv.Itoa(i), m.Func("", 2, assemble.T32, func(f *assemble.Func) {
			f.Set64(r.Steps, f.Param(1).Wide())
			switch each := each.(type) {
			case *pattern.Pattern:
				f.Return(r.Pattern(each, m.DataEnd(), f.Param(0)))
			case *format.Format:
				f.Return(r.Format(each, m.DataEnd(), f.Param(0)))
			}
		}))
	}
	return m.Encode(textRoom + scratchRoom)
}

type instance struct {
	testing.TB
	module    api.Module
	matchers  []matcher
	functions map[string]api.Function
}

func start(t testing.TB, matchers ...matcher) *instance {
	runtime := wazero.NewRuntime(t.Context())
	t.Cleanup(func() { _ = runtime.Close(t.Context()) })
	module, err := runtime.Instantiate(t.Context(), build(false, matchers...))
	if err != nil {
		t.Fatal(err)
	}
	return &instance{t, module, matchers, map[string]api.Function{}}
}

func (in *instance) call(name string, args ...uint64) int64 {
	if in.functions[name] == nil {
		in.functions[name] = in.module.ExportedFunction(name)
	}
	results, err := in.functions[name].Call(in.Context(), args...)
	if err != nil {
		in.Fatal(err)
	}
	return int64(results[0])
}

func (in *instance) match(i int, text string, budget int64) (found, steps int64) {
	in.module.Memory().WriteString(uint32(in.call("text")), text+"a\x80")
	return int64(uint32(in.call(strconv.Itoa(i), uint64(len(text)), uint64(budget)))), in.call("steps")
}

// agree compares the two back ends with steps to spare, with just enough and with too few.
func (in *instance) agree(i int, name, text string) bool {
	in.Helper()
	left := int64(plenty)
	verdict := in.matchers[i].Match([]byte(text), &pattern.Scratch{}, &left)
	needed := plenty - left
	for _, budget := range []int64{plenty, needed, max(needed-1, 0), needed / 2} {
		steps, want := budget, int64(0)
		if in.matchers[i].Match([]byte(text), &pattern.Scratch{}, &steps) {
			want = 1
		}
		if got, left := in.match(i, text, budget); got != want || left != steps {
			in.Fatalf("%s on %.60q with %d steps: wasm says %d with %d left, Go %d with %d", name, text, budget, got, left, want, steps)
		}
	}
	return verdict
}

func compile(t testing.TB, source string) *pattern.Pattern {
	p, err := pattern.Compile(source, false)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return p
}

func randomPattern(random *rand.Rand, depth int) (source string) {
	pick := func(words string) string { list := strings.Split(words, " "); return list[random.IntN(len(list))] }
	for range 1 + random.IntN(3) {
		switch roll := random.IntN(10); {
		case roll == 0:
			source += pick(`^ $ \b \B |`)
		case roll == 1 && depth > 0:
			source += pick("(?= (?! (?<= (?<!") + randomPattern(random, depth-1) + ")"
		case roll < 4 && depth > 0:
			source += "(" + randomPattern(random, depth-1) + pick(") |) )* )+ ){2} ){1,40} ){17,}")
		default:
			source += pick(`a a b é 😀 . [^] [^a] \w \W \p{L} \ud83d`) + pick("   * + ? {2} {1,5} {2,18}")
		}
	}
	return source
}

func TestRandomPatternsAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	letters := []string{"a", "a", "a", "b", " ", "\n", "é", "\u2028", "😀", "\xed\xa0\xbd"}
	var sources []string
	var matchers []matcher
	for i := range 1200 {
		source := randomPattern(random, 2)
		source = []string{source, "^" + source + "$", "^(?!" + source + ")"}[i%3]
		sources, matchers = append(sources, source), append(matchers, compile(t, source))
	}
	in, verdicts := start(t, matchers...), map[bool]int{}
	for i, source := range sources {
		for range 12 {
			text := ""
			for range random.IntN(2 + random.IntN(20)) {
				text += letters[random.IntN(len(letters))]
			}
			verdicts[in.agree(i, source, text)]++
		}
	}
	if min(verdicts[true], verdicts[false]) < 2000 {
		t.Errorf("lopsided verdicts: %v", verdicts)
	}
}

func TestLargeAutomataAgree(t *testing.T) {
	var distinct string
	for r := range rune(400) {
		distinct += string('一' + r)
	}
	for source, text := range map[string]string{
		`^a{1,600}b+$`:             strings.Repeat("a", 600) + "b",
		`^.{1,600}b+$`:             strings.Repeat("é", 600) + "b",
		`^[^]{1,600}b+$`:           strings.Repeat("😀", 600) + "b",
		`^a{1,3000}b+$`:            strings.Repeat("a", 3000) + "b",
		`^[^]{20,65535}$`:          strings.Repeat("é", 65535),
		`^[a-z]{1,100000}$`:        strings.Repeat("a", 100000),
		`^é{2,50000}b{1,50000}$`:   strings.Repeat("é", 50000) + "b",
		`^(a(?=.*b$)){1,9000}b`:    strings.Repeat("a", 9000) + "b",
		"^" + distinct[:450] + "$": distinct[:450],
		"^" + distinct + "$":       distinct,
	} {
		in := start(t, compile(t, source))
		if !in.agree(0, source, text) || in.agree(0, source, string([]rune(text)[0])+text) {
			t.Errorf("%.30s: wrong verdict at the limit", source)
		}
	}
}

func TestFormatsAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	long := strings.Repeat("a", 63)
	for name, samples := range map[string][]string{
		"date":                  {"2000-02-29", "2021-10-31"},
		"time":                  {"23:59:60Z", "23:59:60.12345z", "00:29:60-23:30", "01:29:60.5+01:30"},
		"date-time":             {"2016-12-31T15:59:60-08:00", "2021-10-31T12:30:00.250Z"},
		"iso-time":              {"23:59:60", "00:59:60.5+01", "22:29:60-0130"},
		"iso-date-time":         {"2016-12-31 15:59:60-08"},
		"url":                   {"https://u@bücher.example:80/a", "http://[::1]"},
		"byte":                  {"QUI="},
		"duration":              {"P1Y2M3DT4H5M6S"},
		"email":                 {"a.b@example.com", `"a@"@[IPv6:1::1.2.3.4]`, long + "a@" + long + "." + long + "." + long[2:]},
		"hostname":              {"a-b.example", strings.Repeat(long+".", 3) + long[2:]},
		"ipv4":                  {"192.168.0.255"},
		"ipv6":                  {"1:2::ffff:1.2.3.4"},
		"uri":                   {"https://u@[::1]:80/a%20?b#c", "urn:a", "https://example.com:80/a%20?b"},
		"uri-reference":         {"../a?b"},
		"iri":                   {"https://é/😀"},
		"iri-reference":         {"//é"},
		"uri-template":          {"é{/a*,b:3}"},
		"uuid":                  {"123e4567-e89b-12d3-a456-426614174000"},
		"json-pointer":          {"/é/~0"},
		"relative-json-pointer": {"0+1/a"},
	} {
		in := start(t, format.Lookup(name, 2020, false), format.Lookup(name, 2020, true))
		for _, sample := range samples {
			if !in.agree(0, name, sample) {
				t.Errorf("%s is not %s", sample, name)
			}
			for range 300 {
				runes := []rune(sample)
				at, other := random.IntN(len(runes)), runes[random.IntN(len(runes))]
				text := string(runes[:at]) + string(other) + string(runes[at+random.IntN(2):])
				in.agree(0, name, text)
				in.agree(1, name+" like Ajv", text)
			}
		}
	}
}

func TestRegexFormatAgrees(t *testing.T) {
	random, verdicts := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	pieces := strings.Split(`a z - - 😀 é ( ( ) ) ) [ [^ ] ] | ^ * +? {1} {2,1} {1,} { } \ \1 \0 \07 \477 \b \d \c \cA \c1 \x4 \x41 \u{61} \u{110000} `+
		`\ud83d \ude00 \k \k<a> \k<\u0061> (?<a> (?<a>) (?<a>)| (?<é1>) (?<1> (?= (?<! (?: (?i-s: (?ii: (?-: \p{L} \P{sc=Greek} \p{Greek} \p{gc=Lu=} \p{ \- \/`, " ")
	in := start(t, format.Lookup("regex", 2020, false), format.Lookup("regex", 2020, true))
	for i := range 20000 {
		text := ""
		for range random.IntN(6) {
			text += pieces[random.IntN(len(pieces))]
		}
		verdicts[in.agree(i&1, "regex", []string{text, "[" + text + "]", "(" + text + ")"}[i%3])]++
	}
	if min(verdicts[true], verdicts[false]) < 4000 {
		t.Errorf("lopsided verdicts: %v", verdicts)
	}
	for depth, want := range map[int]bool{format.RegexNesting: true, format.RegexNesting + 1: false} {
		if in.agree(0, "regex", strings.Repeat("(", depth)+strings.Repeat(")", depth)) != want {
			t.Errorf("%d groups deep: want %v", depth, want)
		}
	}
	in.agree(0, "regex", strings.Repeat("(?<a>)|", 500)+`(?<`+strings.Repeat("b", 999))
}

func TestMemoryLimits(t *testing.T) {
	for looks, name := range map[int]string{20: "the scratch memory", 600: "pattern.MaxMarks"} {
		in := start(t, compile(t, "a"+strings.Repeat("(?=a)", looks)))
		if found, steps := in.match(0, strings.Repeat("a", 1e6), plenty); found != 0 || steps >= 0 {
			t.Errorf("past %s: found %d with %d steps left", name, found, steps)
		}
	}
}

func TestFormMatchersStaySmall(t *testing.T) {
	password := compile(t, `^(?=.*[a-z])(?=.*[A-Z])(?=.*\d).{8,}$`)
	size := len(build(true, format.Lookup("email", 2020, false), format.Lookup("date", 2020, false), password)) - len(build(true))
	if t.Log(size, "bytes"); size > 9000 {
		t.Errorf("they take %d bytes", size)
	}
}

func BenchmarkMatch(b *testing.B) {
	text := strings.Repeat("word-", 20000) + "z"
	for name, source := range map[string]string{"dfa": `^[a-z]+(-[a-z]+)*$`, "dfa-decoding": `^.*z$`, "nfa": `^((?!--).)*$`} {
		b.Run(name, func(b *testing.B) {
			in := start(b, compile(b, source))
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				in.match(0, text, plenty)
			}
		})
	}
}
