.PHONY: fuzz

# The packages under tests/ have rules of their own, which build what they need.
TESTS += test-go
test-go: build/engine.wasm
	go test ./core/... ./edge/... ./wasm/...
ifeq ($(CI)$(shell go env CGO_ENABLED),0)
	@echo "The race detector did not run: it needs a C compiler (on Debian: apt-get install gcc)."
else
	go test -race -run Concurrent ./core ./edge/... ./tests/hosts
endif

GOLANGCI := build/tools/golangci-lint
$(GOLANGCI):
	GOBIN=$(CURDIR)/$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

LINTS += lint-go
lint-go: $(GOLANGCI)
	$(GOLANGCI) run
	GOOS=wasip1 GOARCH=wasm $(GOLANGCI) run ./wasm
	GOOS=js GOARCH=wasm $(GOLANGCI) run ./wasm
	cd tests/differential && ../../$(GOLANGCI) run
	cd tests/bench/native && ../../../$(GOLANGCI) run

# What the fuzzer finds lands in the package's testdata/fuzz, and is a test from then on.
FUZZTIME ?= 10m
FUZZERS := core/internal/tape:FuzzParse core/internal/pattern:FuzzCompile core/internal/uri:FuzzPointer \
	core/internal/uri:FuzzReference core:FuzzSchema tests/differential:FuzzEmit
fuzz:
	set -e; for f in $(FUZZERS); do (cd $${f%:*} && go test -run '^$$' -fuzz "^$${f#*:}$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 20x); done
