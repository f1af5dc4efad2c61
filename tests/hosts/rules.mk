TESTS += test-hosts
.PHONY: wabt

# Run in its own folder, go test also shows what could not be tried on this machine. CI must try everything.
test-hosts: dist build/engine.wasm $(if $(CI),wabt)
	cd tests/hosts && go test

wabt:
	command -v wasm2c || { sudo=$$([ $$(id -u) = 0 ] || echo sudo -n); $$sudo apt-get update -qq; \
		$$sudo apt-get -o DPkg::Lock::Timeout=300 install -qq --no-install-recommends wabt; }
