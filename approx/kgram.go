package approx

import "math"

// gramLength is the size of a gram. Longer ones are rarer, but an edit spoils
// so many that the filter would say nothing about most words.
const gramLength = 2

// A gramIndex lists, for each length, the words that hold each gram. Words are
// padded in front, so that one gram ends at each character.
type gramIndex struct {
	*keyTable
	gram int
}

func gramKeys(w *wordList) (keys int64) {
	for _, length := range w.lengths {
		if length <= maxFiledLength {
			keys += int64(length) + 1
		}
	}
	return keys
}

func gramIndexSize(w *wordList, _ int) int64 { return keyTableSize(gramKeys(w)) }

func newGramIndex(w *wordList, gram int) Matcher {
	x := gramIndex{gram: gram}
	x.keyTable = newKeyTable(w, gramKeys(w), false, func(dst []variant, word []rune) []variant {
		if len(word) > maxFiledLength {
			return dst
		}
		for end := range word {
			dst = append(dst, variant{key: x.key(word, end, len(word))})
		}
		return append(dst, variant{key: seed(len(word))}) // the list of all words of this length
	})
	return filedMethod(w, MaxDistance, x.find)
}

// key returns that of the gram that ends at word[end], among words of a length.
func (x gramIndex) key(word []rune, end, length int) key {
	k := seed(length)
	for i := end - x.gram + 1; i < 0; i++ {
		k = k.add(wildcard)
	}
	return k.addAll(word[max(0, end-x.gram+1) : end+1])
}

// find proposes the words that pass the count filter.
func (x gramIndex) find(s *search) {
	spoilt := x.gram
	if s.swaps() {
		spoilt++
	}
	needed := len(s.chars) - s.k*spoilt
	for length := max(0, len(s.chars)-s.k); length <= len(s.chars)+s.k; length++ {
		if needed > 0 {
			x.count(s, length, needed)
			continue
		}
		// A word may be in range and yet share no gram.
		for _, id := range x.lookUp(s, seed(length)) {
			s.propose(id)
		}
	}
}

// count proposes the words of one length that hold needed of the query's grams.
func (x gramIndex) count(s *search, length, needed int) {
	shared, sharers := s.zeroedTallies(), s.ids[:0]
	for end := range s.chars {
		previous := uint32(math.MaxUint32)
		for _, id := range x.lookUp(s, x.key(s.chars, end, length)) {
			if id == previous {
				continue
			}
			if previous = id; shared[id] == 0 {
				sharers = append(sharers, id)
			}
			if shared[id]++; int(shared[id]) == needed {
				s.propose(id)
			}
		}
	}
	for _, id := range sharers {
		shared[id] = 0
	}
	s.ids = sharers
}
