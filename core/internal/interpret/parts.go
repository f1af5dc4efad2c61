package interpret

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// These judge parts of the document that Judge has read, for package ajv. They have no twins in emit.

// Passes gives a block's verdict on node n.
func (m *Machine) Passes(b *program.Block, n uint32) bool { return m.passes(b, n) }

// Test runs an assertion on node n, which must be of a kind that it applies to.
func (m *Machine) Test(in *program.Instr, n uint32) bool { return m.test(in, n) }

// FindKey is the index in a table of the name at node n, or -1.
func (m *Machine) FindKey(keys *program.Keys, n uint32) int { return m.findKey(keys, n) }

// TestAgainst runs an OpData with its argument at hand.
func (m *Machine) TestAgainst(in *program.Instr, n, argument uint32) bool {
	return m.suits(in.Data, argument) && m.dataTest(in.Data, n, argument)
}

// StopRemembering is for a document that has been changed, so that the verdicts remembered so far may be wrong.
func (m *Machine) StopRemembering() { m.memoBelow = tape.Spent }
