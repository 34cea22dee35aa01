package params

import (
	"slices"
	"strings"
	"unicode"

	"github.com/nearword/nearword/server/internal/problem"
)

// Missing is the error for a field that a request must have.
func Missing(code, name string) error { return problem.Invalid(code, "Missing field `%s`.", name) }

// OneOf refuses a value that is not among those allowed.
func OneOf(code, name, value string, allowed ...string) error {
	if !slices.Contains(allowed, value) {
		return problem.Invalid(code, "Unknown value `%.60s` for `%s`: expected one of %s.", value, name, List(allowed))
	}
	return nil
}

// AtMost refuses a size past a limit, both of which count the given unit.
func AtMost(prefix, name string, size, limit int, unit string) error {
	if size > limit {
		return problem.Invalid(Code(prefix, name), "`%s` is past the limit of %d %s.", name, limit, unit)
	}
	return nil
}

// List writes names for a message.
func List(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return "`" + strings.Join(names, "`, `") + "`"
}

// Code returns the code of a wrong value: the prefix, and its name in snake case.
func Code(prefix, name string) string { return prefix + Separate(name, '_') }

// Separate writes a camelCase name in lower case, with a separator between its words.
func Separate(name string, separator byte) string {
	var out []byte
	inWord := false
	for _, r := range name {
		if unicode.IsUpper(r) && inWord {
			out = append(out, separator)
		}
		out, inWord = append(out, byte(unicode.ToLower(r))), !unicode.IsUpper(r)
	}
	return string(out)
}
