package packed

import "unsafe"

// EncodeStrings packs n strings.
func EncodeStrings(n int, at func(i int) string) []byte {
	starts := make([]uint64, n+1)
	for i := range n {
		starts[i+1] = starts[i] + uint64(len(at(i)))
	}
	text := make([]byte, 0, starts[n])
	for i := range n {
		text = append(text, at(i)...)
	}
	return Join(EncodeInts(starts), text)
}

// Strings is a list of strings. Those that it returns point into its region:
// clone any that must outlive the file's mapping.
type Strings struct {
	starts Table
	text   Region
}

func openStrings(region Region) (s Strings, err error) {
	if s.starts, err = region.Table(0, 1); err != nil {
		return s, err
	}
	if s.starts.Len() == 0 {
		return s, region.Malformed()
	}
	s.text, err = region.Part(1)
	return s, err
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

// Search returns the first index from low up to high whose string satisfies
// reached, or high. reached must be false up to some string and true from there.
func (s *Strings) Search(low, high int, reached func(string) bool) (int, error) {
	for low < high {
		mid := (low + high) / 2
		text, err := s.At(mid)
		if err != nil {
			return 0, err
		}
		if reached(text) {
			high = mid
		} else {
			low = mid + 1
		}
	}
	return low, nil
}

// Find looks for text in a list that is sorted bytewise, and returns where it
// is or would be.
func (s *Strings) Find(text string) (i int, ok bool, err error) { return s.find(0, s.Len(), text) }

// FindFrom is Find for a text that is not before index low, and likely near it.
func (s *Strings) FindFrom(low int, text string) (i int, ok bool, err error) {
	for step := 1; low+step < s.Len(); low, step = low+step, step*2 {
		next, err := s.At(low + step)
		if err != nil {
			return 0, false, err
		}
		if next > text {
			return s.find(low, low+step, text)
		}
	}
	return s.find(low, s.Len(), text)
}

func (s *Strings) find(low, high int, text string) (i int, ok bool, err error) {
	i, err = s.Search(low, high, func(other string) bool {
		ok = ok || other == text
		return other >= text
	})
	return i, ok, err
}
