package tape

import "math"

// Value is a handle for reading a schema, or other JSON off the hot path. The
// zero Value is "absent", and is of no kind.
type Value struct {
	Tape *Tape
	Node uint32
}

// ReadDepth is the deepest nesting that Read accepts.
const ReadDepth = 512

// readGuess is small because a tape that is read once pays for all its nodes.
const readGuess = 128

// Read parses a copy of text, with the last of any repeated keys.
func Read(text string) (Value, Outcome) { return read(text, ReadDepth, false) }

// ReadWithHoles is Read where the word undefined may stand for an item. That is a null to all but JSONWithHoles.
func ReadWithHoles(text string) (Value, Outcome) {
	v, o := read(text, ReadDepth, true)
	if o.Reason == Fine {
		v.respellHoles()
	}
	return v, o
}

func (v Value) respellHoles() {
	if n := &v.Tape.Nodes[v.Node]; n.Kind&Hole != 0 {
		copy(v.Tape.Bytes(n), "null     ")
		n.Len = uint32(len("null"))
	}
	for i := range v.Len() {
		v.At(i).respellHoles()
	}
}

// ReadDeep is Read at any depth, for a caller that does not recurse into the value.
func ReadDeep(text string) (Value, Outcome) { return read(text, math.MaxInt32, false) }

func read(text string, maxDepth int, holes bool) (Value, Outcome) {
	t := &Tape{KeepLast: true, Steps: math.MaxInt64}
	t.Input = Pad(text)
	o := t.parse(t.Input, 0, t.start(), min(len(text)+4, readGuess), maxDepth, holes)
	t.stamps = nil
	return Value{Tape: t}, o
}

// Is reports whether v is present and of one of the kinds.
func (v Value) Is(kinds Kind) bool { return v.Tape != nil && v.Tape.Nodes[v.Node].Kind&kinds != 0 }

// Kind is v's kind.
func (v Value) Kind() Kind { return v.Tape.Nodes[v.Node].Kind & Any }

// Len counts items or members; other values have none.
func (v Value) Len() int {
	if !v.Is(Container) {
		return 0
	}
	return int(v.Tape.Nodes[v.Node].Len)
}

// At is item i, or the value of member i.
func (v Value) At(i int) Value {
	n := &v.Tape.Nodes[v.Node]
	return Value{v.Tape, n.At + uint32(i+1)*n.Stride() - 1}
}

// Key is the name of member i.
func (v Value) Key(i int) string { return string(v.KeyBytes(i)) }

// KeyBytes is Key, in place.
func (v Value) KeyBytes(i int) []byte {
	return v.Tape.Bytes(&v.Tape.Nodes[v.Tape.Nodes[v.Node].At+2*uint32(i)])
}

// KeyHash is the hash of that name.
func (v Value) KeyHash(i int) uint32 { return v.Tape.Nodes[v.Tape.Nodes[v.Node].At+2*uint32(i)].Aux }

// IsRepeated reports whether the name of member i was written more than once. Read
// then gives the first key the last value, which so lies beyond the one after the colon.
func (v Value) IsRepeated(i int) bool {
	_, at := v.Tape.Span(v.At(i).Node - 1)
	start, _ := v.Tape.Span(v.At(i).Node)
	for at < start && (v.Tape.Input[at] <= ' ' || v.Tape.Input[at] == ':') {
		at++
	}
	return at < start
}

// Get is the member of that name, if v is an object and has it.
func (v Value) Get(name string) Value {
	if v.Is(Object) {
		t, o := v.Tape, &v.Tape.Nodes[v.Node]
		for k := o.At; k < o.At+2*o.Len; k += 2 {
			if key := &t.Nodes[k]; int(key.Len) == len(name) && string(t.Bytes(key)) == name {
				return Value{t, k + 1}
			}
		}
	}
	return Value{}
}

// Bytes is a string's content or another scalar's spelling, in place.
func (v Value) Bytes() []byte {
	if !v.Is(Any &^ Container) {
		return nil
	}
	return v.Tape.Bytes(&v.Tape.Nodes[v.Node])
}

// Text is a copy of Bytes.
func (v Value) Text() string { return string(v.Bytes()) }

// JSON is v without white space.
func (v Value) JSON() string {
	if !v.Is(Container) {
		return string(v.Tape.Source(v.Node))
	}
	return string(v.Tape.Write(nil, v.Node))
}

// JSONWithHoles is JSON with the word undefined for each hole.
func (v Value) JSONWithHoles() string {
	v.Tape.writesHoles = true
	text := v.JSON()
	v.Tape.writesHoles = false
	return text
}

// Depth is how many containers lie one within another in v.
func (v Value) Depth() (depth int) {
	if !v.Is(Container) {
		return 0
	}
	for i := range v.Len() {
		depth = max(depth, v.At(i).Depth())
	}
	return depth + 1
}

// Slots is the number of nodes that scanning v again would take.
func (v Value) Slots() int {
	slots := 1
	if v.Is(Container) {
		n := &v.Tape.Nodes[v.Node]
		for k := range n.Len * n.Stride() {
			slots += Value{v.Tape, n.At + k}.Slots()
		}
		slots++
	}
	return slots
}
