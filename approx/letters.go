package approx

// A letterSet sums up the characters of a word. They fall into 26 classes, a
// bit each, and six more bits tell of classes that occur twice. Adding a
// character sets at most one bit, so the bits in which two words differ bound
// their distance from below at a fraction of its cost.
type letterSet uint32

func (l letterSet) with(c rune) letterSet {
	class := uint32(c) % 26
	return l | 1<<class | (l>>class&1)<<(26+class%6)
}

func lettersOf(word []rune) letterSet {
	var set letterSet
	for _, c := range word {
		set = set.with(c)
	}
	return set
}

// slack is how many of the query's characters a word may lack, and how many
// others it may have.
type slack struct{ lost, gained int }

// slackFor returns the slack of words within k edits that are longer than the
// query by growth. Each character of growth uses up an edit that removes none.
func slackFor(k, growth int) slack { return slack{k - max(growth, 0), k + min(growth, 0)} }

// anyNumber is slack that rules nothing out.
const anyNumber = 32

// A letterFilter rules out words by their letter sets. It counts the lost and
// the gained letters at once, in the two halves of a machine word: a call to
// bits.OnesCount would test for the instruction and spill the loop's registers.
type letterFilter struct {
	letters letterSet
	bias    uint64 // makes a count past the slack reach the top bit of its half
}

func (l letterSet) filter(s slack) letterFilter {
	return letterFilter{l, uint64(127-min(s.lost, anyNumber))<<56 | uint64(127-min(s.gained, anyNumber))<<24}
}

func (f letterFilter) admits(word letterSet) bool {
	x := uint64(f.letters&^word)<<32 | uint64(word&^f.letters)
	x -= x >> 1 & 0x5555555555555555
	x = x&0x3333333333333333 + x>>2&0x3333333333333333
	return ((x+x>>4)&0x0f0f0f0f0f0f0f0f*0x01010101+f.bias)&(1<<63|1<<31) == 0
}
