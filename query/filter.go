package query

import "github.com/nearword/nearword/internal/filter"

// FilterFields returns the fields that a filter tests, in the order written. A
// fault in the filter, or a blank one, is an *Error.
func FilterFields(text string) (names []string, err error) {
	root, err := filter.ParseRequired(text)
	if err != nil {
		return nil, err
	}
	for condition := range root.Conditions {
		names = append(names, condition.Field)
	}
	return names, nil
}
