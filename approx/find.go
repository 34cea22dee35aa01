package approx

import "sort"

// crowdedBucket is the size past which reading a bucket takes longer than a binary
// search of all words.
const crowdedBucket = 128

// find looks for a word in the smaller of two of the table's buckets that would
// hold it: that of its tail, and that of its head less the last character.
func (r *reader) find(word string) (id uint32, ok bool) {
	chars := appendChars(make([]rune, 0, 32), word)
	length, cut := len(chars), headLength(len(chars))
	if length == 0 {
		return r.bisect(word)
	}
	from, to := r.bucket(tailSeed(length).addAll(chars[cut:]))
	if first, end := r.bucket(headSeed(length).addAll(chars[:cut-1]).add(rune(cut - 1))); end-first < to-from {
		from, to = first, end
	}
	if to-from > crowdedBucket {
		return r.bisect(word)
	}
	letters := uint32(lettersOf(chars))
	for i := from; i < to; i++ {
		if id := r.entries.at(i); r.value(&r.letters, id) == letters && r.word(id) == word {
			return id, true
		}
	}
	return 0, false
}

// bucket returns the entries that are filed under a key, ready to be read.
func (r *reader) bucket(k key) (from, to uint32) {
	return r.span(&r.buckets, k.bucket(r.buckets.count-1), &r.entries)
}

func (r *reader) bisect(word string) (id uint32, ok bool) {
	id = uint32(sort.Search(r.Len(), func(id int) bool { return r.word(uint32(id)) >= word }))
	if id == r.letters.count || r.word(id) != word {
		return 0, false
	}
	return id, true
}
