package conformance

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"testing"

	"github.com/wasmschema/wasmschema/wasm/host"
)

var results table

func TestMain(m *testing.M) {
	code := m.Run()
	results.print(os.Stdout)
	if SuiteFolder() == "" {
		fmt.Println("The official suite did not run. To add it, run `make suite` or set JSON_SCHEMA_SUITE.")
	}
	os.Exit(code)
}

// made brings a file of the build up to date and returns its path, so that a bare `go test` never tries a stale one.
func made(target string) (string, error) {
	if output, err := exec.Command("make", "-s", "-C", Root(), target).CombinedOutput(); err != nil {
		return "", fmt.Errorf("make %s: %w\n%s", target, err, output)
	}
	return filepath.Join(Root(), target), nil
}

var loadEngine = sync.OnceValues(func() (*host.Engine, error) {
	file, err := made("build/engine.wasm")
	if err != nil {
		return nil, err
	}
	wasm, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	return host.NewEngine(context.Background(), wasm, host.Config{CacheDir: filepath.Join(Root(), "build", "wazero")})
})

func engine(t *testing.T) *host.Engine {
	t.Helper()
	e, err := loadEngine()
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// inParallel calls work for each index below n, on every core.
func inParallel(n int, work func(int)) {
	indices := make(chan int)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := range indices {
				work(i)
			}
		})
	}
	for i := range n {
		indices <- i
	}
	close(indices)
	workers.Wait()
}
