package program

// A Walk visits blocks breadth first, each once. Blocks may be added while it is under way. It needs no recursion,
// which matters since a chain of references may be longer than a wasm host's stack is deep.
type Walk struct {
	Met []*Block
	has map[*Block]bool
}

// NewWalk starts from some blocks.
func NewWalk(from ...*Block) *Walk {
	w := &Walk{has: map[*Block]bool{}}
	w.Add(from...)
	return w
}

// Add adds those of some blocks that are new and not nil.
func (w *Walk) Add(blocks ...*Block) {
	for _, b := range blocks {
		if b != nil && !w.has[b] {
			w.has[b], w.Met = true, append(w.Met, b)
		}
	}
}

// Follow adds every block that an instruction names.
func (w *Walk) Follow(in *Instr) { in.EachBlock(func(b **Block) { w.Add(*b) }) }

// Has reports whether the block has been added.
func (w *Walk) Has(b *Block) bool { return w.has[b] }

// Blocks yields the walk's blocks, those added meanwhile too.
func (w *Walk) Blocks(yield func(*Block) bool) {
	for i := 0; i < len(w.Met) && yield(w.Met[i]); {
		i++
	}
}

// Checks yields each check of those blocks, with its block.
func (w *Walk) Checks(yield func(*Block, *Instr) bool) {
	for next := 0; next < len(w.Met); next++ { //nolint:intrange // the walk grows
		for b, i := w.Met[next], 0; i < len(b.Checks); i++ {
			if !yield(b, &b.Checks[i]) {
				return
			}
		}
	}
}

// Checks yields each check of the blocks that the program has so far, with its block.
func (p *Program) Checks(yield func(*Block, *Instr) bool) { (&Walk{Met: p.Blocks}).Checks(yield) }

// Find is the first of a block's checks that passes a test, or nil.
func (b *Block) Find(test func(*Instr) bool) *Instr {
	for i := range b.Checks {
		if test(&b.Checks[i]) {
			return &b.Checks[i]
		}
	}
	return nil
}

// Check is the first of a block's checks that has an operation, or nil.
func (b *Block) Check(op Op) *Instr { return b.Find(func(in *Instr) bool { return in.Op == op }) }
