package main

import "syscall/js"

// With GOOS=js the exports work only while main runs. A callback that JavaScript
// could still call keeps the runtime from taking the wait for a deadlock.
func main() {
	js.FuncOf(func(js.Value, []js.Value) any { return nil })
	select {}
}
