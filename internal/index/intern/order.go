package intern

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
)

// Order returns the numbers below n, sorted bytewise by their keys. tie, which
// may be nil, orders those whose keys are equal.
func Order(n int, key func(i uint32) string, tie func(i, j uint32) int) []uint32 {
	// Most comparisons are decided by the first eight bytes, which spares a
	// visit to the strings.
	type item struct {
		lead  uint64
		index uint32
	}
	items := make([]item, n)
	for i := range uint32(n) {
		var lead [8]byte
		copy(lead[:], key(i))
		items[i] = item{binary.BigEndian.Uint64(lead[:]), i}
	}
	slices.SortFunc(items, func(a, b item) int {
		if a.lead != b.lead {
			return cmp.Compare(a.lead, b.lead)
		}
		order := strings.Compare(key(a.index), key(b.index))
		if order == 0 && tie != nil {
			return tie(a.index, b.index)
		}
		return order
	})
	order := make([]uint32, n)
	for i := range items {
		order[i] = items[i].index
	}
	return order
}

// Group returns the numbers below n by their groups, and otherwise in order: those
// of group g are members[starts[g]:starts[g+1]].
func Group(n, groups int, groupOf func(i int) uint32) (members, starts []uint32) {
	members, starts = make([]uint32, n), make([]uint32, groups+2)
	for i := range n {
		starts[groupOf(i)+2]++
	}
	for g := range groups {
		starts[g+2] += starts[g+1]
	}
	for i := range n {
		next := &starts[groupOf(i)+1]
		members[*next] = uint32(i)
		*next++
	}
	return members, starts[:groups+1]
}
