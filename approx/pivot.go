package approx

// The metric trees cannot prune by OSA, which breaks the triangle inequality:
// "ca" is one edit from "ac", and that one from "abc", yet the ends are three
// apart. They use the indel distance, the number of characters that two words
// do not have in their longest common subsequence. It is a true metric, a few
// times quicker to compute than the others, and no edit moves it by more than
// two, so one tree serves OSA and Levenshtein.
//
// A tree's first pivot is the empty word, which sorts words by length. Below
// that, the indel distance to a pivot follows from the length of the common
// subsequence, and children are labelled with this length.

// longWord is the label of all words too long to be pivots. They stay in one leaf.
const longWord = wordBits + 1

// A splitter sorts runs of words by their distance to a pivot.
type splitter struct {
	words   []string
	lengths []uint32
	order   []uint32

	pivot  places
	labels []uint8
	sorted []uint32
}

func newSplitter(words []string, lengths []uint32) *splitter {
	n := len(words)
	p := &splitter{words: words, lengths: lengths, order: make([]uint32, n), labels: make([]uint8, n), sorted: make([]uint32, n)}
	for id := range p.order {
		p.order[id] = uint32(id)
	}
	return p
}

func (p *splitter) holdsLongWords(n node) bool { return p.lengths[p.order[n.from]] >= longWord }

// byLength makes the root's children.
func (p *splitter) byLength(child func(label, start uint32)) {
	for id, length := range p.lengths {
		p.labels[id] = uint8(min(length, longWord))
	}
	p.sort(0, uint32(len(p.order)), child)
}

// byPivot makes a child for each distance from pivot among order[from:to].
func (p *splitter) byPivot(pivot string, from, to uint32, child func(label, start uint32)) {
	p.pivot.set(pivot)
	for i := from; i < to; i++ {
		p.labels[i] = uint8(p.pivot.commonLength(p.words[p.order[i]]))
	}
	p.sort(from, to, child)
}

// sort is stable, so that ids ascend within a run and are read in order.
func (p *splitter) sort(from, to uint32, child func(label, start uint32)) {
	var next [longWord + 1]uint32
	for _, label := range p.labels[from:to] {
		next[label]++
	}
	start := from
	for label, size := range &next {
		if size > 0 {
			child(uint32(label), start)
		}
		next[label], start = start, start+size
	}
	for i := from; i < to; i++ {
		p.sorted[next[p.labels[i]]] = p.order[i]
		next[p.labels[i]]++
	}
	copy(p.order[from:to], p.sorted[from:to])
}

// commonLength returns how many characters the query shares, in order, with pivot.
func (s *search) commonLength(pivot string) int {
	s.work.Distances++
	if len(s.chars) <= wordBits {
		return s.pattern.head.commonLength(pivot)
	}
	s.pivot.set(pivot)
	return s.pivot.commonLength(s.pattern.word)
}

// lengthSlack returns the slack of the words under the root's child with
// the given label, and whether any of them can be in range.
func (s *search) lengthSlack(label uint32) (slack, bool) {
	growth := int(label) - len(s.chars)
	if label == longWord {
		growth = max(growth, 0)
	}
	return slackFor(s.k, growth), abs(growth) <= s.k
}

// reaches is the triangle inequality. A word in range shares with a pivot what
// the query does, less at most the characters lost, plus at most those gained.
func (s slack) reaches(label uint32, common int) bool {
	return common-s.lost <= int(label) && int(label) <= common+s.gained
}
