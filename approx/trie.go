package approx

// The dictionary keeps only the top of its words' trie. A node with few words
// is a leaf, and those words are filtered by their letters and verified.
const (
	trieLeaf  = 16
	trieDepth = 32
)

func buildTrie(words []string) nodeArrays {
	shared := []int{0} // the size in bytes of each node's prefix
	return growTree(len(words), func(n node, child func(label, start uint32)) {
		if n.size() <= trieLeaf || n.depth == trieDepth {
			return
		}
		skip, last := shared[n.index], rune(-1)
		for id := n.from; id < n.to; id++ {
			if len(words[id]) == skip {
				continue
			}
			if c, size := firstChar(words[id][skip:]); c != last {
				child(uint32(c), id)
				shared, last = append(shared, skip+size), c
			}
		}
	})
}

// A state is that of the query's Levenshtein automaton after a path through
// the trie. Bit j of rows[e] says that the path is within e edits of the query's
// first j characters. No path is long enough to need more than 64 bits.
type state struct {
	rows  [MaxDistance + 1]uint64
	equal uint64 // bit j: the path's last character is the query's j-th, from 1
}

// walkTrie answers any query, in the order of ids.
func (s *search) walkTrie() {
	for e := range s.k + 1 {
		s.states[0].rows[e] = 1<<(e+1) - 1
	}
	s.states[0].equal = 0
	s.visitTrie(node{to: s.letters.count}, s.k+1)
}

// visitTrie reports the words under n. In a prefix search, best is the least
// distance of a prefix on the way to n, and only a lesser one is of interest.
func (s *search) visitTrie(n node, best int) {
	s.work.Nodes++
	rows := &s.states[n.depth].rows
	here := best
	for here > 0 && rows[here-1]>>len(s.chars)&1 != 0 {
		here--
	}
	if s.prefix {
		best = here
	}
	if best == 0 || rows[best-1] == 0 {
		s.reportRun(n.from, n.to, best)
		return
	}
	first, end := s.children(&s.trie, n, trieDepth)
	if first == end {
		s.verifyLeaf(n)
		return
	}
	done := s.trie.starts.at(first)
	s.reportRun(n.from, done, here) // the word that ends at n, if there is one

	// With no edit to spare, only a character that goes on matching will do.
	spare, wanted := best > 1 && rows[best-2] != 0, rows[best-1]<<1
	for i := first; i < end; i++ {
		equal := s.pattern.head.of(rune(s.trie.labels.at(i))) << 1
		if !spare && equal&wanted == 0 {
			continue
		}
		s.advance(n.depth, equal, best-1)
		child := s.child(&s.trie, n, i, end)
		s.reportRun(done, child.from, best)
		s.visitTrie(child, best)
		done = child.to
	}
	s.reportRun(done, n.to, best)
}

// advance derives the state one character below depth, for up to k edits.
func (s *search) advance(depth int, equal uint64, k int) {
	before, now, next := &s.states[max(depth-1, 0)], &s.states[depth], &s.states[depth+1]
	swapped := equal << 1 & now.equal & s.pattern.swaps
	next.equal = equal
	next.rows[0] = now.rows[0] << 1 & equal
	for e := 1; e <= k; e++ {
		edited := now.rows[e-1] | (now.rows[e-1]|next.rows[e-1])<<1 | before.rows[e-1]<<2&swapped
		next.rows[e] = now.rows[e]<<1&equal | edited
	}
}

func (s *search) reportRun(from, to uint32, distance int) {
	if distance > s.k {
		return
	}
	for id := from; id < to; id++ {
		s.report(id, distance)
	}
}

func (s *search) verifyLeaf(n node) {
	if !s.vouch(&s.letters, n.from, n.to) {
		return
	}
	s.work.Candidates += n.size()
	filter := s.letterSet.filter(s.k, 0)
	if s.prefix {
		filter.gained = wordBits // the rest of the word may hold anything
	}
	for id := n.from; id < n.to; id++ {
		if filter.admits(letterSet(s.letters.at(id))) {
			s.verify(id)
		}
	}
}
