package rules

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/metaschema"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// roles tells the host what it needs to know of each operation: that it asks for an argument, or how it applies its subschemas.
var roles = [OpUnevaluated + 1]string{
	OpData: "data", OpCall: "call", OpInline: "inline", OpAllOf: "part", OpTagged: "part", OpIf: "part",
	OpAnyOf: "branch", OpOneOf: "branch", OpNot: "branch", OpContains: "test", OpNames: "test",
}

// list tells the host where a subschema stands and which rules it has. The log names both by their order in the listing.
func (set *Set) list(s *Schema) {
	at := s.site.Location
	out := report.Text(write(report.Comma(set.Listing), "{"), "document", at.Document())
	out = report.Text(report.Text(out, "pointer", at.Below(nil)), "base", s.site.Resource.URI)
	if _, isStandard := metaschema.Lookup(at.Document()); isStandard {
		out = write(report.Key(out, "metaSchema"), s.site.Value.JSON())
	}
	out = write(strconv.AppendBool(report.Key(out, "meetsSecret"), s.Block.MeetsSecret), `,"unknown":[`)
	for _, name := range s.unknown {
		out = tape.AppendQuoted(report.Comma(out), name)
	}
	out = write(out, `],"rules":[`)
	for _, r := range s.Rules {
		out = report.Text(report.Text(write(report.Comma(out), "{"), "keyword", r.Keyword), "role", roles[r.Op])
		if r.When != nil {
			out = report.Text(out, "when", r.When.Name)
		}
		out = write(out, `,"subschemas":[`)
		for _, sub := range r.Subs {
			if sub != nil {
				out = write(report.Comma(out), strconv.Itoa(int(sub.ID)))
			}
		}
		out = write(out, "]}")
	}
	set.Listing = write(out, "]}")
}

// write is append, which takes far more of the engine wherever it stands.
func write(out []byte, text string) []byte { return append(out, text...) }
