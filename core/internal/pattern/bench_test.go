package pattern

import (
	"math"
	"strings"
	"testing"
)

func BenchmarkMatch(b *testing.B) {
	for _, c := range []struct{ name, source, text string }{
		{"dfa", `^[a-z]+(-[a-z]+)*$`, strings.Repeat("word-", 200) + "z"},
		{"dfa-short", `^[a-z]+(-[a-z]+)*$`, "some-name"},
		{"dfa-unicode", `^[\p{L} ]+$`, strings.Repeat("слово ", 100)},
		{"nfa", `^[a-z]{1,9000}(-[a-z]{1,9000})*$`, strings.Repeat("word-", 200) + "z"},
		{"lookaround", `^((?!--).)*$`, strings.Repeat("word-", 200)},
		{"backreference", `^(['"]).*\1$`, "'" + strings.Repeat("word-", 200) + "!"},
		{"backreference-search", `(\w+) \1x`, as(200) + " " + as(200)},
	} {
		b.Run(c.name, func(b *testing.B) {
			p, text, steps := compile(b, c.source), []byte(c.text), int64(math.MaxInt64)
			var s Scratch
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				p.Match(text, &s, &steps)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(math.MaxInt64-steps), "ns/step")
		})
	}
}

func BenchmarkCompile(b *testing.B) {
	for _, c := range []struct{ name, source string }{
		{"prefix", `^x-`},
		{"name", `^[a-zA-Z_][a-zA-Z0-9_.-]{0,254}$`},
		{"version", `^(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(-[\dA-Za-z-]+(\.[\dA-Za-z-]+)*)?(\+[\dA-Za-z.-]+)?$`},
		{"password", `^(?=.*[a-z])(?=.*[A-Z])(?=.*\d).{8,}$`},
		{"unicode", `^[\p{L}\p{N} ]+$`},
		{"no-dfa", `a.{30}b`},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				compile(b, c.source)
			}
			b.ReportMetric(float64(compile(b, c.source).Size()), "size")
		})
	}
}
