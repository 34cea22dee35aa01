package match

import (
	"slices"

	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/lookup"
)

// Positions are costly to read. This file finds the only documents worth reading
// them in: those that hold every word of a phrase in one field.

// A rankedSlot is the number of a slot, and how many postings it has in a field.
type rankedSlot struct{ number, postings int }

// rarestFirst orders slots by their postings in a field. It returns nil if any has none.
func rarestFirst(slots []*lookup.Clause, field int) []rankedSlot {
	var order []rankedSlot
	for number, slot := range slots {
		postings := 0
		for _, list := range slot.In(field) {
			postings += list.Count
		}
		if postings == 0 {
			return nil
		}
		order = append(slices.Grow(order, len(slots)-number), rankedSlot{number, postings})
	}
	slices.SortFunc(order, func(a, b rankedSlot) int { return a.postings - b.postings })
	return order
}

// holdingAll returns the documents that hold a candidate of every slot in a field.
// Unless among is nil, they must be in that set too.
func (p *Phrases) holdingAll(field Field, slots []*lookup.Clause, order []rankedSlot, among docset.Set) []uint32 {
	lists := slots[order[0].number].In(field.Number)
	docs := p.docs.Room(order[0].postings)
	for _, list := range lists {
		docs = list.AppendDocs(docs)
	}
	if among != nil {
		docs = slices.DeleteFunc(docs, func(doc uint32) bool { return !among.Has(doc) })
	}
	if len(lists) > 1 {
		docs = p.sets.Sort(docs, field.Segment.Docs)
	}
	for _, slot := range order[1:] {
		if len(docs) > 0 {
			docs = p.keepHolding(field, slots[slot.number], docs)
		}
	}
	return docs
}

// keepHolding drops the documents that lack a slot in a field.
func (p *Phrases) keepHolding(field Field, slot *lookup.Clause, docs []uint32) []uint32 {
	probe := p.newProbe(field, docs)
	defer p.freeProbe(probe)
	p.counts = arena.Zeroed(p.counts, len(docs))
	held := p.counts
	for _, list := range slot.In(field.Number) {
		p.hits = list.Find(p.hits[:0], probe)
		for _, hit := range p.hits {
			held[hit.Index] = 1
		}
	}
	kept := 0
	for i, doc := range docs {
		docs[kept] = doc
		kept += int(held[i]) // 0 or 1, which spares a branch
	}
	return docs[:kept]
}
