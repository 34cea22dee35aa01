package shard

import (
	"math"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
)

// This file is the fast path for phrases, of which align is the general one.

// isRigid reports whether each word of a phrase has one candidate, at a fixed
// distance from the start. Most do, and need none of align's generality.
func (v *view) isRigid(c *candidate) (bool, error) {
	for i := range c.slots {
		word := &c.slots[i].candidates[0]
		if c.Phrase.Slop > 0 || len(c.slots[i].candidates) > 1 || word.Phrase != nil || word.Before+word.After > 0 {
			return false, nil
		}
		err := v.openTerms(word)
		if err != nil || slices.ContainsFunc(word.terms, func(t term) bool { return v.snapshot.Analyzer().Span(t.form) != 1 }) {
			return false, err
		}
	}
	return len(c.slots) > 1, nil
}

// findRigid works with the places where the phrase would end. The second rarest
// word proposes them, in the documents of the rarest; every other word is read
// only in the documents where some are left.
func (v *view) findRigid(slots []clause, order []int, field int) (matches phraseMatches, err error) {
	docs := v.holding(&slots[order[0]], field, nil)
	order[0], order[1] = order[1], order[0]
	var ends []postings.Place
	for i, slot := range order {
		own, err := v.placesOf(&slots[slot].candidates[0], field, docs, uint32(len(slots)-slot))
		if err != nil {
			return matches, err
		}
		if i > 0 {
			own = keepShared(own, ends)
			v.places.put(ends)
		}
		ends, docs = own, narrow(own, docs)
		if len(ends) == 0 {
			break
		}
	}
	weight := 1.0
	for i := range slots {
		weight *= slots[i].candidates[0].Weight
	}
	matches = v.newPhraseMatches(field, len(docs))
	for _, end := range ends {
		matches.add(docs[end.Doc()], weight)
	}
	v.places.put(ends)
	return matches, v.ctx.Err()
}

// placesOf returns in order where a word stands in a field of docs, each place moved
// on by shift and with the index of its document. The result may be given back to
// v.places.
func (v *view) placesOf(word *candidate, field int, docs []uint32, shift uint32) (places []postings.Place, err error) {
	probe := v.newProbe(docs)
	defer v.freeProbe(probe)
	places = v.places.get()
	for i := range word.terms {
		sorted := len(places)
		if places, err = v.appendPlaces(places, &word.terms[i], field, probe, shift); err != nil {
			return nil, err
		}
		places = mergePlaces(places, sorted)
	}
	return places, nil
}

// mergePlaces sorts places, whose first n are in order, as the others are.
func mergePlaces(places []postings.Place, n int) []postings.Place {
	total := len(places)
	if n == 0 || n == total {
		return places
	}
	places = append(places, places[n:]...)
	old, fresh := places[:n], places[total:]
	for at := total - 1; len(fresh) > 0; at-- {
		if len(old) > 0 && old[len(old)-1] > fresh[len(fresh)-1] {
			places[at], old = old[len(old)-1], old[:len(old)-1]
		} else {
			places[at], fresh = fresh[len(fresh)-1], fresh[:len(fresh)-1]
		}
	}
	return places[:total]
}

// keepShared drops the places that others lacks, and repeats. Which side moves on
// cannot be predicted, so no branch decides it.
func keepShared(places, others []postings.Place) []postings.Place {
	kept := 0
	for i, j := 0, 0; i < len(places) && j < len(others); {
		own, other := places[i], others[j]
		places[kept] = own
		kept += oneIf(own == other)
		i += oneIf(own <= other)
		j += oneIf(own >= other)
	}
	return slices.Compact(places[:kept])
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// narrow drops the documents in which no place is, and renumbers the places to suit.
func narrow(places []postings.Place, docs []uint32) []uint32 {
	last, previous := -1, uint32(math.MaxUint32)
	for i, place := range places {
		last += oneIf(place.Doc() != previous)
		previous = place.Doc()
		docs[last], places[i] = docs[previous], postings.At(uint32(last), place.Position())
	}
	return docs[:last+1]
}
