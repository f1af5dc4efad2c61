package tape

import (
	"math/bits"
	"unsafe"
)

const (
	ones  = 0x0101010101010101
	highs = 0x8080808080808080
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

func isSpace(c byte) bool { return c <= ' ' && uint64(Spaces)>>(c&63)&1 != 0 }

func peek(p unsafe.Pointer) byte { return *(*byte)(p) }

// pastSpace steps over white space. One space, the usual amount, enters no loop.
func pastSpace(p unsafe.Pointer) unsafe.Pointer {
	if peek(p) == ' ' {
		p = unsafe.Add(p, 1)
	}
	if peek(p) <= ' ' {
		for isSpace(peek(p)) {
			p = unsafe.Add(p, 1)
		}
	}
	return p
}

// special marks the first byte of w that is a quote, a backslash, a control
// character or not ASCII. Marks above the first may be wrong. With bit 1 flipped, the
// quote lies next to the control characters; and a high bit outlasts one subtraction or the other.
func special(w uint64) uint64 {
	return ((w ^ ones*2 - ones*('"'^2+1)) | (w ^ ones*'\\' - ones)) & highs
}

// toSpecial finds the next special byte.
func toSpecial(p unsafe.Pointer) unsafe.Pointer {
	for {
		if marks := special(word(p, 0)); marks != 0 {
			return unsafe.Add(p, bits.TrailingZeros64(marks)>>3)
		}
		p = unsafe.Add(p, 8)
	}
}

// scanner is what a scan needs now and then. It stays in memory, which leaves the
// registers to the place in the text and the top of the stack.
type scanner struct {
	tape   *Tape
	source []byte
	// base is the offset on the tape of the source's first byte, and bias turns an address in the source into such an offset.
	base, bias uint32
	// heap is the address of the lowest node that has been moved, and open the innermost open container.
	heap     uintptr
	open     *Node
	depth    int
	holes    bool
	repeated uint32
	reason   Reason
}

func (s *scanner) offset(p unsafe.Pointer) uint32 { return uint32(uintptr(p)) + s.bias }

func (s *scanner) fail(reason Reason, p unsafe.Pointer) Outcome {
	return Outcome{reason, s.offset(p) - s.base}
}

func (n *Node) plus(count int) *Node {
	return (*Node)(unsafe.Add(unsafe.Pointer(n), count*NodeBytes))
}

func (n *Node) address() uintptr { return uintptr(unsafe.Pointer(n)) }

func (t *Tape) indexOf(n *Node) uint32 {
	return uint32((n.address() - unsafe.SliceData(t.Nodes).address()) / NodeBytes)
}

// scan turns text into the nodes from root to the tape's end. Open containers
// and their children so far form a stack that rises from root; a container that
// closes moves its children to a heap that falls from the end.
//
// It is one function without calls on its common paths, because calls are dear
// in wasm. It reads without bounds checks: the zero after the text belongs to no
// token, so every loop stops there and reads at most Padding beyond.
func (t *Tape) scan(source []byte, base, start, root uint32, maxDepth int, holes bool) Outcome {
	p, top := unsafe.Add(pointer(source), start), &t.Nodes[root]
	var s scanner
	s.tape, s.source, s.base, s.bias = t, source, base, base-uint32(uintptr(pointer(source)))
	s.heap, s.open = top.address()+uintptr(len(t.Nodes)-int(root))*NodeBytes, top
	if s.depth, s.holes = maxDepth, holes; t.stamps == nil {
		t.stamps = new([StampSlots]uint16)
	}
	var closer byte // the open container's closing bracket; 0 at the root

next:
	if top.address()+3*NodeBytes > s.heap {
		return s.fail(Full, p)
	}
	if closer == '}' {
		if p = pastSpace(p); peek(p) != '"' {
			return s.fail(ExpectKey, p)
		}
		text := unsafe.Add(p, 1)
		if p = toSpecial(text); peek(p) == '"' {
			length := uintptr(p) - uintptr(text)
			top.Kind, top.Len, top.At = String, uint32(length), s.offset(text)
			h := uint64(length)
			for ; length > 16; text, length = unsafe.Add(text, 16), length-16 {
				h = mix(h, word(text, 0), word(text, 8))
			}
			mask := maskOf(length)
			top.Aux, p = uint32(mix(h, word(text, 0)&word(mask, 0), word(text, 8)&word(mask, 8))>>32), unsafe.Add(p, 1)
		} else if p = s.scanKey(text, p, top); top.Kind == 0 {
			return s.fail(s.reason, p)
		}
		if top = top.plus(1); peek(p) != ':' {
			if p = pastSpace(p); peek(p) != ':' {
				return s.fail(ExpectColon, p)
			}
		}
		p = unsafe.Add(p, 1)
	}
	p = pastSpace(p)
	switch c := peek(p); {
	case c == '"':
		text := unsafe.Add(p, 1)
		if p = toSpecial(text); peek(p) == '"' {
			top.Kind, top.Len, top.At = String, uint32(uintptr(p)-uintptr(text)), s.offset(text)
			p = unsafe.Add(p, 1)
		} else if p = s.scanString(text, p, top); top.Kind == 0 {
			return s.fail(s.reason, p)
		}
	case c|0x20 == '{':
		if s.depth--; s.depth < 0 {
			return s.fail(TooDeep, p)
		}
		// Until it closes, the node holds what leads back to the container around it.
		top.Kind, top.At, top.Aux = Kind(closer), s.offset(p), uint32((top.address()-s.open.address())/NodeBytes)
		s.open, closer = top, c+2
		if p = pastSpace(unsafe.Add(p, 1)); peek(p) != closer {
			top = top.plus(1)
			goto next
		}
	case uint32(word(p, 0)) == WordTrue:
		top.Kind, top.Len, top.At, p = True, 4, s.offset(p), unsafe.Add(p, 4)
	case word(p, 0)<<24 == (WordAlse<<8|'f')<<24:
		top.Kind, top.Len, top.At, p = False, 5, s.offset(p), unsafe.Add(p, 5)
	default:
		switch top.At = s.offset(p); {
		case c-'0' < 10 || c == '-':
			if p = s.scanNumber(p, top); top.Kind == 0 {
				return s.fail(BadNumber, p)
			}
		case uint32(word(p, 0)) == WordNull:
			top.Kind, p = Null, unsafe.Add(p, 4)
		case s.holes && closer != '}' && c == 'u' && word(p, 1) == WordUndefined:
			top.Kind, p = Null|Hole, unsafe.Add(p, 9)
		case closer == ']':
			return s.fail(ExpectItem, p)
		default:
			return s.fail(ExpectValue, p)
		}
		top.Len = s.offset(p) - top.At
	}
	top = top.plus(1)

	for closer != 0 {
		if peek(p) == ',' {
			p = unsafe.Add(p, 1)
			goto next
		}
		if peek(p) != closer {
			if !isSpace(peek(p)) {
				return s.fail(ExpectComma, p)
			}
			p = pastSpace(p)
			continue
		}
		if top.address()+NodeBytes > s.heap {
			return s.fail(Full, p)
		}
		p = unsafe.Add(p, 1)
		if closer == '}' {
			// A slot stamped twice for one object may mean a repeated key.
			t.stamp++
			stamp, stamps, suspect := t.stamp, t.stamps, false
			for key := s.open.plus(1); key != top; key = key.plus(2) {
				slot := &stamps[key.Aux>>StampShift]
				if *slot == stamp {
					suspect = true
				}
				*slot = stamp
			}
			if suspect {
				top = s.settleOpen(top)
			}
		}
		open := s.open
		size := top.address() - open.address()
		s.heap -= size
		head := (*Node)(unsafe.Add(unsafe.Pointer(open), s.heap-open.address()))
		// Last to first, since the ranges may overlap.
		for at := size; at > 0; {
			at -= NodeBytes
			to, from := (*[2]uint64)(unsafe.Add(unsafe.Pointer(head), at)), (*[2]uint64)(unsafe.Add(unsafe.Pointer(open), at))
			to[0], to[1] = from[0], from[1]
		}
		head.Len = s.offset(p) - head.At
		// The closing brackets differ in one bit.
		isObject := uint32(closer) >> 5 & 1
		open.Kind, open.Len, open.At, open.Aux = Array<<isObject, uint32(size/NodeBytes-1)>>isObject, t.indexOf(head)+1, 0
		s.open, closer, top = open.plus(-int(head.Aux)), byte(head.Kind), open.plus(1)
		s.depth++
	}
	switch p = pastSpace(p); {
	case s.offset(p)-s.base != uint32(len(s.source)):
		return s.fail(ExpectEnd, p)
	case s.repeated != 0:
		return Outcome{Repeated, s.repeated}
	}
	return Outcome{}
}

// settleOpen is settleKeys for the open object, whose members end at top. It returns their new end.
func (s *scanner) settleOpen(top *Node) *Node {
	t := s.tape
	first := t.indexOf(s.open) + 1
	count, at := t.settleKeys(first, (t.indexOf(top)-first)/2)
	if at != 0 && (s.repeated == 0 || at < s.repeated) {
		s.repeated = at
	}
	return s.open.plus(1 + 2*int(count))
}
