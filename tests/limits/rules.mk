TESTS += test-limits
test-limits: dist tests/node_modules/.installed
	go build -o build/limits-native ./tests/limits/native
	node --test tests/limits/*.test.mjs
