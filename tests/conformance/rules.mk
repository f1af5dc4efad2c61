TESTS += test-conformance
.PHONY: suite build/conformance-cases.json

SUITE_COMMIT := 44401e0c046704b476ec9d2e2fccdaee618f259d

# Run in its own folder, go test shows the table of a passing run too.
test-conformance: dist build/engine.wasm build/engine-js.wasm
	cd tests/conformance && go test

# The cases for run.mjs. Always written anew, since they depend on JSON_SCHEMA_SUITE.
build/conformance-cases.json:
	mkdir -p build
	go run ./tests/conformance/bundle > $@.$$$$ && mv $@.$$$$ $@

suite: build/json-schema-test-suite

build/json-schema-test-suite:
	rm -rf $@.part
	git init --quiet $@.part
	git -C $@.part fetch --quiet --depth 1 https://github.com/json-schema-org/JSON-Schema-Test-Suite $(SUITE_COMMIT)
	git -C $@.part checkout --quiet --detach FETCH_HEAD
	mv $@.part $@
