package nearword

import "github.com/nearword/nearword/internal/filter"

// BindFilter returns a filter in which each ? of the template is replaced by the next
// value. A value is never read as syntax, whatever it holds, so it may come from a
// user. The template itself must not.
//
//	BindFilter("genre = ? AND year >= ?", genre, 1990)
//	BindFilter("? IN ?", field, []string{"red", "green"})
//
// A value is a string, a number, a bool, a time.Time, or anything else that
// encoding/json writes as one of these. A slice or an array of them is a list, for
// IN; an empty one keeps no document. A string may also stand for the name of a field;
// check one that comes from a user, who could otherwise test any field. A ? inside
// quotes is only text.
//
// The error is a *QueryError. It tells of a mistake in the template, of too few or too
// many values, or of a value such as nil or NaN that a filter cannot hold.
func BindFilter(template string, values ...any) (string, error) {
	return filter.Bind(template, values)
}
