package main

import "runtime"

// weave has other pointers alive at each of its calls, some to the heap and some into its callers' frames. The stack moves
// and the collector runs beneath it, so a call with another's pointer map would spoil the sum.
func weave(depth int, outer *int) int {
	if depth == 0 {
		garbage = make([]byte, 200_000)
		return *outer
	}
	own, first := depth, boxed(depth)
	sum := weave(depth/8, &own) + *first
	second, third := boxed(sum), boxed(*outer)
	if depth%32 == 0 || depth > 90 {
		sum += weave(depth-1, outer) + *second
	}
	*outer++
	return (sum + own + *third) % 1_000_003
}

//go:noinline
func boxed(n int) *int { return &n }

type stepper interface{ step(depth int) int }

type stepFunc func(depth int) int

func (f stepFunc) step(depth int) int { return f(depth) }

// plunge recurses through a closure and an interface, far deeper than the test's host allows unless yields unwind its stack.
// At the bottom it panics, if asked to.
func plunge(levels int, panics bool) (sum int) {
	defer func() {
		if recover() != nil {
			sum = -sum
		}
	}()
	var next stepper
	next = stepFunc(func(depth int) int {
		if sum++; depth%100 == 0 {
			runtime.Gosched()
		}
		if depth < levels {
			return next.step(depth+1) + *boxed(depth)
		}
		if panics {
			panic("the bottom")
		}
		return churn()
	})
	steppers = append(steppers, next)
	return next.step(0) + sum
}

var steppers []stepper

// crowd has two goroutines allocate at once.
func crowd() {
	go func() {
		for {
			churn()
		}
	}()
	for range 10 {
		churn()
	}
}
