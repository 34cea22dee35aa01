package docset

import (
	"slices"

	"github.com/nearword/nearword/query/internal/arena"
)

// A Pool reuses the memory of sets. Its zero value is ready to use.
type Pool struct{ spares arena.Spares[uint64] }

// Empty returns an empty set for a segment of size documents.
func (p *Pool) Empty(size int) Set { return arena.Zeroed(p.spares.Get(), (size+63)/64) }

// Full returns the set of all documents of a segment.
func (p *Pool) Full(size int) Set {
	s := p.Empty(size)
	for i := range s {
		s[i] = ^uint64(0)
	}
	if rest := size % 64; rest != 0 {
		s[len(s)-1] = 1<<rest - 1
	}
	return s
}

// Clone returns a copy of s.
func (p *Pool) Clone(s Set) Set { return append(p.spares.Get(), s...) }

// Free takes back a set that is no longer used. It may be nil.
func (p *Pool) Free(s Set) { p.spares.Put(s) }

// Sort sorts documents of a segment in place, and drops repeats. Many documents
// go through a set, since one pass over it then costs less than comparing them.
func (p *Pool) Sort(docs []uint32, size int) []uint32 {
	if len(docs) < size/1024 || slices.IsSorted(docs) {
		slices.Sort(docs)
		return slices.Compact(docs)
	}
	s := p.Empty(size)
	defer p.Free(s)
	for _, doc := range docs {
		s.Add(doc)
	}
	docs = docs[:0]
	for doc := range s.All {
		docs = append(docs, doc)
	}
	return docs
}
