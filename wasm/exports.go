//go:build wasm

// The engine: the core behind the exports of docs/abi.md. It builds as a wasip1
// reactor (-buildmode=c-shared), and with GOOS=js.
package main

import (
	"unsafe"

	"github.com/wasmschema/wasmschema/core/abi"
)

var engine = abi.Engine{Imports: abi.Imports{Format: askFormat, Keyword: askKeyword, Reply: takeReply}}

func address(b []byte) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(b)) }

//go:wasmexport abi_version
func abiVersion() uint32 { return abi.Version }

//go:wasmexport reserve
func reserve(size uint32) unsafe.Pointer { return address(engine.Reserve(size)) }

//go:wasmexport compile
func compile(length uint32) uint32 { return engine.Compile(length) }

//go:wasmexport build
func build(length uint32) bool { return engine.Build(length) }

//go:wasmexport graph
func graph(length uint32) bool { return engine.Graph(length) }

//go:wasmexport warnings
func warnings() uint32 { return engine.Warnings() }

//go:wasmexport dispose
func dispose(handle uint32) { engine.Dispose(handle) }

//go:wasmexport describe
func describe(handle uint32) uint32 { return engine.Describe(handle) }

//go:wasmexport describe_briefly
func describeBriefly(handle uint32) uint32 { return engine.DescribeBriefly(handle) }

//go:wasmexport validate
func validate(handle, length, flags uint32) uint32 { return engine.Validate(handle, length, flags) }

//go:wasmexport tape
func tape() unsafe.Pointer { return unsafe.Pointer(engine.Tape()) }

//go:wasmexport to_utf16
func toUTF16(text unsafe.Pointer, length uint32) unsafe.Pointer {
	return unsafe.Pointer(engine.ToUTF16(text, length))
}

//go:wasmexport output_address
func outputAddress() unsafe.Pointer { return address(engine.Output) }

//go:wasmexport output_length
func outputLength() uint32 { return uint32(len(engine.Output)) }

//go:wasmexport ajv_log_address
func ajvLogAddress() unsafe.Pointer { return unsafe.Pointer(&engine.AjvLog) }

//go:wasmexport issues_address
func issuesAddress() unsafe.Pointer { return unsafe.Pointer(&engine.Issues.List) }
