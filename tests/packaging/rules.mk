TESTS += test-packaging
test-packaging: dist tests/node_modules/.installed
	node --test tests/packaging/*.test.mjs
