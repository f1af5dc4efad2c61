package interpret

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// frame is a value's place in the data. The parent is usually the frame below,
// but a pointer may branch off further down, and a mapped value has none.
type frame struct {
	node   uint32
	parent int32
}

const noFrame = -1

func (m *Machine) here() int32 { return int32(len(m.frames) - 1) }

func (m *Machine) push(n uint32) bool { return m.branch(n, m.here()) }

func (m *Machine) branch(n uint32, parent int32) bool {
	if len(m.frames) >= program.Frames {
		return m.Exceed(tape.LimitNesting)
	}
	m.frames = append(m.frames, frame{n, parent})
	return true
}

func (m *Machine) moveTo(n uint32) { m.frames[len(m.frames)-1].node = n }

func (m *Machine) pop() { m.frames = m.frames[:len(m.frames)-1] }

func (m *Machine) rootOf(at int32) int32 {
	for m.frames[at].parent != noFrame {
		at = m.frames[at].parent
		m.Steps--
	}
	return at
}

// climb is the frame so many levels above another, or noFrame. With a negative count it is the root's.
func (m *Machine) climb(at int32, count int) int32 {
	if count < 0 {
		return m.rootOf(at)
	}
	for i := 0; i < count && at != noFrame; i++ {
		at = m.frames[at].parent
		m.Steps--
	}
	return at
}

// follow finds the frame that a pointer leads to from another, or noFrame. The caller drops the frames it adds.
func (m *Machine) follow(p *program.Pointer, at int32) int32 {
	at = m.climb(at, p.Up)
	lowest := at
	if at != noFrame && p.Shift != 0 {
		from := m.frames[at]
		if lowest = from.parent; lowest == noFrame {
			return noFrame
		}
		at = m.item(from.parent, int(from.node)-int(m.Nodes[m.frames[from.parent].node].At)+p.Shift)
	}
	for i := 0; i < len(p.Steps) && at != noFrame && m.Charge(program.VisitCost+len(p.Steps[i].Name)>>program.NameCostShift); i++ {
		step, n := &p.Steps[i], m.frames[at].node
		if m.Nodes[n].Kind&tape.Object == 0 {
			at = m.item(at, step.Index)
		} else if member := m.MemberFrom(n, m.skippable(n, step.Hash), step.Text, step.Hash); member != 0 && m.branch(member, at) {
			at = m.here()
		} else {
			at = noFrame
		}
	}
	if m.Steps < 0 {
		return noFrame
	}
	if lowest != noFrame && !p.Name && (at == noFrame || m.changeable(m.frames[at].node)) {
		m.reach = min(m.reach, lowest)
	}
	return at
}

// search is how many members of an object, in one state of it, come before the first with a hash.
type search struct{ start, stamp, hash, before uint32 }

// skippable is how many of an object's first members cannot have a name with this hash.
// Each of many values may point into one wide object, so the answer is remembered.
func (m *Machine) skippable(n, hash uint32) uint32 {
	node := m.Nodes[n]
	if !m.Program.Revisits || node.Len <= program.WideObject || node.Kind&tape.Made != 0 || !m.InInput(n) {
		return 0
	}
	if len(m.searches) == 0 {
		m.searches = append(m.searches, make([]search, 1<<program.SearchBits)...)
		m.Keep()
	}
	start, _ := m.Span(n)
	stamp, _ := m.History(n)
	slot := &m.searches[(start+hash)*tape.HashMix>>(32-program.SearchBits)]
	if s := (search{start + 1, stamp, hash, slot.before}); *slot != s {
		for s.before = 0; s.before < node.Len && m.Nodes[node.At+2*s.before].Aux != hash; {
			s.before++
		}
		*slot, m.Steps = s, m.Steps-int64(s.before>>2)
	}
	return slot.before
}

// changeable reports whether a value may differ from one trial to the next. Only a scalar that was sent cannot.
func (m *Machine) changeable(n uint32) bool {
	return m.Nodes[n].Kind&(tape.Container|tape.Hole) != 0 || !m.InInput(n)
}

func (m *Machine) item(array int32, index int) int32 {
	node := m.Nodes[m.frames[array].node]
	if node.Kind&tape.Array == 0 || index < 0 || index >= int(node.Len) || !m.branch(node.At+uint32(index), array) {
		return noFrame
	}
	return m.here()
}

// target is the value that a pointer gives: the frame's own, or its key or index.
func (m *Machine) target(p *program.Pointer, at int32) (n uint32, found bool) {
	if at == noFrame {
		return 0, false
	}
	f := m.frames[at]
	if !p.Name || f.parent == noFrame {
		return f.node, !p.Name
	}
	parent := m.Nodes[m.frames[f.parent].node]
	if parent.Kind&tape.Object != 0 {
		return f.node - 1, true
	}
	m.Steps -= program.IndexCost
	n, _ = m.ParseExtra(strconv.Itoa(int(f.node-parent.At)), 4, 1)
	return n, true
}

// trace adds a step for each frame above base, and counts the bytes of their names.
func (m *Machine) trace(base int32) (nameBytes int) {
	for at := base + 1; at <= m.here(); at++ {
		n, parent := m.frames[at].node, &m.Nodes[m.frames[at-1].node]
		if parent.Kind&tape.Object != 0 {
			m.steps, nameBytes = append(m.steps, step{name: m.Bytes(&m.Nodes[n-1])}), nameBytes+int(m.Nodes[n-1].Len)
		} else {
			m.steps = append(m.steps, step{index: n - parent.At})
		}
	}
	return nameBytes
}

// stepsFrom is the steps that were added since there were so many. It is never nil, so a root's path is empty.
func (m *Machine) stepsFrom(start int) []step {
	if start == len(m.steps) {
		return []step{}
	}
	return m.steps[start:]
}

// takePath takes back those steps, and gives them as a path.
func (m *Machine) takePath(start int) []any {
	path := pathOf(m.stepsFrom(start))
	m.steps = m.steps[:start]
	return path
}

// locate pushes the path from the document's root to the value or key that
// starts at an offset. It returns the root's frame and that value or key.
func (m *Machine) locate(offset uint32) (base int32, n uint32) {
	m.frames = append(m.frames, frame{0, noFrame})
	base = m.here()
	for {
		node := m.Nodes[n]
		if start, _ := m.Span(n); start == offset || node.Kind&tape.Container == 0 {
			return base, n
		}
		child, end := node.At, node.At+node.Len*node.Stride()
		for ; child < end; child++ {
			if start, stop := m.Span(child); start <= offset && offset < stop {
				break
			}
		}
		if m.Steps -= int64(child-node.At) >> 2; child == end {
			return base, n
		}
		n = child
		m.frames = append(m.frames, frame{node.At + ((child - node.At) | (node.Stride() - 1)), m.here()})
	}
}
