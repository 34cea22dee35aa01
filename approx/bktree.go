package approx

// The BK-tree gives each node a pivot of its own, the first word of its run.
const (
	bkLeaf = 64 // the most words in a bucket, above bkDepth

	// bkDepth bounds the time to build where pivots tell little, as among
	// two-character words of a large alphabet.
	bkDepth = 12
)

func buildBKTree(words []string, lengths []uint32) (order []uint32, tree nodeArrays) {
	p := newSplitter(words, lengths)
	tree = growTree(len(words), func(n node, child func(label, start uint32)) {
		switch {
		case n.depth == 0:
			p.byLength(child)
		case n.size() > bkLeaf && n.depth < bkDepth && !p.holdsLongWords(n):
			// The middle word is more typical of the run than the first.
			run := p.order[n.from:n.to]
			pivot := run[len(run)/2]
			copy(run[1:], run[:len(run)/2])
			run[0] = pivot
			p.byPivot(words[pivot], n.from+1, n.to, child)
		}
	})
	return p.order, tree
}

// walkBKTree answers a query for whole words at any distance.
func (s *search) walkBKTree() {
	root := node{to: s.order.count}
	first, end := s.children(&s.tree, root, bkDepth)
	for i := first; i < end; i++ {
		if allowed, ok := s.lengthSlack(s.tree.labels.at(i)); ok {
			s.visitBKTree(s.child(&s.tree, root, i, end), allowed)
		}
	}
	s.verifyCandidates()
}

func (s *search) visitBKTree(n node, allowed slack) {
	s.work.Nodes++
	first, end := s.children(&s.tree, n, bkDepth)
	own := n.to // a leaf's words are its bucket, another node's its pivot
	if first < end {
		own = s.tree.starts.at(first)
	}
	if s.vouch(&s.order, n.from, own) {
		s.sift(&s.order, n.from, own, s.letterSet.filter(allowed))
	}
	if first == end {
		return
	}
	common := s.commonLength(s.word(s.value(&s.order, n.from)))
	for i := first; i < end; i++ {
		if allowed.reaches(s.tree.labels.at(i), common) {
			s.visitBKTree(s.child(&s.tree, n, i, end), allowed)
		}
	}
}
