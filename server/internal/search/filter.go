package search

import (
	"encoding/json"
	"strings"

	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/view"
)

// FilterText returns as one expression a filter that is a string, or an array of
// conditions that must all hold, each a string or an array of alternatives.
func FilterText(filter json.RawMessage, code string) (string, error) {
	if len(filter) == 0 {
		return "", nil
	}
	return joinFilter(filter, code, " AND ", " OR ")
}

func joinFilter(filter json.RawMessage, code string, operators ...string) (text string, err error) {
	if json.Unmarshal(filter, &text) == nil {
		if strings.TrimSpace(text) == "" {
			return "", nil
		}
		if _, err := query.FilterFields(text); err != nil { // alone, so that no bracket pairs with a neighbour's
			return "", problem.Invalid(code, "Invalid %v, in `%.200s`.", err, text)
		}
		return text, nil
	}
	var items []json.RawMessage
	if len(operators) == 0 || json.Unmarshal(filter, &items) != nil {
		return "", problem.Invalid(code, "Invalid value for `filter`: expected a string, or an array of strings and arrays of strings, but found %.60s.", filter)
	}
	var parts []string
	for _, item := range items {
		if text, err = joinFilter(item, code, operators[1:]...); err != nil {
			return "", err
		} else if text != "" {
			parts = append(parts, "("+text+")")
		}
	}
	return strings.Join(parts, operators[0]), nil
}

// CheckFilter refuses a filter on a field that the index does not let be filtered.
func CheckFilter(ix *view.Index, text, code string) error {
	if text == "" {
		return nil
	}
	fields, err := query.FilterFields(text)
	if err != nil {
		return problem.Invalid(code, "Invalid %v.", err)
	}
	for _, field := range fields {
		if err := checkFilterable(ix, field, code); err != nil {
			return err
		}
	}
	return nil
}

func checkFilterable(ix *view.Index, field, code string) error {
	if !ix.AnyField && !ix.Settings.Filterable.Cover(field) {
		return problem.Invalid(code, "Attribute `%.80s` is not filterable. The `filterableAttributes` of index `%s` are %s.", field, ix.UID, params.List(ix.Settings.Filterable))
	}
	return nil
}
