// Package form is js/form's decodeForm in Go, file for file. A page and its server must read a form alike, so
// tests/workerd holds the two to the same answers on generated forms.
package form

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core"
)

// A Field is one name and value of a form.
type Field struct {
	Name, Text string // a file's Text is its name
	File       *File
	index      int // among all that were sent
	isVerbatim bool
}

// A File is what a form tells of a file besides its name.
type File struct {
	Type string
	Size int
}

// Options adjusts how fields are read.
type Options struct {
	// The white space around a text of one line is dropped, unless it is a password. Trim drops it around texts of several
	// lines too, and KeepSpace around none.
	Trim, KeepSpace bool
	IsQuery         bool // leaves an absent boolean absent
}

// A Decoder turns forms into the JSON that a schema describes. It is safe for concurrent use.
type Decoder struct {
	schema *core.Schema
	shapes []shape
}

// NewDecoder reads the outline of the schema's data.
func NewDecoder(schema *core.Schema) *Decoder {
	var description struct{ Shape []shape }
	if err := json.Unmarshal(schema.Describe(), &description); err != nil {
		panic(err) // The core wrote it.
	}
	return &Decoder{schema, description.Shape}
}

// Decode leaves as text what does not spell the type that the schema wants, so validate the result before trusting it.
func (d *Decoder) Decode(fields []Field, options Options) []byte {
	root := d.newRoot()
	enterAll(root, fields, options)
	return d.read(root, options)
}

func (d *Decoder) newRoot() *slot { return newSlot(newOutline(d.shapes, []entry{{0, true}})) }

// read gives the data that the slots hold.
func (d *Decoder) read(root *slot, options Options) []byte {
	b := builder{root: root, isQuery: options.IsQuery}
	data := []byte(b.build(b.root))
	if !b.hasDoubts {
		return data
	}

	// Where the form can be read two ways (42 or "42"; a blank section or none), the schema decides. The last round is for
	// the empty values in a section that the first has opened.
	for _, mend := range []func(*slot, core.Issue){reread, putBack, func(*slot, core.Issue) {}} {
		issues := d.schema.Validate(data).Errors
		if len(issues) == 0 {
			break
		}
		for _, issue := range withCauses(issues) {
			mend(b.root, issue)
		}
		for _, issue := range issues {
			fill(b.root, issue)
		}
		data = []byte(b.build(b.root))
	}
	return data
}

// A field of this name, which bindForm adds, names another that is as the person typed it. It is not trimmed, and its 2.500 is no number.
const verbatimName = "$VERBATIM"

// enterAll puts all that was sent in its places, and gives the slots on the way to each field, or nil for one that is no data.
func enterAll(root *slot, all []Field, options Options) [][]*slot {
	var fields []Field
	verbatim := map[string]bool{}
	for i, field := range all {
		field.index = i
		if field.Name != verbatimName {
			fields = append(fields, field)
		} else if field.File == nil {
			verbatim[field.Text] = true
		}
	}
	if !options.IsQuery {
		fields = withoutBrowsers(root, fields)
	}
	ways, waysOfAll := make([][]*slot, len(fields)), make([][]*slot, len(all))
	for i, field := range fields {
		field.isVerbatim = verbatim[field.Name]
		ways[i] = enter(root, field, options)
		waysOfAll[field.index] = ways[i]
	}
	if !options.IsQuery {
		refuseStrayTicks(fields, ways)
	}
	return waysOfAll
}

var passwordName = regexp.MustCompile(`(?i)pass(w|phrase)|pwd`)

// tidy gives a text without the white space around it, unless that may be meant.
func tidy(field Field, o *outline, options Options) string {
	trimmed := trim(field.Text)
	isPassword := o.format == "password" || passwordName.MatchString(field.Name)
	if isPassword || field.isVerbatim || options.KeepSpace || !options.Trim && trimmed != "" && strings.Contains(field.Text, "\n") {
		return field.Text
	}
	return trimmed
}

// enter puts one value in its place, and gives the slots on the way there.
func enter(root *slot, field Field, options Options) []*slot {
	// React adds such fields to a form that has a server action.
	if strings.HasPrefix(field.Name, "$ACTION_") && !root.outline.named[field.Name] {
		return nil
	}
	way := place(root, field.Name)
	s := way[len(way)-1]
	switch {
	case field.File == nil:
		field.Text = tidy(field, s.outline, options)
	// A file input with no file sends one with no name and no bytes.
	case field.Text == "" && field.File.Size == 0 || !s.outline.only("object"):
		field.File = nil
	}
	s.sent = append(s.sent, field)
	return way
}

// withCauses adds the causes of anyOf and oneOf, which stand for all their branches when none was evidently meant.
func withCauses(issues []core.Issue) []core.Issue {
	issues = slices.Clone(issues)
	for i := 0; i < len(issues); i++ {
		if issues[i].Keyword == "anyOf" || issues[i].Keyword == "oneOf" {
			issues = append(issues, issues[i].Causes...)
		}
	}
	return issues
}

// reread reads the other way whatever is in doubt on the way to the issue.
func reread(root *slot, issue core.Issue) {
	slots, target := follow(root, issue.Path)
	mustBeTicked := (target == nil || len(target.sent) == 0) && (issue.Keyword == "const" || issue.Keyword == "enum")
	for _, s := range slots {
		s.reread = s.reread || s.inDoubt && !mustBeTicked
	}
}

// putBack goes back to the first reading where the second is the wrong kind of thing altogether.
func putBack(root *slot, issue core.Issue) {
	if _, target := follow(root, issue.Path); target != nil && (issue.Keyword == "type" || issue.Keyword == "required") {
		target.reread = false
	}
}

// fill gives a missing member its empty value, and takes that back if the schema objects to it too.
func fill(root *slot, issue core.Issue) {
	switch _, target := follow(root, issue.Path); {
	case target == nil:
	case issue.Keyword != "required":
		target.isFilled = false
	case !target.wasFilled && emptyValue(target) != absent:
		target.isFilled, target.wasFilled = true, true
	}
}
