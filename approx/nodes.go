package approx

// Every tree in this package arranges words so that each subtree is one run of
// them, and is stored as the three arrays that format.go describes.

// A node is a subtree and its run, [from, to).
type node struct {
	index, from, to uint32
	depth           int
}

func (n node) size() int { return int(n.to - n.from) }

// nodeArrays is a tree in memory.
type nodeArrays struct{ labels, starts, children []uint32 }

// growTree builds a tree over size words, breadth first. For each node it calls
// split, which calls child for each of the node's children, in the order of
// their runs.
func growTree(size int, split func(n node, child func(label, start uint32))) nodeArrays {
	t := nodeArrays{labels: []uint32{0}, starts: []uint32{0}}
	child := func(label, start uint32) {
		t.labels, t.starts = append(t.labels, label), append(t.starts, start)
	}
	ends := []uint32{uint32(size)}
	for i, depth, levelEnd := 0, 0, 1; i < len(t.labels); i++ {
		first := len(t.labels)
		if i == levelEnd {
			depth, levelEnd = depth+1, first
		}
		t.children = append(t.children, uint32(first))
		split(node{uint32(i), t.starts[i], ends[i], depth}, child)
		if len(t.labels) > first {
			ends = append(append(ends, t.starts[first+1:]...), ends[i])
		}
	}
	t.children = append(t.children, uint32(len(t.labels)))
	return t
}

// child returns node i, one of parent's children.
func (t *nodeArrays) child(parent node, i uint32) node {
	n := node{i, t.starts[i], parent.to, parent.depth + 1}
	if i+1 < t.children[parent.index+1] {
		n.to = t.starts[i+1]
	}
	return n
}

// nodeColumns is a tree in a dictionary's bytes.
type nodeColumns struct{ labels, starts, children column }

// children returns the numbers of n's children, whose labels and starts may
// then be read. It keeps a walk of damaged bytes finite: runs must nest, and
// no child lies deeper than deepest.
func (r *reader) children(t *nodeColumns, n node, deepest int) (first, end uint32) {
	first, end = r.span(&t.children, n.index, &t.labels)
	if first == end || !r.vouch(&t.starts, first, end) {
		return 0, 0
	}
	if start := t.starts.at(first); n.depth >= deepest || start < n.from || start > n.to {
		r.damaged(&t.children)
	}
	if r.err != nil {
		return 0, 0
	}
	return first, end
}

// child returns node i, one of parent's children, which end at end.
func (r *reader) child(t *nodeColumns, parent node, i, end uint32) node {
	n := node{i, t.starts.at(i), parent.to, parent.depth + 1}
	if i+1 < end {
		n.to = t.starts.at(i + 1)
	}
	if n.from < parent.from || n.from >= n.to || n.to > parent.to {
		r.damaged(&t.starts)
		n.from, n.to = 0, 0
	}
	return n
}
