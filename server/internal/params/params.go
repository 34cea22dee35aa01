// Package params reads the named values of a request, from a JSON object or a
// query string. No name is dropped in silence: each is read, refused, or listed
// as having no effect.
package params

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/server/internal/problem"
)

// A Set gives each name the place for its value: a pointer, a Func or an
// Unsupported. With nil, the name is accepted and has no effect.
type Set map[string]any

// Unsupported refuses every value but an empty or false one, and says why.
type Unsupported string

// NoVectors is the place of all that belongs to vector search.
const NoVectors = Unsupported("there is no vector search")

// Names is the place of a list of strings that has at most MaxItems.
type Names []string

// Items is the place of an array of any values that has at most MaxItems.
type Items []json.RawMessage

// MaxItems limits Names, Items and the members of an object. They are counted
// before they are parsed.
const MaxItems = 1000

// A Func takes a value as JSON, null included.
type Func func(value []byte) error

// JSON reads an object. A null leaves its place as it is. The code of a wrong
// value is the prefix followed by the name in snake case.
func (s Set) JSON(object []byte, prefix string) error {
	return s.read(object, func(name string) string { return Code(prefix, name) })
}

// Nested is JSON for an object whose wrong values all have one code.
func (s Set) Nested(object []byte, code string) error {
	if !bytes.HasPrefix(object, []byte("{")) {
		return problem.Invalid(code, "Expected an object with %s, but found %.60s.", s.names(), object)
	}
	return s.read(object, func(string) string { return code })
}

func (s Set) read(object []byte, codeOf func(name string) string) error {
	object, err := Object(object)
	if err != nil {
		return err
	}
	if members, _ := Count(object); members > MaxItems {
		return problem.Invalid("bad_request", "The object has %d fields, which is past the limit of %d: expected some of %s.", members, MaxItems, s.names())
	}
	for _, m := range document.Members(object) {
		place, known := s[m.Key]
		if take, ok := place.(Func); ok {
			err = take(m.Value)
		} else if m.Value.Kind() == document.Null {
			continue
		} else if known {
			err = Store(place, m.Key, m.Value, codeOf(m.Key))
		} else {
			err = problem.Invalid("bad_request", "Unknown field `%.80s`: expected one of %s.", m.Key, s.names())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Object checks that a body is one JSON object, and returns it on one line.
func Object(body []byte) ([]byte, error) {
	object, err := document.Clean(body)
	if syntax, ok := errors.AsType[*document.SyntaxError](err); ok {
		return nil, problem.Invalid("malformed_payload", "The body is not valid JSON at byte %d: %s.", syntax.Offset, syntax.Cause)
	} else if err != nil {
		return nil, problem.Invalid("bad_request", "The body cannot be read: %s.", strings.Replace(err.Error(), "document", "body", 1))
	}
	return object, nil
}

// Query reads a query string, in which a list is joined by commas.
func (s Set) Query(query, prefix string) error {
	values, err := url.ParseQuery(query)
	if err != nil {
		return problem.Invalid("bad_request", "The query string is malformed: %v.", err)
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		place, known := s[name]
		if !known {
			return problem.Invalid("bad_request", "Unknown parameter `%.80s`: expected one of %s.", name, s.names())
		}
		if !isList(place) && len(values[name]) > 1 {
			return problem.Invalid(Code(prefix, name), "The parameter `%s` is given more than once.", name)
		}
		if err := Store(place, name, asJSON(place, strings.Join(values[name], ",")), Code(prefix, name)); err != nil {
			return err
		}
	}
	return nil
}

func isList(place any) bool {
	switch place.(type) {
	case *[]string, *Names:
		return true
	}
	return false
}

// asJSON writes the text of a parameter as the JSON that its place takes.
func asJSON(place any, text string) (value []byte) {
	switch place.(type) {
	case *[]string, *Names:
		items := strings.FieldsFunc(text, func(r rune) bool { return r == ',' })
		for i := range items {
			items[i] = strings.TrimSpace(items[i])
		}
		value, _ = json.Marshal(items)
	case *time.Time:
		value, _ = json.Marshal(strings.ReplaceAll(text, " ", "+")) // the + of a zone, sent bare
	case *string, **string:
		value, _ = json.Marshal(text)
	case *json.RawMessage:
		if value = []byte(text); !strings.HasPrefix(text, "[") || !json.Valid(value) {
			value, _ = json.Marshal(text)
		}
	default:
		value = []byte(text)
	}
	return value
}

// Store puts one JSON value in its place, or returns an error with the given code.
func Store(place any, name string, value []byte, code string) error {
	ok := false
	switch place := place.(type) {
	case nil:
		return nil
	case Unsupported:
		if IsEmpty(value) {
			return nil
		}
		return problem.Invalid(code, "`%s` is not supported: %s.", name, place)
	case *int:
		*place, ok = count(value)
	case **int:
		*place = new(int)
		**place, ok = count(value)
	case *time.Time:
		*place, ok = moment(value)
	case *Names, *Items:
		if items, _ := Count(value); items > MaxItems {
			return problem.Invalid(code, "`%s` has %d items, which is past the limit of %d.", name, items, MaxItems)
		}
		ok = json.Unmarshal(value, place) == nil
	default:
		ok = json.Unmarshal(value, place) == nil
	}
	if !ok {
		return problem.Invalid(code, "Invalid value for `%s`: expected %s, but found %.60s.", name, expected(place), value)
	}
	return nil
}

// IsEmpty reports whether a JSON value asks for nothing.
func IsEmpty(value []byte) bool {
	return slices.Contains([]string{"", "null", "false", "[]", "{}", `""`}, string(bytes.Join(bytes.Fields(value[:min(len(value), 64)]), nil)))
}

// count reads a whole number. A huge one is cut to a size that sums cannot overflow.
func count(value []byte) (int, bool) {
	n, err := strconv.ParseUint(string(value), 10, 64)
	return int(min(n, math.MaxInt/4)), err == nil
}

func moment(value []byte) (time.Time, bool) {
	var text string
	if json.Unmarshal(value, &text) == nil {
		for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, time.DateOnly} {
			if t, err := time.Parse(layout, text); err == nil && t.UTC().Year() >= 0 && t.UTC().Year() <= 9999 {
				return t.UTC(), true
			}
		}
	}
	return time.Time{}, false
}

func expected(place any) string {
	switch place.(type) {
	case *int, **int:
		return "a whole number from 0"
	case *float64:
		return "a number"
	case *bool:
		return "true or false"
	case *string, **string:
		return "a string"
	case *[]string, *Names:
		return "an array of strings"
	case *time.Time:
		return "a date or time such as 2030-01-31T12:00:00Z"
	case *map[string][]string:
		return "an object whose values are arrays of strings"
	case *map[string]string:
		return "an object whose values are strings"
	}
	return "an array"
}

func (s Set) names() string {
	var names []string
	for name, place := range s {
		if _, refused := place.(Unsupported); !refused {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return List(names)
}
