package interpret

import (
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/report"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// callback holds the texts that cross to a custom keyword and back.
type callback struct {
	dataText, pathText, rootText, reply []byte
	// rootVersion is the version that rootText was written from.
	rootVersion int
	// rootSteps counts towards program.RootSteps.
	rootSteps int64
}

func (m *Machine) accept(answer Answer) bool {
	if answer == GiveUp {
		return m.Exceed(tape.LimitCallback)
	}
	return answer == Pass
}

// keyword asks the host. Unless defaults or $map have changed the data, it is
// shown the input's own text, so a call costs nothing in the document's size.
func (m *Machine) keyword(in *program.Instr, n uint32) bool {
	m.reply = nil
	base := m.rootOf(m.here())
	root, version := m.shownRoot(m.frames[base].node)
	data := m.Source(n)
	if m.version != 0 {
		m.dataText = m.Write(m.dataText[:0], n)
		data = m.dataText
	}
	start := len(m.steps)
	m.trace(base)
	m.pathText = report.AppendPath(m.pathText[:0], m.takePath(start))
	if !m.Charge(program.CallbackCost + len(data)>>3 + len(m.pathText)) {
		return false
	}
	var answer Answer
	answer, m.reply = m.Host.Keyword(in.Index, data, m.pathText, root, version)
	return m.accept(answer)
}

// shownRoot is the text and the version of the root that a custom keyword sees.
// Writing it anew for every trial would cost the square of the document's size.
func (m *Machine) shownRoot(root uint32) (text []byte, version int) {
	unfinished, steps := m.provisional > 0 && m.mapped == 0 && m.pristine == 0, m.Steps
	if unfinished && m.rootSteps > program.RootSteps {
		return m.Source(0), 0
	}
	if m.mapped == 0 {
		m.reach = 0
	}
	if text = m.Source(0); m.version != 0 {
		if m.rootVersion != m.version {
			m.rootText, m.rootVersion = m.Write(m.rootText[:0], root), m.version
			m.Take(len(m.rootText))
			m.Keep()
		}
		text = m.rootText
	}
	if unfinished {
		m.rootSteps += program.CallbackCost + steps - m.Steps
	}
	return text, m.version
}

// applyReply lets a custom keyword's reply replace the code, message and params of its issue.
// For a secret its params are left out, since they often repeat the value.
func (m *Machine) applyReply(issue *report.Issue, secret bool) {
	defer m.Release(m.Mark())
	root, reason := m.ParseExtra(string(m.reply), len(m.reply)+4, tape.ReadDepth)
	if reason != tape.Fine {
		return
	}
	field := func(object uint32, key program.Key, kinds tape.Kind) tape.Value {
		if m.Nodes[object].Kind&tape.Object != 0 {
			if n := m.Member(object, key.Text, key.Hash); n != 0 && m.Nodes[n].Kind&kinds != 0 {
				return tape.Value{Tape: &m.Tape, Node: n}
			}
		}
		return tape.Value{}
	}
	code, message := field(root, program.NewKey("code"), tape.String), field(root, program.NewKey("message"), tape.String)
	var expected []byte
	if params := field(root, program.NewKey("params"), tape.Object); params.Tape != nil && !secret {
		issue.Params = append([]byte(nil), m.Source(params.Node)...)
		if v := field(params.Node, program.NewKey("expected"), tape.Any); v.Tape != nil {
			expected = m.Source(v.Node)
		}
	}
	translated, known := m.Program.Messages[code.Text()]
	if code.Tape != nil {
		issue.Code = code.Text()
	}
	switch {
	case issue.Worded:
	case code.Tape != nil && known:
		issue.Message = strings.ReplaceAll(translated, program.Placeholder, program.Bare(string(expected)))
	case message.Tape != nil:
		issue.Message, issue.Worded = message.Text(), code.Tape == nil
	}
}
