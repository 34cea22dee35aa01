package task

import "sort"

// A UIDSet is a set of tasks, as rising ranges that include both of their ends.
// Tasks are mostly chosen in long runs, so even a whole queue takes a few bytes.
type UIDSet [][2]uint64

// Add adds a uid that is greater than all that the set has.
func (s *UIDSet) Add(uid uint64) {
	if n := len(*s); n > 0 && (*s)[n-1][1]+1 == uid {
		(*s)[n-1][1] = uid
		return
	}
	*s = append(*s, [2]uint64{uid, uid})
}

// Has reports whether uid is in the set.
func (s UIDSet) Has(uid uint64) bool {
	at := sort.Search(len(s), func(i int) bool { return s[i][1] >= uid })
	return at < len(s) && s[at][0] <= uid
}

// Last returns the greatest uid, or 0 if the set is empty.
func (s UIDSet) Last() uint64 {
	if len(s) == 0 {
		return 0
	}
	return s[len(s)-1][1]
}
