package score

import (
	"context"
	"sort"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// A booster blends the fields of a plan's Boosts into the scores of one segment.
//
// A document's standing, from 0 to 1, gives a factor from model.LeastBoost to 1. The
// lower limit keeps a popular poor match from burying a clearly better one. The upper
// limit keeps every upper bound that pruning uses true.
//
// A factor is not enough while the query is unfinished. Of the titles that start with
// "catc", the words prefer a short one with a common completion, and that says little
// about which is meant. So each of those titles has a least score, in proportion to its
// standing. The popular ones are then ordered by their standing alone.
type booster struct {
	fields []boostField
	starts titles // those that start with an unfinished query; the bonus is their least score at standing 1
}

// A boostField is a plan.Boost in a segment that has its field.
type boostField struct {
	*plan.Boost
	share      float64 // of a document's standing
	byDoc      *column.ByDoc
	magnitudes []float64 // by ordinal
}

// openBooster returns nil for a plan without boosts.
func openBooster(ctx context.Context, matches *match.Matches, among docset.Set, phrases *match.Phrases) (_ *booster, err error) {
	p := matches.Plan
	if len(p.Boosts) == 0 {
		return nil, nil
	}
	b := &booster{}
	for i := range p.Boosts {
		field := matches.Segment.Field(p.Boosts[i].Field)
		if field == nil {
			continue
		}
		values, err := field.Column()
		if err != nil {
			return nil, err
		}
		f := boostField{Boost: &p.Boosts[i], share: 1 / float64(len(p.Boosts))}
		if f.byDoc, err = values.ByDoc(); err != nil {
			return nil, err
		}
		if f.magnitudes, err = values.Magnitudes(); err != nil {
			return nil, err
		}
		b.fields = append(b.fields, f)
	}
	if p.Title.Unfinished {
		b.starts, err = findStarts(ctx, matches, among, phrases)
	}
	return b, err
}

// standing returns the mean of a document's standings. An array counts by its best item.
func (b *booster) standing(doc uint32) (mean float64) {
	for i := range b.fields {
		f, best := &b.fields[i], 0.0
		for entry, end := f.byDoc.Entries(doc); entry < end; entry++ {
			best = max(best, f.Standing(f.magnitudes[f.byDoc.Ordinal(entry)]))
		}
		mean += float64(f.share * best)
	}
	return min(mean, 1)
}

func (b *booster) of(doc uint32) plan.BoostScore {
	standing := b.standing(doc)
	boost := plan.BoostScore{Factor: model.LeastBoost + float64((1-model.LeastBoost)*standing)}
	if i := sort.Search(len(b.starts), func(i int) bool { return b.starts[i].doc >= doc }); i < len(b.starts) && b.starts[i].doc == doc {
		boost.Floor = standing * b.starts[i].bonus
	}
	return boost
}

// apply boosts scores[i], which the words and the bonuses give docs[i].
func (b *booster) apply(scores []float64, docs []uint32) {
	for i, doc := range docs {
		boost := b.of(doc)
		scores[i] = max(scores[i], boost.Floor) * boost.Factor
	}
}

// scale boosts what the costly signals give docs.
func (b *booster) scale(sums []float64, docs []uint32) {
	for i, doc := range docs {
		sums[i] *= b.of(doc).Factor
	}
}

// ExplainBoost returns what the boost does to a document's score, if there is one.
func (q *Query) ExplainBoost(doc uint32) plan.BoostScore {
	if q.booster == nil {
		return plan.BoostScore{}
	}
	return q.booster.of(doc)
}

// leastFactor returns the least by which the boost multiplies a score.
func (q *Query) leastFactor() float64 {
	if q.booster == nil {
		return 1
	}
	return model.LeastBoost
}

// findStarts returns the titles that start with the query, or with a stop word and then the query.
func findStarts(ctx context.Context, matches *match.Matches, among docset.Set, phrases *match.Phrases) (titles, error) {
	segment := matches.Segment
	return findTitles(ctx, matches, among, phrases, func(field lookup.Field, run match.Occurrence) (title, error) {
		if field.TitleShare < 1 || run.Start > 1 {
			return title{}, nil
		}
		if run.Start == 1 {
			if opens, err := opensWithStopWord(segment, field, run.Doc); !opens {
				return title{}, err
			}
		}
		if later, err := isLaterSection(segment, run.Doc); later || err != nil {
			return title{}, err
		}
		return title{doc: run.Doc, bonus: model.PopularStart * run.Evidence}, nil
	})
}

// opensWithStopWord reports whether a field of a document starts as "The Giver" does.
// An array counts by its least item.
func opensWithStopWord(segment *lookup.Segment, field lookup.Field, doc uint32) (bool, error) {
	if field.Lengths.Words(doc) == field.Lengths.Content(doc) {
		return false, nil
	}
	values, err := segment.Field(field.Name).Column()
	if err != nil {
		return false, err
	}
	value, err := values.First(doc)
	if value == "" || err != nil {
		return false, err
	}
	for token := range segment.Analyzer.Tokens([]byte(column.Value(value).Text())) {
		return segment.Analyzer.IsStop(string(token.Form)), nil
	}
	return false, nil
}
