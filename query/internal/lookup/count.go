package lookup

import (
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/docset"
)

// A Counter finds document frequencies. The vocabulary stores them, but for all
// fields and with deleted documents included. Where that would give another
// number, the counter reads the postings, so that no score depends on deletions.
type Counter struct {
	segment *segment.Live
	sets    *docset.Pool

	lists []postings.List
	docs  []uint32
	seen  docset.Set // empty between calls
}

func (c *Counter) finish() {
	c.segment = nil
	clear(c.lists[:cap(c.lists)])
}

func (c *Counter) storedCountsHold(in *Scope) bool { return in.whole && len(c.segment.Deleted()) == 0 }

// countRecords counts the live documents that some records of postings list in a
// scope. stored is the vocabulary's count for them.
func (c *Counter) countRecords(in *Scope, stored int, offsets ...int) (_ int, err error) {
	if c.storedCountsHold(in) {
		return stored, nil
	}
	c.lists = c.lists[:0]
	for _, offset := range offsets {
		if c.lists, err = c.segment.Lists(c.lists, offset); err != nil {
			return 0, err
		}
	}
	lists := in.keep(c.lists)
	if len(lists) == len(c.lists) && len(c.segment.Deleted()) == 0 {
		return stored, nil
	}
	return c.CountLists(lists)
}

// CountLists counts the live documents that are in any of the lists.
func (c *Counter) CountLists(lists []postings.List) (int, error) {
	deleted, total := docset.Set(c.segment.Deleted()), 0
	if len(lists) == 1 && len(deleted) == 0 {
		return lists[0].Count, nil
	}
	for i := range lists {
		if err := lists[i].Load(); err != nil {
			return 0, err
		}
		total += lists[i].Count
	}
	if total > c.segment.Docs/256 { // then a pass over a bitset costs less than one over the documents
		return c.countDense(lists, deleted), nil
	}
	return c.countSparse(lists, deleted), nil
}

func (c *Counter) countDense(lists []postings.List, deleted docset.Set) int {
	docs := c.sets.Empty(c.segment.Docs)
	defer c.sets.Free(docs)
	for i := range lists {
		lists[i].Mark(docs)
	}
	docs.AndNot(deleted)
	return docs.Count()
}

func (c *Counter) countSparse(lists []postings.List, deleted docset.Set) (count int) {
	c.docs = c.docs[:0]
	for i := range lists {
		c.docs = lists[i].AppendDocs(c.docs)
	}
	size := (c.segment.Docs + 63) / 64
	c.seen = slices.Grow(c.seen[:0], size)[:size]
	for _, doc := range c.docs {
		c.seen.Add(doc)
	}
	for _, doc := range c.docs {
		isDeleted := int(doc/64) < len(deleted) && deleted.Has(doc)
		if c.seen.Remove(doc) && !isDeleted {
			count++
		}
	}
	return count
}
