package tape

import (
	"math/bits"
	"unsafe"
)

const (
	nodeSize = unsafe.Sizeof(Node{})
	ones     = 0x0101010101010101
	highs    = 0x8080808080808080
	// Spaces has a bit for each white-space byte.
	Spaces = 1<<' ' | 1<<'\n' | 1<<'\r' | 1<<'\t'
)

// The literals' first bytes, as little-endian words.
const (
	WordNull      = 'n' | 'u'<<8 | 'l'<<16 | 'l'<<24
	WordTrue      = 't' | 'r'<<8 | 'u'<<16 | 'e'<<24
	WordAlse      = 'a' | 'l'<<8 | 's'<<16 | 'e'<<24
	WordUndefined = 'n' | 'd'<<8 | 'e'<<16 | 'f'<<24 | 'i'<<32 | 'n'<<40 | 'e'<<48 | 'd'<<56
)

func nodeAt(nodes unsafe.Pointer, offset uintptr) *Node { return (*Node)(unsafe.Add(nodes, offset)) }

func isSpace(c byte) bool { return c <= ' ' && uint64(Spaces)>>(c&63)&1 != 0 }

// special marks the first byte of w that is a quote, a backslash, a control
// character or not ASCII. Marks above the first may be wrong.
func special(w uint64) uint64 {
	return ((w ^ ones*'"' - ones) | (w ^ ones*'\\' - ones) | (w - ones*' ') | w) & highs
}

// scan turns text into the nodes from root to the tape's end. Open containers
// and their children so far form a stack that rises from root; a container that
// closes moves its children to a heap that falls from the end.
//
// It is one function without calls on its common paths, because calls are dear
// in wasm. It reads without bounds checks: the zero after the text belongs to no
// token, so every loop stops there and reads at most Padding beyond.
func (t *Tape) scan(source []byte, base, start, root uint32, maxDepth int, holes bool) Outcome {
	var (
		text     = pointer(source)
		nodes    = unsafe.Pointer(unsafe.SliceData(t.Nodes))
		p        = uintptr(start)
		top      = uintptr(root) * nodeSize
		heap     = uintptr(len(t.Nodes)) * nodeSize
		open     uintptr // the innermost open container
		closer   byte    // its closing bracket; 0 at the root
		isKey    bool
		repeated uint32
		c        byte
		from     uintptr
		reason   Reason
	)

value:
	if top+2*nodeSize > heap {
		return Outcome{Full, uint32(p)}
	}
	c = byteAt(text, p)
	if c == ' ' {
		p++
		c = byteAt(text, p)
	}
	for isSpace(c) {
		p++
		c = byteAt(text, p)
	}
	from = p
	if c == '"' {
		var marks uint64
		for p++; ; p += 8 {
			if marks = special(word(text, p)); marks != 0 {
				break
			}
		}
		p += uintptr(bits.TrailingZeros64(marks) >> 3)
		node := nodeAt(nodes, top)
		top += nodeSize
		length := p - from - 1
		if byteAt(text, p) == '"' {
			node.Tag, node.Len, node.At = String, uint32(length), base+uint32(from)+1
			p++
			if !isKey {
				goto after
			}
			h := uint64(length)
			for from++; length > 16; from, length = from+16, length-16 {
				h = mix(h, word(text, from), word(text, from+8))
			}
			node.Aux = uint32(mix(h, masked(text, from, length), masked(text, from+8, length-8)) >> 32)
		} else {
			if p, reason = t.scanString(source, base, from, p, node); reason != Fine {
				return Outcome{reason, uint32(p)}
			}
			if !isKey {
				goto after
			}
			node.Aux = HashText(t.Bytes(node))
		}
		for byteAt(text, p) != ':' {
			if !isSpace(byteAt(text, p)) {
				return Outcome{ExpectColon, uint32(p)}
			}
			p++
		}
		p++
		isKey = false
		goto value
	}
	if isKey {
		return Outcome{ExpectKey, uint32(p)}
	}
	if c|0x20 == '{' {
		if maxDepth--; maxDepth < 0 {
			return Outcome{TooDeep, uint32(p)}
		}
		head := nodeAt(nodes, top)
		head.Tag, head.At, head.Aux = Tag(closer), base+uint32(p), uint32(open/nodeSize)
		open, closer, isKey = top, c+2, c == '{'
		top += nodeSize
		for p++; isSpace(byteAt(text, p)); {
			p++
		}
		if byteAt(text, p) != closer {
			goto value
		}
	} else {
		node := nodeAt(nodes, top)
		switch w := uint32(word(text, p)); {
		case w == WordTrue:
			node.Tag, p = True, p+4
		case c == 'f' && uint32(word(text, p+1)) == WordAlse:
			node.Tag, p = False, p+5
		case c-'0' < 10 || c == '-':
			if p = scanNumber(source, p, node); node.Tag == 0 {
				return Outcome{BadNumber, uint32(p)}
			}
		case w == WordNull:
			node.Tag, p = Null, p+4
		case holes && closer != '}' && c == 'u' && word(text, p+1) == WordUndefined:
			node.Tag, p = Null|Hole, p+9
		case closer == ']':
			return Outcome{ExpectItem, uint32(p)}
		default:
			return Outcome{ExpectValue, uint32(p)}
		}
		node.Len, node.At = uint32(p-from), base+uint32(from)
		top += nodeSize
	}

after:
	c = byteAt(text, p)
	if c == ',' && closer != 0 {
		p++
		isKey = closer == '}'
		goto value
	}
	if c != closer || closer == 0 {
		switch {
		case isSpace(c):
			p++
			goto after
		case closer != 0:
			return Outcome{ExpectComma, uint32(p)}
		case p != uintptr(len(source)):
			return Outcome{ExpectEnd, uint32(p)}
		case repeated != 0:
			return Outcome{Repeated, repeated}
		}
		return Outcome{}
	}
	if top+nodeSize > heap {
		return Outcome{Full, uint32(p)}
	}
	p++
	kind, count := Array, uint32((top-open)/nodeSize)-1
	if closer == '}' {
		kind, count = Object, count/2
		if count > 1 {
			// A slot stamped twice for one object may mean a repeated key.
			if t.stamp++; t.stamps == nil {
				t.stamps = new([StampSlots]uint16)
			}
			stamp, stamps, suspect := t.stamp, unsafe.Pointer(t.stamps), false
			for k := open + nodeSize; k < top; k += 2 * nodeSize {
				slot := (*uint16)(unsafe.Add(stamps, nodeAt(nodes, k).Aux>>StampShift*2))
				if *slot == stamp {
					suspect = true
				}
				*slot = stamp
			}
			if suspect {
				var at uint32
				count, at = t.settleKeys(uint32(open/nodeSize)+1, count)
				top = open + nodeSize + uintptr(count)*2*nodeSize
				if at != 0 && (repeated == 0 || at < repeated) {
					repeated = at
				}
			}
		}
	}
	// Last to first, since the ranges may overlap.
	for top > open {
		top, heap = top-nodeSize, heap-nodeSize
		to, slot := (*[2]uint64)(unsafe.Add(nodes, heap)), (*[2]uint64)(unsafe.Add(nodes, top))
		to[0], to[1] = slot[0], slot[1]
	}
	head, node := nodeAt(nodes, heap), nodeAt(nodes, top)
	head.Len = base + uint32(p) - head.At
	node.Tag, node.Len, node.At, node.Aux = kind, count, uint32(heap/nodeSize)+1, 0
	open, closer = uintptr(head.Aux)*nodeSize, byte(head.Tag)
	top += nodeSize
	maxDepth++
	goto after
}
