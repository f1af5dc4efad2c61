BIN := node_modules/.bin
TS_SOURCES := package.json tsconfig.json $(shell find js edge -name '*.ts')

# npm has installed the build tools already when it runs `prepare`.
JS_TOOLS := $(if $(wildcard $(BIN)/tsc),,node_modules/.installed)

# Each export is one file beside engine.wasm, so a page with no bundler loads it in one request.
BUNDLES := $(addprefix dist/,node.js browser.js workerd.js standalone.js standalone-node.js cli.js \
	messages/de.js messages/es.js messages/fr.js form.js edge.js gateway.js)
ENTRY = js/entry/$*.ts
dist/cli.js: ENTRY = js/cli/main.ts
dist/messages/%.js: ENTRY = js/$*.ts
dist/form.js: ENTRY = js/form/index.ts
dist/edge.js: ENTRY = edge/index.ts
dist/gateway.js: ENTRY = edge/gateway/index.ts

# These two count against a form's size budget, and no application's minifier shortens the names of members. Each name
# here must stay inside its bundle: none may be public, the ABI's or the platform's.
dist/standalone.js: INTERNAL = callbacks|flags|host|output|outputBytes|readDescription|rootVersion|run|thrown|view|write
dist/form.js: INTERNAL = allows|appended|certain|child|children|names|only|outline|reread|texts|tuple
dist/standalone.js dist/form.js: BUNDLE_FLAGS = --minify --sourcemap --mangle-props='^($(INTERNAL))$$'

.PHONY: dist run

# One part that does not build leaves the others up to date. Types are checked by lint-js.
dist: $(JS_TOOLS)
	@$(MAKE) --no-print-directory --silent --keep-going $(BUNDLES) dist/types dist/engine.wasm

dist/%.js: $(TS_SOURCES) js/rules.mk
	$(BIN)/esbuild $(ENTRY) --outfile=$@ --bundle --format=esm --target=es2022 --platform=neutral --log-level=warning \
		--packages=external --external:./engine.wasm $(BUNDLE_FLAGS)
	touch $@

dist/types: $(TS_SOURCES)
	rm -rf $@
	$(BIN)/tsc --noCheck
	rm -r $@/js/cli

dist/engine.wasm: build/engine.wasm
	mkdir -p dist && install -m 644 $< $@

run: dist
	node dist/cli.js validate examples/signup/schema.json examples/signup/good.json
	node dist/cli.js validate examples/signup/schema.json examples/signup/bad.json; test $$? -eq 1

LINTS += lint-js
lint-js: node_modules/.installed dist $(if $(wildcard web-demo/tsconfig.json),web-demo/node_modules/.installed)
	$(BIN)/biome check --error-on-warnings
	$(BIN)/tsc --noEmit
	$(if $(wildcard web-demo/tsconfig.json),$(BIN)/tsc --noEmit -p web-demo)
