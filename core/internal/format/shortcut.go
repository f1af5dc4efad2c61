package format

import "github.com/wasmschema/wasmschema/core/internal/pattern"

// Shortcut takes the usual texts of a common format, several times as fast as the whole grammar does. What it takes
// has the format, with no further Check. What it refuses goes to the grammar.
type Shortcut struct {
	*pattern.ShiftDFA
	// Terms counts those of the grammar, so that a text is charged the same whichever takes it.
	Terms int
}

// Each of these is a part of its format, for Ajv too. They are spelt so as to need few states.
const (
	usualDate     = `\d{4}-((0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)`
	usualDateTime = usualDate + `T` + clock + `:[0-5]\d(\.\d{1,9})?(Z|[+-][01]\d:[0-5]\d)`
	usualLabel    = `[\dA-Za-z](-?[\dA-Za-z])*`
	usualEmail    = `[\w+-](\.?[\w+-])*@` + usualLabel + `\.[\dA-Za-z]([.-]?[\dA-Za-z])*`
	usualURI      = `[a-z]+://[\w.-]*(:\d*)?([/?]([:@/?` + plain + `]|` + percentEncoded + `)*)?`
)

// shortcutOf is the shortcut of the format with this name, which may end in likeAjv, or nil.
func shortcutOf(name string) *Shortcut {
	source, longest, terms := "", 0, 1
	switch name {
	case "date":
		source, longest = usualDate, len("2024-12-31")
	case "date-time", "date-time" + likeAjv:
		source, longest = usualDateTime, len("2024-12-31T23:59:00.123456789+01:00")
	case "uuid", "uuid" + likeAjv:
		source, longest = uuid, 36
	case "email": // which is too short for any of mailboxLengths to refuse
		source, longest, terms = usualEmail, 64, 4
	case "email" + likeAjv:
		source, longest = usualEmail, 64
	case "uri", "uri" + likeAjv, "uri-reference", "uri-reference" + likeAjv:
		source, longest = usualURI, pattern.Unbounded
	default:
		return nil
	}
	return &Shortcut{pattern.CompileShift("^"+source+"$", longest), terms}
}
