package score

import (
	"context"
	"iter"
	"slices"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// proximitySignal rewards a document in which the query's words lie close together.
// Each pair of consecutive words counts like one more word, which occurs wherever
// the two are close.
var proximitySignal = signal[values]{
	name:    "proximity",
	reason:  "words close together",
	applies: func(p *plan.Plan) bool { return len(p.Words) > 1 },
	open: func(_ context.Context, matches *match.Matches, _ docset.Set, phrases *match.Phrases) (values, error) {
		return &proximity{matches, phrases}, nil
	},
}

type proximity struct {
	matches *match.Matches
	phrases *match.Phrases
}

// A pairScore is what one pair of words has in one document, over all fields.
type pairScore struct{ frequency, weight float64 }

func (p *proximity) add(ctx context.Context, sums []float64, docs []uint32) error {
	pairs := len(p.matches.Plan.Words) - 1
	scores := make([]pairScore, len(docs)*pairs)
	for number, field := range p.matches.Segment.Layout.Fields {
		if field.Lengths == nil { // no word of the query is in it
			continue
		}
		err := p.eachClosePair(ctx, number, docs, func(pair int, doc uint32, count uint32, weight float64) {
			index, _ := slices.BinarySearch(docs, doc)
			score := &scores[index*pairs+pair]
			score.frequency += fieldFrequency(field.Field, count, field.Lengths.Content(doc))
			score.weight = max(score.weight, weight)
		})
		if err != nil {
			return err
		}
	}
	for i, score := range scores {
		if score.frequency > 0 {
			sums[i/pairs] += float64(model.ProximityBonus * score.weight * saturate(score.frequency, p.matches.Plan.K1))
		}
	}
	return nil
}

// eachClosePair calls visit for each pair of words, and each of docs in whose field
// the two are close. A pair weighs as much as its lesser word.
func (p *proximity) eachClosePair(ctx context.Context, field int, docs []uint32, visit func(pair int, doc, count uint32, weight float64)) error {
	words := p.matches.Plan.Words
	clause := func(word int) *lookup.Clause { return p.matches.Clauses[words[word]] }
	inField := func(word int) bool { return word >= 0 && word < len(words) && len(clause(word).In(field)) > 0 }
	var left []match.Occurrence
	for word := range words {
		if !inField(word) || len(left) == 0 && !inField(word+1) {
			p.phrases.Free(left)
			left = nil
			continue
		}
		right, err := p.phrases.Occurrences(ctx, match.Field{Segment: p.matches.Segment, Number: field}, clause(word), docs)
		if err != nil {
			return err
		}
		for doc, near := range closePlaces(left, right) {
			visit(word-1, doc, near.count, min(near.left*clause(word-1).IDF, near.right*clause(word).IDF))
		}
		p.phrases.Free(left)
		left = right
	}
	p.phrases.Free(left)
	return nil
}

// closeness counts the places in one document where one word is close to another,
// and has the greatest weight of each word there.
type closeness struct {
	count       uint32
	left, right float64
}

// closePlaces yields each document in which an occurrence of right is close to one of left.
func closePlaces(left, right []match.Occurrence) iter.Seq2[uint32, closeness] {
	const window = model.ProximityWindow
	return func(yield func(uint32, closeness) bool) {
		var near closeness
		counted := -1 // the position that was counted last
		for i, o := range right {
			for len(left) > 0 && postings.At(left[0].Doc, left[0].End+window) <= postings.At(o.Doc, o.Start) {
				left = left[1:]
			}
			for _, other := range left {
				if other.Doc != o.Doc || other.Start >= o.End+window {
					break
				}
				if other.Start != o.Start && other.End+window > o.Start {
					if counted != int(o.Start) {
						near.count, counted = near.count+1, int(o.Start)
					}
					near.left, near.right = max(near.left, other.Weight), max(near.right, o.Weight)
				}
			}
			if i+1 < len(right) && right[i+1].Doc == o.Doc {
				continue
			}
			if near.count > 0 && !yield(o.Doc, near) {
				return
			}
			near, counted = closeness{}, -1
		}
	}
}
