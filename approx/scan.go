package approx

import (
	"cmp"
	"slices"
	"strings"
)

// A scan computes the distance to every word of fitting length. It keeps the
// words in order of length, so that it reads nothing else.
type scan struct {
	dictionary *Dictionary
	text       string
	words      []scanWord
}

type scanWord struct{ id, length, from, to uint32 }

func scanSize(w *wordList, _ int) int64 {
	return int64(len(w.dictionary.words)) + 16*int64(len(w.words))
}

func newScan(w *wordList, _ int) Matcher {
	words := make([]scanWord, len(w.words))
	for id, length := range w.lengths {
		words[id] = scanWord{id: uint32(id), length: length}
	}
	slices.SortFunc(words, func(a, b scanWord) int { return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.id, b.id)) })
	var text strings.Builder
	text.Grow(len(w.dictionary.words))
	for i := range words {
		words[i].from = uint32(text.Len())
		text.WriteString(w.words[words[i].id])
		words[i].to = uint32(text.Len())
	}
	return &scan{w.dictionary, text.String(), words}
}

func (m *scan) Match(dst []Match, q Query) ([]Match, error) { return m.dictionary.run(dst, q, m.find) }

func (m *scan) find(s *search) {
	first, _ := slices.BinarySearchFunc(m.words, len(s.chars)-s.k, func(w scanWord, length int) int { return cmp.Compare(int(w.length), length) })
	for _, w := range m.words[first:] {
		if !s.prefix && int(w.length) > len(s.chars)+s.k {
			break
		}
		s.work.Candidates++
		if distance := s.distanceTo(m.text[w.from:w.to]); distance <= s.k {
			s.report(w.id, distance)
		}
	}
}
