package pattern

import "sort"

// The subset construction. A state is named by a key: a byte for what came before
// this place, then the instructions at which threads wait, ascending, two bytes each.
// Assertions are followed only once the next class is known, which settles \b.

const (
	afterOther = iota
	afterWord
	afterNothing
)

type determinizer struct {
	*program
	members [][]int32
	wordy   []bool // by class; all false unless the program has \b or \B
	keys    []string
	states  map[string]uint16
	rows    []uint16 // the table, state by state
	work    int

	seen    []int32 // by instruction: the last round that came to it
	round   int32
	stack   []int32
	threads []int    // each the next instruction, shifted up 16 bits, and the set that leads there
	targets [][]byte // by class: the key being put together
}

// determinize returns nil if the DFA is too large or too slow to build.
func (c *compiler) determinize(p *program, maxStates int) *DFA {
	boundaries := p.contexts&(AtBoundary|OffBoundary) != 0
	if boundaries {
		p.sets = append(p.sets, word)
	}
	alphabet, members, ok := c.alphabet(p.sets)
	if !ok {
		return nil
	}
	columns := alphabet.Size + 1
	d := determinizer{
		program: p, members: members, states: map[string]uint16{},
		keys:    []string{Start: string(rune(afterNothing))},
		rows:    make([]uint16, Start*columns),
		wordy:   make([]bool, alphabet.Size),
		seen:    make([]int32, len(p.code)),
		targets: make([][]byte, alphabet.Size),
	}
	room := make([]byte, 16*alphabet.Size)
	for class := range d.targets {
		d.targets[class] = room[16*class:][:0:16]
	}
	for i := range columns {
		d.rows[Accepted*columns+i] = Accepted
	}
	if boundaries {
		for _, class := range members[len(members)-1] {
			d.wordy[class] = true
		}
	}
	for state := Start; state < len(d.keys); state++ {
		if ok = c.work+d.work <= maxDFAWork && len(d.keys) <= min(maxStates, maxDFACells/columns); !ok {
			break
		}
		d.rows = append(d.rows, make([]uint16, columns)...)
		row, key := d.rows[state*columns:], d.keys[state]
		d.fill(row, key, false)
		if boundaries {
			d.fill(row, key, true)
		}
		if d.follow(key, false, AtEnd) {
			row[alphabet.Size] = Accepted
		}
	}
	c.work += d.work
	if !ok {
		return nil
	}
	dfa := &DFA{Alphabet: alphabet, States: len(d.keys), Table: make([]uint16, len(d.rows), len(d.rows)+len(d.keys))}
	for state := range dfa.States {
		for column, target := range d.rows[state*columns:][:columns] {
			dfa.Table[column*dfa.States+state] = target
		}
	}
	if dfa.WideSteps == 0 {
		dfa.readBytes()
	}
	return dfa
}

// fill works out a state's moves on the classes that are, or are not, of word characters.
func (d *determinizer) fill(row []uint16, key string, wordy bool) {
	matched := d.follow(key, wordy, 0)
	before := byte(afterOther)
	if wordy {
		before = afterWord
	}
	for class, target := range d.targets {
		d.targets[class] = append(target[:0], before)
	}
	sort.Ints(d.threads)
	for _, thread := range d.threads {
		high, low, classes := byte(thread>>24), byte(thread>>16), d.members[thread&0xffff]
		for _, class := range classes {
			target := d.targets[class]
			if n := len(target); n == 1 || target[n-2] != high || target[n-1] != low {
				d.targets[class] = append(target, high, low)
			}
		}
		d.work += len(classes)
	}
	d.work += len(d.targets)
	state, last := uint16(0), ""
	for class, target := range d.targets {
		switch {
		case d.wordy[class] != wordy:
		case matched:
			row[class] = Accepted
		case len(target) == 1 && d.passes[0].Anchored:
			row[class] = Rejected
		default:
			if string(target) != last {
				state = d.state(target)
				last = d.keys[state]
			}
			row[class] = state
		}
	}
}

func (d *determinizer) state(key []byte) uint16 {
	d.work += 8
	state, ok := d.states[string(key)]
	if !ok {
		state = uint16(len(d.keys))
		d.keys = append(d.keys, string(key))
		d.states[d.keys[state]] = state
	}
	return state
}

// follow runs a state's threads until each waits for a code point, and reports
// whether one of them matched.
func (d *determinizer) follow(key string, beforeWord bool, context int32) bool {
	if key[0] == afterNothing {
		context |= AtStart
	}
	if beforeWord != (key[0] == afterWord) {
		context |= AtBoundary
	} else {
		context |= OffBoundary
	}
	d.round++
	d.threads, d.stack = d.threads[:0], d.stack[:0]
	if context&AtStart != 0 || !d.passes[0].Anchored {
		d.stack = append(d.stack, d.passes[0].Start)
	}
	for i := 1; i < len(key); i += 2 {
		d.stack = append(d.stack, int32(key[i])<<8|int32(key[i+1]))
	}
	for i := 0; i < len(d.stack); i++ {
		for pc := d.stack[i]; d.seen[pc] != d.round; d.work++ {
			d.seen[pc] = d.round
			switch in := d.code[pc]; {
			case in.Op == OpCharacter:
				d.threads = append(d.threads, int(in.Next<<16|in.Arg))
			case in.Op == OpSplit:
				d.stack, pc = append(d.stack, in.Arg), in.Next
			case in.Op == OpMatch:
				return true
			case in.Arg&context != 0:
				pc = in.Next
			}
		}
	}
	return false
}
