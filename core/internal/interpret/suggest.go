package interpret

import "github.com/wasmschema/wasmschema/core/internal/program"

// suggest finds the first of the names that is nearest to a key, if it is within
// a slip for about every four bytes.
func (m *Machine) suggest(names *program.Keys, key uint32) (best *program.Key) {
	text := m.Bytes(&m.Nodes[key])
	if names == nil || len(text) > program.SuggestLength {
		return nil
	}
	most := min((len(text)+1)/4, program.SuggestSlips)
	for i := range min(len(names.Entries), program.SuggestNames) {
		name := &names.Entries[i]
		if gap := len(name.Text) - len(text); gap >= -most && gap <= most {
			m.Steps -= int64(len(text) * len(text) >> 2)
			if slips := distance(text, name.Text); slips <= most {
				best, most = name, slips-1
			}
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps of neighbours between two texts, ignoring case.
func distance(a, b []byte) int {
	var table [program.SuggestLength + 1][program.SuggestLength + program.SuggestSlips + 1]uint8
	same := func(i, j int) bool { return a[i-1]|0x20 == b[j-1]|0x20 }
	for i := 0; i <= len(a); i++ {
		for j := 0; j <= len(b); j++ {
			slips := uint8(i + j)
			if i > 0 && j > 0 {
				if slips = table[i-1][j-1]; !same(i, j) {
					slips = min(slips, table[i-1][j], table[i][j-1]) + 1
				}
				if i > 1 && j > 1 && same(i, j-1) && same(i-1, j) {
					slips = min(slips, table[i-2][j-2]+1)
				}
			}
			table[i][j] = slips
		}
	}
	return int(table[len(a)][len(b)])
}
