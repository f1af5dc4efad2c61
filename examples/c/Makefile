# Builds a C program with one schema inside. It needs a C compiler and wabt (Debian: apt-get install wabt).
SCHEMA ?= ../signup/schema.json
OUT ?= ../../build/example-c
CLI := ../../dist/cli.js
CFLAGS ?= -O2

$(OUT)/validate: main.c names.h $(OUT)/schema.c
	$(CC) $(CFLAGS) $$(grep -q Z_schema $(OUT)/schema.h && echo -DZ_NAMES) -I$(OUT) -o $@ main.c $(OUT)/schema.c -lwasm-rt-impl -lm

$(OUT)/schema.c: $(SCHEMA) $(CLI) ../../dist/engine.wasm
	node $(CLI) build $(SCHEMA) --no-simd --name schema -o $(OUT)
	wasm2c --module-name=schema $(OUT)/schema.wasm -o $@

$(CLI) ../../dist/engine.wasm:
	$(MAKE) -C ../.. dist
