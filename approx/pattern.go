package approx

import (
	"math/bits"
	"unicode/utf8"
)

// wordBits is how many characters of a pattern one machine word holds.
const wordBits = 64

// places maps a character to the set of its positions in a text of at most
// wordBits characters.
type places struct {
	ascii [utf8.RuneSelf]uint64

	// Other characters are in an open-addressed table, at most half full.
	chars  [2 * wordBits]rune
	others [2 * wordBits]uint64
	mixed  bool
}

// set describes the first wordBits characters of text, and returns the rest.
func (p *places) set(text string) (rest string) {
	clear(p.ascii[:])
	if p.mixed {
		*p = places{}
	}
	for bit := uint64(1); bit != 0 && text != ""; bit <<= 1 {
		c, size := firstChar(text)
		text = text[size:]
		if c < utf8.RuneSelf {
			p.ascii[c] |= bit
			continue
		}
		slot := p.slot(c)
		p.chars[slot], p.mixed = c, true
		p.others[slot] |= bit
	}
	return text
}

func (p *places) slot(c rune) uint32 {
	slot := uint32(c) % (2 * wordBits)
	for p.chars[slot] != c && p.chars[slot] != 0 {
		slot = (slot + 1) % (2 * wordBits)
	}
	return slot
}

func (p *places) of(c rune) uint64 {
	if uint32(c) < utf8.RuneSelf {
		return p.ascii[c]
	}
	return p.others[p.slot(c)]
}

// ofFirst returns the places of the first character of s, and its size.
func (p *places) ofFirst(s string) (uint64, int) {
	c, size := firstChar(s)
	return p.of(c), size
}

// commonLength returns the length of the longest subsequence that the text and
// word have in common, by the bit-parallel method of Allison and Dix.
func (p *places) commonLength(word string) int {
	unused := ^uint64(0)
	for i := 0; i < len(word); {
		equal, size := p.ascii[word[i]%utf8.RuneSelf], 1
		if word[i] >= utf8.RuneSelf {
			equal, size = p.ofFirst(word[i:])
		}
		i += size
		unused = (unused + unused&equal) | unused&^equal
	}
	return bits.OnesCount64(^unused)
}

// A pattern is a word made ready for comparing with many others, by Myers'
// bit-parallel algorithm with Hyyrö's term for swaps. A column of the edit
// distance table is held as two bit sets: the rows that are one more than the
// row above (up), and those that are one less (down).
type pattern struct {
	word   string
	length int     // in characters
	swaps  uint64  // all ones if a swap is one edit
	head   places  // of the first wordBits characters
	band   []block // a ring, for a longer pattern
}

func (p *pattern) set(word string, metric Metric) {
	p.word, p.length, p.swaps = word, utf8.RuneCountInString(word), 0
	if metric == OSA {
		p.swaps = ^uint64(0)
	}
	p.head.set(word)
}

// distance returns the distance to word if that is at most limit, and some
// greater number otherwise.
func (p *pattern) distance(word string, limit int) int {
	if len(word) > utf8.UTFMax*(p.length+limit) {
		return limit + 1
	}
	growth := utf8.RuneCountInString(word) - p.length
	if abs(growth) > limit || p.length == 0 {
		return abs(growth)
	}
	if p.length > wordBits {
		return p.bandedDistance(word, limit, false)
	}
	// The answer ends a diagonal of the table, along which values never fall.
	// Following that diagonal shows early when the limit is passed.
	var down, same, before uint64
	up, row, distance := ^uint64(0), -growth, abs(growth)
	for i := 0; i < len(word) && distance <= limit; row++ {
		equal, size := p.head.ascii[word[i]%utf8.RuneSelf], 1
		if word[i] >= utf8.RuneSelf {
			equal, size = p.head.ofFirst(word[i:])
		}
		i += size
		same = ((equal&up + up) ^ up) | equal | down | (equal&^same)<<1&before
		gain, loss := (down|^(same|up))<<1|1, (same&up)<<1
		up, down, before = loss|^(same|gain), gain&same, equal&p.swaps
		distance += int(^same >> uint(row) & 1) // nothing, above the table
	}
	return distance
}

// prefixDistance is the least distance over the prefixes of word. It repeats
// the step of distance, so that neither of these inner loops makes a call.
func (p *pattern) prefixDistance(word string, limit int) int {
	if len(word) < p.length-limit {
		return limit + 1
	}
	if p.length > wordBits {
		return p.bandedDistance(word, limit, true)
	}
	var down, same, before uint64
	up, rows, least := ^uint64(0), uint64(1)<<p.length-1, p.length
	for i, column := 0, 1; i < len(word) && column <= p.length+limit; column++ {
		equal, size := p.head.ascii[word[i]%utf8.RuneSelf], 1
		if word[i] >= utf8.RuneSelf {
			equal, size = p.head.ofFirst(word[i:])
		}
		i += size
		same = ((equal&up + up) ^ up) | equal | down | (equal&^same)<<1&before
		gain, loss := (down|^(same|up))<<1|1, (same&up)<<1
		up, down, before = loss|^(same|gain), gain&same, equal&p.swaps
		least = min(least, column+bits.OnesCount64(up&rows)-bits.OnesCount64(down&rows))
	}
	return least
}
