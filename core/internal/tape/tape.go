// Package tape holds JSON as a flat array of nodes that point into its text.
//
// The children of a container lie side by side, keys alternating with values, so
// a loop over them has a fixed stride and a container is changed by copying one
// level. The slot before the first child is the container's head, which holds
// its span. Standalone modules use the same layout.
package tape

import (
	"math/bits"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/stack"
)

// Kind is a bit for a JSON type, with booleans and numbers split finer. A set of kinds is their union.
type Kind uint32

// The kinds. Whole is an integer spelled with a fraction or an exponent, which
// draft-04 does not count as one.
const (
	Null Kind = 1 << iota
	False
	True
	Int
	Whole
	Fraction
	String
	Array
	Object

	Boolean   = False | True
	Integer   = Int | Whole
	Number    = Integer | Fraction
	Container = Array | Object
	Any       = Object<<1 - 1
)

// The flags that a node may have beside its kind.
const (
	// Small marks an Int of up to nine digits, other than -0, with its value in Aux.
	Small Kind = Object << (iota + 1)
	// Escaped marks a String whose text is a decoded copy, preceded by its span's start and length.
	Escaped
	// Wide marks a String that may have more bytes than code points.
	Wide
	// Hole marks a Null that stands for JavaScript's undefined.
	Hole
	// Made marks a container that a template built, lending it another value's span.
	Made
	// Stamped marks a container that filling or stripping has changed. After filling, its head holds its History.
	Stamped
	// Kept marks the name of a member that stripping keeps, and Closed an object that loses its other members.
	Kept
	Closed = Kept
)

// Node is a value, a key or a head.
type Node struct {
	Kind Kind
	Len  uint32 // bytes of text, without quotes; for a container, its items or members
	At   uint32 // offset of the text; for a container, the index of its first child
	Aux  uint32 // a key's hash, a Small value, another number's rank, or the list of the unions that have chosen a branch for a container
}

// Padding is the readable room that must follow any text, so that loops may
// read whole words. The scanner sets its first byte to zero.
const Padding = 16

// inExtra marks an offset into the extra text rather than the input.
const inExtra = 1 << 31

// Tape is one document, and the values made while judging it. It is reused.
type Tape struct {
	Nodes []Node
	Input []byte
	// KeepLast reads a repeated key as JSON.parse does.
	KeepLast bool
	// DoubtfulNumbers is set on scanning a number, of the document or of a default, that may not be safe to round to a
	// double. CoarseNumbers and WholeBounds are the program's, and make fewer of them doubtful.
	DoubtfulNumbers, CoarseNumbers, WholeBounds bool
	// Steps is what remains of the budget. Once it is negative every charge
	// fails, so evaluation unwinds, and Exceeded says why.
	Steps    int64
	Exceeded Limit

	// Trial is the first node made by the innermost change that may yet be undone; 0 if there is none.
	Trial uint32

	memory
	nesting stack.Depth
	largest int // the most nodes that a document has taken
	// parsed counts the document's own nodes, and progress is the offset of the container last copied.
	parsed            int
	progress, changes uint32
	// writesHoles keeps the word undefined in what Write gives.
	writesHoles bool
	extra       []byte
	sorted      []uint64
	stamp       uint16
	stamps      *[StampSlots]uint16
}

// Bytes is the text of a scalar, decoded if it is a string.
func (t *Tape) Bytes(n *Node) []byte {
	if n.At >= inExtra {
		return t.extra[n.At-inExtra:][:n.Len]
	}
	return t.Input[n.At:][:n.Len]
}

// Span is the range of a node's JSON text.
func (t *Tape) Span(n uint32) (start, end uint32) {
	node := &t.Nodes[n]
	switch {
	case node.Kind&Container != 0:
		node = &t.Nodes[node.At-1]
	case node.Kind&Escaped != 0:
		span := word(pointer(t.extra), uintptr(node.At-inExtra-8))
		return uint32(span), uint32(span) + uint32(span>>32)
	case node.Kind&String != 0:
		return node.At - 1, node.At + node.Len + 1
	}
	return node.At, node.At + node.Len
}

// Source is the text of a node's span.
func (t *Tape) Source(n uint32) []byte {
	start, end := t.Span(n)
	return t.Bytes(&Node{At: start, Len: end - start})
}

// InInput reports whether a node's span lies in the input.
func (t *Tape) InInput(n uint32) bool {
	start, _ := t.Span(n)
	return start < inExtra
}

// Stride is the distance between a container's values, and Stride-1 that from
// its first child to its first value.
func (n *Node) Stride() uint32 { return uint32(n.Kind&Container) / uint32(Array) }

// HasLength reports whether a string has from least to most code points. It charges as Size does, but
// counts them only if the number of bytes leaves a doubt.
func (t *Tape) HasLength(n *Node, least, most int) bool {
	count := int(n.Len)
	if n.Kind&Wide != 0 {
		if least > count>>2 || count > most {
			count = t.Size(n)
		} else {
			t.Steps -= countingCost(n)
		}
	}
	return least <= count && count <= most
}

func countingCost(n *Node) int64 { return int64(n.Len>>3) + 2 }

// Size counts a string's code points, or a container's items or members.
func (t *Tape) Size(n *Node) int {
	count := int(n.Len)
	if n.Kind&Wide != 0 {
		t.Steps -= countingCost(n)
		for at, text := uintptr(0), t.Text(n); at < uintptr(n.Len); at += 8 {
			// A byte 10xxxxxx continues a code point.
			w := masked(text, at, min(uintptr(n.Len)-at, 8))
			count -= bits.OnesCount64(w &^ (w << 1) & highs)
		}
	}
	return count
}

// Member finds the value of the key with this padded text and hash, or returns 0.
func (t *Tape) Member(object uint32, name []byte, hash uint32) uint32 {
	return t.MemberFrom(object, 0, name, hash)
}

// MemberFrom is Member, leaving out the first members.
func (t *Tape) MemberFrom(object, from uint32, name []byte, hash uint32) uint32 {
	o, k := &t.Nodes[object], from
	if t.Steps < 0 {
		return 0
	}
	for ; k < o.Len; k++ {
		if key := &t.Nodes[o.At+2*k]; key.Aux == hash {
			if int(key.Len) == len(name) && SameText(t.Text(key), name) {
				t.Steps -= int64((k - from) >> 2)
				return o.At + 2*k + 1
			}
			t.Steps -= int64(len(name)>>5) + 1
		}
	}
	t.Steps -= int64((k - from) >> 2)
	return 0
}

// padExtra keeps the padding behind the extra text.
func (t *Tape) padExtra() { t.extra = slices.Grow(t.extra, Padding) }
