package compile

import (
	"slices"
	"strings"

	"github.com/wasmschema/wasmschema/core/internal/decimal"
	"github.com/wasmschema/wasmschema/core/internal/dialect"
	"github.com/wasmschema/wasmschema/core/internal/phrase"
	"github.com/wasmschema/wasmschema/core/internal/program"
	"github.com/wasmschema/wasmschema/core/internal/resolve"
	"github.com/wasmschema/wasmschema/core/internal/tape"
)

const typeNames = `"null", "boolean", "integer", "number", "string", "array" or "object"`

func (s *schema) types(k *resolve.Site) {
	if !s.expect(k, tape.String|tape.Array, "a type's name or a list of them", `"string" or ["string", "null"]`) {
		return
	}
	names := []*resolve.Site{k}
	if k.Value.Is(tape.Array) {
		names = k.Items()
	}
	if len(names) == 0 {
		s.reject(k, "`type` lists no type", "name at least one, or remove it")
	}
	var allowed tape.Kind
	var nouns []string
	for _, name := range names {
		kinds := dialect.KindsOf(name.Value.Text())
		if kinds == 0 || !name.Value.Is(tape.String) {
			mend := "use " + typeNames
			if name.Value.Is(tape.Null) {
				mend = `put it in quotes, as "null"`
			}
			s.reject(name, phrase.Clip(name.Value.JSON())+" is not a type", mend)
			continue
		}
		if kinds == tape.Integer && s.dialect.Draft == dialect.Draft4 {
			kinds = tape.Int
		}
		if noun := phrase.WithArticle(name.Value.Text()); !slices.Contains(nouns, noun) {
			allowed, nouns = allowed|kinds, append(nouns, noun)
		}
	}
	expected := k.Value.JSON()
	if s.isNullable() && allowed&tape.Null == 0 {
		allowed, nouns, expected = allowed|tape.Null, append(nouns, "null"), "["+strings.Trim(expected, "[]")+`,"null"]`
	}
	f := s.failure(k, "INVALID_TYPE", "must be "+phrase.Alternatives(nouns), expected).Giving(program.ActualType)
	s.add(program.Instr{On: tape.Any &^ allowed, Failure: f})
}

func (s *schema) enum(k *resolve.Site) {
	code, test, message := "CONST_MISMATCH", program.DataConst, "must match"
	if k.Location.Token == "enum" {
		code, test, message = "ENUM_MISMATCH", program.DataEnum, "must be one of the values of"
	}
	if s.data(k, tape.Any, program.Data{Test: test}, code, message) {
		return
	}
	var values []program.Constant
	if test == program.DataConst {
		values = append(values, program.NewConstant(k.Value))
	} else if s.expect(k, tape.Array, "a list of values", `["red", "green"]`) {
		values = slices.Grow(values, k.Value.Len())
		for i := range k.Value.Len() {
			values = append(values, program.NewConstant(k.Value.At(i)))
		}
	}
	message = "must be " + phrase.OneOf(values)
	if values == nil {
		message = "is not allowed"
	}
	s.add(program.Instr{Op: program.OpEnum, On: tape.Any, Enum: s.program.NewEnum(values), Failure: s.valueFailure(k, code, message)})
}

func (s *schema) multipleOf(k *resolve.Site) {
	const code, message = "MULTIPLE_OF", "must be a multiple of"
	if s.data(k, tape.Number, program.Data{Test: program.DataMultiple}, code, message) || !s.expect(k, tape.Number, "a number", "0.01") {
		return
	}
	if decimal.Parse(k.Value.Bytes()).Sign <= 0 {
		s.reject(k, "`multipleOf` must be above 0", "use a positive number, or remove it")
	}
	s.add(program.Instr{
		Op: program.OpMultiple, On: tape.Number, Bound: program.NewBound(k.Value.Text(), program.Equal),
		Failure: s.valueFailure(k, code, message+" "+phrase.Clip(k.Value.Text())),
	})
}

// accepted is what a bound accepts, by its keyword's name.
func accepted(keyword string) (accept program.Accept) {
	accept = program.Below
	if strings.HasSuffix(keyword, "inimum") {
		accept = program.Above
	}
	if strings.Contains(keyword, "xclusive") {
		return accept
	}
	return accept | program.Equal
}

// inclusiveBound is minimum or maximum, which draft-04 makes exclusive by a flag beside it.
func (s *schema) inclusiveBound(k *resolve.Site) {
	name := k.Location.Token
	if flag := "exclusiveM" + name[1:]; s.isTrue(flag) {
		name = flag
	}
	s.bound(k, accepted(name))
}

func (s *schema) exclusiveBound(k *resolve.Site) {
	name, inclusive := "`"+k.Location.Token+"`", "m"+strings.TrimPrefix(k.Location.Token, "exclusiveM")
	switch flag := k.Value.Is(tape.Boolean); {
	case flag && (s.dialect.Allows(dialect.Draft4, dialect.Draft4) || s.OpenAPI != nil):
	case flag:
		s.reject(k, "a boolean under "+name+" is draft-04", "set `$schema`, or move the number here from `"+inclusive+"`")
	case s.dialect.Allows(dialect.Draft6, dialect.Latest):
		s.bound(k, accepted(k.Location.Token))
	default:
		s.reject(k, name+" must be a boolean in draft-04", "set `$schema` to a later draft, or put the number in `"+inclusive+"` and `true` here")
	}
}

// bounds has the code and the words of each kind of bound, by what it accepts.
var bounds = [...]struct{ code, ofNumber, ofTime string }{
	program.Above | program.Equal: {"MINIMUM", "must be at least", "must not be before"},
	program.Above:                 {"MINIMUM_EXCLUSIVE", "must be greater than", "must be after"},
	program.Below | program.Equal: {"MAXIMUM", "must be at most", "must not be after"},
	program.Below:                 {"MAXIMUM_EXCLUSIVE", "must be less than", "must be before"},
}

func (s *schema) bound(k *resolve.Site, accept program.Accept) {
	code, message := bounds[accept].code, bounds[accept].ofNumber
	if !s.data(k, tape.Number, program.Data{Test: program.DataCompare, Accept: accept}, code, message) && s.expect(k, tape.Number, "a number", "10") {
		s.add(program.Instr{
			Op: program.OpCompare, On: tape.Number, Bound: program.NewBound(k.Value.Text(), accept),
			Failure: s.valueFailure(k, code, message+" "+phrase.Clip(k.Value.Text())),
		})
	}
}

// sizes holds what differs between the bounds on lengths and counts, by what follows "min" or "max".
var sizes = [...]struct {
	name            string
	op              program.Op
	on              tape.Kind
	short, long     string
	verb, one, many string
}{
	{"Length", program.OpLength, tape.String, "MIN_LENGTH", "MAX_LENGTH", "be", "character", "characters"},
	{"Items", program.OpCount, tape.Array, "ARRAY_LENGTH_SHORT", "ARRAY_LENGTH_LONG", "have", "item", "items"},
	{"Properties", program.OpCount, tape.Object, "OBJECT_PROPERTIES_MINIMUM", "OBJECT_PROPERTIES_MAXIMUM", "have", "property", "properties"},
}

func (s *schema) size(k *resolve.Site) {
	row := &sizes[0]
	for i := range sizes {
		if sizes[i].name == k.Location.Token[3:] {
			row = &sizes[i]
		}
	}
	in := program.Instr{Op: row.op, On: row.on, Max: program.Unbounded}
	limit, code, message, accept := &in.Max, row.long, "must "+row.verb+" at most", program.Below
	if strings.HasPrefix(k.Location.Token, "min") {
		limit, code, message, accept = &in.Min, row.short, "must "+row.verb+" at least", program.Above
	}
	if s.data(k, row.on, program.Data{Test: program.DataSize, Accept: accept | program.Equal}, code, message+" the number of "+row.many+" given by") {
		return
	}
	*limit = s.count(k)
	in.Failure = s.failure(k, code, message+" "+counted(k.Value.Text(), row.one, row.many), k.Value.JSON()).Giving(program.ActualCount)
	s.add(in)
}

// count reads a keyword that holds a whole number from 0 up.
func (s *schema) count(k *resolve.Site) int {
	if !s.expect(k, tape.Integer, "a whole number", "3") {
		return 0
	}
	d := decimal.Parse(k.Value.Bytes())
	if d.Sign < 0 {
		s.reject(k, "`"+k.Location.Token+"` must not be negative", "use 0 or more")
	}
	return d.Count()
}

func (s *schema) uniqueItems(k *resolve.Site) {
	if s.expect(k, tape.Boolean, "a boolean", "true") && k.Value.Is(tape.True) {
		f := s.failure(k, "ARRAY_UNIQUE", "must not have the same item twice", "").Giving(program.ActualCount)
		s.add(program.Instr{Op: program.OpUnique, On: tape.Array, Failure: f})
	}
}

func (s *schema) required(k *resolve.Site) {
	const code = "OBJECT_MISSING_REQUIRED_PROPERTY"
	if k.Value.Is(tape.Boolean) {
		s.reject(k, "a boolean under `required` is draft-03", "list the property's name under `required` in the object's own schema")
	} else if !s.data(k, tape.Object, program.Data{Test: program.DataRequired}, code, "is required by") {
		s.add(s.names(k, k, code, "is required"))
	}
}

// names requires each name in a list, which is the keyword k or lies within it.
func (s *schema) names(k, list *resolve.Site, code, message string) program.Instr {
	var keys []program.Key
	seen := map[string]bool{}
	s.expect(list, tape.Array, "a list of names", `["name", "email"]`)
	for i := 0; list.Value.Is(tape.Array) && i < list.Value.Len(); i++ {
		name := list.Value.At(i)
		if !name.Is(tape.String) {
			s.reject(list.Child(i), "a property's name must be a string, not "+describe(name), "put it in quotes")
		} else if !seen[name.Text()] && !s.isWithheld(name.Text()) {
			key := s.key(name.Text())
			key.Failure = s.failure(k, code, message, tape.Quote(key.Name))
			key.Failure.Member = new(key)
			// ajv-errors files these under the missing name, or under the name that needs it.
			under := list.Location.Token
			if list == k {
				under = key.Name
			}
			s.reword(key.Failure, s.ownMessage(k.Location.Token).Member(under))
			seen[key.Name], keys = true, append(keys, key)
		}
	}
	s.program.Work(3 * len(keys))
	return program.Instr{Op: program.OpRequired, On: tape.Object, Keys: program.NewKeys(keys)}
}
