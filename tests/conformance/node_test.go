package conformance

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"testing"
)

// runNodeTargets has node.mjs run the cases on the targets that need JavaScript.
func runNodeTargets(t *testing.T, references []*Reference) {
	for _, target := range [][2]string{{"node-engine", "dist"}, {"node-hot", "dist"}, {"node-collecting", "dist"}, {"node-lite", "dist"}, {"node-standalone", "dist"}, {"goos-js", "build/engine-js.wasm"}} {
		name, needs := target[0], target[1]
		t.Run(name, func(t *testing.T) {
			if _, err := made(needs); err != nil {
				t.Fatal(err)
			}
			bundle, err := Bundle(references)
			if err != nil {
				t.Fatal(err)
			}
			var stderr bytes.Buffer
			node := exec.CommandContext(t.Context(), "node", filepath.Join(Root(), "tests", "conformance", "node.mjs"), name)
			node.Stdin, node.Stderr = bytes.NewReader(bundle), &stderr
			output, err := node.Output()
			if err != nil {
				t.Fatalf("%v\n%s", err, &stderr)
			}
			var outcome struct {
				Rows     map[string]tally
				Failures []string
			}
			if err := json.Unmarshal(output, &outcome); err != nil {
				t.Fatalf("%v\n%s", err, output)
			}

			untried := 0
			for _, r := range references {
				untried += len(r.Tests)
			}
			for row, counts := range outcome.Rows {
				results.add(row, name, counts)
				untried -= counts.Passed + counts.Failed + counts.Refused
			}
			if untried != 0 {
				t.Errorf("%d tests were not run", untried)
			}
			report(t, outcome.Failures)
		})
	}
}
