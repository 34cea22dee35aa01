package approx

import "slices"

// A deletionTrie completes unfinished, misspelt words as they are typed, after
// Xiao et al., "Efficient Error-tolerant Query Autocompletion". It holds each
// word with up to depth characters replaced by a mark. An edit then follows one
// marked edge, where in a plain trie it follows an edge for every letter.
//
// To bound its size, it holds only the first 9-depth characters. Words whose
// match goes on past them are verified.
type deletionTrie struct {
	dictionary    *Dictionary
	depth, height int

	// A node stands for the prefixes that read as its path once marked. Its
	// run of members, which ends at the next node's, lists them.
	nodeArrays
	members  []uint32
	prefixes []idRange
}

// An idRange is the words that share a prefix.
type idRange struct{ from, to uint32 }

// mark labels the edge for any character. It sorts after all of them.
const mark = ^uint32(0)

func deletionTrieHeight(depth int) int { return 9 - depth }

// prefixTrie returns the plain trie of the words down to a height.
func prefixTrie(words []string, height int) (trie nodeArrays, nodes []node) {
	trie = growTrie(words, func(n node, _ int) bool {
		nodes = append(nodes, n)
		return n.depth < height
	})
	return trie, nodes
}

// memberCount counts the marked forms of the prefixes.
func memberCount(prefixes []node, depth int) (count int64) {
	for _, n := range prefixes {
		count += subsets(n.depth, depth)
	}
	return count
}

// deletionTrieSize allows a node for each member.
func deletionTrieSize(w *wordList, depth int) int64 {
	_, prefixes := prefixTrie(w.words, deletionTrieHeight(depth))
	return 8*int64(len(prefixes)) + 16*(memberCount(prefixes, depth)+1)
}

func newDeletionTrie(w *wordList, depth int) Matcher {
	t := &deletionTrie{dictionary: w.dictionary, depth: depth, height: deletionTrieHeight(depth)}
	plain, prefixes := prefixTrie(w.words, t.height)
	t.prefixes = make([]idRange, len(prefixes))
	for i, n := range prefixes {
		t.prefixes[i] = idRange{n.from, n.to}
	}
	t.members = make([]uint32, 1, memberCount(prefixes, depth))
	t.grow(plain)
	t.labels, t.starts, t.children = slices.Clone(t.labels), slices.Clone(t.starts), slices.Clone(t.children)
	return t
}

// grow builds the nodes breadth first. The members of a node's children are the
// children of its members in the plain trie: by label, and all under the mark.
func (t *deletionTrie) grow(plain nodeArrays) {
	t.labels, t.starts = []uint32{0}, []uint32{0, 1}
	marks := []uint8{0}
	var next []uint64 // a label, and below it a node of the plain trie
	addChild := func(label uint32, members []uint64, marked uint8) {
		for _, member := range members {
			t.members = append(t.members, uint32(member))
		}
		t.labels, t.starts, marks = append(t.labels, label), append(t.starts, uint32(len(t.members))), append(marks, marked)
	}
	for i := 0; i < len(t.labels); i++ {
		t.children, next = append(t.children, uint32(len(t.labels))), next[:0]
		for _, member := range t.membersOf(uint32(i)) {
			for child := plain.children[member]; child < plain.children[member+1]; child++ {
				next = append(next, uint64(plain.labels[child])<<32|uint64(child))
			}
		}
		slices.Sort(next)
		for from, to := 0, 1; from < len(next); to++ {
			if to == len(next) || next[to]>>32 != next[from]>>32 {
				addChild(uint32(next[from]>>32), next[from:to], marks[i])
				from = to
			}
		}
		if len(next) > 0 && int(marks[i]) < t.depth {
			addChild(mark, next, marks[i]+1)
		}
	}
	t.children = append(t.children, uint32(len(t.labels)))
}

func (t *deletionTrie) membersOf(node uint32) []uint32 {
	return t.members[t.starts[node]:t.starts[node+1]]
}

// follow returns the child of a node by its label.
func (t *deletionTrie) follow(parent, label uint32) (child uint32, ok bool) {
	first := t.children[parent]
	i, ok := slices.BinarySearch(t.labels[first:t.children[parent+1]], label)
	return first + uint32(i), ok
}

// Match answers a query in one go. A [Cursor] does so as it is typed.
func (t *deletionTrie) Match(dst []Match, q Query) ([]Match, error) {
	if q.Distance > t.depth {
		return method{t.dictionary, t.depth, nil}.Match(dst, q)
	}
	return t.dictionary.run(dst, q, func(s *search) {
		f := &s.frontier
		f.reset(t, s.k, s.swaps())
		// Past this many characters every active node has spilled.
		for _, c := range s.chars[:min(len(s.chars), t.height+s.k+1)] {
			f.push(c)
		}
		s.work.Nodes += len(f.active)
		s.collect(f, 0)
	})
}

// collect reports the matches of a frontier's text: the candidates proposed so
// far, the words that spilled once the text had since characters, and those of
// the nodes active now. It returns the matches of the first two kinds.
func (s *search) collect(f *frontier, since int) (spilled []Match) {
	t, start := f.trie, len(s.found)
	for length := since; length <= len(f.typed); length++ {
		s.siftSpilled(t, f.at(length), lettersOf(s.chars[length:]))
	}
	for _, id := range s.candidates {
		s.verify(id)
	}
	end := len(s.found)
	for edits := range s.k + 1 {
		for _, a := range f.at(len(f.typed)) {
			if int(a.edits) == edits && int(a.depth) < t.height && !(s.prefix && a.skipped) {
				s.collectNode(t, a)
			}
		}
	}
	s.dropCandidates()
	return s.found[start:end]
}

// siftSpilled proposes the words of the nodes at full height that have enough
// of the letters in the rest of the text.
func (s *search) siftSpilled(t *deletionTrie, active []activeNode, rest letterSet) {
	for _, a := range active {
		if int(a.depth) < t.height {
			continue
		}
		filters := [2]letterFilter{s.wholeFilter(s.k), rest.filter(slack{s.k - int(a.edits), anyNumber})}
		for _, member := range t.membersOf(a.node) {
			s.siftRun(t.prefixes[member].from, t.prefixes[member].to, filters, s.k+1)
		}
	}
}

// collectNode reports the words of an active node that have not been seen.
// Nodes come by rising edits, so each word gets its least distance.
func (s *search) collectNode(t *deletionTrie, a activeNode) {
	for _, member := range t.membersOf(a.node) {
		words := t.prefixes[member]
		if !s.prefix {
			// Only the first word can be the prefix itself.
			if words.from < words.to && s.propose(words.from) {
				s.verify(words.from)
			}
			continue
		}
		for id := words.from; id < words.to; id++ {
			if s.propose(id) {
				s.report(id, int(a.edits))
			}
		}
	}
}
