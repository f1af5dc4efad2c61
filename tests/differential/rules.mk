# A module of its own, to keep the independent validator out of the product's go.mod.
# SEED and ROUNDS vary the run: make test-differential SEED=7 ROUNDS=5000
TESTS += test-differential
test-differential: build/engine.wasm
	cd tests/differential && go test -count=1 -timeout=0
