package shard

import (
	"slices"
	"sync"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/postings"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/vocab"
)

// scratch is memory that outlives a search, for the next to use.
type scratch struct {
	sets     spares[uint64]
	runs     spares[occurrence]
	places   spares[postings.Place]
	unmarked set // all zero between uses
	probes   []*postings.Probe

	// What these hand out lasts until the search ends.
	storedTerms arena[vocab.Term]
	founds      []*found
	numbers     arena[uint32]
	ints        arena[int]
	weights     arena[float64]
	openLists   arena[postings.List]
	boundTerms  arena[term]
	candidates  arena[candidate]

	// These last until the next use.
	matches          []approx.Match
	lists            []postings.List
	hits             []postings.Hit
	docs             []uint32
	counts           []uint32
	units, unordered []unit
	prospects        []prospect
	blocks           []float64
	gathered         []plan.Term
	keys             []uint64
	encoder          postings.Encoder
	greatest         []float64
	pending          []uint32
	best             []scored
	block            postings.Block
	lengths          [postings.BlockSize]uint32
	scorer           scorer
}

var scratches = sync.Pool{New: func() any { return &scratch{} }}

// recycle gives the memory up for another search, without its pointers, which
// would keep this one's segments from being collected.
func (s *scratch) recycle() {
	clear(s.lists[:cap(s.lists)])
	clear(s.units)
	clear(s.unordered)
	s.units, s.unordered = s.units[:0], s.unordered[:0]
	for _, f := range s.founds {
		f.reset()
	}
	s.storedTerms.reset()
	s.numbers.reset()
	s.ints.reset()
	s.weights.reset()
	s.openLists.reset()
	s.boundTerms.reset()
	s.candidates.reset()
	scratches.Put(s)
}

// spares holds slices that are no longer in use.
type spares[T any] [][]T

// get returns an empty slice.
func (s *spares[T]) get() []T {
	last := len(*s) - 1
	if last < 0 {
		return nil
	}
	spare := (*s)[last]
	*s = (*s)[:last]
	return spare[:0]
}

func (s *spares[T]) put(spare []T) {
	if cap(spare) > 0 {
		*s = append(*s, spare)
	}
}

// An arena hands out slices of one block. When that runs out it starts a larger
// one, up to a size past which it leaves the work to the garbage collector.
type arena[T any] struct{ block []T }

const largestBlock = 1 << 15

// take returns n zero values.
func (a *arena[T]) take(n int) []T {
	if n > largestBlock {
		return make([]T, n)
	}
	if n > cap(a.block)-len(a.block) {
		a.block = make([]T, 0, min(max(2*cap(a.block), n, 64), largestBlock))
	}
	used := len(a.block)
	a.block = a.block[:used+n]
	return a.block[used : used+n : used+n]
}

func (a *arena[T]) reset() {
	clear(a.block)
	a.block = a.block[:0]
}

func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// newProbe returns a probe for docs, to be given back with freeProbe.
func (v *view) newProbe(docs []uint32) *postings.Probe {
	if len(v.probes) == 0 {
		v.freeProbe(&postings.Probe{})
	}
	p := v.probes[len(v.probes)-1]
	v.probes = v.probes[:len(v.probes)-1]
	p.Reset(docs, v.Docs)
	return p
}

func (v *view) freeProbe(p *postings.Probe) { v.probes = append(v.probes, p) }
