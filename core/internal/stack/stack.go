// Package stack lets deep recursion run inside a wasm host.
//
// A Go call in wasm also takes a frame on the host's native stack, which is
// under 1 MB and cannot grow. Yielding to the scheduler unwinds those frames and
// resumes from Go's own stack, which can.
package stack

import "runtime"

// interval is the number of levels between yields, as a power of two.
const interval = 8

// Depth counts levels of recursion, each worth two or three Go frames.
type Depth int

// Descend goes down n levels.
func (d *Depth) Descend(n int) {
	*d += Depth(n)
	if runtime.GOARCH == "wasm" && int(*d)&(1<<interval-1) < n {
		runtime.Gosched()
	}
}

// Ascend undoes Descend.
func (d *Depth) Ascend(n int) { *d -= Depth(n) }
