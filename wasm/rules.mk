# Inlining makes a tenth of the engine's download, and pays only where documents are validated.
INTERNAL := github.com/wasmschema/wasmschema/core/internal
COLD := $(addprefix $(INTERNAL)/,compile dialect emit/... metaschema optimise resolve shape uri wasm) \
	github.com/dlclark/regexp2/... encoding/binary fmt internal/bisect internal/poll internal/strconv io/... os reflect sort strconv syscall time
HOT := tape.__Tape_.scan $(addprefix interpret.__Machine_.,run members items)

# $(call engine,GOOS,flags) builds the target, and then gives its jumps proper blocks and loops.
define engine
@echo building $@
@GOOS=$(1) GOARCH=wasm go build -trimpath -buildvcs=false -ldflags='-w -buildid=' $(COLD:%=-gcflags=%=-l) $(2) -o $@.plain ./wasm
@go run ./wasm/internal/restructure $@.plain $@ $(HOT)
endef

build/engine.wasm: $(GO_SOURCES) wasm/rules.mk
	$(call engine,wasip1,-buildmode=c-shared)

build/engine-js.wasm: $(GO_SOURCES) wasm/rules.mk
	$(call engine,js)
