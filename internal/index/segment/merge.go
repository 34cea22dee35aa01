package segment

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/index/postings"
)

// A merge does not analyse any text again, because all that it needs is in order
// already. The surviving documents are numbered input by input, so a term's merged
// list is its inputs' lists end to end, renumbered, and needs no sorting. The
// vocabularies are sorted, so one pass with a heap joins them (mergeterms.go).
// Lists and documents then stream to the same writer that a Builder uses
// (mergesource.go). Apart from how documents fall into blocks, the result has the
// bytes that building the survivors would give.

// Dropped is the new number of a document that a merge leaves out.
const Dropped = math.MaxUint32

// A Merge makes one segment of several, without their deleted documents.
type Merge struct {
	outline
	inputs []*mergeInput
	// The postings of term t are at records[starts[t]:starts[t+1]].
	records []inputRecord
	starts  []uint32
	readers []mergeReader // one for each worker
}

type mergeInput struct {
	*Segment
	numbers []uint32 // for each document, its new number or Dropped
	whole   bool     // none is dropped
	fields  []int    // for each field, its new number
}

func (in *mergeInput) keeps(doc uint32) bool { return in.numbers[doc] != Dropped }

type inputRecord struct{ input, offset int }

type mergeReader struct {
	lists []postings.List
	found []inputList
	block postings.Block
}

type inputList struct {
	input *mergeInput
	list  *postings.List
}

// NewMerge returns an empty Merge of segments that have the given version of the
// analysis. It copies words and positions, so it cannot join different versions.
func NewMerge(analysis string) *Merge { return &Merge{outline: outline{analysis: analysis}} }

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
	workers := newWorkerPool(threads)
	m.readers = make([]mergeReader, threads)
	if err := workers.do(ctx, m.numberFields); err != nil {
		return err
	}
	if err := workers.do(ctx, func() error { return m.numberTerms(ctx) }); err != nil {
		return err
	}
	return write(ctx, dst, workers, m.outline, m)
}

// numberFields keeps the fields that a surviving document has.
func (m *Merge) numberFields() error {
	for _, in := range m.inputs {
		for _, field := range in.Fields {
			ok, err := in.survives(field)
			if err != nil {
				return err
			}
			if ok {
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
	if in.whole {
		return true, nil
	}
	// A word decides it without the column, which for prose is costly to make.
	lengths, err := field.Lengths()
	if err != nil {
		return false, err
	}
	for l := range lengths.all {
		if in.keeps(l.doc) {
			return true, nil
		}
	}
	values, err := field.Column()
	if err != nil {
		return false, err
	}
	byDoc, err := values.ByDoc()
	if err != nil {
		return false, err
	}
	for entry := range byDoc.Len() {
		if in.keeps(byDoc.Doc(entry)) {
			return true, nil
		}
	}
	return false, nil
}
