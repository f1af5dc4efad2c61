TESTS += test-browser

# One file at a time: each starts a browser, and the first may have to install it.
test-browser: dist playground build/conformance-cases.json tests/node_modules/.installed
	node --test --test-concurrency=1 tests/browser/*.test.mjs
