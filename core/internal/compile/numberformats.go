package compile

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// numberFormat is a format of numbers from OpenAPI's registry, or one that Rust's generators write.
type numberFormat struct {
	name string
	// least and most are its bounds; empty if it has none.
	least, most string
	// step is what its numbers are multiples of: "1" for integers, and empty for any.
	step string
}

var numberFormats = []numberFormat{
	{"int8", "-128", "127", "1"},
	{"int16", "-32768", "32767", "1"},
	{"int32", "-2147483648", "2147483647", "1"},
	{"int64", "-9223372036854775808", "9223372036854775807", "1"},
	{"int128", "-170141183460469231731687303715884105728", "170141183460469231731687303715884105727", "1"},
	{"uint8", "0", "255", "1"},
	{"uint16", "0", "65535", "1"},
	{"uint32", "0", "4294967295", "1"},
	{"uint64", "0", "18446744073709551615", "1"},
	{"uint128", "0", "340282366920938463463374607431768211455", "1"},
	{"double-int", "-9007199254740991", "9007199254740991", "1"},
	{"sf-integer", "-999999999999999", "999999999999999", "1"},
	{"sf-decimal", "-999999999999.999", "999999999999.999", "0.001"},
	// Floating-point formats round, so they refuse only what is too large. Their bounds are the greatest
	// finite values, rounded up as printers show them.
	{"float", "-3.4028235e38", "3.4028235e38", ""},
	{"double", "-1.7976931348623158e308", "1.7976931348623158e308", ""},
	{"decimal128", "-9.999999999999999999999999999999999e6144", "9.999999999999999999999999999999999e6144", ""},
	{"decimal", "", "", ""},
}

// numberFormatOf reports whether a name is that of a format of numbers. "int" and "uint" have 64 bits.
func numberFormatOf(name string) (numberFormat, bool) {
	for _, f := range numberFormats {
		if f.name == name || f.name == name+"64" {
			return f, true
		}
	}
	return numberFormat{}, false
}

// numberFormat compiles a format of numbers, and reports whether k is one.
func (s *schema) numberFormat(k *resolve.Site) bool {
	name := k.Value.Text()
	f, known := numberFormatOf(name)
	switch {
	case !s.likeAjv() || name == "int32":
	case name == "int64":
		f = numberFormat{step: "1"}
	case name == "float" || name == "double":
		f = numberFormat{}
	case s.Ajv != nil:
		return false // Ajv knows no others
	}
	message, bounded := "must be a number", tape.Number
	if f.step == "1" {
		message, bounded = "must be an integer", tape.Integer
	}
	if f.least != "" {
		message += " from " + f.least + " to " + f.most
	}
	add := func(op program.Op, on tape.Kind, limit string, accept program.Accept, message string) {
		s.add(program.Instr{Op: op, On: on, Bound: program.NewBound(limit, accept), Failure: s.valueFailure(k, invalidFormat, message)})
	}
	if f.step == "1" {
		// No fraction is zero. An OpFail would say that the schema has a type, and hide its other issues.
		add(program.OpCompare, tape.Fraction, "0", program.Equal, message)
	} else if f.step != "" {
		add(program.OpMultiple, tape.Fraction, f.step, program.Equal, "must be a multiple of "+f.step)
	}
	if f.least != "" {
		add(program.OpCompare, bounded, f.least, program.Above|program.Equal, message)
		add(program.OpCompare, bounded, f.most, program.Below|program.Equal, message)
	}
	return known
}
