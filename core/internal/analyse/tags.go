package analyse

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// A tag is a discriminator in a wider sense: any value, in the instance or the instance itself, of
// which branches make different demands, whether by constants, by patterns or by bounds.

const (
	// Tags are looked for in so many pairs of branches, down to maxSteps below the instance, and among maxChildren in each.
	samples     = 4
	maxSteps    = 3
	maxChildren = 128
	maxTags     = 8
)

// Tags lists the tags of some branches for instances of some kinds. Those that tell most branches apart come first.
func (a *Analyser) Tags(branches []*program.Block, kinds tape.Kind) (tags []*program.Selector) {
	var scores []int
	for sample := range 2 * samples {
		// Each sample is compared with its neighbour, since a value of which both ask the same is seldom the tag.
		pair := (len(branches) - 2) * (sample / 2) / (samples - 1)
		at, neighbour := pair+sample%2, pair+1-sample%2
		room := maxChildren
		for _, tag := range a.selectorsIn(branches[at], maxSteps, &room) {
			own := a.Demand(branches[at], tag).identity()
			if own == "" || own == a.Demand(branches[neighbour], tag).identity() || tag != nil && tag.Container()&kinds == 0 ||
				len(tags) == maxTags || slices.Contains(tags, tag) {
				continue
			}
			distinct := map[string]bool{}
			for _, b := range branches {
				distinct[a.Demand(b, tag).identity()] = true
			}
			tags, scores = append(tags, tag), append(scores, len(distinct))
			for i := len(tags) - 1; i > 0 && scores[i] > scores[i-1]; i-- {
				tags[i], tags[i-1], scores[i], scores[i-1] = tags[i-1], tags[i], scores[i-1], scores[i]
			}
		}
	}
	return tags
}

// selectorsIn lists the instance itself, and the values within it that a block describes.
func (a *Analyser) selectorsIn(b *program.Block, steps int, room *int) []*program.Selector {
	found := []*program.Selector{nil}
	if b == nil || steps == 0 || *room <= 0 {
		return found
	}
	eachChild([]*program.Block{b}, func(name string, index int, child *program.Block) {
		if *room--; *room < -maxChildren {
			return
		}
		for _, rest := range a.selectorsIn(child, steps-1, room) {
			found = append(found, a.selector(selectorKey{name, index, rest}))
		}
	})
	return found
}

// Tells reports whether the demand rules out some values by more than their kind.
func (d *Demand) Tells() bool {
	return d.Values != nil || d.Pattern != nil || d.Least != nil || d.Most != nil
}

// identity is a text in which different demands differ, as a rule. It is empty for one that tells nothing.
func (d *Demand) identity() (text string) {
	switch {
	case d.Values != nil:
		return d.Values[0].JSON
	case d.Pattern != nil:
		return d.Pattern.Source()
	case d.Least != nil:
		text = string(d.Least.Text)
	}
	if d.Most != nil {
		text += ".." + string(d.Most.Text)
	}
	return text
}
