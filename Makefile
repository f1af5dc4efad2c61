# Every rule of the project. `make help` lists the targets that have a `##` comment, under the `##@` headings.

.DEFAULT_GOAL := dist
BIN := node_modules/.bin
ENGINES := engine engine-lite

.PHONY: help
help:
	@awk -F ':.* ## ' '/^##@ / { printf "\n%s\n", substr($$0, 5) } /^[a-z-]+:.* ## / { printf "  %-19s %s\n", $$1, $$2 }' Makefile

##@ Build and try

.PHONY: dist run playground demo clean

dist: $(if $(npm_lifecycle_event),$(BIN)/tsc,node_modules/.installed) ## Build the npm package into dist/ (the default)
	@$(MAKE) --no-print-directory --silent --keep-going dist/LICENSES.txt dist/types $(ENGINES:%=dist/%-text.js)

run: dist ## Validate a good and a bad example
	node dist/cli.js validate examples/signup/schema.json examples/signup/good.json
	node dist/cli.js validate examples/signup/schema.json examples/signup/bad.json; test $$? -eq 1

playground: dist web-demo/node_modules/.installed ## Build the playground into web-demo/dist
	node web-demo/build.mjs

demo: dist web-demo/node_modules/.installed ## Serve the playground on loopback
	node web-demo/build.mjs --serve

clean: ## Remove all that was built
	rm -rf build dist web-demo/dist

# The engine.

GO_SOURCES := go.mod go.sum $(shell find core wasm -type f ! -name '*_test.go' ! -path '*/testdata/*' ! -path 'wasm/host/*')

# Inlining makes a tenth of the engine's download, and pays only where documents are validated.
CORE := github.com/wasmschema/wasmschema/core/internal
COLD := $(addprefix $(CORE)/,ajv/rules analyse assemble compile diagnose dialect emit/... lexer lint metaschema optimise pattern/ucd phrase resolve shape stream uri) \
	github.com/dlclark/regexp2/... encoding/binary fmt internal/bisect internal/poll internal/strconv io/... os reflect sort strconv strings syscall time
HOT := $(addprefix tape.__,Tape_.scan scanner_.scanString Tape_.MemberFrom) pattern.__Pattern_.Match program.__Keys_.Find \
	$(addprefix interpret.__Machine_.,run members trackedMembers keep items apply)

# The packages that validate get more inlining than Go's own, by a profile. Go's cache goes by that file's name, so it has a checksum.
INLINING := build/inlining-$(firstword $(shell cksum < wasm/internal/inlining/main.go)).txt
INLINED := $(addprefix $(CORE)/,tape pattern format interpret)

$(INLINING): $(GO_SOURCES)
	@mkdir -p build && go run ./wasm/internal/inlining > $@.part && mv $@.part $@

# The collector stops the program, so only the runtime needs write barriers. Of the patterns that match a package, the last counts.
GO_FLAGS := -ldflags='-w -buildid= -X runtime.godebugDefault=gcstoptheworld=2' \
	-gcflags=all=-wb=false -gcflags=runtime= -gcflags=internal/...= $(COLD:%='-gcflags=%=-l -wb=false') \
	$(INLINED:%='-gcflags=%=-wb=false -pgoprofile=$(INLINING) -d=pgoinlinecdfthreshold=100')

# restructure knows the output of one Go release. The go command fetches that one if another is installed.
TOOLCHAIN := $(shell sed -n 's/^const toolchain = "\(.*\)"/\1/p' wasm/internal/restructure/main.go)

# $(call engine,GOOS,flags) builds the target, and then gives its jumps proper blocks and loops.
define engine
@echo building $@
@GOTOOLCHAIN=$(TOOLCHAIN) GOOS=$(1) GOARCH=wasm go build -trimpath -buildvcs=false $(GO_FLAGS) $(2) -o $@.plain ./wasm
@go run ./wasm/internal/restructure $@.plain $@ $(HOT)
endef

build/engine.wasm: $(INLINING) Makefile
	$(call engine,wasip1,-buildmode=c-shared)

# Without the emitter and regexp2.
build/engine-lite.wasm: $(INLINING) Makefile
	$(call engine,wasip1,-buildmode=c-shared -tags=wasmschema_lite)

# Either engine with its names, line tables and crash reports, for a profile or a fault that can be read.
build/%-debug.wasm: build/%.wasm
	go run ./wasm/internal/restructure -debug $<.plain $@ $(HOT)

build/engine-js.wasm: $(INLINING) Makefile
	$(call engine,js)
	@cat "$$(GOTOOLCHAIN=$(TOOLCHAIN) go env GOROOT)/lib/wasm/wasm_exec.js" > build/wasm_exec.js

# The npm package.

TS_SOURCES := package.json tsconfig.json core/wasmschema.wit $(shell find js edge cli -name '*.ts')

# The script writes every bundle, and the licences last.
dist/LICENSES.txt: $(TS_SOURCES) js/build.mjs
	node js/build.mjs

# Types are only written here; lint-js checks them. The copy is the same to read, but TypeScript takes it for CommonJS.
dist/types: $(TS_SOURCES)
	rm -rf $@ $@-cjs
	$(BIN)/tsc --noCheck
	find $@/cli -type f ! -path '*/vite/index.d.ts' ! -path '*/vite/options.d.ts' ! -path '*/vite/vite.d.ts' -delete
	cp -R $@ $@-cjs && echo '{ "type": "commonjs" }' > $@-cjs/package.json

$(ENGINES:%=dist/%.wasm): dist/%: build/%
	mkdir -p dist && install -m 644 $< $@

$(ENGINES:%=dist/%-text.js): dist/%-text.js: dist/%.wasm js/embed-engine.mjs
	node js/embed-engine.mjs $<

##@ Check

PACKAGE_AND_PEERS := dist tests/node_modules/.installed

# The longest first, so that the jobs of `make test` end together.
TESTS := test-stacks test-releases test-differential test-go test-conformance test-limits test-ajv test-gateway test-cli \
	test-packaging test-workerd test-browser test-cross-browser test-types test-hosts test-targets test-js test-patterns test-runtimes test-newer-go test-docs
.PHONY: check test lint lint-go lint-js fuzz suite $(TESTS)

check: lint-js test-docs ## The inner loop, in about a minute: types, vet, and the quick tests
	go vet ./...
	go test -short ./core/... ./edge/...
	cd tests/conformance && CASES='^cases/' go test -run 'TestCases/^(native|standalone)$$'

# What several suites would build or install at once comes first.
JOBS ?= 2
# The make of macOS cannot keep the suites' output apart.
SYNC := $(if $(filter output-sync,$(.FEATURES)),--output-sync=target)
test: $(PACKAGE_AND_PEERS) $(addsuffix /node_modules/.installed,tests/types tests/ajv) playground chromium $(if $(CI),wabt other-browsers) ## Every test below, JOBS (2) suites at a time
	@$(MAKE) --no-print-directory --jobs=$(JOBS) $(SYNC) $(TESTS)

lint: lint-go lint-js ## golangci-lint, Biome and the type checker

GOLANGCI := build/tools/golangci-lint
# The linter reads the standard library of the Go that built it.
lint-go: export GOTOOLCHAIN := $(TOOLCHAIN)
lint-go: $(GOLANGCI)
	$(GOLANGCI) run
	GOOS=wasip1 GOARCH=wasm $(GOLANGCI) run ./wasm
	GOOS=wasip1 GOARCH=wasm go vet -tags=wasmschema_lite ./wasm ./core/internal/pipeline
	GOOS=js GOARCH=wasm $(GOLANGCI) run ./wasm
	cd tests/differential && ../../$(GOLANGCI) run
	cd tests/targets && ../../$(GOLANGCI) run
	cd tests/bench/native && ../../../$(GOLANGCI) run

lint-js: node_modules/.installed dist web-demo/node_modules/.installed
	$(BIN)/biome check --error-on-warnings
	$(BIN)/tsc --noEmit
	$(BIN)/tsc --noEmit -p web-demo

# What the fuzzer finds lands in the package's testdata/fuzz, and is a test from then on.
FUZZTIME ?= 10m
FUZZERS := core/internal/tape:FuzzParse core/internal/pattern:FuzzCompile core/internal/uri:FuzzPointer \
	core/internal/uri:FuzzReference core:FuzzSchema tests/differential:FuzzEmit
fuzz: ## Run each fuzzer for FUZZTIME (10m)
	set -e; for f in $(FUZZERS); do (cd $${f%:*} && go test -run '^$$' -fuzz "^$${f#*:}$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 20x); done

suite: build/json-schema-test-suite ## Fetch the official JSON Schema suite, for the tests to use

##@ Test one part

test-go: build/engine.wasm ## The Go packages, and the race detector
	go test ./core/... ./edge/... ./wasm/...
ifeq ($(CI)$(shell go env CGO_ENABLED),0)
	@echo "The race detector did not run: it needs a C compiler (on Debian: apt-get install gcc)."
else
	go test -race -run Concurrent ./core ./edge/... ./tests/hosts
endif

# The tests of restructure are left out, since they build with TOOLCHAIN whichever Go runs them.
NEWER_GO := go1.27.3
test-newer-go: build/engine.wasm ## The Go packages and the native conformance cases, on a later Go than the engines'
	GOTOOLCHAIN=$(NEWER_GO) go test -short ./core/... ./edge/... ./wasm/host
	cd tests/conformance && GOTOOLCHAIN=$(NEWER_GO) go test -run 'TestCases/^native$$'

test-js: $(PACKAGE_AND_PEERS) build/conformance-cases.json ## The npm package in Node
	node --test tests/js/*.test.mjs

test-cli: $(PACKAGE_AND_PEERS) ## The command line
	node --test tests/cli/*.test.mjs

test-types: $(PACKAGE_AND_PEERS) tests/types/node_modules/.installed ## Inferred and generated types, and other libraries' schemas
	node --test tests/types/*.test.mjs

test-ajv: $(PACKAGE_AND_PEERS) tests/ajv/node_modules/.installed ## wasmschema/ajv against Ajv, and in its users; SEED and ROUNDS vary it
	node --test tests/ajv/*.test.mjs

test-docs: $(PACKAGE_AND_PEERS) ## The examples in the README and docs/
	node --test tests/docs/*.test.mjs

# Run in its own folder, go test shows the table of a passing run too.
test-conformance: dist build/engine.wasm build/engine-js.wasm ## One set of cases on every target
	cd tests/conformance && go test

# A Go module of its own, to keep the independent validator out of the product's go.mod.
test-differential: build/engine.wasm ## Generated schemas against another validator; SEED and ROUNDS vary it
	cd tests/differential && go test -count=1 -timeout=0

test-patterns: $(PACKAGE_AND_PEERS) ## Patterns against V8; SEED and ROUNDS vary it
	node --test tests/patterns/*.test.mjs

test-limits: $(PACKAGE_AND_PEERS) ## Hostile schemas and documents
	go build -o build/limits-native ./tests/limits/native
	node --test tests/limits/*.test.mjs

# Run in its own folder, go test also shows what could not be tried on this machine. CI must try everything.
test-hosts: dist build/engine.wasm $(if $(CI),wabt) ## wazero, and the Go and C examples
	cd tests/hosts && go test

test-targets: $(PACKAGE_AND_PEERS) tests/targets/node_modules/.installed build/conformance-cases.json build/conda ## WASI, components, Extism and http-wasm in their hosts
	cd tests/targets && go test
	node --test tests/targets/*.test.mjs

# One file at a time: each starts a browser, and the first may have to install it.
test-browser: $(PACKAGE_AND_PEERS) playground build/conformance-cases.json ## Forms and the playground in Chromium
	node --test --test-concurrency=1 tests/browser/*.test.mjs

test-cross-browser: $(PACKAGE_AND_PEERS) build/conformance-cases.json $(if $(CI),other-browsers) ## The cases, deep documents and a form in Firefox and WebKit
	node --test --test-concurrency=1 tests/cross-browser/*.test.mjs

test-workerd: $(PACKAGE_AND_PEERS) build/conformance-cases.json ## The middleware and the gateway in workerd
	go build -o build/edge-server ./tests/workerd/goserver
	node --test tests/workerd/*.test.mjs

test-gateway: $(PACKAGE_AND_PEERS) tests/gateway/node_modules/.installed build/conformance-cases.json ## Both gateways with real documents and SDKs; DISCORD_OPENAPI adds Discord's
	node --test tests/gateway/*.test.mjs

test-runtimes: $(PACKAGE_AND_PEERS) ## Deno and Bun
	node --test tests/runtimes/*.test.mjs

# One file at a time: each packs the package, and a framework's build takes every core.
test-stacks: $(PACKAGE_AND_PEERS) tests/stacks/node_modules/.installed ## Apps in Next.js, SvelteKit, Vite, Jest and others
	node --test --test-concurrency=1 tests/stacks/*.test.mjs

test-packaging: $(PACKAGE_AND_PEERS) ## The packed tarball, installed and bundled
	node --test tests/packaging/*.test.mjs

# One file at a time: the first builds each release from git history.
test-releases: $(PACKAGE_AND_PEERS) tests/types/node_modules/.installed tests/ajv/node_modules/.installed playground build/tools/apidiff $(if $(CI),wabt) ## The last release's docs, and what was stored with any
	node --test --test-concurrency=1 tests/releases/*.test.mjs

##@ Measure

.PHONY: bench bench-cli bench-targets bench-edge

bench: $(PACKAGE_AND_PEERS) ## Against the peers; BENCH picks a part, as in BENCH="verdict go --quick --sets=order"
	@node tests/bench/bench.mjs $(BENCH)

bench-cli: dist tests/bench/cli/node_modules/.installed ## The command line beside Blaze's
	@node tests/bench/cli/bench.mjs

bench-targets: $(PACKAGE_AND_PEERS) tests/targets/node_modules/.installed build/conda ## Each adapter beside the bare module, and the plug-in in Traefik
	@node tests/targets/adapters.bench.mjs
	@cd tests/targets && go test -run '^$$' -bench Traefik -benchtime 10000x

bench-edge: $(PACKAGE_AND_PEERS) tests/gateway/node_modules/.installed ## The middleware under load, Fastify and Express, and the gateways (needs DISCORD_OPENAPI)
	@node tests/workerd/load.mjs
	@node tests/bench/frameworks.mjs
	@node tests/gateway/bench.mjs

# What the rules above install or fetch.

# npm has installed the build tools already when it runs `prepare`, and must not be run again from there.
$(BIN)/tsc:
	@$(MAKE) --no-print-directory node_modules/.installed

node_modules/.installed: package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
	touch $@

# Tests and the playground keep their packages apart, so that installing from git stays light.
%/node_modules/.installed: %/package-lock.json
	cd $* && npm ci --no-audit --no-fund
	ln -sfn "$$PWD" $*/node_modules/wasmschema
	touch $@

$(GOLANGCI):
	GOTOOLCHAIN=$(TOOLCHAIN) GOBIN="$$PWD/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

build/tools/apidiff:
	GOTOOLCHAIN=$(TOOLCHAIN) GOBIN="$$PWD/$(@D)" go install golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5

.PHONY: chromium wabt other-browsers
chromium: tests/node_modules/.installed
	node --input-type=module --eval '(await import("./tests/browser/chromium.mjs")).ensureChromium()'

# $(call debian,packages)
debian = { sudo=$$([ $$(id -u) = 0 ] || echo sudo -n); $$sudo apt-get update -qq; \
	$$sudo env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -qq --no-install-recommends $(1); }

wabt:
	command -v wasm2c || $(call debian,wabt)

other-browsers:
	{ command -v firefox-esr && command -v WebKitWebDriver && command -v xvfb-run && command -v xauth; } || \
		$(call debian,firefox-esr webkit2gtk-driver xvfb xauth)

# Tests that need these say so and are left out where micromamba is missing. In CI, its failure is an error.
build/conda:
	if command -v micromamba; then micromamba create --quiet --yes --prefix "$$PWD/$@" --override-channels --channel conda-forge \
		traefik=3.7.1 wasmer=7.0.1 || { rm -rf $@; test -z "$(CI)"; }; fi

SUITE_COMMIT := 44401e0c046704b476ec9d2e2fccdaee618f259d
build/json-schema-test-suite:
	rm -rf $@.part
	git init --quiet $@.part
	git -C $@.part fetch --quiet --depth 1 https://github.com/json-schema-org/JSON-Schema-Test-Suite $(SUITE_COMMIT)
	git -C $@.part checkout --quiet --detach FETCH_HEAD
	mv $@.part $@

# The cases for tests/conformance/run.mjs. Always written anew, since they depend on JSON_SCHEMA_SUITE.
.PHONY: build/conformance-cases.json
build/conformance-cases.json:
	mkdir -p build
	go run ./tests/conformance/bundle > $@.$$$$ && mv $@.$$$$ $@
