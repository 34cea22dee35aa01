package approx

// The dictionary's table is FastSS over parts of words, after Karch, Luxen and
// Sanders. A word is cut into a short head and a tail. Of two edits, either at
// most one falls in the head or none in the tail.
//
// So a word is filed under its head less each character in turn, and under its
// tail as it is: at most six entries however long it is, where the full
// neighbourhood of a ten-letter word has 56. Every key includes the word's
// length, which fixes the cut, and a head's includes the place of the deletion,
// as in FastSS proper.
//
// Keys are not stored. Words that merely share a bucket fall to the letter
// filter or the distance.
const (
	tableDepth = 2
	maxHead    = 5

	// Each stranger in a bucket costs a look-up a read that misses the cache. Eight
	// to a bucket make a misspelt search 6% slower, and two gain nothing more.
	entriesPerBucket = 4

	// crowdedTail is the size past which a tail's bucket, that of "-ness" for
	// example, takes longer to read than the buckets of all the head's keys.
	crowdedTail = 96

	// A walk of the trie for k edits takes about as long as walkCost·k³ entries.
	walkCost = 4000
)

// headLength returns where a word of the given length is cut.
func headLength(length int) int {
	return min(length, length/2+1, maxHead)
}

func headSeed(length int) key { return seed(2 * length) }
func tailSeed(length int) key { return seed(2*length + 1) }

// appendShortened appends a key for head less each of its characters. An
// entry's key is one of these followed by the place of the deletion.
func appendShortened(keys []key, head []rune, length int) []key {
	before := headSeed(length)
	for i, c := range head {
		keys = append(keys, before.addAll(head[i+1:]))
		before = before.add(c)
	}
	return keys
}

func buildTable(words []string, lengths []uint32) (buckets, entries []uint32) {
	total := 0
	for _, length := range lengths {
		total += headLength(int(length)) + 1
	}
	count := uint32(total/entriesPerBucket + 1)
	buckets = make([]uint32, count+1)
	homes := make([]uint32, 0, total)
	var chars []rune
	for _, word := range words {
		chars = appendChars(chars[:0], word)
		cut := headLength(len(chars))
		for place, k := range appendShortened(make([]key, 0, maxHead), chars[:cut], len(chars)) {
			homes = append(homes, k.add(rune(place)).bucket(count))
		}
		homes = append(homes, tailSeed(len(chars)).addAll(chars[cut:]).bucket(count))
	}
	for _, home := range homes {
		buckets[home]++
	}
	accumulate(buckets)
	entries = make([]uint32, len(homes))
	for id := len(words) - 1; id >= 0; id-- {
		rest := len(homes) - headLength(int(lengths[id])) - 1
		for _, home := range homes[rest:] {
			buckets[home]--
			entries[buckets[home]] = uint32(id)
		}
		homes = homes[:rest]
	}
	return buckets, entries
}

// accumulate turns the sizes of runs into their ends.
func accumulate(sizes []uint32) {
	for i := 1; i < len(sizes); i++ {
		sizes[i] += sizes[i-1]
	}
}

// A probe is a bucket to read, for words of one length.
type probe struct {
	bucket, from, to uint32
	filter           letterFilter
}

// probeTable answers a query of one or two edits.
func (s *search) probeTable() {
	for length := max(0, len(s.chars)-s.k); length <= len(s.chars)+s.k; length++ {
		if s.k == 1 {
			s.planOneEdit(length)
		} else {
			s.planHeads(length)
			s.planTails(length)
		}
	}
	// Where many words begin alike, as serial numbers do, the heads say little.
	if s.locateProbes() > walkCost*s.k*s.k*s.k {
		s.probes = s.probes[:0]
		s.walkTrie()
		return
	}
	s.siftProbes()
	s.verifyCandidates()
}

// planOneEdit relies on one edit leaving whole either the tail, or the head up
// to its last character.
func (s *search) planOneEdit(length int) {
	cut := headLength(length)
	tail := tailSeed(length).addAll(s.chars[len(s.chars)-(length-cut):])
	if cut > 0 {
		if from, to := s.bucket(tail); to-from > crowdedTail {
			s.planHeads(length)
			return
		}
		s.plan(headSeed(length).addAll(s.chars[:cut-1]).add(rune(cut-1)), length)
	}
	s.plan(tail, length)
}

// planHeads looks for the words of one length whose head has at most one edit.
// The other edits must make up the length, which rules out some kinds.
func (s *search) planHeads(length int) {
	last, growth := headLength(length)-1, length-len(s.chars)
	if last < 0 || last > len(s.chars) {
		return
	}
	omitted, added, replaced := abs(growth-1) < s.k, abs(growth+1) < s.k, abs(growth) < s.k
	start := headSeed(length).addAll(s.chars[:last])
	s.plan(start.add(rune(last)), length)
	for place := 0; omitted && place < last; place++ {
		s.plan(start.add(rune(place)), length)
	}
	if last == len(s.chars) {
		return
	}
	for place, k := range appendShortened(make([]key, 0, maxHead), s.chars[:last+1], length)[:last] {
		if added {
			s.plan(k.add(rune(last)), length)
		}
		if replaced {
			s.plan(k.add(rune(place)), length)
		}
		if replaced && s.swaps() {
			s.plan(k.add(rune(place+1)), length)
		}
	}
}

// planTails looks for the words of one length whose tail has no edit, but for
// a swap across the cut, which damages both parts.
func (s *search) planTails(length int) {
	start := len(s.chars) - (length - headLength(length))
	if start < 0 {
		return
	}
	s.plan(tailSeed(length).addAll(s.chars[start:]), length)
	if s.swaps() && 0 < start && start < len(s.chars) && abs(length-len(s.chars)) < s.k {
		s.plan(tailSeed(length).add(s.chars[start-1]).addAll(s.chars[start+1:]), length)
	}
}

func (s *search) plan(k key, length int) {
	filter := s.letterSet.filter(slackFor(s.k, length-len(s.chars)))
	s.probes = append(s.probes, probe{bucket: k.bucket(s.buckets.count - 1), filter: filter})
}

// locateProbes finds the planned buckets, and returns their total size. Nearly
// every read misses the cache; made together, the waits overlap.
func (s *search) locateProbes() (entries int) {
	s.work.Nodes += len(s.probes)
	for i := range s.probes {
		p := &s.probes[i]
		if p.from, p.to = s.span(&s.buckets, p.bucket, &s.entries); p.from < p.to {
			s.fetched += s.entries.at(p.from)
			entries += int(p.to - p.from)
		}
	}
	return entries
}

func (s *search) siftProbes() {
	for _, p := range s.probes {
		s.sift(&s.entries, p.from, p.to, p.filter)
	}
	s.probes = s.probes[:0]
}
