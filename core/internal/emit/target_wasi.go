package emit

import (
	"github.com/wasmschema/wasmschema/core/internal/assemble"
	"github.com/wasmschema/wasmschema/core/internal/program"
)

// command writes a command of WASI preview 1. It copies a valid document from standard input to standard output, and
// writes the report of an invalid one there instead. With --jsonl each line is a document, and reports go to
// standard error, so that the next program in a pipe gets nothing but valid lines.
type command struct {
	*emitter
	table                                             int
	argumentSizes, arguments, read, write, poll, exit *fn
}

// The command's table.
const (
	wasiVector       = 0 // an iovec
	wasiCount        = wasiVector + 8
	wasiSize         = wasiCount + 4
	wasiSubscription = wasiSize + 4
	wasiEvent        = wasiSubscription + 48
	wasiReadBuffer   = wasiEvent + 32
	wasiWriteBuffer  = wasiReadBuffer + bufferSize + slack
	wasiTableSize    = wasiWriteBuffer + bufferSize

	bufferSize = 64 << 10
)

// WASI's own numbers.
const (
	standardInput  = 0
	standardOutput = 1
	standardError  = 2

	errorAgain       = 6
	errorInterrupted = 27

	subscriptionTag = 8
	subscriptionFD  = 16
	eventRead       = 1
	eventWrite      = 2
)

const exitCouldNotRun = 2

func adaptToWASI(e *emitter, table int) {
	const wasi = "wasi_snapshot_preview1"
	c := &command{
		emitter: e, table: table,
		argumentSizes: e.Import(wasi, "args_sizes_get", 2, assemble.T32),
		arguments:     e.Import(wasi, "args_get", 2, assemble.T32),
		read:          e.Import(wasi, "fd_read", 4, assemble.T32),
		write:         e.Import(wasi, "fd_write", 4, assemble.T32),
		poll:          e.Import(wasi, "poll_oneoff", 4, assemble.T32),
		exit:          e.Import(wasi, "proc_exit", 1, assemble.Void),
	}
	e.Export("_start", e.procedure("", func(f *fn) {
		f.IfElse(c.wantsLines(f), func() { c.lines(f) }, func() { c.document(f) })
		c.flush(f)
		f.If(e.Global("anyInvalid"), func() { f.Do(c.exit, num(1)) })
	}))
}

func (c *command) at(field int) i32 { return num(c.table + field) }

// wantsLines reads the arguments, of which the first is the program's name.
func (c *command) wantsLines(f *fn) i32 {
	const usage = "give the document on standard input; the only argument is --jsonl, for one document a line"
	count, list := c.at(wasiCount).Load(0), c.at(wasiReadBuffer)
	c.failIf(f, c.argumentSizes.Call(c.at(wasiCount), c.at(wasiSize)), "cannot read the arguments")
	f.If(count.Above(1), func() {
		fits := count.Is(2).And(c.at(wasiSize).Load(0).Below(bufferSize - 8))
		known := fits.AndThen(c.arguments.Call(list, list.Plus(8)).Not()).AndThen(c.startsWith(list.Load(4), "--jsonl\x00"))
		c.failIf(f, known.Not(), usage)
	})
	return count.Above(1)
}

func (c *command) document(f *fn) {
	length := c.readInput(f, c.program.Limits.MaxBytes, func(to, room i32) (count, more i32) {
		count = f.Var(c.receive(to, room))
		return count, count
	})
	f.Do(c.answer(), length)
}

// lines gathers each line in the input. What is past maxBytes, or past the memory, is only counted.
func (c *command) lines(f *fn) {
	// A line may have a carriage return beyond the limit.
	most, buffer := c.program.Limits.MaxBytes+1, c.at(wasiReadBuffer)
	length := f.Var(num(0))
	f.Loop(func(again label) {
		// Whoever writes the next line may be waiting for the answer to the last.
		c.flush(f)
		end := f.Var(buffer.Add(c.receive(buffer, num(bufferSize))))
		f.Store8(end, 0, num('\n'))
		f.For(buffer, end, 1, func(p i32) {
			start := f.Var(p)
			c.toNewline(f, p)
			longer := f.Var(length.Add(p.Sub(start)))
			whole := length.Le(c.Global("reserved")).And(longer.Below(most + 1))
			f.If(whole.AndThen(c.reserveInput(longer)), func() { f.Copy(c.DataEnd().Add(length), start, p.Sub(start)) })
			f.Set(length, longer.Min(num(most+1)))
			f.If(p.Lt(end), func() {
				f.Do(c.line(), length)
				f.Set(length, num(0))
			})
		})
		f.BrIf(again, end.Ne(buffer))
	})
	f.Do(c.line(), length)
}

// toNewline moves p to the next line feed. There is one before the buffer's slack.
func (c *command) toNewline(f *fn, p i32) {
	if !c.simd {
		f.Repeat(p.Load8(0).IsNot('\n'), func() { f.Inc(p, 1) })
		return
	}
	feeds := f.Var128(num(c.Data("\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n")).Load128(0))
	found := p.Load128(0).Eq(feeds).Bits()
	f.Repeat(found.Not(), func() { f.Inc(p, 16) })
	f.Set(p, p.Add(found.Ctz()))
}

// line(length) answers the line in the input, unless it is blank.
func (c *command) line() *fn {
	return c.procedure("line", func(f *fn, length i32) {
		number := c.Global64("line")
		f.Set64(number, number.Plus(1))
		f.ReturnIf(length.Not(), nil)
		f.If(length.Le(c.Global("reserved")), func() {
			f.Set(length, length.Sub(c.DataEnd().Add(length).Minus(1).Load8(0).Is('\r')))
			end := f.Var(c.DataEnd().Add(length))
			f.Store8(end, 0, num(0))
			p := f.Var(c.inputStart())
			f.While(isSpace(p.Load8(0)), func() { f.Inc(p, 1) })
			f.ReturnIf(p.Eq(end), nil)
		})
		f.Do(c.answer(), length)
	})
}

// answer(length) validates the input and writes the outcome. A document goes out without its BOM, and ends its line.
func (c *command) answer() *fn {
	return c.procedure("answer", func(f *fn, sent i32) {
		status := f.Var(c.validateInput(sent, program.FlagReport))
		text, length, file := f.Var(c.Global("output")), f.Var(c.Global("outputLength")), f.Var(num(standardOutput))
		f.If(status.Is(program.StatusValid), func() {
			f.Set(text, c.inputStart())
			f.Set(length, c.DataEnd().Add(sent).Sub(text))
		})
		f.If(status.Is(program.StatusInvalid), func() {
			f.Set(c.Global("anyInvalid"), num(1))
			f.If(c.Global64("line").Not().Not(), func() {
				f.Set(file, num(standardError))
				c.sendConstant(f, file, `{"line":`)
				c.sendLineNumber(f, file)
				c.sendConstant(f, file, ",")
				f.Inc(text, 1)
				f.Inc(length, -1)
			})
		})
		c.send(f, file, text, length)
		f.If(text.Add(length).Minus(1).Load8(0).IsNot('\n'), func() { c.sendConstant(f, file, "\n") })
	})
}

// sendLineNumber writes the digits backwards from the end of the event, which is not in use.
func (c *command) sendLineNumber(f *fn, file i32) {
	end := c.at(wasiReadBuffer)
	p, rest := f.Var(end), f.Var64(c.Global64("line"))
	f.While(rest.Not().Not(), func() {
		f.Inc(p, -1)
		f.Store8(p, 0, rest.Rem(assemble.Long(10)).Low().Plus('0'))
		f.Set64(rest, rest.Div(assemble.Long(10)))
	})
	c.send(f, file, p, end.Sub(p))
}

func (c *command) sendConstant(f *fn, file i32, text string) {
	c.send(f, file, num(c.Data(text)), num(len(text)))
}

// send writes through a buffer, which holds text for one file at a time and so keeps the order.
func (c *command) send(f *fn, file, text, length i32) {
	f.Do(c.procedure("send", func(f *fn, file, text, length i32) {
		buffered := c.Global("buffered")
		f.If(file.Ne(c.Global("file")).Or(buffered.Add(length).Above(bufferSize)), func() { c.flush(f) })
		f.Set(c.Global("file"), file)
		f.IfElse(length.Above(bufferSize), func() { c.writeAll(f, text, length) }, func() {
			f.Copy(c.at(wasiWriteBuffer).Add(buffered), text, length)
			f.Set(buffered, buffered.Add(length))
		})
	}), file, text, length)
}

func (c *command) flush(f *fn) {
	c.writeAll(f, c.at(wasiWriteBuffer), c.Global("buffered"))
	c.clear(f, "buffered")
}

func (c *command) writeAll(f *fn, text, length i32) {
	f.Do(c.procedure("writeAll", func(f *fn, text, length i32) {
		f.While(length, func() {
			written := f.Var(c.transfer(c.Global("file"), text, length))
			c.failIf(f, written.Negative(), "cannot write the output")
			f.Set(text, text.Add(written))
			f.Set(length, length.Sub(written))
		})
	}), text, length)
}

// receive reads some of standard input, and is 0 at its end.
func (c *command) receive(to, room i32) i32 {
	return c.function("receive", func(f *fn, to, room i32) {
		count := f.Var(c.transfer(num(standardInput), to, room))
		c.failIf(f, count.Negative(), "cannot read standard input")
		f.Return(count)
	}).Call(to, room)
}

// transfer reads from standard input or writes to another file, and is the count of bytes, or -1. It waits for a file
// that is not ready, as the pipes that Node hands on may be.
func (c *command) transfer(file, address, length i32) i32 {
	return c.function("transfer", func(f *fn, file, address, length i32) {
		vector, count, subscription := c.at(wasiVector), c.at(wasiCount), c.at(wasiSubscription)
		f.Store(vector, 0, address)
		f.Store(vector, 4, length)
		f.Loop(func(again label) {
			errno := f.Var(file.Choose(c.write.Call(file, vector, num(1), count), c.read.Call(file, vector, num(1), count)))
			f.ReturnIf(errno.Not(), count.Load(0))
			f.BrIf(again, errno.Is(errorInterrupted))
			f.ReturnIf(errno.IsNot(errorAgain), num(-1))
			f.Store8(subscription, subscriptionTag, file.Select(num(eventWrite), num(eventRead)))
			f.Store(subscription, subscriptionFD, file)
			f.Do(c.poll, subscription, c.at(wasiEvent), num(1), count)
			f.Br(again)
		})
	}).Call(file, address, length)
}

func (c *command) failIf(f *fn, condition i32, reason string) {
	f.If(condition, func() {
		message := "wasmschema: " + reason + "\n"
		f.Drop(c.transfer(num(standardError), num(c.Data(message)), num(len(message))))
		f.Do(c.exit, num(exitCouldNotRun))
	})
}
