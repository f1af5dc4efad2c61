package form

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/edge/internal/jsontext"
)

// A value is JSON text.
type value = string

const absent value = ""

// A builder turns slots into data, by the reading that each has in use.
type builder struct {
	root      *slot
	isQuery   bool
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

// emptyValue is what an empty control stands for where the schema requires a value: no items, or null. Empty text is no answer.
func emptyValue(s *slot) value {
	switch {
	case s.outline.only("array"):
		return "[]"
	case len(s.sent)+len(s.keys) > 0 && s.outline.listsType("null"):
		return "null"
	}
	return absent
}

func (b *builder) build(s *slot) value {
	if s.isFilled {
		return emptyValue(s)
	}
	built := b.value(s)
	b.hasDoubts = b.hasDoubts || built == absent && emptyValue(s) != absent
	return built
}

func (b *builder) value(s *slot) value {
	isBox := s.outline.only("boolean")
	var values []value
	for _, field := range s.sent {
		if field.File != nil {
			values = append(values, fileFacts(field))
		} else if field.Text != "" && (s.outline.allows("string") || trim(field.Text) != "") {
			values = append(values, b.scalar(s, field))
		}
	}
	b.entered += len(values)
	switch {
	case len(s.keys) == 0 && len(s.sent) > 0:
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

func (b *builder) scalar(s *slot, field Field) value {
	word := toPlain(field.Text)
	if field.isVerbatim && looksGrouped.MatchString(word) {
		word = ""
	}
	typed, plain := toTyped(word, s.outline), jsontext.Quote(toText(field.Text, s.outline))
	if typed != absent && s.outline.allows("string") {
		return b.either(s, plain, typed)
	}
	return cmp.Or(typed, plain)
}

var mediaTypeStart = regexp.MustCompile(`^[\w.+/-]+`)

// fileFacts is what the data holds for a file, where the schema wants an object.
func fileFacts(field Field) value {
	mediaType := cmp.Or(strings.ToLower(mediaTypeStart.FindString(field.File.Type)), "application/octet-stream")
	return fmt.Sprintf(`{"name":%s,"type":%s,"size":%d}`, jsontext.Quote(field.Text), jsontext.Quote(mediaType), field.File.Size)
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
		if !b.isQuery && isCheckboxes(s.outline.child(name), 4) {
			s.child(name)
		}
	}
	before := b.entered
	var names []string
	hasBoxes := false
	values := map[string]value{}
	for _, k := range s.keys {
		if member := b.build(s.children[k]); member != absent {
			name := fmt.Sprint(k)
			if values[name] == absent {
				names = append(names, name)
			}
			values[name], hasBoxes = member, hasBoxes || !s.children[k].isFilled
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
	case hasBoxes:
		return b.either(s, object, absent)
	default:
		return b.either(s, absent, object)
	}
}

// isCheckboxes tells a checkbox, a list, or a group of nothing else: a browser sends no trace of those when unticked.
func isCheckboxes(o *outline, depth int) bool {
	isOther := func(name string) bool { return !isCheckboxes(o.child(name), depth-1) }
	return o.only("boolean") || o.only("array") || depth > 0 && len(o.names) > 0 && !slices.ContainsFunc(o.names, isOther)
}
