// Native prints what the Go package makes of a schema's and a document's files, as judge.mjs does for wasm.
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/wasmschema/wasmschema/core"
)

func read(name string) []byte {
	text, err := os.ReadFile(name)
	if err != nil {
		log.Fatal(err)
	}
	return text
}

func main() {
	schema, err := core.Compile(read(os.Args[1]), core.WithDefaults(true))
	if err != nil {
		fmt.Println("SchemaError")
		return
	}
	for _, doc := range [][]byte{read(os.Args[2]), []byte("{")} {
		if result := schema.Validate(doc); result.Valid {
			fmt.Println("valid")
		} else {
			fmt.Println(result.Errors[0].Code, result.Errors[0].Keyword)
		}
	}
}
