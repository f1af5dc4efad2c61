package emit

import "github.com/wasmschema/wasmschema/core/internal/program"

// The target "form" is for a page that only binds a form, where bytes count and speed does not. It has the project's own
// ABI, and one caller: the loader that holds it. That sends only text that it has written itself, always asks for the
// report, and words an unknown member in its own way. So the module has no SIMD, hash tables or short cuts for plain strings, puts
// no block in line, suggests no names, and neither looks for nor explains bad syntax and repeated keys. The cuts stand
// where the code is, under forForms and trustsText.
func adaptToForm(e *emitter, table int) {
	e.forForms, e.trustsText, e.simd, e.hints = true, !e.program.KeepLast, false, false
	e.automata.Compact = true
	e.main = program.NewWalk()
	for _, in := range e.program.Checks {
		// This one scans what a person typed.
		e.trustsText = e.trustsText && in.Op != program.OpContent
	}
	e.exportABI(table)
}

// findInOrder is find for a table with no slots, which do not compress.
func (e *emitter) findInOrder(table, node i32) i32 {
	return e.function("findInOrder", func(f *fn, table, node i32) {
		entry := f.Var(firstEntry(table))
		f.For(num(0), table.Load(tableCount), 1, func(i32) {
			isAsLong := entry.Load(entryLength).Eq(lenOf(node))
			f.ReturnIf(isAsLong.AndThen(e.sameText(entry.Plus(entryText), atOf(node), lenOf(node))), entry)
			f.Set(entry, nextEntry(entry))
		})
		f.Return(num(0))
	}).Call(table, node)
}
