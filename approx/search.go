package approx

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

	states [trieDepth + 1]state // along the path through the trie
	pivot  places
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
	s.found, s.pattern.word = nil, ""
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

// propose makes a word a candidate, unless it is one.
func (s *search) propose(id uint32) {
	if bit := uint64(1) << (id % 64); s.seen[id/64]&bit == 0 {
		s.seen[id/64] |= bit
		s.candidates = append(s.candidates, id)
	}
}

func (s *search) verifyCandidates() {
	for _, id := range s.candidates {
		s.seen[id/64] = 0
		s.verify(id)
	}
	s.candidates = s.candidates[:0]
}

// sift proposes those of the words listed in ids[from:to] that pass the filter.
// The caller has vouched for that range.
func (s *search) sift(ids *column, from, to uint32, filter letterFilter) {
	s.work.Candidates += int(to - from)
	letters, trusted := &s.letters, s.trusted.Load()
	for i := from; i < to; i++ {
		id := ids.at(i)
		if (!trusted || id >= letters.count) && !s.vouch(letters, id, id+1) {
			return
		}
		if filter.admits(letterSet(letters.at(id))) {
			s.propose(id)
		}
	}
}
