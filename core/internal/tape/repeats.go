package tape

const (
	// StampShift turns a key's hash into one of StampSlots.
	StampShift = 19
	// StampSlots is the size of the table that screens objects for repeated keys.
	StampSlots = 1 << (32 - StampShift)
	// FewKeys is the most keys whose hashes are compared in pairs before sorting.
	FewKeys = 64
	// FewItems is the most scalars compared in pairs for uniqueness.
	FewItems = 16
	// ItemCost is the charge for each item whose uniqueness is checked, which pays for those pairs.
	ItemCost = FewItems
	// ManyItems is the most that are sorted without first trying the early ones.
	ManyItems = 1024
	// EarlyShift turns the number of items into that of the early ones.
	EarlyShift = 5
)

// settleKeys looks for repeats among the count members from first. With KeepLast
// it merges them and returns the new count; otherwise it returns the offset of
// the earliest repeat, or 0.
func (t *Tape) settleKeys(first, count uint32) (kept, repeated uint32) {
	members := t.Nodes[first:][:2*count]
	if count <= FewKeys && !sharesHash(members) {
		return count, 0
	}
	// Scanning is free: whether it comes here depends on stamps that differ between back ends.
	mark, steps := len(t.sorted), t.Steps
	leader := first
	t.Steps = -Spent
	for i, entry := range t.sort(first, 2, count) {
		key := first + 2*uint32(entry)
		switch {
		case i == 0 || t.Nodes[key].Aux != t.Nodes[leader].Aux || t.Order(leader, key) != 0:
			leader = key
		case t.KeepLast:
			t.Nodes[leader+1], t.Nodes[key].Kind = t.Nodes[key+1], 0
		default:
			if at, _ := t.Span(key); repeated == 0 || at < repeated {
				repeated = at
			}
		}
	}
	t.sorted, t.Steps = t.sorted[:mark], steps
	for k := 0; k < len(members); k += 2 {
		if members[k].Kind != 0 {
			members[2*kept], members[2*kept+1] = members[k], members[k+1]
			kept++
		}
	}
	return kept, repeated
}

func sharesHash(members []Node) bool {
	for k := 2; k < len(members); k += 2 {
		for j := 0; j < k; j += 2 {
			if members[j].Aux == members[k].Aux {
				return true
			}
		}
	}
	return false
}

// FirstRepeat is the index of the first item that equals an earlier one, or 0.
func (t *Tape) FirstRepeat(array *Node) uint32 { return t.firstRepeat(array.At, array.Len) }

func (t *Tape) firstRepeat(first, count uint32) uint32 {
	// Items that are many and short must repeat early, and sorting them all would cost the most.
	if count > ManyItems {
		if repeat := t.firstRepeat(first, count>>EarlyShift); repeat != 0 {
			return repeat
		}
	}
	if count < 2 || !t.Charge(ItemCost*int(count)) {
		return 0
	}
	for i := uint32(0); count <= FewItems && t.Nodes[first+i].Kind&Container == 0; {
		item := &t.Nodes[first+i]
		for j := first; j < first+i; j++ {
			if (item.Kind&String == 0 || item.Len == t.Nodes[j].Len) && t.Order(j, first+i) == 0 {
				return i
			}
		}
		if i++; i == count {
			return 0
		}
	}
	mark := len(t.sorted)
	entries, repeat := t.sort(first, 1, count), uint32(0)
	for i := 1; i < len(entries); i++ {
		a, b := entries[i-1], entries[i]
		if a>>32 == b>>32 && (repeat == 0 || uint32(b) < repeat) && t.Order(first+uint32(a), first+uint32(b)) == 0 {
			repeat = uint32(b)
		}
	}
	t.sorted = t.sorted[:mark]
	return repeat
}

// EachRepeat visits the index of each item that equals an earlier one, with that of the nearest such.
func (t *Tape) EachRepeat(array *Node, visit func(earlier, later uint32)) {
	mark := len(t.sorted)
	entries := t.sort(array.At, 1, array.Len)
	for i := 1; i < len(entries); i++ {
		if a, b := uint32(entries[i-1]), uint32(entries[i]); t.Order(array.At+a, array.At+b) == 0 {
			visit(a, b)
		}
	}
	t.sorted = t.sorted[:mark]
}
