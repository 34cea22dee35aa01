package plan

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/nearword/nearword/internal/filter"
	"github.com/nearword/nearword/internal/index/column"
	"github.com/nearword/nearword/query/internal/model"
)

// A Selection says which of a plan's matches are wanted, and in what order.
type Selection struct {
	// Filter is the same in every selection of one search, so a shard evaluates it once.
	Filter *filter.Node

	Order    Order
	Distinct string
	Depth    int // how many hits are wanted
	Facets   []Facet

	// MinScore leaves out the matches that score less before rescoring. Facets
	// still count them.
	MinScore float64

	// Rescore works out the costly signals, for the best model.RescoreDepth hits.
	Rescore bool

	// SeekComplete asks for Ranking.HasComplete.
	SeekComplete bool

	// Exhaustive scores every match, which changes nothing but the time.
	Exhaustive bool
}

// Keep is the number of entries that a Ranking must have to give the wanted hits.
func (s *Selection) Keep() int {
	if s.Rescore && s.Depth > 0 {
		return max(s.Depth, model.RescoreDepth)
	}
	return s.Depth
}

// An Order compares hits by Keys[:BeforeScore], then by score, then by the rest of
// Keys, and last by id, descending.
type Order struct {
	Keys        []SortKey
	BeforeScore int
}

// A SortKey is a field, or else how many of the plan's Words a document holds.
type SortKey struct {
	Field      string
	Words      bool
	Natural    bool // the numbers inside text compare by value
	Descending bool
}

// comparer returns a function that orders entries, the best first.
func (o Order) comparer() func(x, y Entry) int {
	var a, b []byte
	return func(x, y Entry) int {
		for i, key := range o.Keys {
			if i == o.BeforeScore && x.Score != y.Score {
				break
			}
			a, b = key.appendValue(a[:0], x.SortBy[i]), key.appendValue(b[:0], y.SortBy[i])
			if order := bytes.Compare(a, b); order != 0 && key.Descending && a[0] == b[0] {
				return -order // classes keep their order, so that missing values come last
			} else if order != 0 {
				return order
			}
		}
		if x.Score != y.Score {
			return cmp.Compare(y.Score, x.Score)
		}
		return strings.Compare(y.ID, x.ID)
	}
}

// appendValue appends the bytes by which a value is compared.
func (k SortKey) appendValue(dst []byte, value column.Value) []byte {
	switch {
	case value == "":
		return append(dst, column.ClassNull)
	case k.Natural:
		return value.AppendNaturalKey(dst)
	}
	return value.AppendKey(dst)
}
