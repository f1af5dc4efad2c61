package diagnose

import (
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/program"
)

// maxOrdered bounds the values that inEnumOrder looks at.
const maxOrdered = 64

// inEnumOrder puts a union's tags in the order of an enum that has the same values. If that enum is the tag's own, both
// then give one message, which is listed once.
func (d *diagnoser) inEnumOrder(tags []program.Constant) []program.Constant {
	if len(tags) > maxOrdered {
		return tags
	}
	if d.enums == nil {
		d.enums = map[string][]program.Constant{}
		for _, in := range d.Program.Checks {
			if enum := in.Enum; enum != nil && len(enum.Values) > 1 && len(enum.Values) <= maxOrdered {
				d.enums[setKey(enum.Values)] = enum.Values
			}
		}
	}
	values := slices.Clone(d.enums[setKey(tags)])
	if values == nil {
		return tags
	}
	// The tags themselves are kept, since one may be secret where the enum's value is not.
	for i, value := range values {
		values[i] = tags[slices.IndexFunc(tags, func(tag program.Constant) bool { return tag.JSON == value.JSON })]
	}
	return values
}

// setKey is the same for the same values in any order.
func setKey(values []program.Constant) string {
	texts := program.Texts(values)
	slices.Sort(texts)
	return strings.Join(texts, ",")
}
