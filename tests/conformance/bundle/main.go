// Bundle prints the conformance cases in the form that run.mjs reads.
package main

import (
	"log"
	"os"

	"github.com/wasmschema/wasmschema/tests/conformance"
)

func main() {
	log.SetFlags(0)
	groups, err := conformance.Load()
	if err != nil {
		log.Fatal(err)
	}
	var references []*conformance.Reference
	for _, group := range groups {
		references = append(references, group.Answer())
	}
	bundle, err := conformance.Bundle(references)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := os.Stdout.Write(bundle); err != nil {
		log.Fatal(err)
	}
}
