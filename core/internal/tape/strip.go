package tape

// Unshare gives each default within a filled value levels of its own. Until then all that took one
// default share them, and a mark that is meant for one would be on all.
func (t *Tape) Unshare(n uint32) {
	switch kind := t.Nodes[n].Kind; {
	case kind&Container == 0:
		return
	case t.InInput(n) && kind&Stamped == 0:
		return
	case !t.InInput(n) && !t.Copy(n, 0):
		return
	}
	for node, k := t.Nodes[n], uint32(0); k < node.Len*node.Stride(); k++ {
		t.Unshare(node.At + k)
	}
}

// Sweep takes the members that are not Kept out of each Closed object within a container, and reports whether there
// were any. A container that has lost any, at any depth, is Stamped, since its text no longer stands for it.
func (t *Tape) Sweep(n uint32) (changed bool) {
	node := &t.Nodes[n]
	stride, to := node.Stride(), node.At
	for from, end := node.At, node.end(); from < end; from += stride {
		if node.Kind&Closed != 0 && t.Nodes[from].Kind&Kept == 0 {
			node.Len, changed = node.Len-1, true
			continue
		}
		if to != from {
			t.Nodes[to], t.Nodes[to+1] = t.Nodes[from], t.Nodes[from+1]
		}
		if to += stride; t.Nodes[to-1].Kind&Container != 0 && t.Sweep(to-1) {
			changed = true
		}
	}
	if changed {
		node.Kind |= Stamped
	}
	return changed
}
