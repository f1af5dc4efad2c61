package compile

import (
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

// numberFormat is a format of numbers from OpenAPI's registry, or one that Rust's generators write.
type numberFormat struct {
	// least and most are its bounds; empty if it has none.
	least, most string
	// step is what its numbers are multiples of: "1" for integers, and empty for any.
	step string
}

// numberFormatOf reports whether a name is that of a format of numbers.
func numberFormatOf(name string) (f numberFormat, known bool) {
	signed := func(most, step string) (numberFormat, bool) { return numberFormat{"-" + most, most, step}, true }
	switch name {
	case "int8":
		f.least, f.most = "-128", "127"
	case "int16":
		f.least, f.most = "-32768", "32767"
	case "int32":
		f.least, f.most = "-2147483648", "2147483647"
	case "int", "int64":
		f.least, f.most = "-9223372036854775808", "9223372036854775807"
	case "int128":
		f.least, f.most = "-170141183460469231731687303715884105728", "170141183460469231731687303715884105727"
	case "uint8":
		f.least, f.most = "0", "255"
	case "uint16":
		f.least, f.most = "0", "65535"
	case "uint32":
		f.least, f.most = "0", "4294967295"
	case "uint", "uint64":
		f.least, f.most = "0", "18446744073709551615"
	case "uint128":
		f.least, f.most = "0", "340282366920938463463374607431768211455"
	case "double-int":
		return signed("9007199254740991", "1")
	case "sf-integer":
		return signed("999999999999999", "1")
	case "sf-decimal":
		return signed("999999999999.999", "0.001")
	// Floating-point formats round, so they refuse only what is too large. Their bounds are the greatest
	// finite values, rounded up as printers show them.
	case "float":
		return signed("3.4028235e38", "")
	case "double":
		return signed("1.7976931348623158e308", "")
	case "decimal128":
		return signed("9.999999999999999999999999999999999e6144", "")
	case "decimal":
		return f, true
	default:
		return f, false
	}
	f.step = "1"
	return f, true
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
