package main

type writer struct {
	*function
	regions map[*segment]*region
	out     []byte
	// depth counts the open blocks within the one that unwinding leaves.
	depth int
}

// write gives the new body. Twice writes the code a second time without its ways
// to resume: those enter loops in the middle, which makes a host keep every local in memory.
func (f *function) write(twice bool) []byte {
	w := &writer{function: f, out: f.prologue}
	if twice {
		w.out = append(w.out, opLocalGet, 0)
		w.open(opIf)
		w.body(true)
		w.end()
	}
	w.body(!twice)
	return append(w.out, f.epilogue...)
}

func (w *writer) body(resumable bool) {
	f := w.function
	w.regions = map[*segment]*region{}
	all, whole := map[*segment]bool{}, &region{}
	for _, s := range f.segments {
		all[s] = true
	}
	whole.nest(f.segments[0], all, w.regions)
	for _, s := range f.segments {
		from := w.regions[s]
		if from == nil {
			continue
		}
		if s.resumed && resumable {
			enter(whole, from)
		}
		for i, to := range s.successors() {
			via, back := route(from, w.regions[to])
			if isNext := s.next != nil && i == len(s.successors())-1; !back {
				via.labelled = via.labelled || !isNext || !follows(from, via)
				enter(via, w.regions[to])
			}
		}
	}
	w.sequence(whole)
}

// follows reports whether a region comes straight after another, in the same sequence.
func follows(first, second *region) bool {
	for i, child := range first.parent.children[1:] {
		if child == second {
			return first.parent.children[i] == first
		}
	}
	return false
}

func (w *writer) open(op byte) int {
	w.out, w.depth = append(w.out, op, noResult), w.depth+1
	return w.depth
}

func (w *writer) end() { w.out, w.depth = append(w.out, opEnd), w.depth-1 }

func (w *writer) branch(op byte, label int) { w.out = appendNumber(append(w.out, op), w.depth-label) }

// constant writes a number from 0 up as a signed one.
func (w *writer) constant(n int) {
	for w.out = append(w.out, opConst); n >= 0x40; n >>= 7 {
		w.out = append(w.out, byte(n)|0x80)
	}
	w.out = append(w.out, byte(n))
}

func (w *writer) sequence(r *region) {
	for i := len(r.children) - 1; i > 0; i-- {
		if child := r.children[i]; child.labelled {
			child.label = w.open(opBlock)
		}
	}
	if r.dispatches {
		w.dispatch(r)
	}
	for i, child := range r.children {
		if i > 0 && child.labelled {
			w.end()
		}
		if child.segment != nil {
			w.segment(child)
			continue
		}
		child.loopLabel = w.open(opLoop)
		w.sequence(child)
		w.end()
	}
}

// dispatch branches by the program counter, which is zero when a region is entered at its head.
func (w *writer) dispatch(r *region) {
	w.out = append(w.out, opLocalGet, 0)
	r.children[0].label = w.open(opIf)
	var labels []int
	first := 0
	for pc, s := range w.table {
		child := r.toward(w.regions[s])
		if child == nil || !child.entered || child == r.children[0] {
			continue
		}
		if labels == nil {
			first = pc
		}
		for len(labels) < pc-first {
			labels = append(labels, 0)
		}
		labels = append(labels, w.depth-child.label)
	}
	w.out = append(w.out, opLocalGet, 0)
	w.constant(first)
	w.out = appendNumber(append(w.out, opSub, opBrTable), len(labels))
	for _, label := range append(labels, 0) {
		w.out = appendNumber(w.out, label)
	}
	w.end()
}

func (w *writer) segment(r *region) {
	for code := r.segment.code; len(code) > 0; code = code[1:] {
		switch in := code[0]; {
		case in.op == opIf && code[1].jump != nil && code[2].op == opEnd:
			w.jump(opBrIf, r, code[1].jump)
			code = code[2:]
		case in.jump != nil:
			w.jump(opBr, r, in.jump)
		case in.unwinds:
			w.branch(opBrIf, 0)
		default:
			if w.out = append(w.out, in.bytes...); opBlock <= in.op && in.op <= opIf {
				w.depth++
			} else if in.op == opEnd {
				w.depth--
			}
		}
	}
	if next := r.segment.next; next != nil {
		if via, back := route(r, w.regions[next]); back || !follows(r, via) {
			w.jump(opBr, r, next)
		} else {
			w.aim(via, next)
		}
	}
}

// aim sets the program counter, if the region that leads to a segment reads it.
// That is harmless on a branch not taken, since nothing else does.
func (w *writer) aim(via *region, to *segment) {
	if !via.dispatches {
		return
	}
	if via.head() == to {
		w.constant(0)
	} else {
		w.constant(to.pc)
	}
	w.out = append(w.out, opLocalSet, 0)
}

func (w *writer) jump(op byte, from *region, to *segment) {
	via, back := route(from, w.regions[to])
	if w.aim(via, to); back {
		w.branch(op, via.loopLabel)
	} else {
		w.branch(op, via.label)
	}
}
