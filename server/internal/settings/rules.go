package settings

import (
	"slices"
	"strings"

	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
)

// Order returns the fields that come before the score, given those that a search
// asks for: the ranking rules ahead of the first rule of relevance, or all of them
// if the query has no words. byWords says that hits with all of the query's words
// come first even so. The other rules have no effect, since the engine cannot order
// by a field after the score.
func (s *Settings) Order(asked []query.Sort, hasWords bool) (order []query.Sort, byWords bool) {
	relevance := false
	for _, rule := range s.RankingRules {
		if by, ok := ParseSort(rule); ok && (!relevance || !hasWords) {
			order = append(order, by)
		} else if rule == "sort" {
			byWords = hasWords && relevance && len(order) == 0
			order = append(order, asked...)
		} else if !ok {
			relevance = true
		}
	}
	return order, byWords && len(order) > 0
}

// ParseSort reads "field:asc" or "field:desc".
func ParseSort(text string) (query.Sort, bool) {
	by, err := query.ParseSort(text)
	return by, err == nil && strings.Contains(text, ":")
}

func checkRules(rules []string) error {
	const code = codePrefix + "ranking_rules"
	named := []string{"words", "typo", "proximity", "attribute", "attributeRank", "wordPosition", "sort", "exactness"}
	if len(rules) > maxFields {
		return problem.Invalid(code, "`rankingRules` is past the limit of %d rules.", maxFields)
	}
	for _, rule := range rules {
		if _, custom := ParseSort(rule); !custom && !slices.Contains(named, rule) {
			return problem.Invalid(code, "Unknown ranking rule `%.60s`: expected `FIELD:asc`, `FIELD:desc` or one of %s.", rule, params.List(named))
		}
	}
	return nil
}
