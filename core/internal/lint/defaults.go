package lint

import (
	"slices"
	"strconv"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// defaultValue warns of a default that its own schema refuses.
func (l *Linter) defaultValue(s subschema) {
	value := s.Value.Get("default")
	if !value.Is(tape.Any) || value.Kind()&s.block.Sure != 0 {
		return
	}
	issues := l.failure(s.block, value.JSON())
	for _, issue := range issues {
		// An object's members may have defaults of their own, which would be filled in before it is judged.
		if value.Is(tape.Container) && mayBeMendedByDefaults(issue.Code) && l.reaches(s.block, func(b *program.Block) bool { return b != s.block && hasDefault(b) }) {
			continue
		}
		subject := "it"
		if issue.Pointer != "" {
			subject = "its " + quoted(issue.Pointer)
		}
		reason := subject + " " + phrase.Clip(issue.Message)
		if issue.Worded {
			reason = quoted(issue.Message)
		}
		l.warnOfDefault(s.Member("default"), "this default fails its own schema: "+reason)
		return
	}
}

// mostAlike is how many defaults with one value and one flaw are listed. A generated schema repeats its mistake by the dozen.
const mostAlike = 3

// alike is the locations of the defaults that have one value and one flaw.
type alike struct {
	locations map[*program.Location]bool
	// last is the index of the last warning that was listed for them.
	last int
}

func (l *Linter) warnOfDefault(at *resolve.Site, message string) {
	key := message + at.Value.JSON()
	if l.defaults[key] == nil {
		l.defaults[key] = &alike{locations: map[*program.Location]bool{}}
	}
	group := l.defaults[key]
	if group.locations[at.Location] {
		return
	}
	group.locations[at.Location] = true
	if len(group.locations) <= mostAlike {
		group.last = len(l.warnings)
		l.Warn(at.Location, InvalidDefault, message, "correct the default, or remove it")
	} else {
		l.warnings[group.last].Message = message + " (and " + strconv.Itoa(len(group.locations)-mostAlike) + " more like it)"
	}
}

func mayBeMendedByDefaults(code string) bool {
	return code == "OBJECT_MISSING_REQUIRED_PROPERTY" || code == "OBJECT_DEPENDENCY_KEY" || code == "OBJECT_PROPERTIES_MINIMUM" ||
		strings.HasPrefix(code, "ANY_OF") || strings.HasPrefix(code, "ONE_OF")
}

func hasDefault(b *program.Block) bool {
	return slices.ContainsFunc(b.Annotations, func(a program.Annotation) bool { return a.Keyword == "default" })
}
