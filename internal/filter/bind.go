package filter

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"time"

	"github.com/nearword/nearword/internal/fault"
)

// Bind replaces each ? of a template by the literal of a value, and checks the result.
// The lexer finds the placeholders, so one inside quotes is none.
func Bind(template string, values []any) (string, error) {
	tokens, err := lex(template)
	if err != nil {
		return "", err
	}
	var offsets []int
	for _, t := range tokens {
		switch {
		case t.kind != bare:
		case t.text == "?":
			offsets = append(offsets, t.offset)
		case strings.HasPrefix(t.text, "“"): // a ” in a value would close it
			return "", fault.At("filter", template, t.offset, "this quotation mark is never closed")
		}
	}
	if len(offsets) != len(values) {
		return "", fault.In("filter",
			"the number of placeholders is %d, but that of values is %d; a placeholder is a ? by itself, outside quotes", len(offsets), len(values))
	}
	var out strings.Builder
	done := 0
	for i, offset := range offsets {
		text, err := literal(values[i])
		if err != nil {
			return "", fault.At("filter", template, offset, "%v", err)
		}
		out.WriteString(template[done:offset] + text)
		done = offset + len("?")
	}
	out.WriteString(template[done:])
	// A blank filter would keep every document, which no template means.
	if _, err := ParseRequired(out.String()); err != nil {
		return "", err
	}
	return out.String(), nil
}

// literal writes a value or a list of values. It goes by way of JSON, so that a
// value finds the documents that were encoded with it.
func literal(value any) (string, error) {
	encoded, err := json.Marshal(value)
	if err != nil {
		return "", err
	}
	list := reflect.Indirect(reflect.ValueOf(value))
	isList := list.Kind() == reflect.Slice || list.Kind() == reflect.Array
	// A nil slice is written as null, and an array such as a UUID as a string.
	if !isList || encoded[0] != '[' && list.Len() > 0 {
		return scalar(value)
	}
	items := make([]string, list.Len())
	for i := range items {
		if items[i], err = scalar(list.Index(i).Interface()); err != nil {
			return "", err
		}
	}
	return "[" + strings.Join(items, ", ") + "]", nil
}

func scalar(value any) (string, error) {
	encoded, err := json.Marshal(value)
	if err != nil {
		return "", err
	}
	switch encoded[0] {
	case 'n':
		return "", errors.New("the value is nil; test for that with IS NULL")
	case '{', '[':
		return "", fmt.Errorf("a %T is not a string, a number, a bool or a time", value)
	case '"':
		var text string
		if err := json.Unmarshal(encoded, &text); err != nil {
			return "", err
		}
		switch value.(type) {
		case time.Time, *time.Time:
			return text, nil // without quotes it equals the same instant in any zone
		}
		return quote(text), nil
	}
	return string(encoded), nil
}
