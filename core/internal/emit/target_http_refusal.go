package emit

import "github.com/wasmschema/wasmschema/core/internal/tape"

// This file is the twin of edge/refusal.go, and writes the same bytes.

// pointerBudget bounds the pointers in an answer, since each repeats all the member names above it.
const pointerBudget = 16384

// refuse(status) answers the request with the issues of the report in the output.
func (g *guest) refuse() *fn {
	return g.procedure("refuse", func(f *fn, status i32) {
		problem, body := f.Var(g.wantsProblemDetails(f)), f.Var(num(0))
		g.convertReport(f, func(report i32) {
			errors := f.Var(g.field(report, "errors"))
			f.Set(body, g.top)
			g.putByte(f, num('{'))
			f.If(problem, func() { g.putProblem(f, status, atOf(errors)) })
			g.putText(f, `"errors":[`)
			truncated := f.Var(g.field(report, "truncated"))
			g.clear(f, "pointerBytes")
			eachItem(f, errors, func(issue i32) {
				f.IfElse(g.Global("pointerBytes").Above(pointerBudget), func() { f.Set(truncated, num(1)) }, func() { g.putEntry(f, issue) })
			})
			g.putByte(f, num(']'))
			f.If(truncated, func() { g.putText(f, `,"truncated":true`) })
			g.putByte(f, num('}'))
		})
		// Setting the status may send the headers, so it comes after them.
		f.IfElse(problem,
			func() { g.respondWith(f, g.setHeader, "Content-Type", "application/problem+json") },
			func() { g.respondWith(f, g.setHeader, "Content-Type", "application/json") })
		g.respondWith(f, g.setHeader, "X-Content-Type-Options", "nosniff")
		g.respondWith(f, g.addHeader, "Vary", "Accept")
		f.Do(g.setStatus, status)
		f.Do(g.writeBody, num(ofResponse), body, g.top.Sub(body))
	})
}

// putProblem writes the members that make the answer RFC 9457's problem details.
func (g *guest) putProblem(f *fn, status, firstIssue i32) {
	title := func(code int, text string, otherwise i32) i32 {
		return status.Is(code).Select(num(g.constant(text)), otherwise)
	}
	g.putText(f, `"type":"about:blank","title":"`)
	g.putConstant(f, title(400, "Bad Request", title(413, "Content Too Large", title(415, "Unsupported Media Type",
		title(422, "Unprocessable Content", num(g.constant("Internal Server Error")))))))
	g.putText(f, `","status":`)
	g.putNumber(f, status)
	g.putText(f, `,"detail":`)
	f.IfElse(status.Is(422),
		func() { g.putText(f, `"the request does not match its schema"`) },
		func() { g.putString(f, g.field(firstIssue, "message")) })
	g.putByte(f, num(','))
}

func (g *guest) putEntry(f *fn, issue i32) {
	pointer := f.Var(g.field(issue, "pointer"))
	g.putComma(f)
	g.putText(f, `{"path":`)
	g.quoted(f, func() { g.putJSONPath(f, f.Var(g.field(issue, "path"))) })
	g.putText(f, `,"error":`)
	g.putString(f, g.field(issue, "message"))
	g.putText(f, `,"code":`)
	g.putString(f, g.field(issue, "code"))
	g.putText(f, `,"pointer":`)
	g.putString(f, pointer)
	g.countPointer(f, lenOf(pointer))

	// An issue at an object may offer a choice among members, which are then named.
	params := f.Var(g.field(issue, "params"))
	reason := f.Var(g.field(params, "reason"))
	because := func(name string) i32 { return g.spells(atOf(reason), lenOf(reason), name) }
	f.If(because("EITHER_PROPERTY").Or(because("ONLY_ONE_PROPERTY")), func() {
		g.putText(f, `,"pointers":[`)
		eachItem(f, f.Var(g.field(params, "expected")), func(name i32) {
			g.putComma(f)
			g.putMemberPointer(f, pointer, name)
		})
		g.putByte(f, num(']'))
	})
	g.putByte(f, num('}'))
}

// putMemberPointer writes the pointer to a member of the object at pointer.
func (g *guest) putMemberPointer(f *fn, pointer, name i32) {
	g.quoted(f, func() {
		start := f.Var(g.top)
		g.put(f, atOf(pointer), lenOf(pointer))
		g.putByte(f, num('/'))
		eachByte(f, name, func(c i32) {
			f.IfElse(c.Is('~').Or(c.Is('/')), func() {
				g.putByte(f, num('~'))
				g.putByte(f, c.Is('/').Plus('0'))
			}, func() { g.putByte(f, c) })
		})
		g.countPointer(f, g.top.Sub(start))
	})
}

// countPointer counts a pointer's bytes against pointerBudget.
func (g *guest) countPointer(f *fn, length i32) {
	f.Set(g.Global("pointerBytes"), g.Global("pointerBytes").Add(length))
}

// putJSONPath writes $.tags[0]. A name that would read as several steps is quoted.
func (g *guest) putJSONPath(f *fn, path i32) {
	g.putByte(f, num('$'))
	eachItem(f, path, func(step i32) {
		dotted := f.Var(is(step, tape.String).AndThen(lenOf(step)))
		eachByte(f, step, func(c i32) { f.If(c.Is('.').Or(c.Is('[')).Or(c.Is(']')), func() { f.Set(dotted, num(0)) }) })
		g.putByte(f, dotted.Select(num('.'), num('[')))
		f.IfElse(dotted.Not().AndThen(is(step, tape.String)), func() { g.putString(f, step) }, func() { g.put(f, atOf(step), lenOf(step)) })
		f.If(dotted.Not(), func() { g.putByte(f, num(']')) })
	})
}

// eachByte runs body for the bytes of a scalar's text.
func eachByte(f *fn, node i32, body func(c i32)) {
	f.For(atOf(node), atOf(node).Add(lenOf(node)), 1, func(p i32) { body(f.Var(p.Load8(0))) })
}

func (g *guest) putString(f *fn, node i32) {
	f.Do(g.procedure("putString", func(f *fn, n i32) {
		// A string that the report has without escapes needs none here.
		f.IfElse(n.AndThen(is(n, tape.Escaped).Not()), func() { g.putSource(f, n) }, func() {
			g.quoted(f, func() { g.put(f, atOf(n), lenOf(n)) })
		})
	}), node)
}

// quoted turns what write writes into a JSON string, spelt as JSON.stringify does. That has short escapes for five
// control characters, which a report does not.
func (g *guest) quoted(f *fn, write func()) {
	g.putByte(f, num('"'))
	start := f.Var(g.top)
	write()
	f.Do(g.procedure("escape", func(f *fn, start i32) {
		end := f.Var(g.top)
		skipPlain := func(p i32) {
			// A lone surrogate starts with 0xED.
			c := p.Load8(0)
			f.While(p.Lt(end).And(c.Above(0x1F)).And(c.IsNot('"')).And(c.IsNot('\\')).And(c.IsNot(0xED)), func() { f.Inc(p, 1) })
		}
		skipPlain(start)
		f.ReturnIf(start.Eq(end), nil)
		f.For(start, end, 1, func(p i32) {
			plain, c := f.Var(p), p.Load8(0)
			skipPlain(p)
			g.put(f, plain, p.Sub(plain))
			f.IfElse(p.Lt(end).And(c.Between('\b', '\r')).And(c.IsNot('\v')), func() {
				g.putByte(f, num('\\'))
				g.putByte(f, c.Minus('\b').Load8(g.Data("btnvfr")))
			}, func() {
				length := f.Var(c.Is(0xED).Select(num(3), num(1)).Min(end.Sub(p)))
				g.putEscaped(f, p, length, num(0))
				f.Set(p, p.Add(length.Is(3).Times(2)))
			})
		})
		f.Copy(start, end, g.top.Sub(end))
		f.Set(g.top, g.top.Sub(end.Sub(start)))
	}), start)
	g.putByte(f, num('"'))
}
