package packed

import "unsafe"

// EncodeStrings packs n strings.
func EncodeStrings(n int, at func(i int) string) []byte {
	starts := make([]int, n+1)
	for i := range n {
		starts[i+1] = starts[i] + len(at(i))
	}
	text := make([]byte, 0, starts[n])
	for i := range n {
		text = append(text, at(i)...)
	}
	return Join(EncodeTable(n+1, 1, func(i int, row []int) { row[0] = starts[i] }), text)
}

// Strings is a list of strings. Those that it returns point into its region:
// clone any that must outlive the file's mapping.
type Strings struct {
	starts Table
	text   Region
}

func openStrings(region Region) (Strings, error) {
	starts, err := region.Table(0, 1)
	if err != nil {
		return Strings{}, err
	}
	if starts.Len() == 0 {
		return Strings{}, region.Malformed()
	}
	text, err := region.Part(1)
	return Strings{starts, text}, err
}

// Len returns the number of strings.
func (s *Strings) Len() int { return max(s.starts.Len()-1, 0) }

// At returns the ith string.
func (s *Strings) At(i int) (string, error) {
	if i >= s.Len() {
		return "", s.text.Malformed()
	}
	row, err := s.starts.Row(i)
	if err != nil {
		return "", err
	}
	from, to := row.Range(0)
	text, err := s.text.Slice(from, to-from)
	return unsafe.String(unsafe.SliceData(text), len(text)), err
}

// Search returns the first index from low up to high whose item satisfies
// reached, or high. reached must be false up to some item and true from there.
func Search[T any](low, high int, at func(i int) (T, error), reached func(T) bool) (int, error) {
	for low < high {
		mid := (low + high) / 2
		item, err := at(mid)
		if err != nil {
			return 0, err
		}
		if reached(item) {
			high = mid
		} else {
			low = mid + 1
		}
	}
	return low, nil
}

// Find looks for text from low up to high in a list that is sorted bytewise,
// and returns where it is or would be.
func Find(low, high int, at func(i int) (string, error), text string) (i int, ok bool, err error) {
	i, err = Search(low, high, at, func(other string) bool {
		ok = ok || other == text
		return other >= text
	})
	return i, ok && err == nil, err
}
