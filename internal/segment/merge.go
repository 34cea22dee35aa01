package segment

import (
	"cmp"
	"context"
	"io"
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/postings"
	"github.com/nearword/nearword/vocab"
)

// Dropped is the new number of a document that a merge leaves out.
const Dropped = math.MaxUint32

// MergeCost estimates the memory that the segment adds to a merge, in bytes.
// Documents and postings stream; terms, lengths and columns do not.
func (s *Segment) MergeCost() int {
	return termCost*s.Vocabulary.Terms() + 64*s.Docs + 4*s.Sizes().Columns
}

// A Merge makes one segment of several, without their deleted documents.
type Merge struct {
	outline
	inputs []*mergeInput
	// The postings of term t are at places[starts[t]:starts[t+1]].
	places  []place
	starts  []uint32
	readers []mergeReader // one for each worker
}

type mergeInput struct {
	*Segment
	numbers []uint32 // for each document, its new number or Dropped
	whole   bool     // none is dropped
	fields  []int    // for each field, its new number
}

type place struct{ input, offset int }

type mergeReader struct {
	lists []postings.List
	found []inputList
	block postings.Block
}

type inputList struct {
	input *mergeInput
	list  *postings.List
}

// Add adds a segment and its deleted documents to the merge, and returns the
// new number of each of its documents.
func (m *Merge) Add(s *Segment, deleted *roaring.Bitmap) []uint32 {
	in := &mergeInput{Segment: s, numbers: make([]uint32, s.Docs), whole: deleted.IsEmpty()}
	for doc := range roaring.Values(deleted) {
		in.numbers[doc] = Dropped
	}
	for doc, number := range in.numbers {
		if number != Dropped {
			in.numbers[doc] = uint32(m.docs)
			m.docs++
		}
	}
	m.inputs = append(m.inputs, in)
	return in.numbers
}

// Write writes the merged segment, on up to threads goroutines.
func (m *Merge) Write(ctx context.Context, dst io.Writer, threads int) error {
	c := newCrew(threads)
	m.readers = make([]mergeReader, threads)
	if err := c.each(ctx, 1, func(_, _ int) error { return m.numberFields() }); err != nil {
		return err
	}
	if err := m.numberTerms(ctx, c); err != nil {
		return err
	}
	return write(ctx, dst, c, m.outline, m)
}

// numberFields keeps the fields that a surviving document has.
func (m *Merge) numberFields() error {
	for _, in := range m.inputs {
		for _, field := range in.Fields {
			if ok, err := in.survives(field); err != nil {
				return err
			} else if ok {
				m.fields = append(m.fields, field.Name)
			}
		}
	}
	slices.Sort(m.fields)
	m.fields = slices.Compact(m.fields)
	for _, in := range m.inputs {
		for _, field := range in.Fields {
			number, _ := slices.BinarySearch(m.fields, field.Name) // a dropped field has no postings left
			in.fields = append(in.fields, number)
		}
	}
	return nil
}

func (in *mergeInput) survives(field *Field) (bool, error) {
	if in.whole || field.Prose {
		return true, nil
	}
	values, err := field.Column()
	if err != nil {
		return false, err
	}
	byDoc, err := values.ByDoc()
	for entry := 0; err == nil && entry < byDoc.Len(); entry++ {
		if in.numbers[byDoc.Doc(entry)] != Dropped {
			return true, nil
		}
	}
	return false, err
}

// numberTerms keeps the terms that a surviving document holds.
func (m *Merge) numberTerms(ctx context.Context, c crew) error {
	terms := make([][]vocab.Term, len(m.inputs))
	err := c.each(ctx, len(m.inputs), func(worker, i int) (err error) {
		terms[i], err = m.inputs[i].liveTerms(&m.readers[worker])
		return err
	})
	if err != nil {
		return err
	}
	return c.each(ctx, 1, func(_, _ int) (err error) {
		var stems []string
		mergeTerms(terms, func(input, index int, first bool) {
			term := terms[input][index]
			if first {
				stem, stemErr := m.inputs[input].Vocabulary.Stem(term.Stem)
				err, stems = cmp.Or(err, stemErr), append(stems, stem.Text)
				m.terms, m.starts = append(m.terms, term), append(m.starts, uint32(len(m.places)))
			}
			m.places = append(m.places, place{input, term.Postings})
		})
		m.starts, m.stems = append(m.starts, uint32(len(m.places))), numberStems(m.terms, stems)
		return err
	})
}

func (in *mergeInput) liveTerms(r *mergeReader) ([]vocab.Term, error) {
	terms := make([]vocab.Term, 0, in.Vocabulary.Terms())
	for n := range uint32(in.Vocabulary.Terms()) {
		term, err := in.Vocabulary.Term(n)
		live := in.whole
		if err == nil && !live {
			live, err = in.holdsLive(r, term.Postings)
		}
		if err != nil {
			return nil, err
		}
		if live {
			terms = append(terms, term)
		}
	}
	return terms, nil
}

func (in *mergeInput) holdsLive(r *mergeReader, offset int) (_ bool, err error) {
	if r.lists, err = in.Lists(r.lists[:0], offset); err != nil {
		return false, err
	}
	for i := range r.lists {
		list := &r.lists[i]
		if err := list.Load(); err != nil {
			return false, err
		}
		for block := range list.Blocks() {
			docs, _ := list.Decode(block, &r.block)
			if slices.ContainsFunc(docs, func(doc uint32) bool { return in.numbers[doc] != Dropped }) {
				return true, nil
			}
		}
	}
	return false, nil
}
