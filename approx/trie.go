package approx

import "math/bits"

// The dictionary keeps only the top of its words' trie. A node with few words
// is a leaf, and those words are filtered by their letters and verified.
const (
	trieLeaf  = 16
	trieDepth = 32
)

// growTrie builds the trie of sorted words. It asks of each node, whose prefix
// takes the given number of bytes, whether it is to branch.
func growTrie(words []string, branch func(n node, prefixSize int) bool) nodeArrays {
	prefixSizes := []int{0}
	return growTree(len(words), func(n node, child func(label, start uint32)) {
		skip, last := prefixSizes[n.index], rune(-1)
		if !branch(n, skip) {
			return
		}
		for id := n.from; id < n.to; id++ {
			if c, size := firstChar(words[id][skip:]); size > 0 && c != last {
				child(uint32(c), id)
				prefixSizes, last = append(prefixSizes, skip+size), c
			}
		}
	})
}

// buildTrie also returns, for each node, the letters that follow its prefix in
// any of its words.
func buildTrie(words []string) (trie nodeArrays, below []uint32) {
	var chars []rune
	trie = growTrie(words, func(n node, prefixSize int) bool {
		below = append(below, 0)
		if n.size() > trieLeaf && n.depth < trieDepth {
			return true
		}
		for _, word := range words[n.from:n.to] {
			chars = appendChars(chars[:0], word[prefixSize:])
			below[n.index] |= uint32(lettersOf(chars))
		}
		return false
	})
	for i := len(below) - 1; i >= 0; i-- {
		for child := trie.children[i]; child < trie.children[i+1]; child++ {
			below[i] |= uint32(letterSet(below[child]).with(rune(trie.labels[child])))
		}
	}
	return trie, below
}

// A state is that of the query's Levenshtein automaton after a path through
// the trie. Bit j of rows[e] says that the path is within e edits of the query's
// first j characters. No path is long enough to need more than 64 bits.
type state struct {
	rows  [MaxDistance + 1]uint64
	equal uint64 // bit j: the path's last character is the query's j-th, from 1
}

// A trieWalk is what a search keeps while it walks the trie.
type trieWalk struct {
	states [trieDepth + 1]state    // by depth
	rests  [wordBits + 1]letterSet // the letters of the query from each character on

	// Down to strictDepth the last edit is withheld.
	strictDepth int
}

// walkTrie answers a query for prefixes, or for whole words at any distance.
func (s *search) walkTrie() {
	s.strictDepth = 0
	if !s.prefix && s.k == tableDepth+1 {
		// Most of the walk goes on paths that spend every edit at once. Such a
		// word has its tail intact, so the table finds it for much less.
		shortest := max(0, len(s.chars)-s.k)
		s.strictDepth = headLength(shortest)
		for length := shortest; length <= len(s.chars)+s.k; length++ {
			s.planTails(length)
		}
		s.locateProbes()
		s.siftProbes()
	}
	clear(s.rests[:])
	for j := min(len(s.chars), wordBits) - 1; j >= 0; j-- {
		s.rests[j] = s.rests[j+1].with(s.chars[j])
	}
	for e := range s.k + 1 {
		s.states[0].rows[e] = 1<<(e+1) - 1
	}
	s.visitTrie(node{to: s.letters.count}, s.k+1)
	s.verifyCandidates()
}

// visitTrie deals with the words under n. In a prefix search, best is the least
// distance of a prefix on the way to n, and only a lesser one is of interest.
func (s *search) visitTrie(n node, best int) {
	s.work.Nodes++
	rows := &s.states[n.depth].rows
	for s.prefix && best > 0 && rows[best-1]>>len(s.chars)&1 != 0 {
		best--
	}
	if best == 0 || rows[best-1] == 0 {
		s.reportRun(n.from, n.to, best)
		return
	}
	first, end := s.children(&s.trie, n, trieDepth)
	if first == end || !s.vouch(&s.below, first, end) {
		s.siftRun(n.from, n.to, [2]letterFilter{s.wholeFilter(best - 1), s.restFilter(&s.states[n.depth], best-1)}, best)
		return
	}
	done := n.from
	if !s.prefix && rows[s.k]>>len(s.chars)&1 != 0 && s.trie.starts.at(first) > n.from {
		s.propose(n.from) // the word that ends here
	}
	k := best - 1
	if n.depth < s.strictDepth {
		k--
	}
	// With no edit to spare, only a character that goes on matching will do.
	spare, wanted := k > 0 && rows[k-1] != 0, rows[k]<<1
	for i := first; i < end; i++ {
		equal := s.pattern.head.of(rune(s.trie.labels.at(i))) << 1
		if !spare && equal&wanted == 0 {
			continue
		}
		next := s.advance(n.depth, equal, k)
		if k < best-1 {
			// A skipped character stays possible: restFilter counts on it in a swap.
			next.rows[best-1] = next.rows[k] | next.rows[k]<<1
		}
		if s.restFilter(next, best-1).admits(letterSet(s.below.at(i))) {
			child := s.child(&s.trie, n, i, end)
			s.reportRun(done, child.from, best)
			s.visitTrie(child, best)
			done = child.to
		}
	}
	s.reportRun(done, n.to, best)
}

// advance derives the state one character below depth, for up to k edits.
func (s *search) advance(depth int, equal uint64, k int) *state {
	before, now, next := &s.states[max(depth-1, 0)], &s.states[depth], &s.states[depth+1]
	swapped := equal << 1 & now.equal & s.pattern.swaps
	next.equal = equal
	next.rows[0] = now.rows[0] << 1 & equal
	for e := 1; e <= k; e++ {
		edited := now.rows[e-1] | (now.rows[e-1]|next.rows[e-1])<<1 | before.rows[e-1]<<2&swapped
		next.rows[e] = now.rows[e]<<1&equal | edited
	}
	return next
}

// restFilter admits the letters that can finish a match of k edits from a
// state: those of the query past the furthest place reached, but for one to
// each edit that may be left.
func (s *search) restFilter(at *state, k int) letterFilter {
	spent := 0
	for spent < k && at.rows[spent] == 0 {
		spent++
	}
	return s.rests[bits.Len64(at.rows[k]>>1)].filter(slack{k - spent, anyNumber})
}

func (s *search) reportRun(from, to uint32, distance int) {
	if distance > s.k {
		return
	}
	for id := from; id < to; id++ {
		s.report(id, distance)
	}
}
