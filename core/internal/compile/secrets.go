package compile

import (
	"maps"
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// A value is secret if any subschema that could apply to it, or to a value around it, has `writeOnly` or the format
// "password". This file finds the blocks that can be applied to a secret, and conceal.go takes the values out of their
// failures. It all happens before there is data, so no back end or output can forget to do it.

// Sets of blocks may be exponentially many. If finding them takes more than this, everything is taken for secret.
const (
	secretsEffort         = 1 << 20
	secretsEffortPerBlock = 64
)

type secrets struct {
	program *program.Program
	// leading holds the blocks that are marked as secret, or lead to one that is.
	leading *program.Walk
	// edges holds the places where an instruction, or the program, names a block that it may apply to a secret.
	edges map[**program.Block]bool
	// holders are the blocks that may be applied to a container with a secret inside.
	holders *program.Walk
	// names are those of the secret members. Unnamed says that the root, an item or a member of any name may be one too.
	names   map[string]bool
	unnamed bool
	// checksNames says that a holder has propertyNames, under which a pointer that starts "0" leads to the value of any member.
	checksNames bool
	// visited says, for each set of blocks that may meet at one value, whether that value is secret.
	visited map[string]bool
	queue   []*program.Applied
	effort  int64
}

// isSecret reports whether a schema marks its instance. It does so even beside a $ref that hides other keywords.
func isSecret(schema tape.Value) bool {
	return schema.Get("writeOnly").Is(tape.True) || string(schema.Get("format").Bytes()) == "password"
}

func isMarked(b *program.Block) bool { return b.Secret }

// mostLinks bounds the chain of confirmations that is followed from a secret.
const mostLinks = 8

// hideSecrets keeps the program's issues from holding any secret.
func hideSecrets(p *program.Program) {
	if !slices.ContainsFunc(p.Blocks, isMarked) {
		return
	}
	s := findSecrets(p)
	for links := 0; s.markEquals(); links++ {
		// Each link of a chain of confirmations takes a search. Past a few, it is cheaper to hide everything.
		if links == mostLinks {
			for _, root := range p.Roots() {
				root.Secret = true
			}
		}
		s = findSecrets(p)
	}
	if len(s.edges) > 0 {
		p.Secrets = &program.Secrets{Names: slices.Sorted(maps.Keys(s.names)), Unnamed: s.unnamed}
		s.conceal()
	}
}

func findSecrets(p *program.Program) *secrets {
	s := &secrets{
		program: p, leading: leadingTo(p, isMarked), effort: secretsEffort + secretsEffortPerBlock*int64(len(p.Blocks)),
		edges: map[**program.Block]bool{}, holders: program.NewWalk(), names: map[string]bool{}, visited: map[string]bool{},
	}
	for _, entry := range p.Entries() {
		s.meet(nil, &entry.Root)
	}
	for ; len(s.queue) > 0 && s.effort > 0; s.queue = s.queue[1:] {
		s.visitChildren(s.queue[0])
	}
	// $map may bring any value anywhere: from a secret to its target, or from elsewhere to a mark within its target.
	for _, in := range p.Checks {
		if in.Op == program.OpMap {
			s.edges[&in.Block] = true
		}
	}
	mapping := leadingTo(p, having(func(in *program.Instr) bool { return in.Op == program.OpMap && s.leading.Has(in.Block) }))
	for _, entry := range p.Entries() {
		if mapping.Has(entry.Root) || s.effort <= 0 {
			s.edges[&entry.Root], s.unnamed = true, true
		}
	}
	return s
}

// meet looks at a value to which the blocks at some edges may be applied. The name is nil unless it is a member that the schema names.
func (s *secrets) meet(name *program.Key, edges ...**program.Block) {
	blocks := program.BlocksAt(edges)
	var ids []byte
	for _, b := range blocks {
		ids = append(ids, byte(b.ID), byte(b.ID>>8), byte(b.ID>>16))
	}
	identity := string(ids)
	s.effort -= int64(len(edges))
	if _, known := s.visited[identity]; !known && slices.ContainsFunc(blocks, s.leading.Has) {
		applied := program.Applying(blocks)
		s.effort -= int64(len(applied.Blocks) + len(applied.Checks))
		s.visited[identity] = slices.ContainsFunc(applied.Blocks, isMarked)
		if !s.visited[identity] {
			s.queue = append(s.queue, applied)
		}
	}
	if !s.visited[identity] {
		return
	}
	for _, edge := range edges {
		s.edges[edge] = true
	}
	if name == nil {
		s.unnamed = true
	} else {
		s.names[name.Name] = true
	}
}

// visitChildren meets each member and item of a value that its blocks tell apart, and one that stands for the rest of either.
func (s *secrets) visitChildren(applied *program.Applied) {
	s.holders.Add(applied.Blocks...)
	s.checksNames = s.checksNames || slices.ContainsFunc(applied.Loops, func(in *program.Instr) bool { return in.Op == program.OpNames })
	names, items, loops := append(applied.Names(), nil), applied.Prefix(), int64(len(applied.Loops))
	for i := 0; i < len(names) && s.effort > 0; i, s.effort = i+1, s.effort-loops {
		s.meet(names[i], applied.Member(names[i], &s.effort)...)
	}
	for i := 0; i <= items && s.effort > 0; i, s.effort = i+1, s.effort-loops {
		s.meet(nil, applied.Item(i)...)
	}
}

// isPointedAt reports whether a pointer may lead to a secret, or into one, from outside.
func (s *secrets) isPointedAt(p *program.Pointer) bool {
	return s.unnamed || s.checksNames && p.Up == 0 || slices.ContainsFunc(p.Tokens, func(token string) bool { return s.names[token] })
}

// markEquals marks what `const` compares with a secret by $data, in either direction, and reports whether any was new.
// A password's confirmation is as secret as the password.
func (s *secrets) markEquals() (marked bool) {
	open, targets := s.open(), map[string]bool{}
	for b, in := range s.program.Checks {
		switch {
		case in.Op != program.OpData || in.Data.Test != program.DataConst:
		case open.Has(b) && !b.Secret && s.isPointedAt(in.Data.Pointer):
			b.Secret, marked = true, true
		case !open.Has(b) && in.Data.Pointer.Tokens != nil:
			targets[in.Data.Pointer.Tokens[len(in.Data.Pointer.Tokens)-1]] = true
		}
	}
	for _, in := range s.program.Checks {
		for i := range in.Keys.Len() {
			if key := &in.Keys.Entries[i]; key.Block != nil && targets[key.Name] && !key.Block.Secret {
				key.Block.Secret, marked = true, true
			}
		}
	}
	return marked
}
