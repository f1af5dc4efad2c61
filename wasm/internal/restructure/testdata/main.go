package main

import (
	"os"
	"runtime"
)

func deep(n int) (sum int) {
	for i := 0; i < 2 && n > 0; i++ {
		if i == 0 {
			sum += deep(n-1) + n
		}
	}
	return sum
}

// tangle has a loop with two ways in, and yields in each half.
func tangle(n int) (trace uint32) {
	if n%2 == 0 {
		goto second
	}
first:
	runtime.Gosched()
	trace = trace*31 + 1
second:
	for i := range n % 4 {
		if trace = trace*31 + uint32(i); trace%3 == 0 {
			runtime.GC()
			continue
		}
		runtime.Gosched()
	}
	if n--; n > 0 {
		goto first
	}
	return trace
}

func guarded(list []int) (sum int) {
	defer func() {
		if recover() != nil {
			sum = -sum
		}
	}()
	for _, item := range list {
		if sum += item; sum > 5 {
			panic("too much")
		}
	}
	return sum
}

func rescue(into *int) {
	if recover() != nil {
		*into = -1
	}
}

// rescued defers a call with an argument, which goes through a wrapper.
func rescued(list []int) (item int) {
	defer rescue(&item)
	if len(list) <= 3 {
		panic("too short")
	}
	return list[3]
}

type link struct {
	next  *link
	value *int
}

// churn rewires a list while the collector runs many times, so that a pointer that it missed would spoil the sum.
func churn() (sum int) {
	var head *link
	for i := range 2000 {
		head = &link{head, new(i)}
		if garbage = make([]byte, 10_000); head.next != nil {
			head.value, head.next.value = head.next.value, head.value
		}
	}
	for at := 0; head != nil; at, head = at+1, head.next {
		sum += *head.value * (at % 7)
	}
	return sum
}

var garbage []byte

func crash(how string) {
	switch how {
	case "index":
		println(garbage[len(how)])
	case "panic":
		panic("a reason")
	case "memory":
		garbage = make([]byte, 1<<30)
	case "hoard":
		var hoard [][]byte
		for {
			hoard = append(hoard, make([]byte, 3<<20))
			hoard[len(hoard)-1][3<<20-1] = 1
			print("+")
		}
	case "crowd":
		crowd()
	}
}

func main() {
	if len(os.Args) > 1 {
		crash(os.Args[1])
		return
	}
	println(weave(150, new(1)), churn(), typed(), plunge(5000, false), plunge(5000, true))
	results := make(chan uint32)
	go func() {
		for n := range 9 {
			results <- tangle(n)
		}
		close(results)
	}()
	for trace := range results {
		println(trace, deep(int(trace%300)), guarded([]int{1, 2, 3}), rescued(make([]int, trace%8)))
	}
}
