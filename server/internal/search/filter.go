package search

import (
	"encoding/json"
	"strings"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
	"github.com/nearword/nearword/server/internal/view"
)

// ParseFilter reads a filter that is a string, or an array of conditions that must
// all hold, each a string or an array of alternatives. A missing one is blank.
func ParseFilter(filter json.RawMessage, code string) (*query.Filter, error) {
	if len(filter) == 0 {
		return parseText("", code)
	}
	return parseJoined(filter, code, " AND ", " OR ")
}

// parseJoined parses each item of an array alone first, so that no bracket pairs
// with a neighbour's.
func parseJoined(filter json.RawMessage, code string, operators ...string) (*query.Filter, error) {
	switch kind := document.Value(filter).Kind(); {
	case kind == document.Null:
		return parseText("", code)
	case kind == document.String:
		return parseText(string(document.Value(filter).Text(new([]byte))), code)
	case kind != document.Array || len(operators) == 0:
		return nil, problem.Invalid(code, "Invalid value for `filter`: expected a string, or an array of strings and arrays of strings, but found %.60s.", filter)
	}
	var joined strings.Builder
	for _, item := range document.Items(filter) {
		part, err := parseJoined(json.RawMessage(item), code, operators[1:]...)
		if err != nil {
			return nil, err
		}
		if part.String() == "" {
			continue
		}
		if joined.Len() > 0 {
			joined.WriteString(operators[0])
		}
		if joined.WriteString("(" + part.String() + ")"); joined.Len() > fault.MaxBytes { // without parsing the rest
			return nil, problem.Invalid(code, "Invalid filter: its conditions are together past the limit of %d KiB.", fault.MaxBytes>>10)
		}
	}
	return parseText(joined.String(), code)
}

func parseText(text, code string) (*query.Filter, error) {
	if strings.TrimSpace(text) == "" {
		text = ""
	}
	filter, err := query.ParseFilter(text)
	if err != nil {
		return nil, problem.Invalid(code, "Invalid %v, in `%.200s`.", err, text)
	}
	return filter, nil
}

// CheckFilterFields refuses a filter on a field that the index does not let be filtered.
func CheckFilterFields(ix *view.Index, filter *query.Filter, code string) error {
	for _, field := range filter.Fields() {
		if err := checkFilterable(ix, field, code); err != nil {
			return err
		}
	}
	return nil
}

// CheckFilter is CheckFilterFields for the text of a filter that a task has stored.
func CheckFilter(ix *view.Index, text, code string) error {
	filter, err := parseText(text, code)
	if err != nil {
		return err
	}
	return CheckFilterFields(ix, filter, code)
}

func checkFilterable(ix *view.Index, field, code string) error {
	if !ix.AnyField && !ix.Settings.Filterable.Cover(field) {
		return problem.Invalid(code, "Attribute `%.80s` is not filterable. The `filterableAttributes` of index `%s` are %s.", field, ix.UID, params.List(ix.Settings.Filterable))
	}
	return nil
}
