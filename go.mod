module github.com/wasmschema/wasmschema

go 1.26.0

require (
	github.com/dlclark/regexp2 v1.12.0
	github.com/tetratelabs/wazero v1.12.0
)

require golang.org/x/sys v0.50.0 // indirect

ignore (
	./build
	node_modules
)
