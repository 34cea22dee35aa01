package shard

import (
	"cmp"
	"slices"

	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/plan"
)

// A collector scores the documents that it is given, in batches, and keeps the
// best of one segment. After an error it does nothing, and finish reports it.
type collector struct {
	*view
	keep   int
	floor  float64 // a lower score cannot be kept
	groups *groups
	ids    *column.ByDoc
	sorts  []*sortColumn

	postings int // in all lists that score
	batch    int
	settled  int // how many of best are in order, and one for each group
	err      error
}

type scored struct {
	score float64
	doc   uint32
	id    uint32 // the ordinal
}

func (v *view) newCollector(groups *groups, floor float64) (c *collector, err error) {
	c = v.collectors.Put(collector{view: v, keep: min(v.plan.Keep(), v.Docs), floor: floor, groups: groups})
	c.pending, c.best = c.pending[:0], c.best[:0]
	lists := 0 // scoring a batch visits each of them, however small it is
	for _, cl := range v.clauses {
		for i := 0; i < len(cl.candidates) && cl.Boost > 0; i++ {
			for j := range cl.candidates[i].lists {
				lists++
				c.postings += cl.candidates[i].lists[j].Count
			}
		}
	}
	c.batch = min(max(c.keep, lists, 16), maxBatch)
	if c.ids, err = v.IDs.ByDoc(); err != nil {
		return nil, err
	}
	for _, by := range v.plan.Sort {
		sort, err := v.openSort(by)
		if err != nil {
			return nil, err
		}
		c.sorts = append(c.sorts, sort)
	}
	return c, nil
}

// add takes a document, which it has not been given before.
func (c *collector) add(doc uint32) {
	c.pending = append(c.pending, doc)
	if len(c.pending) >= c.batch {
		c.flush()
	}
}

func (c *collector) addAll(docs set) {
	batch := c.batch
	c.batch = max(batch, fullBatch)
	for doc := range docs.all {
		c.add(doc)
		if c.err != nil {
			return
		}
	}
	c.batch = batch
}

// flush scores the pending documents.
func (c *collector) flush() {
	docs := c.pending
	c.pending = c.pending[:0]
	if len(docs) == 0 || c.err != nil {
		return
	}
	docs = c.sortDocs(docs)
	var scores []float64
	scores, c.err = c.score(docs, nil)
	for i := 0; i < len(scores) && c.err == nil; i++ {
		if scores[i] < c.floor {
			continue
		}
		c.best = append(c.best, scored{scores[i], docs[i], uint32(c.ids.Ordinal(int(docs[i])))})
		if len(c.best) > 2*c.keep+16 {
			c.settle()
		}
	}
	if len(c.best) >= c.keep && len(c.best)-c.settled > c.keep/4 {
		c.settle()
	}
}

// settle drops all but the best, and raises the floor.
func (c *collector) settle() {
	c.mergeFresh()
	if c.groups.any() {
		seen := map[int]bool{}
		c.best = slices.DeleteFunc(c.best, func(s scored) bool {
			group := c.groups.of(s.doc)
			again := seen[group]
			seen[group] = group != alone
			return again
		})
	}
	c.best = c.best[:min(len(c.best), c.keep)]
	c.settled = len(c.best)
	if c.settled == c.keep && c.plan.Ahead == 0 {
		c.floor = max(c.floor, c.best[c.keep-1].score)
	}
}

// mergeFresh puts best in order, of which the settled part already is.
func (c *collector) mergeFresh() {
	n := len(c.best)
	c.best = append(c.best, c.best[c.settled:]...)
	old, fresh := c.best[:c.settled], c.best[n:]
	slices.SortFunc(fresh, c.compare)
	c.best = c.best[:n]
	for i := n - 1; len(fresh) > 0; i-- {
		if len(old) > 0 && c.compare(old[len(old)-1], fresh[len(fresh)-1]) > 0 {
			c.best[i], old = old[len(old)-1], old[:len(old)-1]
		} else {
			c.best[i], fresh = fresh[len(fresh)-1], fresh[:len(fresh)-1]
		}
	}
}

func (c *collector) compare(a, b scored) int {
	for i, sort := range c.sorts {
		if i == c.plan.Ahead && a.score != b.score {
			break
		}
		if order := cmp.Compare(sort.place(a.doc), sort.place(b.doc)); order != 0 {
			return order
		}
	}
	switch {
	case a.score > b.score:
		return -1
	case a.score < b.score:
		return 1
	}
	return cmp.Compare(b.id, a.id)
}

// full reports whether enough hits have been given, when they are given best first.
func (c *collector) full() bool {
	if fresh := len(c.best) - c.settled + len(c.pending); fresh < c.keep && c.settled < c.keep {
		return c.err != nil
	}
	c.flush()
	c.settle()
	return len(c.best) == c.keep || c.err != nil
}

// walkIDs gives the collector matches that all score alike, in the order of ties.
func (c *collector) walkIDs(matches set) {
	byValue, err := c.IDs.ByValue()
	c.err = err
	if err != nil || c.floor > 0 {
		return
	}
	for ordinal := c.IDs.Values.Len() - 1; ordinal >= 0 && !c.full(); ordinal-- {
		for doc := range byValue.Docs(ordinal, ordinal+1) {
			if matches.has(doc) {
				c.add(doc)
			}
		}
	}
}

func (c *collector) finish() ([]plan.Entry, error) {
	c.flush()
	c.settle()
	entries := c.entries.Take(len(c.best))
	for i, s := range c.best {
		e := &entries[i]
		e.Score, e.Address = s.score, plan.Address{Segment: c.number, Doc: s.doc}
		var idErr, groupErr error
		e.ID, idErr = c.IDs.Values.At(int(s.id))
		e.Group, groupErr = c.groups.name(c.groups.of(s.doc))
		c.err = cmp.Or(c.err, idErr, groupErr)
		if e.Group != "" && c.err == nil {
			e.Page, c.err = c.Pages.First(s.doc)
		}
		for _, sort := range c.sorts {
			value, err := sort.value(s.doc)
			e.SortBy = append(e.SortBy, value)
			c.err = cmp.Or(c.err, err)
		}
	}
	return entries, c.err
}
