package program

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Literal is JSON that a back end scans onto its tape when it needs the value.
type Literal struct {
	JSON  string
	Slots int // nodes that are enough to scan it
	Depth int // of its containers; set only for a default
}

// NewLiteral takes a value from a schema.
func NewLiteral(v tape.Value) *Literal { return &Literal{JSON: v.JSON(), Slots: v.Slots() + 2} }

// Cost is the charge for scanning the literal.
func (l *Literal) Cost() int { return 8*l.Slots + len(l.JSON) }

// WritingCost is the charge for putting a default into the document, and for writing it out.
func (l *Literal) WritingCost() int { return 2*l.Slots + len(l.JSON)>>4 }

// Size is the memory that the literal takes once it is scanned.
func (l *Literal) Size() int { return tape.NodeBytes*l.Slots + len(l.JSON) }

// FewDefaults is the most defaults of one object that have a bit each in a word.
const FewDefaults = 32

// Base64Values holds the value of each base64 digit, counting from '+'.
const Base64Values = "\x3e...\x3f456789:;<=......." +
	"\x00\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19......" +
	"\x1a\x1b\x1c\x1d\x1e\x1f !\"#$%&'()*+,-./0123"

// Accept is a set of outcomes of a comparison.
type Accept uint8

// The outcomes: bit 1+order.
const (
	Below Accept = 1 << iota
	Equal
	Above
)

// Has reports whether the set has the outcome of an order of -1, 0 or 1.
func (a Accept) Has(order int) bool { return a>>(1+order)&1 != 0 }

// Bound is a number to compare with, or to divide by.
type Bound struct {
	Text   []byte
	Accept Accept
	// Min to Max are the tape.Small integers that pass the comparison.
	Min, Max int32
	// Any other number passes if its rank is from MinRank to MaxRank. If it is not, its digits decide.
	MinRank, MaxRank uint32
	// Divisor is the number itself if it is small and whole, otherwise 0.
	Divisor int32
}

// NewBound accepts the numbers that stand to text as accept says.
func NewBound(text string, accept Accept) *Bound {
	const beyond = 1_000_000_000 // every Small is nearer to zero
	b := &Bound{Text: []byte(text), Accept: accept, Min: -beyond, Max: beyond, MinRank: 1, MaxRank: math.MaxUint32}
	d := decimal.Parse(b.Text)
	floor := int32(d.Sign * min(d.Count(), beyond))
	ceiling := floor
	switch {
	case !d.Integral() && d.Sign < 0:
		floor--
	case !d.Integral():
		ceiling++
	case d.Count() < beyond:
		b.Divisor = floor
	}
	if accept&Equal == 0 {
		floor, ceiling = ceiling-1, floor+1
	}
	rank, alone := tape.RankOf(d)
	margin := uint32(1)
	if alone && accept&Equal != 0 {
		margin = 0
	}
	if accept&Below == 0 {
		b.Min, b.MinRank = ceiling, rank+margin
	}
	if accept&Above == 0 {
		b.Max, b.MaxRank = floor, rank-margin
	}
	return b
}

// Admits reports whether a number's rank shows that it passes.
func (b *Bound) Admits(rank uint32) bool { return b.MinRank <= rank && rank <= b.MaxRank }

// Constant is a value of enum or const.
type Constant struct {
	Literal
	Kinds tape.Kind // of the instances that can equal it
	Hash  uint32
	// Text is what OpSwitch sees of an equal instance, if Switchable. For a number it is the plainest spelling.
	Text       string
	Switchable bool
	// Secret says that the value may be, or hold, a password or the like. No issue lists it.
	Secret bool
}

// NewConstant takes a value from a schema.
func NewConstant(v tape.Value) Constant {
	c := Constant{Literal: *NewLiteral(v), Kinds: v.Kind(), Hash: v.Tape.Hash(v.Node)}
	switch {
	case v.Is(tape.Integer):
		c.Kinds = tape.Integer
		if d := decimal.Parse(v.Bytes()); d.Count() < decimal.MaxCount {
			c.Text, c.Switchable = strconv.Itoa(d.Sign*d.Count()), true
		}
	case v.Is(Switchable):
		c.Text, c.Switchable = v.Text(), true
	}
	if !c.Switchable && v.Is(tape.Int|tape.Fraction) && !strings.ContainsAny(c.JSON, "eE") && (v.Is(tape.Int) || !strings.HasSuffix(c.JSON, "0")) {
		c.Text, c.Switchable = c.JSON, true
	}
	return c
}

// Texts is the JSON of each constant.
func Texts(values []Constant) []string {
	texts := make([]string, len(values))
	for i := range values {
		texts[i] = values[i].JSON
	}
	return texts
}

// fewNumbers is the most numbers that an Enum compares one by one.
const fewNumbers = 8

// Enum is a set of values, split by how each is best recognised.
type Enum struct {
	Values  []Constant
	Kinds   tape.Kind // of all the values
	Strings *Keys
	Numbers []*Bound
	// Hashed holds the rest, sorted by hash; HashedKinds are theirs.
	Hashed      []Constant
	HashedKinds tape.Kind
}

// NewEnum indexes values, which may repeat.
func (p *Program) NewEnum(values []Constant) *Enum {
	e := &Enum{Values: values}
	var names []Key
	var numbers []Constant
	seen := make(map[string]bool, len(values))
	for _, c := range values {
		p.Work(2 + len(c.JSON)>>6)
		e.Kinds |= c.Kinds
		identity := c.JSON
		if c.Kinds == tape.String {
			identity = `"` + c.Text
		}
		switch {
		case seen[identity]:
		case c.Kinds == tape.String:
			if names == nil {
				names = make([]Key, 0, len(values))
			}
			names = append(names, NewKey(c.Text))
		case c.Kinds&tape.Number != 0:
			numbers = append(numbers, c)
		case c.Kinds&tape.Container != 0:
			e.Hashed = append(e.Hashed, c)
		}
		seen[identity] = true
	}
	if names != nil {
		e.Strings = NewKeys(names)
	}
	if len(numbers) > fewNumbers {
		e.Hashed, numbers = append(e.Hashed, numbers...), nil
	}
	for _, c := range numbers {
		e.Numbers = append(e.Numbers, NewBound(c.JSON, Equal))
	}
	e.Hashed = SortedBy(e.Hashed, func(c *Constant) uint32 { return c.Hash })
	for _, c := range e.Hashed {
		e.HashedKinds |= c.Kinds
	}
	return e
}

// SortedBy is a stable sort. It sorts plain integers, which keeps a generic sort for each type out of the engine.
func SortedBy[T any](items []T, key func(*T) uint32) []T {
	order := make([]uint64, len(items))
	for i := range items {
		order[i] = uint64(key(&items[i]))<<32 | uint64(i)
	}
	slices.Sort(order)
	sorted := slices.Clone(items)
	for i, entry := range order {
		sorted[i] = items[uint32(entry)]
	}
	return sorted
}

// FirstHashed is the index of the first of Hashed whose hash is not below this one.
func (e *Enum) FirstHashed(hash uint32) int {
	i, _ := slices.BinarySearchFunc(e.Hashed, hash, func(c Constant, hash uint32) int { return cmp.Compare(c.Hash, hash) })
	return i
}
