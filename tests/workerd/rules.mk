TESTS += test-workerd
.PHONY: bench-edge

test-workerd: dist tests/node_modules/.installed build/conformance-cases.json
	go build -o build/edge-server ./tests/workerd/goserver
	node --test tests/workerd/*.test.mjs

bench-edge: dist tests/node_modules/.installed
	@node tests/workerd/load.mjs
