package tape

import (
	"bytes"
	"cmp"
	"math/bits"

	"github.com/wasmschema/wasmschema/core/internal/decimal"
)

// HashMix spreads the hashes of a container's children.
const HashMix = 0x1E3779B1

// The charges for the parts of comparing and hashing that take the same time on any value.
const (
	DecimalCost   = 16
	ContainerCost = 3
	// TieCost is for comparing two values with one hash, while sorting.
	TieCost = 2
)

// class is the kind, with all numbers as one.
func (n *Node) class() Kind {
	if n.Kind&Number != 0 {
		return Int
	}
	return n.Kind & Any
}

// PairCost is the charge for comparing two numbers that are spelt with so many bytes.
func PairCost(a, b int) int { return DecimalCost + (a+b)>>1 }

// Decimals reads two numbers for comparing or dividing, and reports whether the budget allows it.
func (t *Tape) Decimals(a, b []byte) (x, y decimal.Decimal, ok bool) {
	if !t.Charge(PairCost(len(a), len(b))) {
		return x, y, false
	}
	x, y = decimal.Parse(a), decimal.Parse(b)
	return x, y, decimal.Comparable(x, y) || t.Exceed(LimitExponent)
}

// CompareNumbers returns -1, 0 or 1 as a is below, equal to or above b.
func (t *Tape) CompareNumbers(a, b []byte) int {
	x, y, ok := t.Decimals(a, b)
	if !ok {
		return 0
	}
	return decimal.Compare(x, y)
}

// Order is a total order on values that is 0 just when JSON Schema calls them
// equal. Sorting by it keeps uniqueness at n log n however hashes collide.
func (t *Tape) Order(i, j uint32) int {
	a, b := &t.Nodes[i], &t.Nodes[j]
	switch class := a.class(); {
	case class != b.class():
		return cmp.Compare(class, b.class())
	case class < Int:
		return 0
	case a.Kind&b.Kind&Small != 0:
		return cmp.Compare(int32(a.Aux), int32(b.Aux))
	case class == Int:
		return t.CompareNumbers(t.Bytes(a), t.Bytes(b))
	case a.Len != b.Len:
		return cmp.Compare(a.Len, b.Len)
	case class == String:
		t.Steps -= int64(a.Len >> 3)
		return bytes.Compare(t.Bytes(a), t.Bytes(b))
	case !t.Enter(ValueWeight, ContainerCost+2*int(a.Len)):
		return 0
	}
	order := 0
	if a.Kind&Array != 0 {
		for k := uint32(0); k < a.Len && order == 0; k++ {
			order = t.Order(a.At+k, b.At+k)
		}
	} else {
		mark := len(t.sorted)
		x, y := t.sort(a.At, 2, a.Len), t.sort(b.At, 2, b.Len)
		for k := 0; k < len(y) && order == 0; k++ {
			p, q := a.At+2*uint32(x[k]), b.At+2*uint32(y[k])
			if order = t.Order(p, q); order == 0 {
				order = t.Order(p+1, q+1)
			}
		}
		t.sorted = t.sorted[:mark]
	}
	t.Leave(ValueWeight)
	return order
}

// Hash is equal for equal values.
func (t *Tape) Hash(i uint32) uint32 {
	n := &t.Nodes[i]
	switch {
	case n.Kind&(Null|Boolean) != 0:
		return uint32(n.Kind & Any)
	case n.Kind&String != 0 && t.Charge(2+int(n.Len>>4)):
		return HashText(t.Bytes(n))
	case n.Kind&Number != 0 && t.Charge(DecimalCost+int(n.Len)):
		return decimal.Parse(t.Bytes(n)).Hash()
	case !t.Enter(ValueWeight, ContainerCost+2*int(n.Len)):
		return 0
	}
	h := uint32(n.Kind & Any)
	for k := range n.Len {
		// A sum, so that the order of members does not count; an item's index stands for its key.
		key, value := k, n.At+k
		if n.Kind&Object != 0 {
			key, value = t.Nodes[n.At+2*k].Aux, n.At+2*k+1
		}
		x := (t.Hash(value) + key*HashMix) * HashMix
		h += (x ^ x>>15) * HashMix
	}
	t.Leave(ValueWeight)
	return h
}

// sort ranks count items (stride 1) or keys (stride 2) by hash, then by Order,
// then by position. An entry is a hash above a position. The entries are pushed
// on t.sorted for the caller to pop. It is a heapsort, step for step the one in
// standalone modules, so that both charge the same. It gives none if the budget does not hold.
func (t *Tape) sort(first, stride, count uint32) []uint64 {
	if t.Steps -= int64(count) * int64(bits.Len32(count)+2); t.Steps < 0 {
		return nil
	}
	mark := len(t.sorted)
	for i := range count {
		hash := t.Nodes[first+i*stride].Aux
		if stride == 1 {
			hash = t.Hash(first + i)
		}
		t.sorted = append(t.sorted, uint64(hash)<<32|uint64(i))
	}
	entries := t.sorted[mark:]
	less := func(a, b uint64) bool {
		if a>>32 == b>>32 && t.Charge(TieCost) {
			if order := t.Order(first+uint32(a)*stride, first+uint32(b)*stride); order != 0 {
				return order < 0
			}
		}
		return a < b
	}
	for start, end := count/2, count; end > 1; {
		if start > 0 {
			start--
		} else {
			end--
			entries[0], entries[end] = entries[end], entries[0]
		}
		for parent, child := start, 2*start+1; child < end; parent, child = child, 2*child+1 {
			if child+1 < end && less(entries[child], entries[child+1]) {
				child++
			}
			if !less(entries[parent], entries[child]) {
				break
			}
			entries[parent], entries[child] = entries[child], entries[parent]
		}
	}
	return entries
}
