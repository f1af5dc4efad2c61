package hosts

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/wasmschema/wasmschema/core"
)

// run runs a command in the root, and returns its standard output if it ends with the wanted status.
func run(t *testing.T, status int, stdin string, command ...string) string {
	t.Helper()
	var stderr strings.Builder
	process := exec.CommandContext(t.Context(), command[0], command[1:]...)
	process.Dir, process.Stdin, process.Stderr = root, strings.NewReader(stdin), &stderr
	output, err := process.Output()
	if process.ProcessState.ExitCode() != status {
		t.Fatalf("%q: %v, want status %d\n%s%s", command, err, status, output, &stderr)
	}
	return string(output)
}

func signUp(file string) string {
	return string(must(os.ReadFile(filepath.Join(root, "examples", "signup", file))))
}

func TestCExample(t *testing.T) {
	for _, tool := range []string{"wasm2c", "cc"} {
		if _, err := exec.LookPath(tool); err != nil {
			message := "The C example was not tried: it needs " + tool + " (on Debian: apt-get install wabt gcc)."
			if os.Getenv("CI") != "" {
				t.Fatal(message)
			}
			fmt.Println(message)
			t.Skip(message)
		}
	}
	out := t.TempDir()
	run(t, 0, "", "make", "-C", "examples/c", "OUT="+out)
	program := filepath.Join(out, "validate")

	if got := run(t, 0, signUp("good.json")+strings.Repeat(" ", 1<<20), program); got != "" {
		t.Errorf("a valid document printed %s", got)
	}
	native := must(core.Compile([]byte(signUp("schema.json"))))
	for _, doc := range []string{signUp("bad.json"), "", `{"name":`} {
		if got, want := run(t, 1, doc, program), must(native.Validate([]byte(doc)).MarshalJSON()); got != string(want)+"\n" {
			t.Errorf("the report is\n%swant\n%s", got, want)
		}
	}
}

func TestGoExample(t *testing.T) {
	module := filepath.Join(t.TempDir(), "schema.wasm")
	must(0, os.WriteFile(module, must(must(core.Compile([]byte(signUp("schema.json")))).Build()), 0o600))
	got := run(t, 1, "", "go", "run", "./examples/go", module, "examples/signup/good.json", "examples/signup/bad.json")
	for _, want := range []string{"good.json: valid\n", `bad.json: "/password" must be at least 8 characters`} {
		if !strings.Contains(got, want) {
			t.Errorf("the output lacks %q:\n%s", want, got)
		}
	}
}

// Each Go program on the page is followed by what it prints.
func TestProgramsInTheDocs(t *testing.T) {
	must(engineWasm())
	page := string(must(os.ReadFile(filepath.Join(root, "docs", "hosts.md"))))
	programs := regexp.MustCompile("(?s)```go\n(.*?)```\\s*```text\n(.*?)```").FindAllStringSubmatch(page, -1)
	if len(programs) == 0 || len(programs) != strings.Count(page, "```go\n") {
		t.Fatal("every Go block in docs/hosts.md must be a program, with a text block of its output after it")
	}
	for _, program := range programs {
		file := filepath.Join(t.TempDir(), "main.go")
		must(0, os.WriteFile(file, []byte(program[1]), 0o600))
		if got := run(t, 0, "", "go", "run", file); got != program[2] {
			t.Errorf("%s\nprints\n%swant\n%s", program[1], got, program[2])
		}
	}
}
