package main

// Go reaches a function's arguments and results by their distance from the stack pointer, which includes the size of
// the frame and so differs from one function to the next. Reached from the frame's top, they have the same few offsets
// everywhere, and gzip finds much more to repeat.

// localFrameSize holds the frame's size. It comes before Go's other locals.
const localFrameSize = localSP + 1

// addressFromTop has a function keep the size of its frame in a local, and add that to reach above the frame.
func addressFromTop(f *function) {
	isSP := func(i int) bool { return f.code[i].is(opLocalGet, localSP) }
	fromTop := map[int]bool{}
	eachAccess(f.code, func(access, addressEnd int) {
		if isSP(addressEnd-1) && f.code[access].operand >= f.frameSize {
			f.code[access].operand -= f.frameSize
			fromTop[addressEnd-1] = true
		}
	})
	size := with(opLocalGet, localFrameSize)
	out := []instruction{with(opConst, f.frameSize), with(opLocalSet, localFrameSize)}
	for i, in := range f.code {
		switch {
		case opLocalGet <= in.op && in.op <= opLocalTee && in.operand >= localFrameSize:
			in.operand++
		case in.op == opConst && in.operand >= f.frameSize && i > 0 && isSP(i-1) && f.code[i+1].op == opAdd:
			out, in.operand = append(out, size, plain(opAdd)), in.operand-f.frameSize
		case in.is(opConst, f.frameSize) && i > 0 && isSP(i-1) && f.code[i+1].op == opSub:
			in = size
		}
		if out = append(out, in); fromTop[i] {
			out = append(out, size, plain(opAdd))
		}
	}
	// The locals are counted by type, and the stack pointer is the first of them.
	f.code, f.locals[1] = out, f.locals[1]+1
}
