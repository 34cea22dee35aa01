package match

import (
	"context"
	"math"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/lookup"
)

// This file is the fast path for exact phrases. sloppy.go has the general one.
//
// In an exact phrase of n words, word i stands n−i positions before the phrase's
// end. Adding n−i to each position of word i thus gives the ends that this word
// allows, and the phrase ends wherever all words agree. So matching is an
// intersection of sorted lists of integers.

// isExact reports whether each word of a phrase has one candidate, at a fixed
// distance from the start.
func isExact(segment *lookup.Segment, c *lookup.Candidate) (bool, error) {
	if c.Phrase.Slop > 0 || len(c.Slots) < 2 {
		return false, nil
	}
	for _, slot := range c.Slots {
		word := &slot.Candidates[0]
		if len(slot.Candidates) > 1 || word.Phrase != nil || word.Before+word.After > 0 {
			return false, nil
		}
		terms, err := word.Terms()
		if err != nil || slices.ContainsFunc(terms, func(t lookup.Term) bool { return segment.Analyzer.Span(t.Form) != 1 }) {
			return false, err
		}
	}
	return true, nil
}

// findExact starts with the second rarest word, in the documents of the rarest.
// Each other word is read only in the documents that still have a possible end.
func (p *Phrases) findExact(ctx context.Context, field Field, slots []*lookup.Clause, order []rankedSlot) (phrasePostings, error) {
	docs := p.holdingAll(field, slots, order[:1], nil)
	order[0], order[1] = order[1], order[0]
	var ends []postings.Position
	for i, slot := range order {
		allowed, err := p.shiftedPositions(field, &slots[slot.number].Candidates[0], docs, uint32(len(slots)-slot.number))
		if err != nil {
			return phrasePostings{}, err
		}
		if i > 0 {
			allowed = keepShared(allowed, ends)
			p.positions.Put(ends)
		}
		ends, docs = allowed, narrow(allowed, docs)
		if len(ends) == 0 {
			break
		}
	}
	fit := 1.0
	for _, slot := range slots {
		fit *= slot.Candidates[0].Weight
	}
	found := p.newPostings(field.Number, len(docs))
	for _, end := range ends {
		found.add(docs[end.Doc()], fit)
	}
	p.positions.Put(ends)
	return found, ctx.Err()
}

// shiftedPositions returns where a word stands in a field of docs, in order. Each
// position has shift added, and names its document by an index into docs.
func (p *Phrases) shiftedPositions(field Field, word *lookup.Candidate, docs []uint32, shift uint32) ([]postings.Position, error) {
	terms, err := word.Terms()
	if err != nil {
		return nil, err
	}
	probe := p.newProbe(field, docs)
	defer p.freeProbe(probe)
	positions := p.positions.Get()
	for i := range terms {
		sorted := len(positions)
		if positions, err = p.appendPositions(positions, &terms[i], field.Number, probe, shift); err != nil {
			return nil, err
		}
		positions = mergePositions(positions, sorted)
	}
	return positions, nil
}

// mergePositions merges positions[:n] with positions[n:], each of which is in order.
func mergePositions(positions []postings.Position, n int) []postings.Position {
	total := len(positions)
	if n == 0 || n == total {
		return positions
	}
	positions = append(positions, positions[n:]...)
	old, fresh := positions[:n], positions[total:]
	for at := total - 1; len(fresh) > 0; at-- {
		if len(old) > 0 && old[len(old)-1] > fresh[len(fresh)-1] {
			positions[at], old = old[len(old)-1], old[:len(old)-1]
		} else {
			positions[at], fresh = fresh[len(fresh)-1], fresh[:len(fresh)-1]
		}
	}
	return positions[:total]
}

// keepShared drops the positions that others lacks, and repeats. Which side moves on
// cannot be predicted, so no branch decides it.
func keepShared(positions, others []postings.Position) []postings.Position {
	kept := 0
	for i, j := 0, 0; i < len(positions) && j < len(others); {
		own, other := positions[i], others[j]
		positions[kept] = own
		kept += oneIf(own == other)
		i += oneIf(own <= other)
		j += oneIf(own >= other)
	}
	return slices.Compact(positions[:kept])
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// narrow drops the documents in which no position is, and renumbers the positions to suit.
func narrow(positions []postings.Position, docs []uint32) []uint32 {
	last, previous := -1, uint32(math.MaxUint32)
	for i, position := range positions {
		last += oneIf(position.Doc() != previous)
		previous = position.Doc()
		docs[last], positions[i] = docs[previous], postings.At(uint32(last), position.Offset())
	}
	return docs[:last+1]
}
