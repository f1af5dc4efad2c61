package assemble

// Code is put together from pieces that know nothing of each other. Here the seams are taken out.

const (
	zero32    = "\x41\x00"
	one32     = "\x41\x01"
	equal32   = "\x46"
	unequal32 = "\x47"
	times32   = "\x6c"
	widen     = "\xad"
	not       = "\x45"
	openIf    = "\x04\x40"
)

// opposites holds each comparison beside the one that is its negation.
const opposites = "\x46\x47\x48\x4e\x49\x4f\x4a\x4c\x4b\x4d\x51\x52\x53\x59\x54\x5a\x55\x57\x56\x58"

// simplify decodes code, replacing each run of instructions that has a shorter equal.
func simplify(code string) (out []instruction) {
	for in := range instructions(code) {
		out = push(out, in)
	}
	return out
}

func push(out []instruction, in instruction) []instruction {
	n := len(out)
	if n < 2 {
		return append(out, in)
	}
	before, last, tests := out[n-2], out[n-1], in.op() == ifThen || in.op() == branchIf
	switch {
	case in.op() == localGet && last.op() == localSet && in[1:] == last[1:]:
		return append(out[:n-1], indexed(localTee, in.index()))
	case in == not && opposite(last) != "":
		return append(out[:n-1], opposite(last))
	case in == equal32 && last == zero32:
		return push(out[:n-1], not)
	case in == times32 && last == one32:
		return out[:n-1]
	case in == widen && last.op() == constant32 && last[len(last)-1]&signBit == 0:
		return append(out[:n-1], instruction(rune(constant64))+last[1:])
	case tests && (before == not && last == not || before == zero32 && last == unequal32):
		return push(out[:n-2], in)
	case in.op() == end && before == openIf && last.op() == branch && last.index() > 0:
		return push(out[:n-2], indexed(branchIf, last.index()-1))
	}
	return append(out, in)
}

// signBit is in the last byte of a negative constant.
const signBit = 0x40

func opposite(in instruction) instruction {
	for i := range len(opposites) {
		if opposites[i] == in.op() {
			return instruction(opposites[i^1:][:1])
		}
	}
	return ""
}
