package compile

import (
	"cmp"

	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

type customKeyword struct {
	on   tape.Kind
	rank int
	// gap is the distance to those placed beside this one.
	gap int
}

// rankKeywords places each custom keyword beside the one it names, which may be
// custom too. One that names none comes last.
func rankKeywords(keywords []Keyword) (ranked map[string]customKeyword, faults []resolve.Fault) {
	ranked = map[string]customKeyword{}
	neighbour := func(name string) (customKeyword, bool) {
		if k, rank := dialect.ByKeyword(name); k != nil && !k.IsExtension() {
			return customKeyword{rank: (rank + 1) * rankScale, gap: rankScale / 4}, true
		}
		k, ok := ranked[name]
		return k, ok
	}
	for progress := true; progress; {
		progress = false
		for _, k := range keywords {
			place, ok := neighbour(cmp.Or(k.After, k.Before))
			switch _, done := ranked[k.Name]; {
			case done:
				continue
			case k.After == "" && k.Before == "":
				place = customKeyword{rank: (dialect.Count + 1) * rankScale, gap: rankScale / 4}
			case !ok:
				continue
			case k.After != "":
				place.rank += place.gap
			default:
				place.rank -= place.gap
			}
			ranked[k.Name], progress = customKeyword{rank: place.rank, gap: max(place.gap/2, 1)}, true
		}
	}
	for _, k := range keywords {
		reject := func(message, mend string) { faults = append(faults, OptionFault("keywords/"+k.Name, message, mend)) }
		custom, placed := ranked[k.Name]
		if limit, ok := neighbour(k.Before); !placed || k.Before != "" && (!ok || limit.rank <= custom.rank) {
			reject("`before` and `after` give it no place among the keywords", "name a standard keyword, or a custom one that has a place")
		}
		if standard, _ := dialect.ByKeyword(k.Name); standard != nil && !standard.IsExtension() && k.Name != "id" {
			reject("`"+k.Name+"` is a standard keyword", "choose another name")
		}
		for _, name := range k.Types {
			if name == "any" {
				custom.on = tape.Any
			} else if custom.on |= dialect.KindsOf(name); dialect.KindsOf(name) == 0 {
				reject(tape.Quote(name)+" is not a type", "use "+typeNames)
			}
		}
		custom.on = cmp.Or(custom.on, tape.Any)
		ranked[k.Name] = custom
	}
	return ranked, faults
}

func (s *schema) customKeyword(k *resolve.Site) {
	name := k.Location.Token
	f := s.valueFailure(k, "KEYWORD_FAILED", "must pass the "+tape.Quote(name)+" check")
	f.Replied = true
	s.add(program.Instr{Op: program.OpKeyword, On: s.custom[name].on, Index: len(s.program.Keywords), Failure: f})
	s.program.Keywords = append(s.program.Keywords, program.KeywordSite{Name: name, Argument: k.Value.JSON()})
	s.program.Looks = true
}
