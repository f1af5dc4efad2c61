package program

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

var opNames = [...]string{
	"fail", "enum", "compare", "multiple", "length", "count", "pattern", "format", "moment", "content", "unique", "hostFormat",
	"data", "keyword", "required", "members", "keep", "names", "items", "contains", "unevaluated", "call", "anyOf", "oneOf",
	"if", "has", "switch", "passed", "map", "vars", "markMembers", "markFirst", "markItems", "defaults", "hole",
	"descend", "settle", "choose", "chosen", "trial",
}

var kindNames = [...]string{"null", "false", "true", "int", "whole", "fraction", "string", "array", "object"}

// printer numbers blocks in the order that it meets them.
type printer struct {
	strings.Builder
	queue   []*Block
	numbers map[*Block]int
}

// Print lists the Fast instructions of every block that a verdict can reach, for
// people and for golden tests. A block with nothing but kinds is shown as those.
func Print(p *Program) string {
	w := printer{numbers: map[*Block]int{}}
	w.line("root", w.name(p.Root))
	if p.Fill != nil {
		w.line("fill", w.name(p.Fill))
	}
	if p.Strip != nil {
		w.line("strip", w.name(p.Strip))
	}
	for i := 0; i < len(w.queue); i++ { //nolint:intrange // naming a block adds it
		b, routine := w.queue[i], ""
		if b.Weight != 0 {
			routine = "routine of weight " + strconv.Itoa(b.Weight)
		}
		w.line(w.name(b)+":", kinds(b.Kinds), routine)
		for j := range b.Fast {
			w.instruction(&b.Fast[j], b.Kinds)
		}
	}
	return w.String()
}

func (w *printer) line(words ...string) {
	w.WriteString(strings.TrimRight(strings.Join(words, " "), " ") + "\n")
}

func (w *printer) name(b *Block) string {
	if b == nil {
		return "any"
	}
	if len(b.Fast) == 0 {
		return kinds(b.Kinds)
	}
	if w.numbers[b] == 0 {
		w.queue = append(w.queue, b)
		w.numbers[b] = len(w.queue)
	}
	return "b" + strconv.Itoa(w.numbers[b])
}

func kinds(set tape.Kind) string {
	switch set {
	case tape.Any:
		return "any"
	case 0:
		return "none"
	}
	var names []string
	for ; set != 0; set &= set - 1 {
		names = append(names, kindNames[bits.TrailingZeros32(uint32(set))])
	}
	return strings.NewReplacer("false|true", "boolean", "int|whole|fraction", "number").Replace(strings.Join(names, "|"))
}

func (w *printer) instruction(in *Instr, known tape.Kind) {
	words := []string{" ", opNames[in.Op]}
	if in.On != known {
		words = append(words, "on", kinds(in.On))
	}
	words = append(words, operands(in)...)
	for i, b := range [...]*Block{in.Block, in.Then, in.Else} {
		if b != nil {
			words = append(words, [...]string{"", "then ", "else "}[i]+w.name(b))
		}
	}
	for _, b := range slices.Concat(in.Fills, in.Blocks) {
		words = append(words, w.name(b))
	}
	w.line(words...)
	for i := 0; in.Keys != nil && i < len(in.Keys.Entries); i++ {
		key, required := &in.Keys.Entries[i], ""
		if key.Required {
			required = "required"
		}
		w.line("   ", tape.Quote(key.Name), w.name(key.Block), required)
	}
	for _, p := range in.Patterns {
		w.line("   ", "pattern", w.name(p.Block))
	}
}

func operands(in *Instr) (words []string) {
	switch {
	case in.Name != nil:
		return []string{tape.Quote(in.Name.Name)}
	case in.Op == OpSwitch:
		for s := in.Selector; s != nil; s = s.Rest {
			words = append(words, tape.Quote(s.Name))
			if s.Index >= 0 {
				words[len(words)-1] = strconv.Itoa(s.Index)
			}
		}
	case in.Op == OpKeep && in.Unlisted != UnlistedLeft:
		return []string{[...]string{UnlistedDropped: "only", UnlistedKept: "all"}[in.Unlisted]}
	case in.Enum != nil:
		for _, v := range in.Enum.Values {
			words = append(words, v.JSON)
		}
	case in.Op == OpCompare:
		return []string{[...]string{Below: "<", Below | Equal: "<=", Above: ">", Above | Equal: ">="}[in.Bound.Accept], string(in.Bound.Text)}
	case in.Op == OpLength || in.Op == OpCount || in.Op == OpContains:
		return []string{strings.TrimSuffix(strconv.Itoa(in.Min)+".."+strconv.Itoa(in.Max), strconv.Itoa(Unbounded))}
	case in.Op.Assertion() && in.Failure != nil && in.Failure.Expected != "":
		return []string{in.Failure.Expected}
	}
	return words
}
