package settings

import (
	"slices"
	"strings"

	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/params"
	"github.com/nearword/nearword/server/internal/problem"
)

// Order gives a query the keys that come before and after its score, from the
// ranking rules and the fields that a search asks for. The score stands at the first
// rule of relevance, if the query has words. A sort that follows such a rule puts the
// hits with more of the words first. A field's rule that follows one is a boost, since
// scores tie too seldom for a tie-break alone to matter.
func (s *Settings) Order(q *query.Query, asked []query.Sort, hasWords bool) {
	relevance := false
	for _, rule := range s.RankingRules {
		switch by, custom := ParseSort(rule); {
		case custom && relevance:
			q.TieBreak = append(q.TieBreak, by)
			if _, natural := by.Key(); !natural {
				q.Boost = append(q.Boost, ruleOf(by.Field, by.Descending))
			}
		case custom:
			q.Sort = append(q.Sort, by)
		case rule == "sort":
			if relevance && len(q.Sort) == 0 && len(asked) > 0 && q.Match == query.MatchAny {
				q.Sort = append(q.Sort, query.Sort{Field: query.SortWords, Descending: true})
			}
			q.Sort = append(q.Sort, asked...)
		default:
			relevance = hasWords
		}
	}
}

// ParseSort reads "field:asc", "field:desc" or "field:natural".
func ParseSort(text string) (query.Sort, bool) {
	by, err := query.ParseSort(text)
	return by, err == nil && strings.Contains(text, ":")
}

func ruleOf(field string, descending bool) string {
	if descending {
		return field + ":desc"
	}
	return field + ":asc"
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
