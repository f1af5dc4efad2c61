package rules

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/metaschema"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// list tells the host where a subschema stands and which rules it has. The log names both by their order in the listing.
func (set *Set) list(s *Schema, compiled *program.Program) {
	at := s.site.Location
	out := report.Text(report.Text(append(report.Comma(set.Listing), '{'), "document", at.Document()), "pointer", at.Below(nil))
	out = flag(report.Text(out, "base", s.site.Resource.URI), "meetsSecret", s.Block.MeetsSecret)
	if _, isStandard := metaschema.Lookup(at.Document()); isStandard {
		out = append(report.Key(out, "metaSchema"), s.site.Value.JSON()...)
	}
	out = append(out, `,"unknown":[`...)
	for _, name := range s.unknown {
		out = tape.AppendQuoted(report.Comma(out), name)
	}
	out = append(out, `],"rules":[`...)
	for _, r := range s.Rules {
		out = report.Text(append(report.Comma(out), '{'), "keyword", r.Keyword)
		if r.When != nil {
			out = report.Text(out, "when", r.When.Name)
		}
		out = flag(flag(out, "inPlace", r.Op.inPlace()), "conditional", r.Op.conditional())
		out = flag(flag(out, "isReference", r.Op == OpReference), "isInlined", r.Inlined)
		out = append(flag(out, "asksArgument", r.Op == OpData), `,"subschemas":[`...)
		for _, sub := range r.Subs {
			if sub != nil {
				out = strconv.AppendInt(report.Comma(out), int64(sub.ID), 10)
			}
		}
		out = append(out, "]}"...)
	}
	compiled.Work((len(out) - len(set.Listing)) >> 6)
	set.Listing = append(out, "]}"...)
}

func flag(out []byte, name string, on bool) []byte {
	if !on {
		return out
	}
	return append(report.Key(out, name), "true"...)
}
