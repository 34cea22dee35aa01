package approx

// newSketches files each word under its sketches, after Schirmer: the word with
// up to depth characters replaced by a wildcard. Unlike a deletion, a wildcard
// keeps its place, so nearly every word found is a match. The price is more look-ups.
func newSketches(w *wordList, depth int) Matcher {
	table := newNeighbourhoodTable(w, depth, true, false)
	return filedMethod(w, depth, func(s *search) { s.probeAlterations(table, seed(0), s.chars, s.k) })
}

// probeAlterations looks up each text that begins as before and goes on with
// rest, altered by at most the given number of edits.
func (s *search) probeAlterations(table *keyTable, before key, rest []rune, edits int) {
	for ; edits > 0; before, rest = before.add(rest[0]), rest[1:] {
		s.probeAlterations(table, before.add(wildcard), rest, edits-1)
		if len(rest) == 0 {
			break
		}
		s.probeAlterations(table, before, rest[1:], edits-1)
		s.probeAlterations(table, before.add(wildcard), rest[1:], edits-1)
		if s.swaps() && len(rest) > 1 {
			s.probeAlterations(table, before.add(rest[1]).add(rest[0]), rest[2:], edits-1)
		}
	}
	for _, id := range table.lookUp(s, before.addAll(rest)) {
		s.propose(id)
	}
}
