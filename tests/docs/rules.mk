TESTS += test-docs
test-docs: dist tests/node_modules/.installed
	node --test tests/docs/*.test.mjs
