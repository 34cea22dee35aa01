package main

import "github.com/nearword/nearword/approx"

// A plainTrie is what the deletion trie set out to beat: a trie of the words
// that keeps, from one keystroke to the next, every node within k Levenshtein
// edits of the text.
type plainTrie struct {
	nodes []plainNode
	k     int

	active, next []uint32
	edits, fresh []uint8 // by node: 1 + its distance if it is in active, or in next
	seen         []bool  // by word
}

// A plainNode's children are consecutive, as are its words.
type plainNode struct {
	label                rune
	firstChild, endChild uint32
	from, to             uint32
}

func newPlainTrie(words []string, k int) *plainTrie {
	chars := make([][]rune, len(words))
	for id, word := range words {
		chars[id] = []rune(word)
	}
	nodes, depths := []plainNode{{to: uint32(len(words))}}, []int{0}
	for i := 0; i < len(nodes); i++ {
		first, depth := len(nodes), depths[i]
		for id := nodes[i].from; id < nodes[i].to; id++ {
			if len(chars[id]) == depth {
				continue
			}
			if label := chars[id][depth]; len(nodes) == first || nodes[len(nodes)-1].label != label {
				nodes, depths = append(nodes, plainNode{label: label, from: id}), append(depths, depth+1)
			}
			nodes[len(nodes)-1].to = id + 1
		}
		nodes[i].firstChild, nodes[i].endChild = uint32(first), uint32(len(nodes))
	}
	return &plainTrie{nodes: nodes, k: k, edits: make([]uint8, len(nodes)), fresh: make([]uint8, len(nodes)), seen: make([]bool, len(words))}
}

func (t *plainTrie) start() {
	t.activate(0, 0)
	t.advance()
}

func (t *plainTrie) push(c rune) {
	for _, n := range t.active {
		edits := int(t.edits[n]) - 1
		t.activate(n, edits+1)
		for child := t.nodes[n].firstChild; child < t.nodes[n].endChild; child++ {
			if t.nodes[child].label == c {
				t.activate(child, edits)
			} else if edits < t.k {
				t.activate(child, edits+1)
			}
		}
	}
	t.advance()
}

func (t *plainTrie) activate(n uint32, edits int) {
	if edits > t.k || t.fresh[n] != 0 && int(t.fresh[n]) <= edits+1 {
		return
	}
	if t.fresh[n] == 0 {
		t.next = append(t.next, n)
	}
	t.fresh[n] = uint8(edits + 1)
	for child := t.nodes[n].firstChild; edits < t.k && child < t.nodes[n].endChild; child++ {
		t.activate(child, edits+1)
	}
}

func (t *plainTrie) advance() {
	for _, n := range t.active {
		t.edits[n] = 0
	}
	t.active, t.next, t.edits, t.fresh = t.next, t.active[:0], t.fresh, t.edits
}

func (t *plainTrie) matches(dst []approx.Match) ([]approx.Match, error) {
	start := len(dst)
	for edits := range t.k + 1 {
		for _, n := range t.active {
			for id := t.nodes[n].from; int(t.edits[n]) == edits+1 && id < t.nodes[n].to; id++ {
				if !t.seen[id] {
					t.seen[id], dst = true, append(dst, approx.Match{ID: id, Distance: edits})
				}
			}
		}
	}
	for _, m := range dst[start:] {
		t.seen[m.ID] = false
	}
	return dst, nil
}
