package score

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// titleSignal rewards a document whose title is the query, or starts with it.
var titleSignal = signal[bounded]{
	name:    "title",
	reason:  "title matches the query",
	applies: func(p *plan.Plan) bool { return len(p.Title.Slots) > 0 },
	open:    openTitles,
}

// titles are the places where a title earns a bonus, by document and then the
// greatest first.
type titles []title

type title struct {
	doc   uint32
	bonus float64
	whole bool // the query may be all of the title that was meant
}

func openTitles(ctx context.Context, matches *match.Matches, among docset.Set, phrases *match.Phrases) (bounded, error) {
	return findTitles(ctx, matches, among, phrases, func(field lookup.Field, run match.Occurrence) (title, error) {
		return judgeTitle(matches.Segment, field, &matches.Plan.Title, run)
	})
}

// findTitles finds each run of the query's words in a title, and keeps those to which judge gives a bonus.
func findTitles(ctx context.Context, matches *match.Matches, among docset.Set, phrases *match.Phrases, judge func(lookup.Field, match.Occurrence) (title, error)) (titles, error) {
	segment, query := matches.Segment, &matches.Plan.Title
	slots := make([]*lookup.Clause, len(query.Slots))
	for i, clause := range query.Slots {
		slots[i] = matches.Clauses[clause]
	}
	var found titles
	for number, field := range segment.Layout.Fields {
		if field.Lengths == nil || field.TitleShare == 0 {
			continue
		}
		runs, err := phrases.InARow(ctx, match.Field{Segment: segment, Number: number}, slots, among)
		if err != nil {
			return nil, err
		}
		for _, run := range runs {
			t, err := judge(field, run)
			if err != nil {
				return nil, err
			}
			if t.bonus > 0 {
				found = append(found, t)
			}
		}
		phrases.Free(runs)
	}
	slices.SortFunc(found, func(a, b title) int { return cmp.Or(cmp.Compare(a.doc, b.doc), cmp.Compare(b.bonus, a.bonus)) })
	return found, nil
}

// judgeTitle works out the bonus for one run of the query's words in a title.
func judgeTitle(segment *lookup.Segment, field lookup.Field, query *plan.Title, run match.Occurrence) (title, error) {
	share, whole := titleShare(query, int(run.Start), int(run.End), int(field.Lengths.Words(run.Doc)), int(field.Lengths.Content(run.Doc)))
	t := title{run.Doc, run.Evidence * field.TitleShare * share, whole}
	if t.bonus == 0 || field.TitleShare < 1 {
		return t, nil
	}
	later, err := isLaterSection(segment, run.Doc)
	if later {
		t.bonus *= model.SectionShare
	}
	return t, err
}

// titleShare returns how much of the bonus a title earns. The query stands in it from
// position start up to end. It has so many words, and so many that are not stop words.
func titleShare(query *plan.Title, start, end, words, content int) (share float64, whole bool) {
	typed := math.Sqrt(float64(end-start) / float64(max(words, end)))
	switch {
	case start == 0 && end == words:
		return 1, true
	case content == query.Content && content > 0:
		return model.TitleWithoutStopWords, true
	case start == 0 && query.Unfinished:
		return model.TitleBeingTyped * typed, true
	case start == 0:
		return model.TitleStart * typed, false
	}
	return 0, false
}

// isLaterSection reports whether a document is a section of a page, but not its top.
func isLaterSection(segment *lookup.Segment, doc uint32) (bool, error) {
	if segment.Pages.Values.Len() == 0 {
		return false, nil
	}
	page, err := segment.Pages.First(doc)
	if page == "" || err != nil {
		return false, err
	}
	id, err := segment.IDs.First(doc)
	return page != id, err
}

func (ts titles) add(_ context.Context, sums []float64, docs []uint32) error {
	for i := 0; i < len(docs) && len(ts) > 0; i++ {
		at, ok := slices.BinarySearchFunc(ts, docs[i], func(t title, doc uint32) int { return cmp.Compare(t.doc, doc) })
		if ok {
			sums[i] += ts[at].bonus
		}
		ts = ts[at:]
	}
	return nil
}

func (ts titles) bound() bound {
	docs := make([]uint32, len(ts))
	for i, t := range ts {
		docs[i] = t.doc
	}
	return bound{outliers: docs}
}

// HasWholeTitle reports whether the query is the title of any document of a set.
func (q *Query) HasWholeTitle(among docset.Set) bool {
	return slices.ContainsFunc(q.bonuses, func(s opened[bounded]) bool {
		found, _ := s.values.(titles)
		return slices.ContainsFunc(found, func(t title) bool { return t.whole && among.Has(t.doc) })
	})
}
