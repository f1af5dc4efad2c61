// Native races the Go validators on the sets whose folders it is given, and prints each one's best time as JSON, in
// nanoseconds a document. It is a module of its own, so that the peer stays out of the product's go.mod.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/wasm/host"
)

var (
	rounds     = flag.Int("rounds", 8, "how often each contestant is timed")
	round      = flag.Duration("round", 20*time.Millisecond, "the least time for which it runs")
	enginePath = flag.String("engine", "", "the path of engine.wasm")
)

type contestant struct {
	name  string
	valid func(doc []byte) bool
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	engine := must(host.NewEngine(context.Background(), must(os.ReadFile(*enginePath)), host.Config{}))
	times := map[string]map[string]float64{}
	for _, folder := range flag.Args() {
		times[folder] = race(folder, engine)
	}
	must(os.Stdout.Write(must(json.Marshal(times))))
}

func race(folder string, engine *host.Engine) map[string]float64 {
	ctx := context.Background()
	read := func(file string) []byte { return must(os.ReadFile(filepath.Join(folder, file))) }
	schema := read("schema.json")
	valid, invalid := bytes.Split(read("valid.jsonl"), []byte("\n")), bytes.Split(read("invalid.jsonl"), []byte("\n"))
	hosted := func(v *host.Validator) func([]byte) bool {
		return func(doc []byte) bool { return must(v.Valid(ctx, doc)) }
	}
	contestants := []contestant{
		{"native", must(core.Compile(schema, core.WithAssertFormats(false))).Valid},
		{"standalone in wazero", hosted(must(host.Instantiate(ctx, read("module.wasm"), host.Callbacks{}, host.Config{})))},
		{"engine in wazero", hosted(must(engine.Compile(ctx, schema, host.Options{IgnoreFormats: true})))},
		{"santhosh-tekuri", peer(schema)},
	}

	best := map[string]float64{}
	for _, c := range contestants {
		c.judge(folder, invalid, false)
		best[c.name] = c.time(folder, valid)
	}
	for range *rounds {
		for _, c := range contestants {
			best[c.name] = min(best[c.name], c.time(folder, valid))
		}
	}
	return best
}

func (c contestant) judge(folder string, documents [][]byte, expected bool) {
	for i, doc := range documents {
		if c.valid(doc) != expected {
			log.Fatalf("%s: %s says %t of document %d", folder, c.name, !expected, i+1)
		}
	}
}

func (c contestant) time(folder string, documents [][]byte) float64 {
	runtime.GC() // No contestant pays for another's garbage.
	passes := 1 + 100/len(documents)
	count, start := 0, time.Now()
	for time.Since(start) < *round {
		for range passes {
			c.judge(folder, documents, true)
		}
		count += passes * len(documents)
	}
	return float64(time.Since(start).Nanoseconds()) / float64(count)
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
