package main

// Only a program with an export has the loop in which calls wait for the collector.
//
//go:wasmexport unused
func unused() {}
