package settings

import "strings"

// Patterns name fields. Each also stands for the fields nested in it, and may
// start or end with a * for any text.
type Patterns []string

// Cover reports whether any of the patterns stands for a field.
func (p Patterns) Cover(field string) bool {
	for _, pattern := range p {
		if covers(pattern, field) {
			return true
		}
	}
	return false
}

// Among returns the fields that the patterns cover.
func (p Patterns) Among(fields []string) (covered []string) {
	for _, field := range fields {
		if p.Cover(field) {
			covered = append(covered, field)
		}
	}
	return covered
}

func covers(pattern, field string) bool {
	text, anyStart := strings.CutPrefix(pattern, "*")
	text, anyEnd := strings.CutSuffix(text, "*")
	switch {
	case anyStart && anyEnd:
		return strings.Contains(field, text)
	case anyStart:
		return strings.HasSuffix(field, text)
	}
	rest, ok := strings.CutPrefix(field, text)
	return ok && (anyEnd || rest == "" || rest[0] == '.')
}
