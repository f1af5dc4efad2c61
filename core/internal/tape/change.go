package tape

// A level is a container's head and its children. A value is changed by changing
// its level, or a copy of that if anything else may still need the old one.

// CopyCost is the charge for making a level, beside a step for each of its nodes.
const CopyCost = 2

func (n *Node) end() uint32 { return n.At + n.Len*n.Stride() }

// Copy gives a container a level of its own, followed by spare nodes.
func (t *Tape) Copy(n uint32, spare int) bool {
	node := t.Nodes[n]
	size := int(node.end()-node.At) + 1
	if !t.Charge(CopyCost+size+spare) || !t.Take(NodeBytes*(size+spare)) {
		return false
	}
	if start := t.Nodes[node.At-1].At; start < inExtra {
		t.progress = start
	}
	head := t.Add(size + spare)
	copy(t.Nodes[head:], t.Nodes[node.At-1:][:size])
	t.Nodes[n].At = head + 1
	return true
}

// private reports whether a level may be changed where it is. Defaults as they
// were scanned are shared, and a trial must spare all that is older or pinned.
func (t *Tape) private(n *Node) bool {
	shared := n.Kind&Stamped == 0 && t.Nodes[n.At-1].At >= inExtra
	return !shared && (t.Trial == 0 || n.At > max(t.Trial, uint32(t.floor.nodes)))
}

// resizable reports whether a level is private, and nothing but the nodes from end on lie after it.
func (t *Tape) resizable(n *Node, end int) bool {
	return int(n.end()) == end && int(n.At) > t.floor.nodes && t.private(n)
}

// Own makes a container's level private, and puts spare nodes after it.
func (t *Tape) Own(n uint32, spare int) bool {
	switch node := &t.Nodes[n]; {
	case spare == 0 && t.private(node):
		return true
	case !t.resizable(node, len(t.Nodes)):
		return t.Copy(n, spare)
	case !t.Take(NodeBytes * spare):
		return false
	}
	t.Add(spare)
	return true
}

// Supersede moves a container's level over its old one, if the two are all that is on top of the tape.
func (t *Tape) Supersede(n uint32, old *Node) {
	if node := &t.Nodes[n]; int(node.end()) == len(t.Nodes) && t.resizable(old, int(node.At)-1) {
		freed := int(node.At - old.At)
		copy(t.Nodes[old.At-1:], t.Nodes[node.At-1:])
		node.At, t.Nodes, t.used = old.At, t.Nodes[:len(t.Nodes)-freed], t.used-NodeBytes*int64(freed)
	}
}

// Stamp marks a private level as changed. The author is any number, for History to give back.
func (t *Tape) Stamp(n uint32, author int) {
	t.changes++
	node := &t.Nodes[n]
	node.Kind |= Stamped
	t.Nodes[node.At-1].Kind, t.Nodes[node.At-1].Aux = Kind(author), t.changes
}

// History is a value's last stamp, which no other state of it shares, and the author of that; zeros if it has none.
func (t *Tape) History(n uint32) (stamp uint32, author int) {
	node := &t.Nodes[n]
	if node.Kind&Stamped == 0 {
		return 0, 0
	}
	head := &t.Nodes[node.At-1]
	return head.Aux, int(head.Kind)
}
