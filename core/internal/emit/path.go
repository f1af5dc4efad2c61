package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The fields of a frame. A frame is named by its address, and 0 is none.
const (
	frameNode   = 0
	frameParent = 4
	frameSize   = 8
)

func nodeIn(frame i32) i32 { return frame.Load(frameNode) }

func parentOf(frame i32) i32 { return frame.Load(frameParent) }

func (e *emitter) startPath(f *fn) {
	f.Set(e.here, num(frameTable))
	f.Store(e.here, frameNode, e.Global("root"))
}

// depth counts the frames.
func (e *emitter) depth() i32 { return e.here.Minus(frameTable - frameSize).Shr(3) }

func (e *emitter) push(f *fn, node, parent i32) {
	f.Store(e.here, frameSize+frameNode, node)
	f.Store(e.here, frameSize+frameParent, parent)
	f.Inc(e.here, frameSize)
}

// branch pushes a frame and is that frame, or 0 at the limit.
func (e *emitter) branch(node, parent i32) i32 {
	return e.function("branch", func(f *fn, node, parent i32) {
		if e.maps {
			f.ReturnIf(e.depth().Ge(num(program.Frames)), e.exceed(tape.LimitNesting))
		}
		e.push(f, node, parent)
		f.Return(e.here)
	}).Call(node, parent)
}

// climb is the frame so many levels up; for a count below zero, the root's.
func (e *emitter) climb(frame, count i32) i32 {
	return e.function("climb", func(f *fn, at, count i32) {
		f.While(count.Negative().Select(parentOf(at), count.AndThen(at)), func() {
			f.Set(at, parentOf(at))
			f.Inc(count, -1)
			e.spend(f, assemble.Long(1))
		})
		f.Return(at)
	}).Call(frame, count)
}

// follow is the frame that a pointer leads to from another, or 0. The caller drops the frames it adds.
func (e *emitter) follow(f *fn, p *program.Pointer, from i32) i32 {
	at := f.Var(e.climb(from, num(p.Up)))
	lowest := at
	if e.program.Fill != nil {
		if p.Shift != 0 {
			lowest = at.AndThen(parentOf(at))
		}
		lowest = f.Var(lowest)
	}
	if p.Shift != 0 {
		f.If(at, func() {
			array := f.Var(parentOf(at))
			f.Set(at, array.AndThen(e.item(array, nodeIn(at).Sub(atOf(nodeIn(array))).Shr(4).Plus(p.Shift))))
		})
	}
	for i := range p.Steps {
		s := &p.Steps[i]
		f.Set(at, e.step(at, s))
	}
	if e.program.Fill != nil && !p.Name {
		f.Do(e.noteReach(), lowest, at)
	}
	return at
}

// noteReach(lowest, frame) lowers reach, unless the value at the frame is the same in every trial.
func (e *emitter) noteReach() *fn {
	return e.procedure("noteReach", func(f *fn, lowest, at i32) {
		changeable := at.Not().OrElse(is(nodeIn(at), tape.Container|tape.Hole).Or(e.inInput(nodeIn(at)).Not()))
		f.If(lowest.AndThen(changeable), func() { f.Set(e.Global("reach"), lowest.Min(e.Global("reach"))) })
	})
}

// step is the frame that one token leads to from another, or 0.
func (e *emitter) step(frame i32, s *program.Step) i32 {
	name, args := "stepByName", []i32{frame, num(e.Data(s.Name)), num(len(s.Name)), num(int(s.Hash))}
	if s.Index >= 0 {
		name, args = "step", append(args, num(s.Index))
	}
	return e.Func(name, len(args), assemble.T32, func(f *fn) {
		at := f.Param(0)
		f.ReturnIf(at.Not().OrElse(e.overdraws(f.Param(2).Shr(program.NameCostShift).Plus(program.VisitCost))), num(0))
		item := num(0)
		if s.Index >= 0 {
			item = e.item(at, f.Param(4))
		}
		f.ReturnIf(is(nodeIn(at), tape.Object).Not(), item)
		object := nodeIn(at)
		if e.program.Revisits {
			object = f.Var(e.searchable(object, f.Param(3)))
		}
		member := f.Var(e.member(object, f.Param(1), f.Param(2), f.Param(3)))
		f.Return(member.AndThen(e.branch(member, at)))
	}).Call(args...)
}

// The fields of a remembered search.
const (
	searchStart  = 0
	searchStamp  = 4
	searchHash   = 8
	searchBefore = 12
	searchSize   = 16
)

// searchable is a node for an object, less the first members that cannot have a name with this hash. It is good until the next.
func (e *emitter) searchable(object, hash i32) i32 {
	return e.function("searchable", func(f *fn, n, hash i32) {
		searches := e.Global("searches")
		f.ReturnIf(lenOf(n).Below(program.WideObject+1).Or(is(n, tape.Made)).OrElse(e.inInput(n).Not()), n)
		f.If(searches.Not(), func() {
			f.Set(searches, e.zeros(num(searchSize<<program.SearchBits)))
			f.ReturnIf(searches.Not(), n)
			e.keep(f)
		})
		slot := f.Var(searches.Add(e.offsetOf(n).Add(hash).Times(tape.HashMix).Shr(32 - program.SearchBits).Times(searchSize)))
		start, stamp := f.Var(e.spanStart(n)), f.Var(stampOf(n))
		f.If(slot.Load(searchStart).Ne(start).Or(slot.Load(searchStamp).Ne(stamp)).Or(slot.Load(searchHash).Ne(hash)), func() {
			before := f.Var(num(0))
			f.While(before.Lt(lenOf(n)).AndThen(auxOf(atOf(n).Add(before.Times(keyStride))).Ne(hash)), func() { f.Inc(before, 1) })
			e.spend(f, before.Shr(2).Wide())
			f.Store(slot, searchStart, start)
			f.Store(slot, searchStamp, stamp)
			f.Store(slot, searchHash, hash)
			f.Store(slot, searchBefore, before)
		})
		f.Store(num(spareNode), lenField, lenOf(n).Sub(slot.Load(searchBefore)))
		f.Store(num(spareNode), atField, atOf(n).Add(slot.Load(searchBefore).Times(keyStride)))
		f.Return(num(spareNode))
	}).Call(object, hash)
}

func (e *emitter) item(array, index i32) i32 {
	return e.function("item", func(f *fn, array, index i32) {
		node := f.Var(nodeIn(array))
		f.Return(is(node, tape.Array).AndThen(index.Lt(lenOf(node))).AndThen(e.branch(atOf(node).Add(index.Shl(4)), array)))
	}).Call(array, index)
}

// target is the value that a pointer gives at a frame, or 0.
func (e *emitter) target(p *program.Pointer, frame i32) i32 {
	if !p.Name {
		return frame.AndThen(nodeIn(frame))
	}
	return e.function("nameAt", func(f *fn, at i32) {
		f.ReturnIf(at.AndThen(parentOf(at)).Not(), num(0))
		parent := f.Var(nodeIn(parentOf(at)))
		f.ReturnIf(is(parent, tape.Object), nodeIn(at).Minus(nodeSize))
		e.spend(f, assemble.Long(program.IndexCost))
		start, root := f.Var(e.top), f.Var(num(0))
		e.putNumber(f, nodeIn(at).Sub(atOf(parent)).Shr(4))
		f.Return(e.parseTop(f, start, root, 1).Select(num(0), root))
	}).Call(frame)
}

// The fields of a step of an issue's path. For an index the name is 0, and the length is the index.
const (
	stepName   = 0
	stepLength = 4
)

// newIssue is an issue, or 0, that has only its path: the frames above base, and then a name if there is one.
func (e *emitter) newIssue(base, name, length i32) i32 {
	return e.function("newIssue", func(f *fn, base, name, length i32) {
		// A step is as large as a frame.
		issue := f.Var(e.zeros(e.here.Sub(base).Plus(issueSteps + program.StepSize)))
		f.ReturnIf(issue.Not(), num(0))
		step := f.Var(issue.Plus(issueSteps))
		f.Store(issue, program.RecordPath, step)
		f.For(base, e.here, frameSize, func(at i32) {
			parent, key := f.Var(nodeIn(at)), f.Var(at.Load(frameSize+frameNode).Minus(nodeSize))
			f.IfElse(is(parent, tape.Object), func() {
				f.Store(step, stepName, atOf(key))
				f.Store(step, stepLength, lenOf(key))
				f.Set(e.Global("pathRoom"), e.Global("pathRoom").Sub(lenOf(key)))
			}, func() { f.Store(step, stepLength, key.Plus(nodeSize).Sub(atOf(parent)).Shr(4)) })
			f.Inc(step, program.StepSize)
		})
		f.Store(step, stepName, name)
		f.Store(step, stepLength, length)
		f.Store(issue, program.RecordPathEnd, name.Select(e.top, step))
		f.Return(issue)
	}).Call(base, name, length)
}

// putPath(issue, asPointer) writes an issue's path: as the items of an array, or as the inside of a JSON Pointer.
func (e *emitter) putPath() *fn {
	return e.procedure("putPath", func(f *fn, issue, asPointer i32) {
		quote := func() { f.If(asPointer.Not(), func() { e.putByte(f, num('"')) }) }
		f.For(issue.Load(program.RecordPath), issue.Load(program.RecordPathEnd), program.StepSize, func(step i32) {
			f.IfElse(asPointer, func() { e.putByte(f, num('/')) }, func() { e.putComma(f) })
			f.IfElse(step.Load(stepName), func() {
				quote()
				e.putEscaped(f, step.Load(stepName), step.Load(stepLength), asPointer)
				quote()
			}, func() { e.putNumber(f, step.Load(stepLength)) })
		})
	})
}

// locate pushes the path from the document's root to the value or key whose text starts at an address, and is that node.
func (e *emitter) locate(address i32) i32 {
	return e.function("locate", func(f *fn, address i32) {
		n := f.Var(e.Global("root"))
		e.push(f, n, num(0))
		f.While(is(n, tape.Container).AndThen(e.spanStart(n).Ne(address)), func() {
			child, end := f.Var(atOf(n)), f.Var(endOf(n))
			f.While(child.Lt(end).AndThen(address.Sub(e.spanStart(child)).Ge(e.spanLength(child))), func() { f.Inc(child, nodeSize) })
			offset := f.Var(child.Sub(atOf(n)))
			e.spend(f, offset.Shr(6).Wide())
			f.ReturnIf(child.Eq(end), n)
			e.push(f, atOf(n).Add(offset.Or(strideOf(n).Minus(nodeSize))), e.here)
			f.Set(n, child)
		})
		f.Return(n)
	}).Call(address)
}
