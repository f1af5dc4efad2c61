package conformance

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/wasm/host"
)

// An outputter gives a document's output in one of the specification's formats.
type outputter func(schema []byte, options host.Options, doc []byte, format core.OutputFormat) ([]byte, error)

func nativeOutput(schema []byte, options host.Options, doc []byte, format core.OutputFormat) ([]byte, error) {
	compiled, err := core.Compile(schema, coreOptions(options)...)
	if err != nil {
		return nil, err
	}
	return compiled.Output(doc, format), nil
}

// onOutputTargets runs check natively, and then in the engine, whose output must also equal the native one.
func onOutputTargets(t *testing.T, section string, check func(*testing.T, Draft, outputter) *outcome) {
	needSuite(t)
	run := func(t *testing.T, target string, output outputter) {
		total := 0
		for _, draft := range Drafts {
			if o := check(t, draft, output); o != nil {
				results.add(section+" "+string(draft.Dialect), target, o.tally)
				report(t, o.failures)
				total += o.Passed + o.Failed
			}
		}
		if total == 0 {
			t.Errorf("found no %s tests in %s", section, SuiteFolder())
		}
	}
	t.Run("native", func(t *testing.T) { run(t, "native", nativeOutput) })
	t.Run("engine", func(t *testing.T) {
		e := engine(t)
		run(t, "engine", func(schema []byte, options host.Options, doc []byte, format core.OutputFormat) ([]byte, error) {
			v, err := e.Compile(t.Context(), schema, options)
			if err != nil {
				return nil, err
			}
			got, err := v.Output(t.Context(), doc, format)
			if want, _ := nativeOutput(schema, options, doc, format); err == nil && !bytes.Equal(got, want) {
				err = fmt.Errorf("the output differs\n     got %s\nnatively %s", got, want)
			}
			return got, errors.Join(err, v.Close())
		})
	})
}

func readJSON(t *testing.T, file string, into any) {
	t.Helper()
	text, err := os.ReadFile(file)
	if err == nil {
		err = json.Unmarshal(text, into)
	}
	if err != nil {
		t.Fatal(file, err)
	}
}

func glob(t *testing.T, parts ...string) []string {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(parts...))
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// Each output test is a schema that the basic output must meet. The other formats must meet the general one.
func TestOutput(t *testing.T) {
	onOutputTargets(t, "output", func(t *testing.T, draft Draft, output outputter) *outcome {
		folder := filepath.Join(SuiteFolder(), "output-tests", draft.Folder)
		files := glob(t, folder, "content", "*.json")
		if len(files) == 0 {
			return nil
		}
		var general json.RawMessage
		readJSON(t, filepath.Join(folder, "output-schema.json"), &general)

		var o outcome
		for _, file := range files {
			var groups []struct {
				Schema json.RawMessage
				Tests  []struct {
					Description string
					Data        json.RawMessage
					Output      struct{ Basic json.RawMessage }
				}
			}
			readJSON(t, file, &groups)
			for _, g := range groups {
				for _, test := range g.Tests {
					meets := func(format core.OutputFormat, schema []byte, options ...core.Option) error {
						got, err := output(g.Schema, host.Options{}, test.Data, format)
						if err != nil {
							return err
						}
						judge, err := core.Compile(schema, options...)
						if err == nil && !judge.Valid(got) {
							err = fmt.Errorf("%s\n%+v", got, judge.Validate(got).Errors)
						}
						return err
					}
					o.record(file+": "+test.Description, errors.Join(
						meets(core.Basic, test.Output.Basic, core.WithSchema("", general)),
						meets(core.Flag, general), meets(core.Detailed, general)))
				}
			}
		}
		return &o
	})
}

type annotationAssertion struct {
	Location, Keyword string
	Expected          map[string]any // by the place of the schema that makes the annotation
}

func TestAnnotations(t *testing.T) {
	onOutputTargets(t, "annotations", func(t *testing.T, draft Draft, output outputter) *outcome {
		var o outcome
		for _, file := range glob(t, SuiteFolder(), "annotations", "tests", "*.json") {
			var cases struct {
				Suite []struct {
					Description, Compatibility string
					Schema                     json.RawMessage
					ExternalSchemas            map[string]json.RawMessage
					Tests                      []struct {
						Instance   json.RawMessage
						Assertions []annotationAssertion
					}
				}
			}
			readJSON(t, file, &cases)
			for _, c := range cases.Suite {
				if !compatible(t, c.Compatibility, draft.Release) {
					continue
				}
				group := Group{Schemas: c.ExternalSchemas, Options: Options{Dialect: draft.Dialect, AssertFormats: new(false)}}
				for _, test := range c.Tests {
					basic, err := output(c.Schema, group.HostOptions(), test.Instance, core.Basic)
					if err == nil {
						err = expectAnnotations(basic, c.Schema, test.Assertions)
					}
					o.record(fmt.Sprintf("%s: %s: %s", draft.Dialect, filepath.Base(file), c.Description), err)
				}
			}
		}
		return &o
	})
}

func compatible(t *testing.T, constraints string, release int) bool {
	for constraint := range strings.FieldsFuncSeq(constraints, func(r rune) bool { return r == ',' }) {
		digits := strings.TrimLeft(constraint, "<=")
		bound, err := strconv.Atoi(digits)
		if err != nil {
			t.Fatal(err)
		}
		holds := map[string]bool{"": release >= bound, "<=": release <= bound, "=": release == bound}
		if !holds[strings.TrimSuffix(constraint, digits)] {
			return false
		}
	}
	return true
}

func expectAnnotations(basic, schema []byte, assertions []annotationAssertion) error {
	var output struct {
		Annotations []struct {
			KeywordLocation, AbsoluteKeywordLocation, InstanceLocation string
			Annotation                                                 any
		}
	}
	var root any
	if err := errors.Join(json.Unmarshal(basic, &output), json.Unmarshal(schema, &root)); err != nil {
		return err
	}
	resources := map[string]string{"": ""}
	findResources(root, nil, &url.URL{}, resources)

	for _, want := range assertions {
		got := map[string]any{}
		for _, unit := range output.Annotations {
			location := unit.AbsoluteKeywordLocation
			if location == "" {
				location = "#" + unit.KeywordLocation
			}
			if location, ok := strings.CutSuffix(location, "/"+want.Keyword); ok && unit.InstanceLocation == want.Location {
				resource, fragment, _ := strings.Cut(location, "#")
				if place, inRoot := resources[resource]; inRoot {
					location = "#" + place + fragment
				}
				got[location] = unit.Annotation
			}
		}
		if !reflect.DeepEqual(got, want.Expected) {
			return fmt.Errorf("%s at %q is %v, want %v\n%s", want.Keyword, want.Location, got, want.Expected, basic)
		}
	}
	return nil
}

// findResources notes where each $id stands: the suite names places from the document's root, and the output names
// them from the nearest $id.
func findResources(value any, path []any, base *url.URL, places map[string]string) {
	switch value := value.(type) {
	case map[string]any:
		if id, ok := value["$id"].(string); ok {
			if resolved, err := base.Parse(id); err == nil {
				base, places[resolved.String()] = resolved, pointer(path)
			}
		}
		for name, member := range value {
			findResources(member, append(slices.Clip(path), name), base, places)
		}
	case []any:
		for i, item := range value {
			findResources(item, append(slices.Clip(path), i), base, places)
		}
	}
}
