package segment

import (
	"sync"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/nearword/nearword/internal/index/column"
)

// A Live is a segment without the documents that one commit has deleted.
type Live struct {
	*Segment
	deleted *roaring.Bitmap

	// Deleted returns the deleted documents as a flat bitset, which ends at the last
	// of them. The caller must not change it.
	Deleted func() []uint64

	totals     sync.Map // Totals by field number
	histograms sync.Map // column.Histogram by field number
}

// Without returns s less some documents, which must not change once it is used.
func (s *Segment) Without(deleted *roaring.Bitmap) *Live {
	return &Live{Segment: s, deleted: deleted, Deleted: sync.OnceValue(deleted.ToDense)}
}

// Count returns the number of documents that are not deleted.
func (l *Live) Count() int { return l.Docs - int(l.deleted.GetCardinality()) }

// Totals returns a field's totals without the deleted documents.
func (l *Live) Totals(field *Field) (Totals, error) {
	totals := field.Totals
	if l.deleted.IsEmpty() {
		return totals, nil
	}
	if known, ok := l.totals.Load(field.Number); ok {
		return known.(Totals), nil
	}
	lengths, err := field.Lengths()
	if err != nil {
		return totals, err
	}
	for doc := range roaring.Values(l.deleted) {
		if words := lengths.Words(doc); words > 0 {
			totals.Docs--
			totals.Words -= int(words)
			totals.Content -= int(lengths.Content(doc))
		}
	}
	l.totals.Store(field.Number, totals)
	return totals, nil
}

// Histogram counts the numbers and dates of a field, without the deleted documents.
// The caller must not change it.
func (l *Live) Histogram(field *Field) (column.Histogram, error) {
	if known, ok := l.histograms.Load(field.Number); ok {
		return known.(column.Histogram), nil
	}
	values, err := field.Column()
	if err != nil {
		return column.Histogram{}, err
	}
	histogram, err := values.Histogram(l.deleted.Contains)
	if err == nil {
		l.histograms.Store(field.Number, histogram)
	}
	return histogram, err
}
