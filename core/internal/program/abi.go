package program

// ABIVersion is the version of docs/abi.md that both back ends speak.
const ABIVersion = 1

// The flags of validate.
const (
	FlagReport      = 1
	FlagHoles       = 2
	FlagFormatShift = 2
	FlagsFormat     = 3 << FlagFormatShift
	// FlagRecords, beside FlagReport, leaves the issues as records. FlagRecorded, alone, then asks for their report.
	FlagRecords  = 16
	FlagRecorded = 32
	// FlagAbridged, alone, ends the budget where answers would start to be remembered. That depends on the document's
	// length, so only before it does an abridged document take the same way as the whole.
	FlagAbridged = 64
	// FlagOnTape, beside FlagReport, allows StatusOnTape in place of writing out a changed document.
	FlagOnTape = 128
)

// BuildOptions say how a program is written as a standalone module.
type BuildOptions struct {
	// Target names a standard interface that the module has in place of this ABI.
	Target string
	NoSIMD bool
	// Fold makes a module of few functions, all of which are compiled when it starts.
	Fold bool
}

// IssueList is what the export issues_address points to. SafeNumbers is 1 if rounding a valid document to doubles
// changes no integer and no verdict.
type IssueList struct{ First, Truncated, SafeNumbers uint32 }

// HostMessages are the keys of the messages that JavaScript needs for the issues that it makes or rewords itself.
var HostMessages = [...]string{"FROM_DEFAULT", "LIMIT_EXCEEDED", "NOT_JSON", "REASON_NOT_A_NUMBER", "UNSAFE_NUMBER"}

// The fields of an issue's record, by their offsets, and the size of a step of its path.
const (
	RecordNext = 4 * iota
	RecordCauses
	RecordID
	RecordVariant
	RecordStart
	RecordEnd
	RecordActual
	RecordActualLength
	RecordPath
	RecordPathEnd
	RecordHead
	StepSize = 8
)

// The statuses of validate.
const (
	StatusValid = iota
	StatusInvalid
	StatusChanged
	StatusGaveUp
	StatusBadCall
	StatusOnTape
)

// abridgedDepth is how deep a document may be that a host abridges.
const abridgedDepth = 256

// Abridges reports whether the program takes FlagAbridged. A verdict that looks around or fills in defaults needs
// the whole document, a callback is not to be asked about both, and memory and depth are counted on the whole.
func (p *Program) Abridges() bool {
	return !p.Looks && p.Fill == nil && p.Formats == nil && p.Bundle == nil && p.Limits.MaxMemory == 0 && p.Limits.MaxDepth >= abridgedDepth
}
