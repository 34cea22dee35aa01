package approx

// The dictionary's table is FastSS over parts of words. A word is cut into a
// short head and a tail. Of two edits, either at most one falls in the head or
// none in the tail. So a word is filed under its head less each character in
// turn, and under its tail as it is: at most six entries however long it is,
// where the full neighbourhood of a ten-letter word has 56. Every key includes
// the word's length, which fixes the cut.
//
// Keys are not stored. Words that merely share a bucket fall to the letter
// filter or the distance.
const (
	tableDepth = 2
	maxHead    = 5

	entriesPerBucket = 8

	// crowdedTail is the size past which a tail's bucket, that of "-ness" for
	// example, takes longer to read than the buckets of all the head's keys.
	crowdedTail = 256
)

// headLength returns where a word of the given length is cut.
func headLength(length int) int {
	return min(length, length/2+1, maxHead)
}

// A key is the hash of a sequence of characters.
type key uint64

func (k key) add(c rune) key {
	k = (k ^ key(c)) * 0x9E3779B97F4A7C15
	return k ^ k>>32
}

func (k key) addAll(chars []rune) key {
	for _, c := range chars {
		k = k.add(c)
	}
	return k
}

// bucket maps the key evenly to [0, count).
func (k key) bucket(count uint32) uint32 { return uint32(uint64(k>>32) * uint64(count) >> 32) }

// seed begins the keys of one kind. It is negative, as no character is.
func seed(kind int) key { return key(0).add(rune(^kind)) }

func headSeed(length int) key { return seed(2 * length) }
func tailSeed(length int) key { return seed(2*length + 1) }

// appendHeadKeys appends the keys of head less one character, for words of the
// given length.
func appendHeadKeys(keys []key, head []rune, length int) []key {
	before := headSeed(length)
	for i, c := range head {
		if i == 0 || c != head[i-1] {
			keys = append(keys, before.addAll(head[i+1:]))
		}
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
	homes, keyCounts := make([]uint32, 0, total), make([]uint8, len(words))
	var chars []rune
	var keys []key
	for id, word := range words {
		chars = appendChars(chars[:0], word)
		cut := headLength(len(chars))
		keys = append(appendHeadKeys(keys[:0], chars[:cut], len(chars)), tailSeed(len(chars)).addAll(chars[cut:]))
		keyCounts[id] = uint8(len(keys))
		for _, k := range keys {
			homes = append(homes, k.bucket(count))
		}
	}
	for _, home := range homes {
		buckets[home]++
	}
	accumulate(buckets)
	entries = make([]uint32, len(homes))
	for id := len(words) - 1; id >= 0; id-- {
		rest := len(homes) - int(keyCounts[id])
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

// probeTable answers a query of one or two edits.
func (s *search) probeTable() {
	for length := max(0, len(s.chars)-s.k); length <= len(s.chars)+s.k; length++ {
		filter := s.letterSet.filter(s.k, length-len(s.chars))
		if s.k == 1 {
			s.probeOneEdit(length, filter)
		} else {
			s.probeHeads(length, filter)
			s.probeTails(length, filter)
		}
	}
	s.verifyCandidates()
}

// probeOneEdit relies on one edit leaving whole either the tail, or the head
// up to its last character.
func (s *search) probeOneEdit(length int, filter letterFilter) {
	cut := headLength(length)
	from, to := s.bucket(tailSeed(length).addAll(s.chars[len(s.chars)-(length-cut):]))
	if cut > 0 && to-from > crowdedTail {
		s.probeHeads(length, filter)
		return
	}
	s.sift(&s.entries, from, to, filter)
	if cut > 0 {
		s.probe(headSeed(length).addAll(s.chars[:cut-1]), filter)
	}
}

// probeHeads proposes the words of one length whose head has at most one edit.
func (s *search) probeHeads(length int, filter letterFilter) {
	switch cut := headLength(length); {
	case cut <= len(s.chars):
		for _, k := range appendHeadKeys(make([]key, 0, maxHead), s.chars[:cut], length) {
			s.probe(k, filter)
		}
	case cut == len(s.chars)+1:
		s.probe(headSeed(length).addAll(s.chars), filter)
	}
}

// probeTails proposes the words of one length whose tail has no edit, but for
// a swap across the cut, which damages both parts.
func (s *search) probeTails(length int, filter letterFilter) {
	start := len(s.chars) - (length - headLength(length))
	if start < 0 {
		return
	}
	s.probe(tailSeed(length).addAll(s.chars[start:]), filter)
	if s.swaps() && 0 < start && start < len(s.chars) && abs(length-len(s.chars)) < s.k {
		s.probe(tailSeed(length).add(s.chars[start-1]).addAll(s.chars[start+1:]), filter)
	}
}

func (s *search) probe(k key, filter letterFilter) {
	from, to := s.bucket(k)
	s.sift(&s.entries, from, to, filter)
}

func (s *search) bucket(k key) (from, to uint32) {
	s.work.Nodes++
	return s.span(&s.buckets, k.bucket(s.buckets.count-1), &s.entries)
}
