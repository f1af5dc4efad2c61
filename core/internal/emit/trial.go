package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// A state is what a trial changes: the fields of a node, the root's version and the bytes added.
type state struct{ kind, count, at, aux, version, grown i32 }

func (e *emitter) stateOf(node i32) state {
	return state{kindOf(node), lenOf(node), atOf(node), auxOf(node), e.Global("version"), e.Global("grown")}
}

func (s *state) fields() []*i32 {
	return []*i32{&s.kind, &s.count, &s.at, &s.aux, &s.version, &s.grown}
}

func (s state) saved(f *fn) state {
	for _, field := range s.fields() {
		*field = f.Var(*field)
	}
	return s
}

func (s state) copyTo(f *fn, variables state) {
	for i, variable := range variables.fields() {
		f.Set(*variable, *s.fields()[i])
	}
}

func (e *emitter) restore(f *fn, node i32, s state) {
	f.Do(e.Func("restore", 7, assemble.Void, func(f *fn) {
		for i, field := range [...]int{kindField, lenField, atField, auxField} {
			f.Store(f.Param(0), field, f.Param(1+i))
		}
		f.Set(e.Global("version"), f.Param(5))
		f.Set(e.Global("grown"), f.Param(6))
	}), node, s.kind, s.count, s.at, s.aux, s.version, s.grown)
}

func (c *coder) trial(in *program.Instr, node i32, fail label, visit visitor) {
	f := c.f
	before, mark, ok := c.stateOf(node).saved(f), c.checkpoint(f), f.Var(num(0))
	c.saving(f, []string{"trial", "borrowed"}, func() {
		f.Set(c.Global("trial"), c.top)
		f.Set(c.Global("borrowed"), c.Global("borrowed").Or(c.inInput(node).Not()))
		c.provisionally(f, func() {
			f.Block(func(failed label) {
				c.require(in.Block, node, failed)
				visit(in.Then, node, failed)
				f.Set(ok, assemble.Bool(!c.explaining))
			})
		})
	})
	if c.explaining {
		f.If(c.Global("mistyped").Ge(mark.top), func() { c.clear(f, "mistyped") })
	}
	c.restore(f, node, before)
	c.rewind(f, mark)
	f.BrIf(fail, ok.Not())
}

func (c *coder) chooseBranch(in *program.Instr, node i32) {
	f := c.f
	f.If(c.chosen(in, node).Not(), func() {
		before, start, count := c.stateOf(node).saved(f), c.checkpoint(f), f.Var(num(0))
		winner := before.saved(f)
		try := func(i int) {
			mark := c.checkpoint(f)
			c.spend(f, assemble.Long(program.TryCost))
			f.Set(c.Global("trial"), c.top)
			f.Block(func(done label) {
				f.Block(func(failed label) {
					c.require(in.Fills[i], node, failed)
					c.require(in.Blocks[i], node, failed)
					c.stateOf(node).copyTo(f, winner)
					f.Inc(count, 1)
					f.Br(done)
				})
				c.rewind(f, mark)
			})
			c.restore(f, node, before)
		}
		c.saving(f, []string{"trial"}, func() {
			f.Block(func(enough label) {
				for i := range in.Blocks {
					c.when(in.Guards[i], node, func() { try(i) })
					f.BrIf(enough, count.Above(in.Max))
				}
			})
		})
		f.IfElse(count.Is(1), func() {
			c.restore(f, node, winner)
			f.Do(c.supersede(), node, before.kind, before.count, before.at)
			f.Do(c.noteChoice(), node, num(in.Index))
		}, func() { c.rewind(f, start) })
	})
}

// chosen is true if a union has chosen a branch for a container.
func (e *emitter) chosen(union *program.Instr, node i32) i32 {
	return e.function("chosen", func(f *fn, node, index i32) {
		link := f.Var(auxOf(node))
		f.While(link, func() {
			e.spend(f, assemble.Long(1))
			f.ReturnIf(lenOf(link).Eq(index), num(1))
			f.Set(link, atOf(link))
		})
		f.Return(num(0))
	}).Call(node, num(union.Index))
}

// noteChoice(node, union) adds to a container's list of the unions that have chosen.
func (e *emitter) noteChoice() *fn {
	return e.procedure("noteChoice", func(f *fn, node, union i32) {
		choices := e.Global("choices")
		rest := f.Var(auxOf(node))
		hash := f.Var(rest.AndThen(auxOf(rest)).Add(union).Times(tape.HashMix))
		f.If(choices.Not(), func() {
			f.Set(choices, e.zeros(num(4<<program.ChoiceBits)))
			f.ReturnIf(choices.Not(), nil)
			e.keep(f)
		})
		slot := f.Var(choices.Add(hash.Shr(32 - program.ChoiceBits).Shl(2)))
		link := f.Var(slot.Load(0))
		f.If(link.AndThen(lenOf(link).Eq(union).And(atOf(link).Eq(rest))).Not(), func() {
			f.Set(link, e.take(num(nodeSize)).AndThen(e.allocate(num(nodeSize))))
			f.ReturnIf(link.Not(), nil)
			f.Store(link, lenField, union)
			f.Store(link, atField, rest)
			f.Store(link, auxField, hash)
			f.Store(slot, 0, link)
			e.keep(f)
		})
		f.Store(node, auxField, link)
		e.touch(f)
	})
}
