package shard

import (
	"slices"
	"sync"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/internal/index/postings"
	"github.com/nearword/nearword/query/internal/arena"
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
	known    []*view // as many as any search has had segments

	// What these hand out lasts until the search ends.
	storedTerms  arena.Of[vocab.Term]
	terms        arena.Of[plan.Term]
	answers      arena.Of[[]plan.Term]
	entries      arena.Of[plan.Entry]
	records      arena.Of[byte]
	marks        arena.Of[plan.Match]
	flags        arena.Of[bool]
	boundClauses arena.Of[clause]
	numbers      arena.Of[uint32]
	ints         arena.Of[int]
	weights      arena.Of[float64]
	openLists    arena.Of[postings.List]
	boundTerms   arena.Of[term]
	candidates   arena.Of[candidate]
	collectors   arena.Of[collector]
	groupings    arena.Of[groups]

	// These last until the next use.
	matches          []approx.Match
	lists            []postings.List
	hits             []postings.Hit
	docs             []uint32
	counts           []uint32
	units, unordered []unit
	prospects        []prospect
	gathered, merged []plan.Term
	keys             []uint64
	encoder          postings.Encoder
	greatest         []float64
	pending          []uint32
	best             []scored
	block            postings.Block
	lengths          [postings.BlockSize]uint32
	scorer           scorer
	walker           document.Walker
	text             []byte
}

var scratches = sync.Pool{New: func() any { return &scratch{} }}

// recycle gives the memory up for another search, without its pointers, which
// would keep this one's segments from being collected.
func (s *scratch) recycle() {
	clear(s.lists[:cap(s.lists)])
	clear(s.units)
	clear(s.unordered)
	s.units, s.unordered = s.units[:0], s.unordered[:0]
	for _, a := range [...]interface{ Reset() }{
		&s.storedTerms, &s.terms, &s.answers, &s.entries, &s.flags, &s.numbers, &s.ints, &s.weights,
		&s.openLists, &s.boundClauses, &s.candidates, &s.boundTerms, &s.collectors, &s.groupings, &s.records, &s.marks,
	} {
		a.Reset()
	}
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
