// Package spelling finds the word that a misspelt one was meant to be.
package spelling

import "github.com/wasmschema/wasmschema/core/internal/program"

// Nearest is the first of the candidates that is nearest to a word, if it is
// within a slip for about every four bytes, and otherwise empty.
func Nearest(word string, candidates []string) (best string) {
	if len(word) > program.SuggestLength {
		return ""
	}
	most := min((len(word)+1)/4, program.SuggestSlips)
	for _, candidate := range candidates {
		if gap := len(candidate) - len(word); gap >= -most && gap <= most {
			if slips := Distance([]byte(word), []byte(candidate), most); slips <= most {
				best, most = candidate, slips-1
			}
		}
	}
	return best
}

// Distance counts the insertions, deletions, replacements and swaps of neighbours between two texts, ignoring case.
// The first has at most program.SuggestLength bytes, and the second at most program.SuggestSlips more.
// A count above most is not exact.
func Distance(a, b []byte, most int) int {
	var rows [3][program.SuggestLength + program.SuggestSlips + 1]uint8
	older, above, row := &rows[0], &rows[1], &rows[2]
	same := func(i, j int) bool { return a[i-1]|0x20 == b[j-1]|0x20 }
	for i := 0; i <= len(a); i++ {
		older, above, row = above, row, older
		least := uint8(i)
		for j := 0; j <= len(b); j++ {
			slips := uint8(i + j)
			if i > 0 && j > 0 {
				slips = above[j-1]
				if !same(i, j) {
					slips = min(slips, above[j], row[j-1]) + 1
				}
				if i > 1 && j > 1 && same(i, j-1) && same(i-1, j) {
					slips = min(slips, older[j-2]+1)
				}
			}
			row[j], least = slips, min(least, slips)
		}
		// No later row has a lower count.
		if int(least) > most {
			return int(least)
		}
	}
	return int(row[len(b)])
}
