package settings

import (
	"slices"
	"strings"

	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
)

// Order gives a query the fields that come before and after its score, from the
// ranking rules and the fields that a search asks for. The score stands at the first
// rule of relevance, if the query has words. byWords says that hits with all of those
// come first even so.
func (s *Settings) Order(q *query.Query, asked []query.Sort, hasWords bool) (byWords bool) {
	relevance := false
	for _, rule := range s.RankingRules {
		switch by, custom := ParseSort(rule); {
		case custom && relevance:
			q.TieBreak = append(q.TieBreak, by)
		case custom:
			q.Sort = append(q.Sort, by)
		case rule == "sort":
			byWords = relevance && len(q.Sort) == 0
			q.Sort = append(q.Sort, asked...)
		default:
			relevance = hasWords
		}
	}
	return byWords && len(q.Sort) > 0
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
