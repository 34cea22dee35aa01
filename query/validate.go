package query

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/fault"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/interpret"
)

const maxK1 = 1000

// Validate reports a fault in any option that can be judged without an index.
func (q Query) Validate() error {
	switch {
	case q.Syntax > SyntaxStrict || q.Match > MatchAll || q.Ranking > RankingBM25 || q.Detail > DetailIDs || q.Typos < Typos0:
		return fault.In("options", "Syntax, Typos, Match, Ranking or Detail is not one of its constants")
	case q.Typos > Typos3:
		return fault.In("options", "the edit distance is past the limit of %d", fault.MaxDistance)
	case q.K1 != nil && !(*q.K1 >= 0 && *q.K1 <= maxK1):
		return fault.In("options", "k1 is %v, but must be from 0 to %d", *q.K1, maxK1)
	case q.B != nil && !(*q.B >= 0 && *q.B <= 1):
		return fault.In("options", "b is %v, but must be from 0 to 1", *q.B)
	case !(q.MinScoreShare >= 0 && q.MinScoreShare <= 1):
		return fault.In("options", "the least share of the best score is %v, but must be from 0 to 1", q.MinScoreShare)
	case q.Offset < 0:
		return fault.In("options", "the offset is %d, but cannot be negative", q.Offset)
	case len(q.Sort)+len(q.TieBreak)+len(q.Fields)+len(q.Boost) > fault.MaxWords:
		return fault.In("options", "the fields to search, boost and sort by are past the limit of %d", fault.MaxWords)
	}
	for _, field := range q.Fields {
		if err := field.Validate(); err != nil {
			return fault.In("fields", "%v", err)
		}
	}
	for _, facet := range q.Facets {
		if err := facet.validate(); err != nil {
			return err
		}
	}
	return fault.CheckSize("query", q.Text)
}

func (f Facet) validate() error {
	var last []byte
	for _, bound := range f.Bounds {
		key := column.AppendTextKey(nil, bound)
		if key[0] != column.ClassNumber && key[0] != column.ClassTime {
			return fault.In("facet", "the bound %.40q of %q is neither a number nor a date", bound, f.Field)
		}
		if last != nil && (key[0] != last[0] || bytes.Compare(last, key) >= 0) {
			return fault.In("facet", "the bounds of %q must ascend, and be all numbers or all dates", f.Field)
		}
		last = key
	}
	return nil
}

// checkFields reports the first field that the query names and the index lacks.
func (q *Query) checkFields(profile *interpret.Profile, parsed Filter) (err error) {
	if q.AllowUnknownFields {
		return nil
	}
	check := func(part, name string) {
		if err == nil && !profile.Knows(name) {
			err = fault.In(part, "%s", fault.NoField(name, profile.Names))
		}
	}
	for _, field := range q.Fields {
		check("fields", field.Name)
	}
	for _, by := range slices.Concat(q.Sort, q.TieBreak) {
		if field, _ := by.Key(); !by.countsWords(profile) && !settingsBoost(profile, field) {
			check("sort", field)
		}
	}
	for _, facet := range q.Facets {
		check("facet", facet.Field)
	}
	if q.Distinct != "" {
		check("distinct", q.Distinct)
	}
	if err != nil || parsed.root == nil || profile.Statistics.Docs == 0 {
		return err
	}
	return parsed.root.CheckFields(parsed.text, profile.Names)
}

// depth returns how many hits must be ranked to fill the page that is asked for.
func (q *Query) depth() int {
	const defaultLimit, most = 10, math.MaxInt32 / 4
	if q.Limit < 0 {
		return 0
	}
	return min(q.Offset, most) + min(cmp.Or(q.Limit, defaultLimit), most)
}
