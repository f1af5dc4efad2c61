TESTS += test-runtimes

test-runtimes: dist tests/node_modules/.installed
	node --test tests/runtimes/runtimes.test.mjs
