package main

// passUnwinding is longer than a branch out of the function, but the same bytes each time, which compress to less.
var passUnwinding = []instruction{plain(opIf), with(opConst, 1), plain(opReturn), plain(opEnd)}

type writer struct {
	*graph
	regionOf map[*segment]*region
	out      []instruction
	// depth counts the open blocks.
	depth int
}

// write gives the new body. Twice writes the code a second time without its ways
// to resume: those enter loops in the middle, which makes a host keep every local in memory.
func (g *graph) write(twice bool) []instruction {
	w := &writer{graph: g, out: g.prologue}
	if twice {
		w.put(with(opLocalGet, localPC))
		w.open(opIf)
		w.body(true)
		w.end()
	}
	w.body(!twice)
	return append(w.out, plain(opUnreachable), plain(opEnd))
}

func (w *writer) body(resumable bool) {
	var whole *region
	whole, w.regionOf = w.regions()
	for _, s := range w.segments {
		from := w.regionOf[s]
		if from == nil {
			continue
		}
		if s.resumed && resumable {
			enter(whole, from)
		}
		for i, to := range s.successors() {
			via, back := route(from, w.regionOf[to])
			if isNext := s.next != nil && i == len(s.successors())-1; !back {
				via.labelled = via.labelled || !isNext || !follows(from, via)
				if enter(via, w.regionOf[to]); via.head() != to {
					w.counter(to)
				}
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

func (w *writer) put(code ...instruction) {
	for _, in := range code {
		if w.out = append(w.out, in); in.opens() {
			w.depth++
		} else if in.op == opEnd {
			w.depth--
		}
	}
}

func (w *writer) open(op byte) int {
	w.put(plain(op))
	return w.depth
}

func (w *writer) end() { w.put(plain(opEnd)) }

func (w *writer) branch(op byte, label int) { w.put(with(op, w.depth-label)) }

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
	w.put(with(opLocalGet, localPC))
	r.children[0].label = w.open(opIf)
	var labels []int
	first := 0
	for pc, s := range w.table {
		child := r.toward(w.regionOf[s])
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
	w.put(with(opLocalGet, localPC), with(opConst, first), plain(opSub), instruction{op: opBrTable, table: append(labels, 0)})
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
			w.put(passUnwinding...)
		default:
			w.put(in)
		}
	}
	if next := r.segment.next; next != nil {
		if via, back := route(r, w.regionOf[next]); back || !follows(r, via) {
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
	pc := 0
	if via.head() != to {
		pc = w.counter(to)
	}
	w.put(with(opConst, pc), with(opLocalSet, localPC))
}

func (w *writer) jump(op byte, from *region, to *segment) {
	via, back := route(from, w.regionOf[to])
	if w.aim(via, to); back {
		w.branch(op, via.loopLabel)
	} else {
		w.branch(op, via.label)
	}
}
