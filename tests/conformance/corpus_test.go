package conformance

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
)

// TestCorpus runs real schemas and documents: each folder in CORPUS has a schema.json and an instances.jsonl.
func TestCorpus(t *testing.T) {
	corpus := FolderFrom("CORPUS")
	if corpus == "" {
		fmt.Println("No corpus was tried. To add one, set CORPUS to a folder of sets: */schema.json and */instances.jsonl.")
		t.Skip("CORPUS is not set")
	}
	schemas := glob(t, corpus, "*", "schema.json")
	if len(schemas) == 0 {
		t.Fatalf("CORPUS: no */schema.json in %s", corpus)
	}
	var references []*Reference
	for _, file := range schemas {
		if name := "corpus/" + filepath.Base(filepath.Dir(file)); chosen(t, name) {
			references = append(references, corpusSet(t, name, filepath.Dir(file)))
		}
	}
	runTargets(t, references)
	runNodeTargets(t, references)
}

func corpusSet(t *testing.T, name, folder string) *Reference {
	g := &Group{Section: "corpus", File: name, Description: "formats off", Options: Options{AssertFormats: new(false)}}
	readJSON(t, filepath.Join(folder, "schema.json"), &g.Schema)
	lines, err := os.ReadFile(filepath.Join(folder, "instances.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	documents := bytes.Split(bytes.TrimSpace(lines), []byte("\n"))
	add := func(line int, how string, document []byte, valid bool) {
		g.Tests = append(g.Tests, Test{Description: fmt.Sprintf("line %d%s", line+1, how), Document: document, Valid: valid})
	}
	for i, document := range documents {
		add(i, "", document, true)
	}

	const sample = 40
	compiled, rejected := g.Answer().Compiled, 0
	for i := 0; i < len(documents) && compiled != nil; i += 1 + len(documents)/sample {
		document := bytes.TrimSpace(documents[i])
		add(i, ", cut short", document[:len(document)-1], false)
		add(i, ", with a stray comma", slices.Concat(document, []byte(",")), false)

		// A schema may allow any one of these changes, so the native verdict is the one that the others must give.
		for how, changed := range retyped(document) {
			valid := compiled.Valid(changed)
			add(i, ", "+how, changed, valid)
			if !valid {
				rejected++
			}
		}
	}
	if compiled != nil && rejected == 0 {
		t.Errorf("%s: no copy with a value of another type was rejected", name)
	}
	return g.Answer()
}

// scalar matches a string with the colon that would make it a name, or another scalar.
var scalar = regexp.MustCompile(`"(?:[^"\\]|\\.)*"(\s*:)?|true|false|null|-?[0-9][0-9.eE+-]*`)

// retyped returns well-formed copies of a document, each with some of its scalars replaced by values of another type.
func retyped(document []byte) map[string][]byte {
	values := slices.DeleteFunc(scalar.FindAllSubmatchIndex(document, -1), func(match []int) bool { return match[2] >= 0 })
	replace := func(values ...[]int) []byte {
		changed := slices.Clone(document)
		for _, at := range slices.Backward(values) {
			other := `"text"`
			if document[at[0]] == '"' {
				other = "-7.5"
			}
			changed = slices.Replace(changed, at[0], at[1], []byte(other)...)
		}
		return changed
	}
	if len(values) == 0 {
		return nil
	}
	return map[string][]byte{
		"first value retyped":  replace(values[0]),
		"middle value retyped": replace(values[len(values)/2]),
		"last value retyped":   replace(values[len(values)-1]),
		"all values retyped":   replace(values...),
	}
}
