package approx

// An activeNode is a node of a deletionTrie whose path is some edits from a
// text. One at the trie's full height has spilled: the match may go on in its
// words, beyond what the trie holds.
type activeNode struct {
	node         uint32
	depth, edits uint8
	skipped      bool // reached by a mark that stands for no character of the text
}

// A frontier holds the active nodes for each prefix of a text.
type frontier struct {
	trie   *deletionTrie
	k      int
	swaps  bool
	typed  []rune
	active []activeNode
	starts []int // in active, by the prefix's length
}

func (f *frontier) reset(t *deletionTrie, k int, swaps bool) {
	*f = frontier{t, k, swaps, f.typed[:0], f.active[:0], append(f.starts[:0], 0)}
	f.activate(activeNode{})
}

// at returns the active nodes after length characters.
func (f *frontier) at(length int) []activeNode {
	if length == len(f.typed) {
		return f.active[f.starts[length]:]
	}
	return f.active[f.starts[length]:f.starts[length+1]]
}

func (f *frontier) push(c rune) {
	length := len(f.typed)
	f.typed, f.starts = append(f.typed, c), append(f.starts, len(f.active))
	for _, a := range f.at(length) {
		a.skipped = false
		f.descend(a, uint32(c))
		if a.edits++; int(a.edits) <= f.k {
			f.activate(a) // c is one too many
			f.descend(a, mark)
		}
	}
	if !f.swaps || length == 0 {
		return
	}
	for _, a := range f.at(length - 1) {
		if child, ok := f.trie.follow(a.node, uint32(c)); ok && int(a.edits) < f.k {
			f.descend(activeNode{child, a.depth + 1, a.edits + 1, false}, uint32(f.typed[length-1]))
		}
	}
}

func (f *frontier) pop() {
	if length := len(f.typed); length > 0 {
		f.typed, f.active, f.starts = f.typed[:length-1], f.active[:f.starts[length]], f.starts[:length]
	}
}

func (f *frontier) descend(a activeNode, label uint32) {
	if child, ok := f.trie.follow(a.node, label); ok {
		f.activate(activeNode{child, a.depth + 1, a.edits, a.skipped})
	}
}

// activate adds a node for the whole text, unless it is there with as few
// edits, and with it those that lie some omitted characters further.
func (f *frontier) activate(a activeNode) {
	current, i := f.at(len(f.typed)), 0
	for i < len(current) && current[i].node != a.node {
		i++
	}
	switch {
	case i == len(current):
		f.active = append(f.active, a)
	case a.edits < current[i].edits:
		current[i] = a
	default:
		return
	}
	if int(a.edits) < f.k {
		f.descend(activeNode{a.node, a.depth, a.edits + 1, true}, mark)
	}
}
