package query

import (
	"strings"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/internal/filter"
)

// A Filter is a filter that has been parsed. It never changes, so any number of
// searches may share it.
type Filter struct {
	text string
	root *filter.Node // nil if the text is blank
}

// ParseFilter parses a filter, so that it can be inspected and then searched with
// as Query.ParsedFilter. A blank one keeps every document. A mistake is an *Error.
func ParseFilter(text string) (*Filter, error) {
	root, err := filter.Parse(text)
	if err != nil {
		return nil, err
	}
	return &Filter{text, root}, nil
}

// String returns the text that was parsed.
func (f *Filter) String() string { return f.text }

// Fields returns the fields that the filter tests, in the order written.
func (f *Filter) Fields() (names []string) {
	if f.root != nil {
		for condition := range f.root.Conditions {
			names = append(names, condition.Field)
		}
	}
	return names
}

// FilterFields returns the fields that a filter tests, in the order written. A
// mistake in the filter, or a blank one, is an *Error.
func FilterFields(text string) (names []string, err error) {
	root, err := filter.ParseRequired(text)
	if err != nil {
		return nil, err
	}
	return (&Filter{text, root}).Fields(), nil
}

// parsedFilter returns the query's filter, in whichever way it was given.
func (q *Query) parsedFilter() (Filter, error) {
	switch {
	case q.ParsedFilter == nil:
		root, err := filter.Parse(q.Filter)
		return Filter{q.Filter, root}, err
	case strings.TrimSpace(q.Filter) != "":
		return Filter{}, fault.In("filter", "both Filter and ParsedFilter are set; give one")
	}
	return *q.ParsedFilter, nil
}
