package score

import (
	"context"

	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/arena"
	"github.com/nearword/nearword/query/internal/lookup"
	"github.com/nearword/nearword/query/internal/model"
	"github.com/nearword/nearword/query/internal/plan"
)

// saturate is BM25's curve: each repeat of a word counts for less than the last.
func saturate(frequency, k1 float64) float64 { return frequency / (k1 + frequency) }

// lengthNorm is what BM25 divides a frequency by, in a text of some length.
func lengthNorm(length uint32, b, mean float64) float64 {
	return 1 - b + b*float64(max(length, 1))/mean
}

// fieldFrequency returns a field's part of BM25F's frequency.
func fieldFrequency(f *plan.Field, count, length uint32) float64 {
	return f.Weight * float64(count) / lengthNorm(length, f.B, f.MeanLength)
}

// A Scorer works out exact scores for a sorted batch of documents.
//
// The usual way is a document at a time, with a cursor in every list. But a short
// prefix has thousands of lists, and nearly all of them lack any one document. So
// the scorer goes a list at a time: it intersects each list with the whole batch,
// and keeps running sums for each document. Its work then follows the postings that
// the batch shares with the query, however many candidates there are.
//
// Its zero value is ready to use.
type Scorer struct {
	batch           postings.Probe
	sums            []sums // for each document of the batch
	scores, bonuses []float64
	hits            []postings.Hit

	// The documents that the field, the candidate and the clause at hand have touched.
	inField, inCandidate, inClause []uint32
}

// sums are one document's running sums. All but length return to zero after use.
type sums struct {
	count     uint32  // of the candidate, in the field at hand
	length    uint32  // of all fields together, for plain BM25
	frequency float64 // normalised, over the candidate's fields
	fit       float64 // the likeness of its best form, or the weight of its best phrase
	best      float64 // the clause's score
}

// Score returns the scores of docs, which ascend. They are valid until the next call.
func (s *Scorer) Score(ctx context.Context, q *Query, docs []uint32) ([]float64, error) {
	if err := s.start(q, docs); err != nil {
		return nil, err
	}
	s.scores = arena.Zeroed(s.scores, len(docs))
	for _, clause := range q.Clauses {
		if err := s.scoreClause(q, clause, nil); err != nil {
			return nil, err
		}
		for _, i := range s.inClause {
			s.scores[i] += s.sums[i].best
			s.sums[i].best = 0
		}
	}
	if len(q.bonuses) > 0 {
		s.bonuses = arena.Zeroed(s.bonuses, len(docs))
		if err := addAll(ctx, q.bonuses, false, s.bonuses, docs); err != nil {
			return nil, err
		}
		for i, bonus := range s.bonuses {
			s.scores[i] += bonus
		}
	}
	if q.booster != nil {
		q.booster.apply(s.scores, docs)
	}
	if err := addAll(ctx, q.bonuses, true, s.scores, docs); err != nil {
		return nil, err
	}
	return s.scores, ctx.Err()
}

// Explain returns what each clause scores in one document.
func (s *Scorer) Explain(q *Query, doc uint32) ([]plan.ClauseScore, error) {
	if err := s.start(q, []uint32{doc}); err != nil {
		return nil, err
	}
	scores := make([]plan.ClauseScore, len(q.Clauses))
	for i, clause := range q.Clauses {
		scores[i].Candidate, s.sums[0].best = plan.NoCandidate, 0
		if err := s.scoreClause(q, clause, &scores[i]); err != nil {
			return nil, err
		}
	}
	return scores, nil
}

func (s *Scorer) start(q *Query, docs []uint32) error {
	s.batch.Reset(docs, q.Segment.Docs)
	s.sums = arena.Zeroed(s.sums, len(docs))
	if q.Plan.Plain == nil {
		return nil
	}
	layout := &q.Segment.Layout
	for number := range layout.Fields {
		if layout.Fields[number].Field == nil {
			continue
		}
		if err := layout.LoadLengths(number); err != nil {
			return err
		}
		lengths := layout.Fields[number].Lengths
		for i, doc := range docs {
			s.sums[i].length += lengths.Content(doc)
		}
	}
	return nil
}

// scoreClause leaves the score of the best candidate in the sums that inClause
// lists. Given an explanation, the batch has one document, and that is filled in.
func (s *Scorer) scoreClause(q *Query, clause *lookup.Clause, explanation *plan.ClauseScore) error {
	s.inClause = s.inClause[:0]
	if clause.Boost == 0 {
		return nil
	}
	plain, k1 := q.Plan.Plain, q.Plan.K1
	for n := range clause.Candidates {
		c := &clause.Candidates[n]
		s.sumFrequencies(q, c)
		if len(s.inCandidate) == 0 {
			continue
		}
		base, share := 1.0, 0.0 // the score's last factor is base + share × fit
		if c.Phrase != nil {
			base, share = 0, 1
		} else if c.Stem != "" && len(c.Forms) > 0 && plain == nil {
			base, share = 1-model.FormShare, model.FormShare
			if err := s.fitForms(c); err != nil {
				return err
			}
		}
		scale := clause.Boost * clause.IDF * c.Weight
		for _, i := range s.inCandidate {
			doc := &s.sums[i]
			if plain != nil {
				doc.frequency /= lengthNorm(doc.length, plain.B, plain.MeanLength)
			}
			saturation, fit := saturate(doc.frequency, k1), base+float64(share*doc.fit)
			if score := scale * saturation * fit; score > doc.best {
				if doc.best == 0 {
					s.inClause = append(s.inClause, i)
				}
				doc.best = score
				if explanation != nil {
					*explanation = plan.ClauseScore{Candidate: c.Number, Saturation: saturation, Fit: fit, Score: score}
				}
			}
			doc.frequency, doc.fit = 0, 0
		}
	}
	return nil
}

// sumFrequencies leaves a candidate's frequency in the sums that inCandidate lists.
func (s *Scorer) sumFrequencies(q *Query, c *lookup.Candidate) {
	s.inCandidate = s.inCandidate[:0]
	for n := range c.Lists {
		list := &c.Lists[n]
		s.hits = list.Intersect(s.hits[:0], &s.batch)
		for _, hit := range s.hits {
			doc := &s.sums[hit.Index]
			if doc.count == 0 {
				s.inField = append(s.inField, hit.Index)
			}
			doc.count += hit.Freq
			if c.Fits != nil {
				doc.fit = max(doc.fit, c.Fits[n][hit.Rank])
			}
		}
		if lastInField := n+1 == len(c.Lists) || c.Lists[n+1].Field != list.Field; lastInField && len(s.inField) > 0 {
			s.closeField(&q.Segment.Layout.Fields[list.Field], q.Plan.Plain != nil)
		}
	}
}

// closeField moves the counts in one field into the candidate's frequencies.
func (s *Scorer) closeField(field *lookup.Field, plain bool) {
	docs := s.batch.Docs()
	for _, i := range s.inField {
		doc := &s.sums[i]
		if doc.frequency == 0 {
			s.inCandidate = append(s.inCandidate, i)
		}
		if plain {
			doc.frequency += float64(field.Weight * float64(doc.count))
		} else {
			doc.frequency += fieldFrequency(field.Field, doc.count, field.Lengths.Content(docs[i]))
		}
		doc.count = 0
	}
	s.inField = s.inField[:0]
}

// fitForms leaves in each document's sums the likeness of the best form of a stem that it has.
func (s *Scorer) fitForms(c *lookup.Candidate) error {
	terms, err := c.Terms()
	if err != nil {
		return err
	}
	if len(terms) == 1 {
		for _, i := range s.inCandidate {
			s.sums[i].fit = terms[0].Likeness
		}
		return nil
	}
	for _, t := range terms {
		for n := 0; n < len(t.Lists) && t.Likeness > 0; n++ {
			s.hits = t.Lists[n].Find(s.hits[:0], &s.batch)
			for _, hit := range s.hits {
				s.sums[hit.Index].fit = max(s.sums[hit.Index].fit, t.Likeness)
			}
		}
	}
	return nil
}
