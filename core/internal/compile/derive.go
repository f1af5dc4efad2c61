package compile

import "github.com/wasmschema/wasmschema/core/internal/program"

// Defaults, unevaluated* and stripping each derive further blocks from those of the subschemas. A derived block takes
// the same way through the data as its original, and leads to the derived blocks of those that the original leads to.

// A derivation gives a block's derived block, or nil if it needs none.
type derivation func(*program.Block) *program.Block

func each(blocks []*program.Block, of derivation) (derived []*program.Block) {
	for _, b := range blocks {
		derived = append(derived, of(b))
	}
	return derived
}

// retrace is the applicator that leads to the derived blocks where in leads to the originals. It keeps a condition
// as it is, and where that passes it also runs the block that ofTest derives from it, unless ofTest is nil.
func retrace(p *program.Program, in *program.Instr, of, ofTest derivation) (out program.Instr, leads bool) {
	if in.Opaque {
		return out, false
	}
	out = program.Instr{Op: in.Op, On: in.On, Name: in.Name, Keys: in.Keys, Patterns: in.Patterns, Blocks: in.Blocks, Vars: in.Vars, Then: in.Then, Else: in.Else}
	if in.Op == program.OpCall {
		out.Block = in.Block
	}
	out.Unshare()
	out.EachBlock(func(b **program.Block) {
		*b = of(*b)
		leads = leads || *b != nil
	})
	if in.Op != program.OpCall {
		out.Block = in.Block
	}
	if in.Op != program.OpIf || ofTest == nil {
		return out, leads
	}
	if test := ofTest(in.Block); test != nil && out.Then != nil {
		out.Then = p.NewBlock(test.Location, program.Call(test), program.Call(out.Then))
	} else if test != nil {
		out.Then, leads = test, true
	}
	return out, leads
}
