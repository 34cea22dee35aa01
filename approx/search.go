package approx

import "slices"

// A search is the state of one look-up, by any method. Searches are pooled, so
// that their buffers are allocated once.
type search struct {
	reader
	pattern   pattern
	chars     []rune // the query's
	letterSet letterSet
	k         int
	prefix    bool
	found     []Match
	work      Work

	// Candidates are gathered first and verified later, each once.
	candidates []uint32
	seen       []uint64 // the candidates as a bit set

	fetched uint32 // a sum of values read only to bring them into the cache

	// Room for the methods that need it.
	trieWalk
	probes   []probe
	pivot    places
	variants []variant
	tallies  []uint8
	ids      []uint32
	frontier frontier
}

// run answers q by the given method.
func (d *Dictionary) run(dst []Match, q Query, method func(*search)) ([]Match, error) {
	if err := q.validate(); err != nil {
		return dst, err
	}
	s, _ := d.searches.Get().(*search)
	if s == nil {
		s = &search{reader: reader{Dictionary: d}, seen: make([]uint64, d.Len()/64+1)}
	}
	s.pattern.set(q.Word, q.Metric)
	s.chars = appendChars(s.chars[:0], q.Word)
	s.letterSet, s.k, s.prefix = lettersOf(s.chars), q.Distance, q.Prefix
	s.found, s.work, s.err = dst, Work{}, nil

	method(s)

	if q.Work != nil {
		q.Work.Candidates += s.work.Candidates
		q.Work.Distances += s.work.Distances
		q.Work.Nodes += s.work.Nodes
	}
	found, err := s.found, s.err
	s.found, s.pattern.word, s.frontier.trie = nil, "", nil
	d.searches.Put(s)
	if err != nil {
		return dst, err
	}
	return found, nil
}

func (s *search) swaps() bool { return s.pattern.swaps != 0 }

func (s *search) report(id uint32, distance int) {
	s.found = append(s.found, Match{id, distance})
}

// verify reports the word if it answers the query.
func (s *search) verify(id uint32) {
	if distance := s.distanceTo(s.word(id)); distance <= s.k {
		s.report(id, distance)
	}
}

func (s *search) distanceTo(word string) int {
	s.work.Distances++
	if s.prefix {
		return s.pattern.prefixDistance(word, s.k)
	}
	return s.pattern.distance(word, s.k)
}

// propose makes a word a candidate, and reports whether it was not one yet.
func (s *search) propose(id uint32) bool {
	bit := uint64(1) << (id % 64)
	if s.seen[id/64]&bit != 0 {
		return false
	}
	s.seen[id/64] |= bit
	s.candidates = append(s.candidates, id)
	return true
}

func (s *search) dropCandidates() {
	for _, id := range s.candidates {
		s.seen[id/64] = 0
	}
	s.candidates = s.candidates[:0]
}

// zeroedTallies returns a zero for each word, to be left as it was found.
func (s *search) zeroedTallies() []uint8 {
	if s.tallies == nil {
		s.tallies = make([]uint8, s.Len())
	}
	return s.tallies
}

func (s *search) verifyCandidates() {
	for batch := range slices.Chunk(s.candidates, 64) {
		for _, id := range batch {
			if word := s.word(id); word != "" {
				s.fetched += uint32(word[0])
			}
		}
		for _, id := range batch {
			s.verify(id)
		}
	}
	s.dropCandidates()
}

// siftRun proposes those of the words in [from, to) that pass both filters. The
// others are known to lie at the given distance, which may be out of range.
func (s *search) siftRun(from, to uint32, filters [2]letterFilter, otherwise int) {
	if !s.vouch(&s.letters, from, to) {
		return
	}
	s.work.Candidates += int(to - from)
	for id := from; id < to; id++ {
		if letters := letterSet(s.letters.at(id)); filters[0].admits(letters) && filters[1].admits(letters) {
			s.propose(id)
		} else if otherwise <= s.k {
			s.report(id, otherwise)
		}
	}
}

// wholeFilter admits the letters of words within k edits, whatever their length.
func (s *search) wholeFilter(k int) letterFilter {
	if s.prefix {
		return s.letterSet.filter(slack{k, anyNumber})
	}
	return s.letterSet.filter(slack{k, k})
}

// sift proposes those of the words listed in ids[from:to] that pass the filter.
// The caller has vouched for that range.
func (s *search) sift(ids *column, from, to uint32, filter letterFilter) {
	s.work.Candidates += int(to - from)
	letters := &s.letters
	for i := from; i < to; i++ {
		if s.trusted.Load() {
			if i = skipRejected(ids, letters, i, to, filter); i == to {
				return
			}
		}
		if id := ids.at(i); s.vouch(letters, id, id+1) && filter.admits(letterSet(letters.at(id))) {
			s.propose(id)
		}
	}
}

// skipRejected is the inner loop of most look-ups, kept free of calls.
func skipRejected(ids, letters *column, from, to uint32, filter letterFilter) uint32 {
	for ; from < to; from++ {
		if id := ids.at(from); id >= letters.count || filter.admits(letterSet(letters.at(id))) {
			break
		}
	}
	return from
}
