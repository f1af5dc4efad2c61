package differential

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file is the rules for defaults in docs/keywords.md, written as plainly as
// they read. It copies whole values, remembers nothing and shares no code with the
// product. It knows the keywords of 2020-12 that fillingSchema and wide write.

// value is JSON whose members keep their order. Schemas are values too.
type value struct {
	// text is a scalar's spelling, or a container's opening bracket.
	text     string
	names    []string
	children []*value
	// choices are the unions that have chosen a branch for it, and filler is the schema that last added to it.
	choices []*value
	filler  *value
	// closed, whole and kept are what stripping has found: that it loses its unknown members, that nothing within it does, and which are known.
	closed, whole bool
	kept          map[string]bool
}

func readValue(text string) *value {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var read func() *value
	read = func() *value {
		token := must(decoder.Token())
		bracket, opens := token.(json.Delim)
		if !opens {
			return &value{text: string(must(json.Marshal(token)))}
		}
		v := &value{text: bracket.String()}
		for decoder.More() {
			if v.isObject() {
				v.names = append(v.names, read().content())
			}
			v.children = append(v.children, read())
		}
		must(decoder.Token())
		return v
	}
	return read()
}

func (v *value) isObject() bool { return v.text == "{" }

func (v *value) isArray() bool { return v.text == "[" }

func (v *value) content() string { return must(strconv.Unquote(v.text)) }

func (v *value) number() int { return must(strconv.Atoi(v.text)) }

func (v *value) get(name string) *value {
	if v == nil || !slices.Contains(v.names, name) {
		return nil
	}
	return v.children[slices.Index(v.names, name)]
}

func (v *value) all() []*value {
	if v == nil {
		return nil
	}
	return v.children
}

func (v *value) String() string {
	parts := make([]string, len(v.children))
	for i, child := range v.children {
		if parts[i] = child.String(); v.isObject() {
			parts[i] = strconv.Quote(v.names[i]) + ":" + parts[i]
		}
	}
	return v.text + strings.Join(parts, ",") + map[string]string{"{": "}", "[": "]"}[v.text]
}

func (v *value) size() int {
	size := 1
	for _, child := range v.children {
		size += child.size()
	}
	return size
}

func (v *value) clone() *value {
	c := &value{text: v.text, names: slices.Clone(v.names), choices: slices.Clone(v.choices), filler: v.filler}
	for _, child := range v.children {
		c.children = append(c.children, child.clone())
	}
	return c
}

func (v *value) equals(other *value) bool {
	same := v.text == other.text && len(v.children) == len(other.children)
	for i := 0; same && i < len(v.children); i++ {
		twin := other.children[i]
		if v.isObject() {
			twin = other.get(v.names[i])
		}
		same = twin != nil && v.children[i].equals(twin)
	}
	return same
}

func (v *value) typeName() string {
	for start, name := range map[string]string{"{": "object", "[": "array", `"`: "string", "n": "null"} {
		if strings.HasPrefix(v.text, start) {
			return name
		}
	}
	return "integer"
}

// reference judges documents by one schema. It gives up, by a panic, on defaults that do not end.
type reference struct {
	root *value
	// strips says that a valid document is given without its unknown members, and noDefaults that none are filled in.
	strips, noDefaults bool
	effort             int
}

type gaveUp struct{}

// judge is the verdict and the filled document, unless the reference gave up.
func (r *reference) judge(doc string) (valid bool, filled string, finished bool) {
	defer func() {
		if reason := recover(); reason != nil && reason != (gaveUp{}) {
			panic(reason)
		}
	}()
	v := readValue(doc)
	r.effort = 0
	if !r.noDefaults {
		r.fill(r.root, v, 0)
	}
	if valid = r.passes(r.root, v, !r.noDefaults); valid && r.strips {
		r.keep(r.root, v, !r.noDefaults, true)
		v.strip()
	}
	return valid, v.String(), true
}

// always lists the subschemas that apply in place, whatever the data: $ref's, or allOf's.
func (r *reference) always(s *value, keyword string) []*value {
	if keyword == "allOf" || s.get("$ref") == nil {
		return s.get(keyword).all()
	}
	target := r.root
	for _, token := range strings.Split(s.get("$ref").content(), "/")[1:] {
		target = target.get(token)
	}
	return []*value{target}
}

// keyword is one keyword of one schema.
type keyword struct {
	schema *value
	name   string
}

// certain lists, in order, the applicators of a schema and of all that it reaches through $ref and allOf.
func (r *reference) certain(s *value, seen map[*value]bool) (keywords []keyword) {
	for _, name := range []string{"$ref", "children", "dependentSchemas", "allOf", "anyOf", "oneOf", "if", "unevaluatedItems", "unevaluatedProperties"} {
		switch {
		case name == "$ref" || name == "allOf":
			for _, sub := range r.always(s, name) {
				if !seen[sub] {
					seen[sub] = true
					keywords = append(keywords, r.certain(sub, seen)...)
				}
			}
		case name == "children" || s.get(name) != nil:
			keywords = append(keywords, keyword{s, name})
		}
	}
	return keywords
}

func (r *reference) defaultOf(s *value) *value {
	found := s.get("default")
	for _, sub := range slices.Concat(r.always(s, "$ref"), r.always(s, "allOf")) {
		if found == nil {
			found = r.defaultOf(sub)
		}
	}
	return found
}

// forChild lists the subschemas that a schema's own keywords have for a container's child.
func forChild(s, v *value, i int) (subs []*value) {
	rest := s.get("items")
	if first := s.get("prefixItems").all(); v.isArray() && i < len(first) {
		return first[i : i+1]
	}
	if v.isObject() {
		if rest = s.get("additionalProperties"); s.get("properties").get(v.names[i]) != nil {
			subs = append(subs, s.get("properties").get(v.names[i]))
		}
		for p, sub := range s.get("patternProperties").all() {
			if must(regexp.MatchString(s.get("patternProperties").names[p], v.names[i])) {
				subs = append(subs, sub)
			}
		}
	}
	if subs == nil && rest != nil {
		subs = append(subs, rest)
	}
	return subs
}

// hasDefaults reports whether a default for some member or item lies below any of the schemas.
func (r *reference) hasDefaults(schemas []*value, seen map[*value]bool) bool {
	return slices.ContainsFunc(schemas, func(s *value) bool {
		if s == nil || seen[s] {
			return false
		}
		seen[s] = true
		children := slices.Concat(s.get("properties").all(), s.get("patternProperties").all(), s.get("prefixItems").all(),
			[]*value{s.get("additionalProperties"), s.get("items"), s.get("unevaluatedProperties"), s.get("unevaluatedItems")})
		inPlace := slices.Concat(r.always(s, "$ref"), s.get("allOf").all(), s.get("anyOf").all(), s.get("oneOf").all(),
			s.get("dependentSchemas").all(), []*value{s.get("then"), s.get("else")})
		return slices.ContainsFunc(children, func(child *value) bool { return r.defaultOf(child) != nil }) || r.hasDefaults(append(children, inPlace...), seen)
	})
}

// adds runs a step, and reports whether it added anything to a value.
func adds(v *value, step func()) bool {
	before := v.size()
	step()
	return v.size() != before
}

func (r *reference) fill(s, v *value, depth int) {
	if r.effort++; depth > 12 || r.effort > 2000 {
		panic(gaveUp{})
	}
	if s == nil || v.filler == s || !v.isObject() && !v.isArray() {
		return
	}
	keywords := r.certain(s, map[*value]bool{})
	children := func() {
		for adds(v, func() { r.fillChildren(keywords, v, depth) }) {
			continue
		}
	}
	if adds(v, func() {
		r.addMissing(keywords, v)
		children()
		if adds(v, func() { r.fillConditions(keywords, v, depth) }) {
			children()
		}
	}) {
		v.filler = s
	}
}

func (r *reference) addMissing(keywords []keyword, v *value) {
	for _, k := range keywords {
		properties := k.schema.get("properties")
		for i, sub := range properties.all() {
			if name := properties.names[i]; k.name == "children" && v.isObject() && v.get(name) == nil && r.defaultOf(sub) != nil {
				v.names, v.children, v.filler = append(v.names, name), append(v.children, r.defaultOf(sub).clone()), nil
			}
		}
	}
}

func (r *reference) fillChild(sub, v *value, i, depth int) {
	if adds(v, func() { r.fill(sub, v.children[i], depth+1) }) {
		v.filler = nil
	}
}

func (r *reference) fillChildren(keywords []keyword, v *value, depth int) {
	for _, k := range keywords {
		for i := 0; k.name == "children" && i < len(v.children); i++ {
			for _, sub := range forChild(k.schema, v, i) {
				r.fillChild(sub, v, i, depth)
			}
		}
	}
}

func (r *reference) fillConditions(keywords []keyword, v *value, depth int) {
	for _, k := range keywords {
		switch argument := k.schema.get(k.name); k.name {
		case "dependentSchemas":
			for i, sub := range argument.children {
				if v.get(argument.names[i]) != nil {
					r.fill(sub, v, depth)
				}
			}
		case "anyOf", "oneOf":
			if r.hasDefaults(argument.children, map[*value]bool{}) {
				r.choose(k, v, depth)
			}
		case "if":
			r.fill(r.taken(k.schema, v), v, depth)
		case unevaluatedKeyword(v):
			for _, i := range r.unevaluated(k.schema, v, true) {
				r.fillChild(argument, v, i, depth)
			}
		}
	}
}

// choose gives a value the defaults of a union's branch, and reports whether the union has chosen one.
func (r *reference) choose(k keyword, v *value, depth int) bool {
	union := k.schema.get(k.name)
	if slices.Contains(v.choices, union) {
		return true
	}
	var passed []*value
	for _, branch := range union.children {
		tried := v.clone()
		if r.fill(branch, tried, depth); r.passes(branch, tried, true) {
			if passed = append(passed, tried); k.name == "anyOf" {
				break
			}
		}
	}
	if len(passed) == 1 {
		*v = *passed[0]
		v.choices = append(v.choices, union)
	}
	return len(passed) == 1
}

func (r *reference) taken(s, v *value) *value {
	if r.passes(s.get("if"), v, false) {
		return s.get("then")
	}
	return s.get("else")
}

// passes is the verdict on a value as it stands. Filling is false beneath the keywords that take no defaults.
func (r *reference) passes(s, v *value, filling bool) bool {
	if s == nil || !s.isObject() {
		return s == nil || s.text == "true"
	}
	for i, name := range s.names {
		if !asserts(name, s.children[i], v) || !r.applies(keyword{s, name}, v, filling) {
			return false
		}
	}
	for i, child := range v.children {
		if r.count(forChild(s, v, i), child, filling) < len(forChild(s, v, i)) {
			return false
		}
	}
	return true
}

func (r *reference) count(schemas []*value, v *value, filling bool) (count int) {
	for _, s := range schemas {
		if r.passes(s, v, filling) {
			count++
		}
	}
	return count
}

func asserts(name string, argument, v *value) bool {
	switch name {
	case "type":
		return argument.content() == v.typeName()
	case "const":
		return argument.equals(v)
	case "required":
		return !v.isObject() || !slices.ContainsFunc(argument.children, func(name *value) bool { return v.get(name.content()) == nil })
	case "maxProperties":
		return len(v.names) <= argument.number()
	case "minimum":
		return v.typeName() != "integer" || v.number() >= argument.number()
	case "maximum":
		return v.typeName() != "integer" || v.number() <= argument.number()
	case "pattern":
		return v.typeName() != "string" || must(regexp.MatchString(argument.content(), v.content()))
	}
	return true
}

func (r *reference) applies(k keyword, v *value, filling bool) bool {
	switch argument := k.schema.get(k.name); k.name {
	case "$ref", "allOf":
		return r.count(r.always(k.schema, k.name), v, filling) == len(r.always(k.schema, k.name))
	case "anyOf", "oneOf":
		count := r.count(argument.children, v, filling)
		if filling && r.hasDefaults(argument.children, map[*value]bool{}) {
			return count > 0 && r.choose(k, v.clone(), 0)
		}
		return count == 1 || count > 1 && k.name == "anyOf"
	case "contains":
		return !v.isArray() || slices.ContainsFunc(v.children, func(item *value) bool { return r.passes(argument, item, false) })
	case "not":
		return !r.passes(argument, v, false)
	case "if":
		return r.passes(r.taken(k.schema, v), v, filling)
	case "dependentSchemas":
		return !slices.ContainsFunc(argument.names, func(name string) bool { return v.get(name) != nil && !r.passes(argument.get(name), v, filling) })
	case unevaluatedKeyword(v):
		return !slices.ContainsFunc(r.unevaluated(k.schema, v, filling), func(i int) bool { return !r.passes(argument, v.children[i], filling) })
	}
	return true
}

func unevaluatedKeyword(v *value) string {
	if v.isObject() {
		return "unevaluatedProperties"
	}
	return "unevaluatedItems"
}

func (r *reference) unevaluated(s, v *value, filling bool) (indexes []int) {
	for i := range v.children {
		if !r.evaluates(s, v, i, filling) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// evaluates reports whether a schema evaluates a child, its own unevaluated keywords aside.
func (r *reference) evaluates(s, v *value, i int, filling bool) bool {
	within := func(sub *value, filling bool) bool {
		return sub != nil && (sub.get(unevaluatedKeyword(v)) != nil || r.evaluates(sub, v, i, filling))
	}
	subs := slices.Concat(r.always(s, "$ref"), s.get("allOf").all())
	for _, branch := range slices.Concat(s.get("anyOf").all(), s.get("oneOf").all()) {
		if r.passes(branch, v, filling) {
			subs = append(subs, branch)
		}
	}
	for _, name := range v.names {
		subs = append(subs, s.get("dependentSchemas").get(name))
	}
	if s.get("if") != nil {
		subs = append(subs, r.taken(s, v))
	}
	return forChild(s, v, i) != nil || within(s.get("if"), false) && r.passes(s.get("if"), v, false) ||
		slices.ContainsFunc(subs, func(sub *value) bool { return within(sub, filling) })
}
