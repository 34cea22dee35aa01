package approx

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Matcher searches the words of a [Dictionary]. It is safe for use by many
// goroutines.
type Matcher interface {
	// Match appends to dst each word that answers q, once, in no stated order.
	Match(dst []Match, q Query) ([]Match, error)
}

// MatcherOptions say how a method is built. The zero value works.
type MatcherOptions struct {
	// Depth is the distance that a method's table is built for, if it keeps
	// one: 2 if this is 0, and at most 3. Each edit multiplies the size.
	Depth int

	// MaxMemory is the most bytes that the method may take; 2 GiB if 0. One
	// that could take more is refused before any of it is built.
	MaxMemory int64
}

const (
	defaultDepth     = 2
	maxDepth         = 3
	defaultMaxMemory = 2 << 30

	// Positions within a table have 32 bits, and an entry takes at least 4 bytes.
	addressableMemory = 16 << 30
)

// ErrTooLarge is wrapped by the error for a method past [MatcherOptions.MaxMemory].
var ErrTooLarge = errors.New("past the memory limit")

// A recipe tells what a method will cost, and makes it. The two methods that are
// part of every dictionary have only a name.
type recipe struct {
	name  string
	size  func(w *wordList, depth int) int64 // at most, in bytes
	build func(w *wordList, depth int) Matcher
}

func recipes() []recipe {
	return []recipe{
		{name: "auto"},
		{"scan", scanSize, newScan},
		{name: "bktree"},
		{"fqtree", fqTreeSize, newFQTree},
		{"fhqtree", fhqTreeSize, newFHQTree},
		{"fastss", fastSSSize, newFastSS},
		{"fastss-candidates", neighbourhoodSize, newCandidateFastSS},
		{"fastss-block", blockFastSSSize, newBlockFastSS},
		{"kgram", gramIndexSize, func(w *wordList, _ int) Matcher { return newGramIndex(w, gramLength) }},
		{"sketch", neighbourhoodSize, newSketches},
		{"deletion-trie", deletionTrieSize, newDeletionTrie},
	}
}

// MatcherNames returns the names that [Dictionary.Matcher] knows.
func MatcherNames() []string {
	var names []string
	for _, r := range recipes() {
		names = append(names, r.name)
	}
	return names
}

// Matcher builds the named method in memory, over the dictionary's words and ids.
//
// Every matcher answers every query, with the same words. Past its depth the
// dictionary's BK-tree does the work, and for prefixes, which only "scan" and
// "deletion-trie" can search themselves, the dictionary's trie.
func (d *Dictionary) Matcher(name string, opts MatcherOptions) (Matcher, error) {
	index := slices.Index(MatcherNames(), name)
	switch {
	case index < 0:
		return nil, fmt.Errorf("unknown matcher %q; use one of %s", name, strings.Join(MatcherNames(), ", "))
	case opts.Depth < 0 || opts.MaxMemory < 0:
		return nil, fmt.Errorf("a matcher cannot be built for %d edits in %d bytes", opts.Depth, opts.MaxMemory)
	case name == "auto":
		return d, nil
	case name == "bktree":
		return method{d, MaxDistance, (*search).walkBKTree}, nil
	}
	w, err := d.list()
	if err != nil {
		return nil, err
	}
	r, depth := recipes()[index], min(cmp.Or(opts.Depth, defaultDepth), maxDepth)
	limit := min(cmp.Or(opts.MaxMemory, defaultMaxMemory), addressableMemory)
	if size := r.size(w, depth); size > limit {
		return nil, fmt.Errorf("%s at distance %d would take up to %s, %w of %s; use auto, which needs no more memory",
			name, depth, formatSize(size), ErrTooLarge, formatSize(limit))
	}
	return r.build(w, depth), nil
}

func formatSize(size int64) string {
	unit := min((bits.Len64(uint64(max(size, 1)))-1)/10, 4)
	return fmt.Sprintf("%.4g %s", float64(size)/float64(int64(1)<<(10*unit)), []string{"bytes", "KiB", "MiB", "GiB", "TiB"}[unit])
}

// A method is a matcher that itself finds whole words within depth edits.
type method struct {
	dictionary *Dictionary
	depth      int
	find       func(*search)
}

func (m method) Match(dst []Match, q Query) ([]Match, error) {
	switch {
	case q.Prefix:
		return m.dictionary.run(dst, q, (*search).walkTrie)
	case q.Distance > m.depth:
		return m.dictionary.run(dst, q, (*search).walkBKTree)
	}
	return m.dictionary.run(dst, q, m.find)
}

// A wordList is a dictionary's words, laid out for building a method.
type wordList struct {
	dictionary *Dictionary
	words      []string
	lengths    []uint32 // in characters
}

func (d *Dictionary) list() (*wordList, error) {
	w := &wordList{d, make([]string, d.Len()), make([]uint32, d.Len())}
	r := reader{Dictionary: d}
	for id := range w.words {
		word := r.word(uint32(id))
		if id > 0 && word <= w.words[id-1] {
			r.damaged(&d.text)
		}
		if r.err != nil {
			return nil, r.err
		}
		w.words[id], w.lengths[id] = word, uint32(utf8.RuneCountInString(word))
	}
	return w, nil
}
