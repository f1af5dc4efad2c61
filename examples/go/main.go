// This program validates files with a standalone module under wazero, the same module that a browser would load.
//
//	node dist/cli.js build examples/signup/schema.json -o build/signup
//	go run ./examples/go build/signup/schema.wasm examples/signup/good.json examples/signup/bad.json
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/wasmschema/wasmschema/wasm/host"
)

func main() {
	if len(os.Args) < 3 {
		fmt.Fprintln(os.Stderr, "usage: go run ./examples/go MODULE FILE...")
		os.Exit(2)
	}
	allValid, err := validate(os.Args[1], os.Args[2:])
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	if !allValid {
		os.Exit(1)
	}
}

func validate(modulePath string, files []string) (allValid bool, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	module, err := os.ReadFile(modulePath)
	if err != nil {
		return false, err
	}
	validator, err := host.Instantiate(ctx, module, host.Callbacks{}, host.Config{MaxMemory: 256 << 20})
	if err != nil {
		return false, err
	}
	defer func() { err = errors.Join(err, validator.Close()) }()

	allValid = true
	for _, file := range files {
		doc, err := os.ReadFile(file)
		if err != nil {
			return false, err
		}
		result, err := validator.Validate(ctx, doc)
		if err != nil {
			return false, err
		}
		if result.Valid {
			fmt.Printf("%s: valid\n", file)
		}
		for _, issue := range result.Errors {
			allValid = false
			fmt.Printf("%s: %q %s\n", file, issue.Pointer, issue.Message)
		}
	}
	return allValid, nil
}
