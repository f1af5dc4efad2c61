package compile

import (
	"slices"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// isNullable reports whether OpenAPI's nullable is in force here, and true.
func (s *schema) isNullable() bool { return s.isTrue("nullable") || s.isSwaggerNullable(s.site) }

// isSwaggerNullable is the same for x-nullable, which stands for nullable in a Swagger document and its other files.
func (c *compiler) isSwaggerNullable(site *resolve.Site) bool {
	return c.registry.HasSwagger && site.Value.Get("x-nullable").Is(tape.True) && !isOnlyReference(site)
}

// nullable compiles the keyword where no type reads it. There it is the usual way
// to say "all of this, or null", so it comes last and wraps the other instructions.
func (s *schema) nullable(k *resolve.Site) {
	if !s.expect(k, tape.Boolean, "a boolean", "true") || !s.isNullable() || s.get("type") != nil || len(s.checks) == 0 {
		return
	}
	notNull := s.failure(k, "INVALID_TYPE", "must be null", `"null"`).Giving(program.ActualType)
	branches := []*program.Block{
		s.program.NewBlock(s.site.Location, slices.Clone(s.checks)...),
		s.program.NewBlock(k.Location, program.Instr{On: tape.Any &^ tape.Null, Failure: notNull}),
	}
	s.checks = append(s.checks[:0], program.Instr{
		Op: program.OpAnyOf, On: tape.Any, Blocks: branches,
		Failure: s.failure(k, "ANY_OF_MISSING", "must be null or match the allowed form", ""),
	})
}
