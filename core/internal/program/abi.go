package program

// ABIVersion is the version of docs/abi.md that both back ends speak.
const ABIVersion = 1

// The flags of validate.
const (
	FlagReport      = 1
	FlagHoles       = 2
	FlagFormatShift = 2
	FlagsAll        = 15
)

// The statuses of validate.
const (
	StatusValid = iota
	StatusInvalid
	StatusFilled
	StatusGaveUp
	StatusBadCall
)
