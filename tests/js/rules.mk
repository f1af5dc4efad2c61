TESTS += test-js
test-js: dist tests/node_modules/.installed
	node --test tests/js/*.test.mjs
