package approx

import "math/rand/v2"

// An fqTree is a fixed-queries tree: all the nodes of a level share a pivot, so
// a look-up computes one distance a level, however many nodes it enters.
//
// The plain tree stops branching at a small bucket. In the fixed-height tree
// every word lies under all the pivots; the rest of its path from the bucket
// down is compressed to a row of labels.
type fqTree struct {
	nodeArrays
	order  column
	pivots [fqHeight]string
	paths  [][fqHeight]uint8 // by position in order, in the fixed-height tree
}

const (
	fqHeight = 24
	fqLeaf   = 64
)

// fqTreeSize allows each word its id, a leaf, and its share of a branch a level.
func fqTreeSize(w *wordList, _ int) int64 { return 24 * int64(len(w.words)) }

func fhqTreeSize(w *wordList, depth int) int64 {
	return fqTreeSize(w, depth) + fqHeight*int64(len(w.words))
}

func newFQTree(w *wordList, _ int) Matcher {
	return method{w.dictionary, MaxDistance, buildFQTree(w).find}
}

func newFHQTree(w *wordList, _ int) Matcher {
	t := buildFQTree(w)
	var pivots [fqHeight]places
	for level, pivot := range t.pivots {
		pivots[level].set(pivot)
	}
	t.paths = make([][fqHeight]uint8, len(w.words))
	for i := range t.paths {
		word := w.words[t.order.at(uint32(i))]
		for level := range pivots {
			t.paths[i][level] = uint8(pivots[level].commonLength(word))
		}
	}
	return method{w.dictionary, MaxDistance, t.find}
}

func buildFQTree(w *wordList) *fqTree {
	t, rng := &fqTree{}, rand.New(rand.NewPCG(0, 0))
	for level := 0; level < fqHeight && len(w.words) > 0; level++ {
		if id := rng.IntN(len(w.words)); w.lengths[id] < longWord {
			t.pivots[level] = w.words[id]
		}
	}
	p := newSplitter(w.words, w.lengths)
	t.nodeArrays = growTree(len(w.words), func(n node, child func(label, start uint32)) {
		switch {
		case n.depth == 0:
			p.byLength(child)
		case n.size() > fqLeaf && n.depth <= fqHeight && !p.holdsLongWords(n):
			p.byPivot(t.pivots[n.depth-1], n.from, n.to, child)
		}
	})
	t.order = newColumn(p.order)
	return t
}

// An fqWalk is a look-up among the words of one length.
type fqWalk struct {
	*search
	tree    *fqTree
	allowed slack
	common  [fqHeight]int // between the query and each pivot
}

func (t *fqTree) find(s *search) {
	walk := fqWalk{search: s, tree: t}
	for level, pivot := range t.pivots {
		walk.common[level] = s.commonLength(pivot)
	}
	root := node{to: t.order.count}
	for i := t.children[0]; i < t.children[1]; i++ {
		var ok bool
		if walk.allowed, ok = s.lengthSlack(t.labels[i]); ok {
			walk.visit(t.child(root, i))
		}
	}
	s.verifyCandidates()
}

func (w *fqWalk) visit(n node) {
	w.work.Nodes++
	t := w.tree
	first, end := t.children[n.index], t.children[n.index+1]
	for i := first; i < end; i++ {
		if w.allowed.reaches(t.labels[i], w.common[n.depth-1]) {
			w.visit(t.child(n, i))
		}
	}
	if first < end {
		return
	}
	filter := w.letterSet.filter(w.allowed)
	if t.paths == nil {
		w.sift(&t.order, n.from, n.to, filter)
		return
	}
	for i := n.from; i < n.to; i++ {
		if w.follows(&t.paths[i], n.depth-1) {
			w.sift(&t.order, i, i+1, filter)
		}
	}
}

// follows reports whether the look-up goes down a compressed path to its end.
func (w *fqWalk) follows(path *[fqHeight]uint8, level int) bool {
	for level < fqHeight && w.allowed.reaches(uint32(path[level]), w.common[level]) {
		level++
	}
	return level == fqHeight
}
