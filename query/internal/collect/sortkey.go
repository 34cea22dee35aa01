package collect

import (
	"math"
	"strconv"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/query/internal/docset"
	"github.com/nearword/nearword/query/internal/match"
	"github.com/nearword/nearword/query/internal/plan"
)

// A sortKey is a plan.SortKey in one segment. One of its two fields is set.
type sortKey struct {
	field *sortColumn
	words *wordCounts
}

func openSortKeys(matches *match.Matches, keys []plan.SortKey) (opened []sortKey, err error) {
	for _, key := range keys {
		var k sortKey
		if key.Words {
			k.words = &wordCounts{matches.WordCounts(), len(matches.Plan.Words), key.Descending}
		} else if k.field, err = openSortColumn(matches.Segment.Segment, key); err != nil {
			return nil, err
		}
		opened = append(opened, k)
	}
	return opened, nil
}

// place returns where a document stands in the order. Lower comes first.
func (k sortKey) place(doc uint32) int {
	if k.words != nil {
		return k.words.mirror(k.words.counts.Of(doc))
	}
	return k.field.place(doc)
}

// value returns what a document is sorted by, or "" if it has nothing.
func (k sortKey) value(doc uint32) (column.Value, error) {
	if k.words != nil {
		return column.Value(column.AppendValue(nil, document.Number, []byte(strconv.Itoa(k.words.counts.Of(doc))))), nil
	}
	if place := k.field.place(doc); place != noValue {
		return k.field.valueAt(k.field.ordinalAt(place))
	}
	return "", nil
}

// wordCounts orders documents by how many of the query's words they hold.
type wordCounts struct {
	counts     docset.Counter
	most       int
	descending bool
}

// mirror maps a count to its place in the order, and back.
func (w *wordCounts) mirror(n int) int {
	if w.descending {
		return w.most - n
	}
	return n
}

// A sortColumn orders documents by a field. In either direction numbers come
// first, then dates, then text, and last the documents without a value. In the
// natural order all values are text.
type sortColumn struct {
	*valueColumn
	natural    *column.NaturalOrder // nil if values rank by their ordinals
	descending bool
	classes    [4]int // where numbers, dates and text start, and where text ends
}

const noValue = math.MaxInt

func openSortColumn(segment *segment.Segment, key plan.SortKey) (_ *sortColumn, err error) {
	s := &sortColumn{descending: key.Descending}
	if s.valueColumn, err = openColumn(segment, key.Field); s.valueColumn == nil || err != nil {
		return s, err
	}
	if key.Natural {
		s.classes[len(s.classes)-1] = s.end
		s.natural, err = s.NaturalOrder()
		return s, err
	}
	for i := range s.classes {
		if s.classes[i], err = s.Seek([]byte{byte(column.ClassNumber + i)}); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// ordinalAt returns the ordinal of the value at a place in the order.
func (s *sortColumn) ordinalAt(place int) int {
	if s.natural != nil {
		return s.natural.Ordinal(s.mirror(place))
	}
	return s.mirror(place)
}

// placeOf returns the place that a value shares with all that are equal to it.
func (s *sortColumn) placeOf(ordinal int) int {
	if s.natural != nil {
		return s.mirror(s.natural.Leader(ordinal))
	}
	return s.mirror(s.byDoc.Leader(ordinal))
}

// mirror maps a value's rank in ascending order to its place, and back.
func (s *sortColumn) mirror(n int) int {
	if !s.descending {
		return n
	}
	class := 0
	for n >= s.classes[class+1] {
		class++
	}
	return s.classes[class] + s.classes[class+1] - 1 - n
}

// place returns where a document stands: by the first of its values in the order.
func (s *sortColumn) place(doc uint32) int {
	place := noValue
	for entry, end := s.entries(doc); entry < end; entry++ {
		place = min(place, s.placeOf(s.byDoc.Ordinal(entry)))
	}
	return place
}
