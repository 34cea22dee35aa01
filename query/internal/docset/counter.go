package docset

// A Counter counts, for each document, how many sets hold it.
//
// It is bit-sliced: the ith set has bit i of every document's count. Adding a set
// is then a binary addition with carry, done for 64 documents at once.
type Counter []Set

// Add counts the documents of s, and empties s. The counter must have enough
// slices for the greatest count.
func (c Counter) Add(s Set) {
	for _, slice := range c {
		for i, carry := range s {
			slice[i], s[i] = slice[i]^carry, slice[i]&carry
		}
	}
}

// Of returns the count of one document.
func (c Counter) Of(doc uint32) (count int) {
	for bit, slice := range c {
		if slice.Has(doc) {
			count |= 1 << bit
		}
	}
	return count
}

// Keep removes from s every document that has another count.
func (c Counter) Keep(s Set, count int) {
	for bit, slice := range c {
		if count>>bit&1 == 1 {
			s.And(slice)
		} else {
			s.AndNot(slice)
		}
	}
}
