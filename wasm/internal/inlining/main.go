// Inlining prints a profile that has Go's compiler put the functions of a validation's usual path in line.
//
// A call in Go's wasm passes its arguments through memory, and takes as long as the work of most keywords. The compiler
// inlines only the smallest functions, unless a profile says that a call is hot. A measured profile would go stale with each
// edit, since it names calls by their lines. This one is made up: it says that every line of some functions makes a hot call.
//
// Run it in the repository's root. The format is that of `go tool preprofile`, in the release that restructure names.
package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// Wherever one of callers calls one of callees, directly or from code that is in line, the callee goes in line.
// Both are by package. A function is added for a gain in `make bench`, since each copy makes the engine larger.
var (
	callers = [][2]string{
		{"tape", "Tape.scan scanner.scanString"},
		{"pattern", "Pattern.Match"},
		{"format", "Format.matchWhole"},
		{"interpret", "Machine.Judge Machine.run Machine.test Machine.members Machine.items " +
			"Machine.Find Machine.explain Machine.explainMembers Machine.explainItems Machine.eachMissing Machine.raise"},
	}
	callees = [][2]string{
		{"tape", "Tape.Allow Tape.Parse Tape.parse scanner.scanNumber scanner.weigh pastDigits pastWide Tape.putPlain Tape.putRune unescape codeUnit " +
			"Tape.Add Tape.HasLength Tape.Enter Tape.Span Tape.Source Tape.InInput"},
		{"pattern", "DFA.match DFA.matchBytes ShiftDFA.Match"},
		{"format", "Format.Match Format.parses grammar.pattern"},
		{"interpret", "Machine.startDocument Machine.passes Machine.within Machine.lookup Machine.findKey " +
			"Machine.startFindings Machine.Forget Machine.explainCheck Machine.descend Machine.push Machine.branch " +
			"Machine.test Machine.admits Machine.addPath Machine.trace Machine.short Machine.newFinding Machine.link"},
	}
)

const (
	module = "github.com/wasmschema/wasmschema/"
	// longestFile bounds a call's line less the first line of its caller. A call from code in line may be in another file.
	longestFile = 500
)

func main() {
	from, to := symbols(callers), symbols(callees)
	var profile strings.Builder
	for _, caller := range from {
		// The compiler notes the hot lines and the hot callees apart, so any callee will do for a line.
		for i := range 2 * longestFile {
			fmt.Fprintf(&profile, "%s\n%s\n%d 1\n", caller, to[i%len(to)], i-longestFile)
		}
	}
	fmt.Print("GO PREPROFILE V1\n", profile.String())
}

// symbols spells functions as the linker does. The compiler would pass over one that has been renamed, so that ends the build here.
func symbols(packages [][2]string) (list []string) {
	for _, each := range packages {
		folder := "core/internal/" + each[0]
		source := sourceOf(folder)
		for name := range strings.FieldsSeq(each[1]) {
			symbol, declaration := name, name
			if receiver, method, isMethod := strings.Cut(name, "."); isMethod {
				symbol, declaration = "(*"+receiver+")."+method, `\(\w+ \*`+receiver+`\) `+method
			}
			if !regexp.MustCompile(`\nfunc ` + declaration + `\(`).Match(source) {
				fmt.Fprintf(os.Stderr, "wasm/internal/inlining names %s, which is not in %s\n", name, folder)
				os.Exit(1)
			}
			list = append(list, module+folder+"."+symbol)
		}
	}
	return list
}

// sourceOf joins a package's files. One that cannot be read shows as a missing function.
func sourceOf(folder string) (source []byte) {
	files, _ := filepath.Glob(folder + "/*.go")
	for _, file := range files {
		text, _ := os.ReadFile(file)
		source = append(source, text...)
	}
	return source
}
