package compile

import (
	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// list compiles a keyword that holds an array of schemas.
func (s *schema) list(k *resolve.Site) (blocks []*program.Block) {
	s.expect(k, tape.Array, "a list of schemas", `[{"type": "string"}]`)
	for _, item := range k.Items() {
		blocks = append(blocks, s.sub(item))
	}
	return blocks
}

func (s *schema) allOf(k *resolve.Site) {
	for _, b := range s.list(k) {
		s.add(program.Call(worded(s.program, b, s.ownMessage("allOf"))))
	}
}

func (s *schema) union(k *resolve.Site) {
	if s.isSettled(s.site) && k == unionOf(s.site) {
		return
	}
	op, blocks := program.OpOneOf, s.list(k)
	if k.Location.Token == "anyOf" {
		op = program.OpAnyOf
	}
	if k.Value.Is(tape.Array) && blocks == nil {
		s.reject(k, "`"+k.Location.Token+"` lists no schema, so nothing can pass", "add one, or write `false`")
	}
	if in := s.choice(k, op, blocks); !s.discriminate(k, in) {
		s.add(in)
	}
}

// choice is the instruction for some branches of the union k.
func (s *schema) choice(k *resolve.Site, op program.Op, blocks []*program.Block) program.Instr {
	in, message := program.Instr{Op: op, On: tape.Any, Blocks: blocks}, unionMessage(k.Value)
	if op == program.OpAnyOf {
		in.Failure = s.failure(k, "ANY_OF_MISSING", message, "")
	} else {
		in.Failure = s.failure(k, "ONE_OF_MISSING", message, "")
		in.Other = s.failure(k, "ONE_OF_MULTIPLE", "must match only one of the allowed forms, but matches several", "").Giving(program.ActualCount)
	}
	return in
}

const anyAllowedForm = "must match one of the allowed forms"

// unionMessage names the choices where each is a bare constant or a bare type.
func unionMessage(branches tape.Value) string {
	var constants []program.Constant
	var types []string
	for i := range branches.Len() {
		branch := branches.At(i)
		if constant := branch.Get("const"); constant.Is(tape.Any &^ tape.Container) {
			constants = append(constants, program.NewConstant(constant))
		} else if name := branch.Get("type"); name.Is(tape.String) && branch.Len() == 1 && len(types) < len(tape.TypeNames) {
			types = append(types, name.Text())
		} else {
			return anyAllowedForm
		}
	}
	if constants != nil {
		return "must be " + phrase.Types(types, phrase.OneOf(constants))
	}
	return "must be " + phrase.Types(types)
}

// failing is a block that nothing passes.
func (s *schema) failing(f *program.Failure) *program.Block {
	return s.program.NewBlock(f.Location, program.Instr{On: tape.Any, Failure: f})
}

func (s *schema) not(k *resolve.Site) {
	f := s.failure(k, "NOT_PASSED", "must not match the excluded form", "")
	s.add(program.Instr{Op: program.OpIf, On: tape.Any, Block: s.test(k), Then: s.failing(f), Opaque: true})
}

func (s *schema) condition(k *resolve.Site) {
	branch := func(name string) *program.Block { return worded(s.program, s.sub(s.get(name)), s.ownMessage("if")) }
	s.add(program.Instr{Op: program.OpIf, On: tape.Any, Block: s.test(k), Then: branch("then"), Else: branch("else")})
}

func (s *schema) dependencies(k *resolve.Site) {
	s.expect(k, tape.Object, "an object", `{"card": …}`)
	for _, entry := range k.Members() {
		in := program.Instr{Op: program.OpHas, On: tape.Object, Name: new(s.key(entry.Location.Token))}
		if k.Location.Token == "dependentRequired" || k.Location.Token == "dependencies" && entry.Value.Is(tape.Array) {
			message := "is required when " + phrase.Clip(tape.Quote(in.Name.Name)) + " is present"
			in.Then = s.program.NewBlock(entry.Location, s.names(k, entry, "OBJECT_DEPENDENCY_KEY", message))
		} else {
			in.Then = s.sub(entry)
		}
		s.add(in)
	}
}
