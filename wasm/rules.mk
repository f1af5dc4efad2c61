GO_BUILD := GOARCH=wasm go build -trimpath -buildvcs=false -ldflags='-s -w -buildid='

build/engine.wasm: $(GO_SOURCES)
	GOOS=wasip1 $(GO_BUILD) -buildmode=c-shared -o $@ ./wasm

build/engine-js.wasm: $(GO_SOURCES)
	GOOS=js $(GO_BUILD) -o $@ ./wasm
