package emit

import (
	"strconv"

	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/pattern"
	"github.com/wasmschema/wasmschema/core/internal/program"
)

// guest writes a handler of the http-wasm ABI. It takes the steps of package edge's middleware, in the same order,
// for JSON that is not compressed.
type guest struct {
	*emitter
	table                                                           int
	getHeader, setHeader, addHeader, readBody, writeBody, setStatus *fn
	getConfig, log                                                  *fn
}

// The ABI's numbers, for the kinds of both headers and bodies.
const (
	ofRequest  = 0
	ofResponse = 1
)

// errorLevel is the ABI's level for an error in the log.
const errorLevel = 2

func adaptToHTTP(e *emitter, table int) {
	const host = "http_handler"
	e.terse = true
	g := &guest{
		emitter: e, table: table,
		getHeader: e.Import(host, "get_header_values", 5, assemble.T64),
		setHeader: e.Import(host, "set_header_value", 5, assemble.Void),
		addHeader: e.Import(host, "add_header_value", 5, assemble.Void),
		readBody:  e.Import(host, "read_body", 3, assemble.T64),
		writeBody: e.Import(host, "write_body", 3, assemble.Void),
		setStatus: e.Import(host, "set_status_code", 1, assemble.Void),
	}
	if e.program.Fill != nil {
		g.getConfig, g.log = e.Import(host, "get_config", 2, assemble.T32), e.Import(host, "log", 3, assemble.Void)
	}
	e.Export("handle_request", e.Func("", 0, assemble.T64, func(f *fn) {
		f.Do(e.procedure("", g.accept))
		f.Return(e.Global("accepted").Wide())
	}))
	e.Export("handle_response", e.procedure("", func(_ *fn, _, _ i32) {}))
}

// accept either answers the request, or hands its body back to the host and sets accepted.
func (g *guest) accept(f *fn) {
	limit := g.program.MaxBody
	g.clear(f, "accepted")
	refuseIf := func(condition i32, status int, code, message string) {
		f.If(condition, func() { g.refuseWith(f, status, code, message) })
	}
	isJSON := f.Var(g.labelledJSON(f))
	isUTF8, extendsASCII := g.charset(f)
	refuseCharsetIf := func(condition i32) { refuseIf(condition, 415, "UNSUPPORTED_CHARSET", "the charset must be UTF-8") }
	refuseCharsetIf(isJSON.And(isUTF8.Or(extendsASCII).Not()))
	declared := f.Var(g.declaredLength(f))
	length := f.Var(declared)
	f.If(declared.Below(limit+1), func() { f.Set(length, g.read(f, limit)) })
	refuseIf(length.Not(), 400, "BODY_REQUIRED", "request body required")
	refuseIf(isJSON.Not(), 415, "UNSUPPORTED_MEDIA_TYPE", "Content-Type must be application/json")
	refuseIf(length.Above(limit), 413, "BODY_TOO_LARGE", "request body must be at most "+strconv.Itoa(limit)+" bytes")
	encoded := f.Var(g.labelledEncoded(f))
	f.If(encoded, func() { g.respondWith(f, g.setHeader, "Accept-Encoding", "identity") })
	refuseIf(encoded, 415, "UNSUPPORTED_ENCODING", "Content-Encoding must be absent")
	f.If(extendsASCII, func() {
		f.For(g.DataEnd(), g.DataEnd().Add(length.Min(g.Global("reserved"))), 1, func(p i32) { refuseCharsetIf(p.Load8(0).Above(0x7F)) })
	})

	status := f.Var(g.validateInput(length, program.FlagReport))
	f.If(status.Is(program.StatusInvalid), func() {
		first := func(start string) i32 { return g.startsWith(g.Global("output"), reportStart+start) }
		refuseIf(first(`{"code":"INVALID_JSON"`), 400, "INVALID_JSON", "malformed JSON body")
		f.Do(g.refuse(), first(`{"code":"LIMIT_EXCEEDED","keyword":"maxBytes"`).Select(num(413), num(422)))
		f.Return(nil)
	})
	body := f.Var(g.DataEnd())
	f.If(status.Is(program.StatusChanged), func() { g.replaceBody(f, body, length, declared) })
	// Reading has used the body up. The ABI's buffer_request would keep it, but http-wasm-host-go then loses all but its end.
	f.Do(g.writeBody, num(ofRequest), body, length)
	f.Set(g.Global("accepted"), num(1))
}

func (g *guest) read(f *fn, limit int) (length i32) {
	return g.readInput(f, limit, func(to, room i32) (count, more i32) {
		result := f.Var64(g.readBody.Call64(num(ofRequest), to, room))
		return result.Low(), result.Shr(32).Not()
	})
}

// replaceBody sets body and length to those of the changed document, or answers the request and returns from accept.
//
// Hosts in Go hold a body to the length that it came with, whatever the header says by then. That may be so even with
// no header, since an earlier middleware may have measured it. So a shorter body is padded with spaces, and a longer
// one, of which only the start would reach the origin, goes on only if the operator says that it is measured again.
func (g *guest) replaceBody(f *fn, body, length, declared i32) {
	changed, size := g.Global("output"), g.Global("outputLength")
	f.IfElse(size.Le(length), func() {
		f.Copy(body, changed, size)
		f.Fill(body.Add(size), num(' '), length.Sub(size))
	}, func() {
		if g.program.Fill == nil {
			f.Trap() // Only defaults make a document longer.
			return
		}
		f.If(g.buffered(f).Not(), func() {
			f.Do(g.log, num(errorLevel), num(g.Data(needsBuffering)), num(len(needsBuffering)))
			g.refuseWith(f, 500, "BUFFERING_REQUIRED", needsBuffering)
		})
		f.Set(body, changed)
		f.Set(length, size)
		f.If(declared, func() {
			// The digits go over the input, where there is room for certain.
			f.Set(g.top, g.DataEnd())
			g.putNumber(f, size)
			g.callWithHeader(f, g.setHeader, ofRequest, "Content-Length", g.DataEnd(), g.top.Sub(g.DataEnd()))
		})
	})
}

const needsBuffering = "defaults made the body longer, so the plug-in needs the buffering middleware after it, and the setting buffered: true"

// bufferedConfig matches the plug-in's only setting. Traefik gives the values of a YAML file as strings.
const bufferedConfig = `^\s*\{\s*"buffered"\s*:\s*(true|"true")\s*\}\s*$`

// buffered tells whether the configuration says that the proxy measures a body after the plug-in.
func (g *guest) buffered(f *fn) i32 {
	length := f.Var(g.getConfig.Call(g.headerText(), num(longestHeader)))
	config, _ := pattern.Compile(bufferedConfig, false)
	return length.Below(longestHeader + 1).AndThen(g.automata.Pattern(config, g.headerText(), length))
}

// refuseWith answers with one issue about the whole request, and returns from accept.
func (g *guest) refuseWith(f *fn, status int, code, message string) {
	g.outputConstant(f, `{"errors":[{"code":"`+code+`","message":"`+message+`"}]}`)
	f.Do(g.refuse(), num(status))
	f.Return(nil)
}

func (g *guest) callWithHeader(f *fn, set *fn, kind int, name string, value, length i32) {
	f.Do(set, num(kind), num(g.Data(name)), num(len(name)), value, length)
}

func (g *guest) respondWith(f *fn, set *fn, name, value string) {
	g.callWithHeader(f, set, ofResponse, name, num(g.Data(value)), num(len(value)))
}
