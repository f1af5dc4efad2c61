TESTS += test-patterns

# SEED and ROUNDS vary and lengthen the comparison with V8.
test-patterns: dist tests/node_modules/.installed
	node --test tests/patterns/*.test.mjs
