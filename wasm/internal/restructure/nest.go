package main

import "slices"

// region is a segment, or a sequence of regions: a loop, which starts with its
// head, or the whole function. Within a sequence every jump goes forward, except
// those to the head. A jump from outside into the middle of a loop, and a resume,
// get there by dispatching on the program counter at each level.
type region struct {
	segment  *segment
	children []*region
	parent   *region
	// labelled says that something branches here, entered that its parent's dispatch
	// does, and dispatches that the loop may be entered in its middle.
	labelled, entered, dispatches bool
	// label and loopLabel are the depths of the block that ends here, and of the loop itself.
	label, loopLabel int
}

// regions nests the segments that can be reached, and gives the region of each.
func (g *graph) regions() (whole *region, regionOf map[*segment]*region) {
	all := map[*segment]bool{}
	for _, s := range g.segments {
		all[s] = true
	}
	whole, regionOf = &region{}, map[*segment]*region{}
	whole.nest(g.segments[0], all, regionOf)
	return whole, regionOf
}

// head is the segment where the region starts.
func (r *region) head() *segment {
	for r.segment == nil {
		r = r.children[0]
	}
	return r.segment
}

// eachSegment visits the region's segments in the order in which they are written.
func (r *region) eachSegment(visit func(s *segment)) {
	if r.segment != nil {
		visit(r.segment)
	}
	for _, child := range r.children {
		child.eachSegment(visit)
	}
}

// nest orders the segments that can be reached from a start into r's children.
// Strongly connected ones become a loop, nested in turn without the jumps to its head.
func (r *region) nest(start *segment, within map[*segment]bool, regions map[*segment]*region) {
	order := map[*segment]int{}
	var stack []*segment
	var visit func(s *segment) int
	visit = func(s *segment) int {
		order[s] = len(order) + 1
		low, base, cyclic := order[s], len(stack), false
		stack = append(stack, s)
		for _, to := range s.successors() {
			if !within[to] || to == start && r.parent != nil {
				continue
			}
			reached := order[to]
			if reached == 0 {
				reached = visit(to)
			}
			low, cyclic = min(low, reached), cyclic || reached <= order[s]
		}
		if low < order[s] {
			return low
		}
		child, members := &region{parent: r}, map[*segment]bool{}
		for _, member := range stack[base:] {
			members[member], order[member] = true, placed
		}
		if stack, r.children = stack[:base], append(r.children, child); cyclic {
			child.nest(s, members, regions)
		} else {
			child.segment, regions[s] = s, child
		}
		return placed
	}
	visit(start)
	slices.Reverse(r.children)
}

// placed is the order of a segment whose component is complete: above any other.
const placed = 1 << 30

// toward is the child of r that holds a region, or nil.
func (r *region) toward(inner *region) *region {
	for inner != nil && inner.parent != r {
		inner = inner.parent
	}
	return inner
}

// route finds how to get from one segment's region to another's: by branching
// back to the start of a loop, or forward to a later region.
func route(from, to *region) (via *region, back bool) {
	for r := from.parent; ; r = r.parent {
		if r.parent != nil && r.children[0] == to {
			return r, true
		}
		if via = r.toward(to); via != nil {
			return via, false
		}
	}
}

// enter prepares the regions from via down to a segment's for being entered there.
func enter(via, to *region) {
	if via.head() == to.segment {
		return
	}
	for r := to; r != via; r = r.parent {
		r.labelled, r.entered, r.parent.dispatches = true, true, true
	}
}
