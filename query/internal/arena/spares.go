package arena

import "slices"

// Spares holds slices that are no longer in use, for work that needs a few large
// ones at a time. Its zero value is ready to use.
type Spares[T any] [][]T

// Get returns an empty slice.
func (s *Spares[T]) Get() []T {
	last := len(*s) - 1
	if last < 0 {
		return nil
	}
	spare := (*s)[last]
	*s = (*s)[:last]
	return spare[:0]
}

// Put takes a slice that its owner will not use again.
func (s *Spares[T]) Put(spare []T) {
	if cap(spare) > 0 {
		*s = append(*s, spare)
	}
}

// Zeroed returns n zero values, in the memory of s if that is large enough.
func Zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
