package main

import "slices"

// gzip finds repeats only within 32 KB, and Go's linker lays functions out by package. Here each is followed by the one that
// has most in common with those just before it. Addresses are indexes in the table, so they do not change.

const (
	// phraseLength is the number of bytes that count as something in common.
	phraseLength = 8
	// usualPhrase is the number of functions from which a phrase is always within reach.
	usualPhrase = 400
	// fading is how slowly what was written ceases to count: a function of this many bytes halves it.
	fading = 50_000
)

// groupAlike gives the order in which to write the functions.
func groupAlike(functions []*function, encode func(*function) []byte) (order []*function) {
	type phrase = [phraseLength]byte
	phrases, owners := make([][]phrase, len(functions)), map[phrase][]int{}
	for i, f := range functions {
		for body := encode(f); len(body) >= phraseLength; body = body[1:] {
			if p := phrase(body); len(owners[p]) == 0 || owners[p][len(owners[p])-1] != i {
				phrases[i], owners[p] = append(phrases[i], p), append(owners[p], i)
			}
		}
	}
	// likeness is in whole numbers, so that every machine builds the same engine. It is -1 once a function is placed.
	const whole = 1 << 30
	likeness := make([]int, len(functions))
	for range functions {
		next := slices.Index(likeness, slices.Max(likeness))
		order, likeness[next] = append(order, functions[next]), -1
		length := len(encode(functions[next]))
		for i, value := range likeness {
			if value > 0 {
				likeness[i] = value * fading / (fading + length)
			}
		}
		for _, p := range phrases[next] {
			if list := owners[p]; len(list) < usualPhrase {
				for _, i := range list {
					if likeness[i] >= 0 {
						likeness[i] += whole / len(list) / (len(phrases[i]) + phraseLength)
					}
				}
			}
		}
	}
	return order
}
