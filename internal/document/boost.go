package document

import "strings"

// ParseBoost reads how settings and queries name a field that boosts: "sold", which is
// the same as "sold:desc", or "rank:asc". Any other colon is a part of the name.
func ParseBoost(text string) (field string, lowerIsBetter bool) {
	if field, ok := strings.CutSuffix(text, ":asc"); ok {
		return field, true
	}
	return strings.TrimSuffix(text, ":desc"), false
}
