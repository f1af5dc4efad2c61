//go:build wasm

package main

import "unsafe"

//go:wasmimport wasmschema format
func format(index uint32, text unsafe.Pointer, length uint32) int32

//go:wasmimport wasmschema keyword
func keyword(index uint32, data unsafe.Pointer, dataLength uint32, path unsafe.Pointer, pathLength uint32,
	root unsafe.Pointer, rootLength, rootVersion uint32) int32

//go:wasmimport wasmschema reply
func reply(into unsafe.Pointer)

func askFormat(index int, text []byte) int32 {
	return format(uint32(index), address(text), uint32(len(text)))
}

func askKeyword(index int, data, path, root []byte, rootVersion int) int32 {
	return keyword(uint32(index), address(data), uint32(len(data)), address(path), uint32(len(path)),
		address(root), uint32(len(root)), uint32(rootVersion))
}

func takeReply(into []byte) { reply(address(into)) }
