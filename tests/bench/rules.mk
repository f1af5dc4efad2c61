.PHONY: bench

# BENCH picks a part: make bench BENCH="verdict go --quick --sets=order"
bench: dist tests/node_modules/.installed
	@node tests/bench/bench.mjs $(BENCH)

# The Go peer has a module of its own, which the root's ./... does not reach.
LINTS += lint-bench
lint-bench:
	cd tests/bench/native && go vet
