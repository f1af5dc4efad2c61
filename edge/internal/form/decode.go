// Package form is js/form's decodeForm in Go, file for file. A page and its server must read a form alike, so
// tests/workerd holds the two to the same answers on generated forms.
package form

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core"
	"github.com/wasmschema/wasmschema/edge/internal/jsontext"
)

// A Field is one name and value of a form.
type Field struct{ Name, Text string }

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

// A value is JSON text.
type value = string

const absent value = ""

// Decode leaves as text what does not spell the type that the schema wants, so validate the result before trusting it.
func (d *Decoder) Decode(fields []Field) []byte {
	b := builder{root: newSlot(newOutline(d.shapes, []entry{{0, true}}))}
	for _, field := range fields {
		s := place(b.root, field.Name)
		s.texts = append(s.texts, field.Text)
	}
	data := []byte(b.build(b.root))
	if !b.hasDoubts {
		return data
	}

	// Where the form can be read two ways (42 or "42"; a blank section or none), the schema decides: what it objects to
	// is read the other way, and put back if that is the wrong kind of thing altogether.
	for _, issue := range d.objections(data) {
		slots, target := follow(b.root, issue.Path)
		mustBeTicked := (target == nil || len(target.texts) == 0) && (issue.Keyword == "const" || issue.Keyword == "enum")
		for _, s := range slots {
			s.reread = s.reread || s.inDoubt && !mustBeTicked
		}
	}
	for _, issue := range d.objections([]byte(b.build(b.root))) {
		if _, target := follow(b.root, issue.Path); target != nil && (issue.Keyword == "type" || issue.Keyword == "required") {
			target.reread = false
		}
	}
	return []byte(b.build(b.root))
}

// objections includes the causes of anyOf and oneOf, which stand for all their branches when none was evidently meant.
func (d *Decoder) objections(data []byte) []core.Issue {
	issues := d.schema.Validate(data).Errors
	for i := 0; i < len(issues); i++ {
		if issues[i].Keyword == "anyOf" || issues[i].Keyword == "oneOf" {
			issues = append(issues, issues[i].Causes...)
		}
	}
	return issues
}

type builder struct {
	root      *slot
	hasDoubts bool
	entered   int // counts the values that are not blank
}

func (b *builder) either(s *slot, first, second value) value {
	b.hasDoubts, s.inDoubt = true, true
	if s.reread {
		return second
	}
	return first
}

func (b *builder) build(s *slot) value {
	isBox := s.outline.only("boolean")
	var values []value
	for _, text := range s.texts {
		if text != "" && (s.outline.allows("string") || trim(text) != "") {
			values = append(values, b.scalar(s, text))
		}
	}
	b.entered += len(values)
	switch {
	case len(s.keys) == 0 && len(s.texts) > 0:
	case len(s.keys) == 0 && isBox && s.outline.certain:
		return "false"
	case len(s.keys) == 0 && isBox:
		return b.either(s, "false", absent)
	default:
		if nested := b.nested(s); nested != absent {
			values = append(values, nested)
		}
	}
	// A hidden "false" may come before its checkbox. Other repeats are all kept, for the schema to judge.
	switch {
	case len(values) == 0:
		return absent
	case len(values) == 1 || isBox:
		return values[len(values)-1]
	default:
		return "[" + strings.Join(values, ",") + "]"
	}
}

func (b *builder) scalar(s *slot, text string) value {
	typed, plain := toTyped(text, s.outline), jsontext.Quote(toText(text, s.outline))
	if typed != absent && s.outline.allows("string") {
		return b.either(s, plain, typed)
	}
	return cmp.Or(typed, plain)
}

func (b *builder) nested(s *slot) value {
	var indexes []int64
	for _, k := range s.keys {
		index, isItem := k.(int64)
		if !isItem {
			return b.object(s)
		}
		indexes = append(indexes, index)
	}
	if len(indexes) == 0 && !s.outline.only("array") {
		return b.object(s)
	}
	slices.Sort(indexes)
	return b.array(s, indexes)
}

func (b *builder) array(s *slot, indexes []int64) value {
	var values []value
	s.items = nil
	for ordinal, index := range indexes {
		child, before := s.children[index], b.entered
		item := b.build(child)
		if b.entered == before {
			continue
		}
		if index >= firstAppended {
			index = int64(ordinal)
		}
		// In a tuple the position is the meaning, so there a gap stays open.
		for int64(len(values)) < min(index, int64(s.outline.tuple)) {
			values, s.items = append(values, "null"), append(s.items, nil)
		}
		values, s.items = append(values, item), append(s.items, child)
	}
	if len(values) == 0 && s != b.root {
		return absent
	}
	return "[" + strings.Join(values, ",") + "]"
}

func (b *builder) object(s *slot) value {
	for _, name := range s.outline.names {
		if isCheckboxes(s.outline.child(name), 4) {
			s.child(name)
		}
	}
	before := b.entered
	var names []string
	values := map[string]value{}
	for _, k := range s.keys {
		if member := b.build(s.children[k]); member != absent {
			name := fmt.Sprint(k)
			if values[name] == absent {
				names = append(names, name)
			}
			values[name] = member
		}
	}
	slices.SortStableFunc(names, inObjectOrder)
	members := make([]string, len(names))
	for i, name := range names {
		members[i] = jsontext.Quote(name) + ":" + values[name]
	}
	object := "{" + strings.Join(members, ",") + "}"
	switch {
	case b.entered > before || s == b.root:
		return object
	case len(members) > 0:
		return b.either(s, object, absent)
	default:
		return b.either(s, absent, object)
	}
}

// isCheckboxes tells a checkbox, or a group of nothing else: a browser sends no trace of those when unticked.
func isCheckboxes(o *outline, depth int) bool {
	isOther := func(name string) bool { return !isCheckboxes(o.child(name), depth-1) }
	return o.only("boolean") || depth > 0 && len(o.names) > 0 && !slices.ContainsFunc(o.names, isOther)
}
