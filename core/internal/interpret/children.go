package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// visitor is passes or explain, for the applicators that both modes run alike.
type visitor func(b *program.Block, n uint32) bool

// members is the one loop over an object: it dispatches each key and counts the
// required ones, which is enough because no key repeats.
func (m *Machine) members(in *program.Instr, n uint32) bool {
	first, count := m.Nodes[n].At, m.Nodes[n].Len
	if int(count) < in.Min || !m.Charge(int(count)*(program.VisitCost+in.SearchCost())) {
		return false
	}
	if m.tracks || in.Patterns != nil {
		return m.trackedMembers(in, n)
	}
	// The usual case has a loop of its own, in which the table's probe is written
	// out, and a member that has only its kind to show costs no call. Without
	// defaults the nodes do not change, so they may be read where they were.
	nodes, required := m.Nodes, 0
	for value, end := uint(first)+1, uint(first)+2*uint(count); value < end; value += 2 {
		keys, key, b := in.Keys, &nodes[value-1], in.Else
		if e := keys.WithHash(key.Aux); e != nil {
			text, length := m.Text(key), key.Len
			switch {
			case len(e.Text) == int(length) && length <= 16 && e.Head == tape.ShortHead(text, length):
			case len(e.Text) == int(length) && length-17 < 16 && e.Head == tape.Sixteen(text, 0) && e.Tail() == tape.Sixteen(text, length-16):
			default:
				if i := m.findKey(keys, uint32(value-1)); i >= 0 {
					e = &keys.Entries[i]
				} else {
					e = nil
				}
			}
			if e != nil {
				if b = e.Block; e.Required {
					required++
				}
			}
		}
		kind := nodes[value].Kind
		if b == nil || kind&b.Sure != 0 {
			continue
		}
		var ok bool
		switch {
		case kind&b.Kinds == 0:
		case b.Nests:
			ok = m.routine(b, uint32(value))
		case b.Sole == program.OpMembers:
			ok = m.members(&b.Fast[0], uint32(value))
		case b.Sole == program.OpItems:
			ok = m.items(&b.Fast[0], uint32(value))
		default:
			ok = m.run(b, uint32(value))
		}
		if !ok {
			return false
		}
	}
	return required == in.Min
}

func (m *Machine) trackedMembers(in *program.Instr, n uint32) bool {
	first, count := m.Nodes[n].At, m.Nodes[n].Len
	if !m.push(n) {
		return false
	}
	required, ok := 0, true
	for k := first; k < first+2*count && ok; k += 2 {
		m.moveTo(k + 1)
		index := -1
		if in.Keys.WithHash(m.Nodes[k].Aux) != nil {
			index = m.findKey(in.Keys, k)
		}
		matched := index >= 0
		if matched {
			entry := &in.Keys.Entries[index]
			if ok = m.passes(entry.Block, k+1); entry.Required {
				required++
			}
		}
		for i := 0; i < len(in.Patterns) && ok; i++ {
			if i = m.nextMatch(in.Patterns, i, k); i < len(in.Patterns) {
				matched, ok = true, m.passes(in.Patterns[i].Block, k+1)
			}
		}
		if !matched {
			ok = m.passes(in.Else, k+1)
		}
	}
	m.pop()
	return ok && required == in.Min
}

// nextMatch is the index of the first pattern from i on that a key matches, or the number of patterns.
func (m *Machine) nextMatch(patterns []program.PatternBlock, i int, key uint32) int {
	name := m.Bytes(&m.Nodes[key])
next:
	for ; i < len(patterns); i++ {
		p := &patterns[i]
		for _, filter := range p.Filters {
			if !filter.Pattern.Match(name, &m.scratch, &m.Steps) {
				i += filter.Count - 1
				continue next
			}
			m.Steps -= int64(filter.Cost)
		}
		if p.Pattern.Always() || p.Pattern.Match(name, &m.scratch, &m.Steps) {
			break
		}
	}
	return i
}

func (m *Machine) items(in *program.Instr, n uint32) bool {
	first, count := m.Nodes[n].At, m.Nodes[n].Len
	if in.Else == nil {
		count = min(count, uint32(len(in.Blocks)))
	}
	tracks := m.tracks
	if !m.Charge(int(count)*program.VisitCost) || tracks && !m.push(n) {
		return false
	}
	ok, i := true, uint32(0)
	for ; i < count && ok; i++ {
		b := in.Else
		if int(i) < len(in.Blocks) {
			b = in.Blocks[i]
		}
		if tracks {
			m.moveTo(first + i)
		}
		switch kind := m.Nodes[first+i].Kind; {
		case b == nil || kind&b.Sure != 0:
		case kind&b.Kinds == 0:
			ok = false
		case b.Nests:
			ok = m.routine(b, first+i)
		case b.Sole == program.OpMembers:
			ok = m.members(&b.Fast[0], first+i)
		case b.Sole == program.OpKeep:
			ok = m.keep(&b.Fast[0], first+i)
		case b.Sole == program.OpSwitch:
			ok = m.switches(&b.Fast[0], first+i)
		default:
			ok = m.run(b, first+i)
		}
	}
	if !ok && m.Program.Resumes(in) {
		m.failedItem, m.failedBlock = first+i-1, in.Else.ID
	}
	if tracks {
		m.pop()
	}
	return ok
}

// each visits a container's values, with the path at each, until one says to stop.
func (m *Machine) each(n uint32, visit func(child uint32) bool) bool {
	node := m.Nodes[n]
	if !m.Charge(int(node.Len)*program.VisitCost) || !m.push(n) {
		return false
	}
	ok, stride := true, node.Stride()
	for child := node.At + stride - 1; child < node.At+node.Len*stride && ok; child += stride {
		m.moveTo(child)
		ok = visit(child)
	}
	m.pop()
	return ok
}

// contains leaves the number of matches in m.count. Without a most, it stops at the least.
func (m *Machine) contains(in *program.Instr, n uint32) bool {
	count := 0
	m.each(n, func(child uint32) bool {
		if m.passes(in.Block, child) {
			count++
		}
		return count < in.Min || in.Max != program.Unbounded
	})
	m.count = count
	return in.Min <= count && count <= in.Max
}

// pushMarks sets aside count cleared marks and returns where they start.
func (m *Machine) pushMarks(count int) int {
	start := len(m.marks)
	for range count {
		m.marks = append(m.marks, 0)
	}
	return start
}

func (m *Machine) unevaluated(in *program.Instr, n uint32, visit visitor) bool {
	count, mark := int(m.Nodes[n].Len), m.Mark()
	if !m.Charge(count) || count >= program.CountedMarks && !m.Take(count) {
		return false
	}
	if in.Filling() {
		m.Keep() // in a standalone module the marks lie beneath the defaults
	}
	outer := m.marked
	m.marked = m.pushMarks(count)
	start := m.marked
	m.passes(in.Block, n)
	m.marked = outer
	next := start
	ok := m.each(n, func(child uint32) bool {
		next++
		return m.marks[next-1] != 0 || visit(in.Else, child)
	})
	if m.marks = m.marks[:start]; !in.Filling() {
		m.Release(mark)
	}
	return ok
}

func (m *Machine) mark(in *program.Instr, n uint32) bool {
	if !m.Charge(int(m.Nodes[n].Len) * in.SearchCost()) {
		return false
	}
	index := 0
	return m.each(n, func(child uint32) bool {
		if at := m.marked + index; m.marks[at] == 0 && m.evaluates(in, index, child) {
			m.marks[at] = 1
		}
		index++
		return true
	})
}

func (m *Machine) evaluates(in *program.Instr, index int, child uint32) bool {
	switch in.Op {
	case program.OpMarkFirst:
		return index < in.Max
	case program.OpMarkItems:
		return m.passes(in.Block, child)
	default:
		return m.findKey(in.Keys, child-1) >= 0 || m.nextMatch(in.Patterns, 0, child-1) < len(in.Patterns)
	}
}

// findKey is Keys.Find for a name on the tape. It makes no further call for a short one.
func (m *Machine) findKey(keys *program.Keys, n uint32) int {
	key := &m.Nodes[n]
	for slot := key.Aux * keys.Multiplier >> (keys.Shift & 31); keys.Slots[slot] != 0; slot = (slot + 1) & uint32(len(keys.Slots)-1) {
		i := int(keys.Slots[slot] - 1)
		e := &keys.Entries[i]
		if e.Hash == key.Aux && len(e.Text) == int(key.Len) && e.Head == tape.HeadOf(m.Text(key), key.Len) && (key.Len <= 16 || tape.SameText(m.Text(key), e.Text)) {
			return i
		}
	}
	return -1
}

// eachMissing visits the indexes of the keys that an object lacks, in the table's order.
func (m *Machine) eachMissing(keys *program.Keys, n uint32, visit func(index int)) {
	node := m.Nodes[n]
	if !m.Charge(int(node.Len)*keys.Each() + len(keys.Entries)) {
		return
	}
	start := m.pushMarks(len(keys.Entries))
	for k := range node.Len {
		if i := m.findKey(keys, node.At+2*k); i >= 0 {
			m.marks[start+i] = 1
		}
	}
	for i := range keys.Entries {
		if m.marks[start+i] == 0 {
			visit(i)
		}
	}
	m.marks = m.marks[:start]
}
