TESTS += test-cli
test-cli: dist tests/node_modules/.installed
	node --test tests/cli/*.test.mjs
