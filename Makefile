# Each part keeps its own rules in a rules.mk, and adds its targets to TESTS and LINTS.
.DEFAULT_GOAL := dist
TESTS :=
LINTS :=
GO_SOURCES := go.mod go.sum $(shell find core wasm -type f ! -name '*_test.go' ! -path '*/testdata/*' ! -path 'wasm/host/*')

include $(wildcard */rules.mk tests/*/rules.mk)

.PHONY: test lint clean $(TESTS) $(LINTS)

test: $(TESTS)

lint: $(LINTS)

clean:
	rm -rf build dist web-demo/dist

# Tests and the playground keep their packages apart, so that installing from git stays light.
node_modules/.installed: package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
	touch $@

%/node_modules/.installed: %/package-lock.json
	cd $* && npm ci --no-audit --no-fund
	ln -sfn ../.. $*/node_modules/wasmschema
	touch $@
