package program

import (
	"slices"
	"unsafe"

	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// Key is a name, and what an instruction attaches to it.
type Key struct {
	Hash     uint32
	Required bool
	Head     tape.Head
	Text     []byte // padded
	Block    *Block
	Name     string
	Failure  *Failure
	Literal  *Literal
}

// NewKey hashes a name.
func NewKey(name string) Key {
	text := tape.Pad(name)
	return Key{Name: name, Text: text, Hash: tape.HashText(text), Head: tape.HeadOf(unsafe.Pointer(unsafe.SliceData(text)), uint32(len(text)))}
}

// Tail is the last sixteen bytes of a name that has as many.
func (k *Key) Tail() tape.Head {
	return tape.Sixteen(unsafe.Pointer(unsafe.SliceData(k.Text)), uint32(len(k.Text)-16))
}

// Keys is a hash table with linear probing, at most half full.
type Keys struct {
	Entries []Key
	// Slots hold one more than an index into Entries; 0 is empty.
	Slots      []uint32
	Multiplier uint32
	Shift      uint8
	// Longest is the length of the longest key.
	Longest int
	// Cost is the charge, beyond a visit, for the dearest search. It is 0 for most tables.
	Cost int
}

// maxRun is the longest run of full slots, and so of probes, that a table may have.
const maxRun = 256

// NewKeys makes a table of distinct keys. It tries a few multipliers for one
// that leaves each key in its first slot.
func NewKeys(entries []Key) *Keys {
	k := &Keys{Entries: entries, Shift: 30}
	for 1<<(32-k.Shift) < 3*len(entries) {
		k.Shift--
	}
	for i := range entries {
		k.Longest = max(k.Longest, len(entries[i].Text))
	}
	k.Slots = make([]uint32, 1<<(32-k.Shift))
	best, fewest := uint32(0), Unbounded
	for try, multiplier := 0, uint32(1); try < 6 && fewest > len(entries)/4; try++ {
		if moves := k.place(multiplier); moves < fewest {
			best, fewest = multiplier, moves
		}
		multiplier *= tape.HashMix
	}
	if fewest == Unbounded {
		panic(TooComplex("too many names in the schema share a hash"))
	}
	if best != k.Multiplier {
		k.place(best)
	}
	return k
}

// Spread is the same table with the best of many more multipliers, for a module, which is built once and
// used for long. Its charge stays the same. Perfect says that each key is in its first slot.
func (k *Keys) Spread() (spread *Keys, perfect bool) {
	trial := *k
	trial.Slots = make([]uint32, len(k.Slots))
	best, fewest := k.Multiplier, trial.place(k.Multiplier)
	for try, multiplier := 0, best; fewest > 0 && try < min(spreadTries, spreadWork/len(k.Slots)); try++ {
		multiplier *= tape.HashMix
		if moves := trial.place(multiplier); moves < fewest && trial.Cost <= k.Cost {
			best, fewest = multiplier, moves
		}
	}
	trial.place(best)
	trial.Cost = k.Cost
	return &trial, fewest == 0
}

// Spread tries at most so many multipliers, and so many slots in all.
const (
	spreadTries = 128
	spreadWork  = 1 << 14
)

// place fills the slots and counts the probes beyond the first; Unbounded if a run is too long.
func (k *Keys) place(multiplier uint32) (moves int) {
	clear(k.Slots)
	k.Multiplier = multiplier
	mask := uint32(len(k.Slots) - 1)
	for i := range k.Entries {
		slot := k.Entries[i].Hash * multiplier >> k.Shift
		for run := 0; k.Slots[slot] != 0; slot = (slot + 1) & mask {
			if moves, run = moves+1, run+1; run > maxRun {
				return Unbounded
			}
		}
		k.Slots[slot] = uint32(i + 1)
	}
	run, longest := 0, 0
	for _, entry := range k.Slots {
		run++
		if entry == 0 {
			run = 0
		}
		longest = max(longest, run)
	}
	if longest > maxRun {
		return Unbounded
	}
	probes, words := max(longest-4, 0)>>1, min(k.Longest, 1<<NameCostShift)>>6
	k.Cost = probes*(1+2*words) + words
	return moves
}

// Each is the charge for visiting a member and searching the table for its name.
func (k *Keys) Each() int { return VisitCost + k.Cost }

// WithHash is the first entry that has a hash, or nil. Its text may still differ.
func (k *Keys) WithHash(hash uint32) *Key {
	for slot := hash * k.Multiplier >> (k.Shift & 31); k.Slots[slot] != 0; slot = (slot + 1) & uint32(len(k.Slots)-1) {
		if e := &k.Entries[k.Slots[slot]-1]; e.Hash == hash {
			return e
		}
	}
	return nil
}

// Find is the index of the entry for padded text with this hash, or -1.
func (k *Keys) Find(text []byte, hash uint32) int {
	for slot := hash * k.Multiplier >> k.Shift; k.Slots[slot] != 0; slot = (slot + 1) & uint32(len(k.Slots)-1) {
		i := int(k.Slots[slot] - 1)
		if e := &k.Entries[i]; e.Hash == hash && len(e.Text) == len(text) && tape.SameText(unsafe.Pointer(unsafe.SliceData(text)), e.Text) {
			return i
		}
	}
	return -1
}

// Len counts the entries. A nil table has none.
func (k *Keys) Len() int {
	if k == nil {
		return 0
	}
	return len(k.Entries)
}

// Get is the entry with the same name as a key. It is nil if there is none, or if the table or the key is nil.
func (k *Keys) Get(key *Key) *Key {
	if k != nil && key != nil {
		if i := k.Find(key.Text, key.Hash); i >= 0 {
			return &k.Entries[i]
		}
	}
	return nil
}

// UniqueNames drops each name that the list has had before.
func UniqueNames(names []*Key) []*Key {
	seen := map[string]bool{}
	return slices.DeleteFunc(names, func(name *Key) bool {
		repeated := seen[name.Name]
		seen[name.Name] = true
		return repeated
	})
}
