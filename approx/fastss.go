package approx

import "math/bits"

// FastSS (Bocek, Hunt and Stiller, 2007) rests on one fact: words within k edits
// of each other can be made equal by deleting at most k characters from each.

// deletions returns the variants of text that lack up to depth characters.
func (s *search) deletions(start key, text []rune, depth int) []variant {
	s.variants = appendVariants(s.variants[:0], variant{key: start}, text, 0, depth, false)
	return s.variants
}

// newCandidateFastSS keeps only which words have a variant, and verifies them.
func newCandidateFastSS(w *wordList, depth int) Matcher {
	table := newNeighbourhoodTable(w, depth, false, false)
	return filedMethod(w, depth, func(s *search) {
		filter := s.wholeFilter(s.k)
		for _, v := range s.deletions(seed(0), s.chars, s.k) {
			table.propose(s, v.key, filter)
		}
	})
}

func fastSSSize(w *wordList, depth int) int64 {
	keys := neighbourhoodKeys(w, depth)
	return keyTableSize(keys) + 4*keys
}

// newFastSS also keeps where the deletions are, and reads the Levenshtein
// distance off them.
func newFastSS(w *wordList, depth int) Matcher {
	table := newNeighbourhoodTable(w, depth, false, true)
	return filedMethod(w, depth, func(s *search) { s.findByPlaces(table) })
}

func (s *search) findByPlaces(table *keyTable) {
	reach := s.k
	if s.swaps() {
		reach *= 2 // the places count a swap as two edits
	}
	least := s.zeroedTallies() // how far within reach each word is, from 1
	for _, v := range s.deletions(seed(0), s.chars, s.k) {
		for i, id := range table.lookUp(s, v.key) {
			margin := reach + 1 - distanceByPlaces(v.places, table.places[i])
			if margin > int(least[id]) && equalWithout(s.chars, v.places, s.word(id), table.places[i]) {
				least[id] = uint8(margin)
				s.propose(id)
			}
		}
	}
	for _, id := range s.candidates {
		if distance := reach + 1 - int(least[id]); distance > 1 && s.swaps() {
			s.verify(id)
		} else if distance <= s.k {
			s.report(id, distance)
		}
		least[id] = 0
	}
	s.dropCandidates()
}

// distanceByPlaces returns the edits between two words that are equal after
// deletions at the given places. Deletions from both at the same point of what
// remains are one replacement.
func distanceByPlaces(a, b uint32) int {
	i, j, paired := 0, 0, 0 // the deletions passed in each, and in both at once
	for a != 0 && b != 0 {
		atA, atB := bits.TrailingZeros32(a)-i, bits.TrailingZeros32(b)-j
		if atA == atB {
			paired++
		}
		if atA <= atB {
			a, i = a&(a-1), i+1
		}
		if atB <= atA {
			b, j = b&(b-1), j+1
		}
	}
	return i + j - paired + bits.OnesCount32(a|b)
}

// equalWithout tells a shared variant from a collision of keys.
func equalWithout(query []rune, fromQuery uint32, word string, fromWord uint32) bool {
	for ; word != ""; fromWord >>= 1 {
		c, size := firstChar(word)
		word = word[size:]
		if fromWord&1 != 0 {
			continue
		}
		skipped := bits.TrailingZeros32(^fromQuery)
		if skipped >= len(query) || query[skipped] != c {
			return false
		}
		query, fromQuery = query[skipped+1:], fromQuery>>(skipped+1)
	}
	return len(query) == bits.OnesCount32(fromQuery)
}
