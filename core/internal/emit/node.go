package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// The fields of a tape.Node. Here At is an address, for containers too.
const (
	kindField = 0
	lenField  = 4
	atField   = 8
	auxField  = 12
	nodeSize  = 16
)

func kindOf(node i32) i32 { return node.Load(kindField) }

func lenOf(node i32) i32 { return node.Load(lenField) }

func atOf(node i32) i32 { return node.Load(atField) }

func auxOf(node i32) i32 { return node.Load(auxField) }

// is is not zero if the node has any of the kinds or flags.
func is(node i32, tags tape.Kind) i32 { return kindOf(node).Mask(int(tags)) }

func setFlag(f *fn, node i32, flag tape.Kind) {
	f.Store(node, kindField, kindOf(node).Or(num(int(flag))))
}

// strideOf is the distance in bytes between a container's values.
func strideOf(node i32) i32 { return is(node, tape.Container).Shr(3) }

// endOf is the address after a container's last child.
func endOf(node i32) i32 { return atOf(node).Add(lenOf(node).Mul(strideOf(node))) }

// copyNode evaluates each address up to twice.
func (e *emitter) copyNode(f *fn, to, from i32) { e.copyNodeAt(f, to, from, 0) }

// copyNodeAt is copyNode at an offset from both addresses.
func (e *emitter) copyNodeAt(f *fn, to, from i32, offset int) {
	if e.simd {
		f.Store128(to, offset, from.Load128(offset))
		return
	}
	f.Store64(to, offset, from.Load64(offset))
	f.Store64(to, offset+8, from.Load64(offset+8))
}

// spanStart is the address of a node's JSON text.
func (e *emitter) spanStart(node i32) i32 {
	return e.function("spanStart", func(f *fn, n i32) {
		f.ReturnIf(is(n, tape.Container), atOf(atOf(n).Minus(nodeSize)))
		f.ReturnIf(is(n, tape.Escaped), atOf(n).Minus(8).Load(0))
		f.Return(atOf(n).Sub(is(n, tape.String).IsNot(0)))
	}).Call(node)
}

// spanLength is the length of a node's JSON text.
func (e *emitter) spanLength(node i32) i32 {
	return e.function("spanLength", func(f *fn, n i32) {
		f.ReturnIf(is(n, tape.Container), lenOf(atOf(n).Minus(nodeSize)))
		f.ReturnIf(is(n, tape.Escaped), atOf(n).Minus(4).Load(0))
		f.Return(lenOf(n).Add(is(n, tape.String).Shr(5)))
	}).Call(node)
}

// offsetOf is where a node's span starts in the input, if inInput.
func (e *emitter) offsetOf(node i32) i32 { return e.spanStart(node).Sub(e.DataEnd()) }

func (e *emitter) inInput(node i32) i32 { return e.offsetOf(node).Lt(e.Global("length")) }

// size stands for the count of a string's code points, where all that matters is whether that lies from least to most. See tape.HasLength.
func (e *emitter) size(node i32, least, most int) i32 {
	if e.forForms {
		return is(node, tape.Wide).Choose(e.characters(node), lenOf(node))
	}
	return is(node, tape.Wide).Choose(e.function("wideSize", func(f *fn, n, least, most i32) {
		f.ReturnIf(least.Gt(lenOf(n).Shr(2)).Or(lenOf(n).Gt(most)), e.characters(n))
		e.spend(f, countingCost(lenOf(n)))
		f.Return(lenOf(n))
	}).Call(node, num(least), num(most)), lenOf(node))
}

func countingCost(length i32) assemble.I64 { return length.Shr(3).Plus(2).Wide() }

// characters counts a string's code points, or a container's items or members.
func (e *emitter) characters(node i32) i32 {
	return e.function("characters", func(f *fn, n i32) {
		count := f.Var(lenOf(n))
		f.If(is(n, tape.Wide), func() {
			e.spend(f, countingCost(count))
			end, rest := f.Var(atOf(n).Add(count)), atOf(n)
			// A byte 10xxxxxx continues a code point.
			if e.simd {
				rest = f.Var(end.Sub(count.Mask(15)))
				f.For(atOf(n), rest, 16, func(p i32) { f.Set(count, count.Sub(p.Load128(0).LtS(e.splat(0xC0)).Bits().Popcount())) })
			}
			f.For(rest, end, 1, func(p i32) { f.Set(count, count.Sub(p.Load8(0).Mask(0xC0).Is(0x80))) })
		})
		f.Return(count)
	}).Call(node)
}

// member is the value of the key with this text and hash, or 0.
func (e *emitter) member(object, text, length, hash i32) i32 {
	return e.function("member", func(f *fn, object, text, length, hash i32) {
		f.ReturnIf(e.spent(), num(0))
		key, end := f.Var(atOf(object)), f.Var(atOf(object).Add(lenOf(object).Shl(5)))
		f.Block(func(found label) {
			f.While(key.Lt(end), func() {
				f.If(auxOf(key).Eq(hash), func() {
					f.BrIf(found, lenOf(key).Eq(length).AndThen(e.sameText(atOf(key), text, length)))
					f.Drop(e.overdraws(length.Shr(5).Plus(1)))
				})
				f.Inc(key, keyStride)
			})
		})
		e.spend(f, key.Sub(atOf(object)).Shr(7).Wide())
		f.Return(key.Lt(end).Select(key.Plus(nodeSize), num(0)))
	}).Call(object, text, length, hash)
}
