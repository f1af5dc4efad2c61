package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// listIndex is what an enum with $data remembers of the last long list that it searched, in one state of that list.
type listIndex struct {
	start, stamp uint32
	// links is a hash table with chains: the first item of each bucket, and then the next after each item. They count from 1.
	links []uint32
}

// isListed reports whether a value equals an item of the list that an enum's $data has found.
func (m *Machine) isListed(d *program.Data, n, list uint32) bool {
	first, count, cost := m.Nodes[list].At, m.Nodes[list].Len, 2+int(m.Nodes[n].Len>>3)
	if links := m.indexOf(d, n, list); links != nil {
		for link := links[m.bucket(n, count)]; link != 0 && m.Charge(cost); link = links[count+link-1] {
			if m.Order(n, first+link-1) == 0 {
				return true
			}
		}
		return false
	}
	for i := uint32(0); i < count && m.Charge(cost); i++ {
		if m.Order(n, first+i) == 0 {
			return true
		}
	}
	return false
}

func (m *Machine) bucket(n, count uint32) uint32 { return (m.Hash(n) * tape.HashMix >> 4) % count }

// indexOf gives the links in which to look for a value, or nil. A long list is hashed when it is searched a second time,
// since each of many values may refer to it. Containers are not looked up while defaults may be changing them.
func (m *Machine) indexOf(d *program.Data, n, list uint32) []uint32 {
	p, node := m.Program, m.Nodes[list]
	mayBeStale := p.Fill != nil && m.Nodes[n].Kind&tape.Container != 0 || m.memoBelow == tape.Spent // see StopRemembering
	if !p.Revisits || node.Len <= program.LongList || node.Kind&tape.Made != 0 || !m.InInput(list) || mayBeStale {
		return nil
	}
	if len(m.indexes) == 0 {
		m.indexes, m.links = append(m.indexes, make([]listIndex, p.DataEnums)...), m.links[:0]
		m.Keep()
	}
	start, _ := m.Span(list)
	stamp, _ := m.History(list)
	index := &m.indexes[d.Index]
	switch {
	case index.start != start+1 || index.stamp != stamp:
		*index = listIndex{start: start + 1, stamp: stamp}
	case index.links == nil && len(m.links)/2+int(node.Len) <= len(m.Input)/2 && m.Charge(program.VisitCost*int(node.Len)):
		used := len(m.links)
		m.links = append(m.links, make([]uint32, 2*node.Len)...)
		index.links = m.links[used:]
		m.Keep()
		for i := range node.Len {
			head := &index.links[m.bucket(node.At+i, node.Len)]
			index.links[node.Len+i], *head = *head, i+1
		}
	}
	return index.links
}
