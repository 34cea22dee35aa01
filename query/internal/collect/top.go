package collect

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/score"
)

// topHits is a score.Sink that keeps the best hits of one segment, one for each group.
//
// A heap cannot cheaply replace the entry of a group. So hits are appended to a list,
// which is sorted and cut back whenever enough new ones have come.
type topHits struct {
	keep        int
	keys        []sortKey
	beforeScore int
	groups      Groups
	ids         *column.Column
	idsByDoc    *column.ByDoc

	// byScore says that the documents now coming tie on every key before the score,
	// and that those which came earlier are better on one. Once the list is full,
	// the score of its last hit is then a threshold.
	byScore bool

	hits   []hit
	sorted int // hits[:sorted] are in order, and one for each group
}

type hit struct {
	score float64
	doc   uint32
	id    uint32 // the ordinal
}

func (t *topHits) start(q *score.Query, groups Groups, s *plan.Selection) (err error) {
	*t = topHits{
		keep: min(s.Keep(), q.Segment.Docs), beforeScore: s.Order.BeforeScore,
		groups: groups, ids: q.Segment.IDs, hits: t.hits[:0],
	}
	if t.idsByDoc, err = t.ids.ByDoc(); err != nil {
		return err
	}
	t.keys, err = openSortKeys(q.Matches, s.Order.Keys)
	return err
}

// Take implements score.Sink.
func (t *topHits) Take(docs []uint32, scores []float64, threshold float64) float64 {
	for i, doc := range docs {
		if scores[i] < threshold {
			continue
		}
		t.hits = append(t.hits, hit{scores[i], doc, uint32(t.idsByDoc.Ordinal(int(doc)))})
		if len(t.hits) > 2*t.keep+16 {
			threshold = max(threshold, t.trim())
		}
	}
	if len(t.hits) >= t.keep && len(t.hits)-t.sorted > t.keep/4 {
		threshold = max(threshold, t.trim())
	}
	return threshold
}

// trim drops all but the best. It returns the score that a new hit needs, or 0 if
// that is not known.
func (t *topHits) trim() float64 {
	t.sort()
	if t.groups.exist() {
		seen := map[int]bool{}
		t.hits = slices.DeleteFunc(t.hits, func(h hit) bool {
			group := t.groups.of(h.doc)
			again := seen[group]
			seen[group] = group != alone
			return again
		})
	}
	t.hits = t.hits[:min(len(t.hits), t.keep)]
	t.sorted = len(t.hits)
	if t.full() && t.byScore {
		return t.hits[t.keep-1].score
	}
	return 0
}

// full reports whether the last trim left as many hits as are kept.
func (t *topHits) full() bool { return t.sorted == t.keep }

// mayBeFull reports whether a trim is worth trying once some more documents have
// come. It waits for a whole list of new ones, so that trims stay rare.
func (t *topHits) mayBeFull(more int) bool { return t.full() || len(t.hits)-t.sorted+more >= t.keep }

// sort sorts the new hits, and merges them with the old from the back.
func (t *topHits) sort() {
	n := len(t.hits)
	t.hits = append(t.hits, t.hits[t.sorted:]...)
	old, fresh := t.hits[:t.sorted], t.hits[n:]
	compare := compareScores
	if len(t.keys) > 0 {
		compare = t.compare
	}
	slices.SortFunc(fresh, compare)
	t.hits = t.hits[:n]
	for i := n - 1; len(fresh) > 0; i-- {
		if len(old) > 0 && compare(old[len(old)-1], fresh[len(fresh)-1]) > 0 {
			t.hits[i], old = old[len(old)-1], old[:len(old)-1]
		} else {
			t.hits[i], fresh = fresh[len(fresh)-1], fresh[:len(fresh)-1]
		}
	}
}

// compare is plan.Order by ordinals, which are quicker to compare than values.
func (t *topHits) compare(a, b hit) int {
	for i, key := range t.keys {
		if i == t.beforeScore && a.score != b.score {
			break
		}
		if order := cmp.Compare(key.place(a.doc), key.place(b.doc)); order != 0 {
			return order
		}
	}
	return compareScores(a, b)
}

// compareScores is the order where there are no sort keys.
func compareScores(a, b hit) int {
	switch {
	case a.score > b.score:
		return -1
	case a.score < b.score:
		return 1
	}
	return cmp.Compare(b.id, a.id)
}

// finish returns the best hits as entries, which other segments can be compared with.
func (t *topHits) finish(memory *arena.Of[plan.Entry]) ([]plan.Entry, error) {
	t.trim()
	entries := memory.Take(len(t.hits))
	for i, h := range t.hits {
		if err := t.describe(&entries[i], h); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

func (t *topHits) describe(e *plan.Entry, h hit) (err error) {
	e.Score, e.Address.Doc = h.score, h.doc
	if e.ID, err = t.ids.Values.At(int(h.id)); err != nil {
		return err
	}
	if group := t.groups.of(h.doc); group != alone {
		if e.Group, err = t.groups.name(group); err != nil {
			return err
		}
		if e.Page, err = t.groups.pages.First(h.doc); err != nil {
			return err
		}
	}
	for _, key := range t.keys {
		value, err := key.value(h.doc)
		if err != nil {
			return err
		}
		e.SortBy = append(e.SortBy, value)
	}
	return nil
}
