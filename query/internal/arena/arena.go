// Package arena hands out memory that one search uses and the next uses again. A
// quick search would otherwise spend a fifth of its time allocating.
package arena

import "unsafe"

// Of hands out values from one block. When that runs out it starts a larger one, up
// to a size past which it leaves the work to the garbage collector. Its zero value
// is ready to use.
type Of[T any] struct{ block []T }

const largestBytes = 4 << 20 // of a block

// Take returns n zero values.
func (a *Of[T]) Take(n int) []T {
	if n > cap(a.block)-len(a.block) {
		var value T
		largest := largestBytes / max(int(unsafe.Sizeof(value)), 1)
		if n > largest {
			return make([]T, n)
		}
		a.block = make([]T, 0, min(max(2*cap(a.block), n, 16), largest))
	}
	used := len(a.block)
	a.block = a.block[:used+n]
	return a.block[used : used+n : used+n]
}

// Room returns an empty slice that takes n values before it has to grow.
func (a *Of[T]) Room(n int) []T { return a.Take(n)[:0] }

// Put returns a copy of a value.
func (a *Of[T]) Put(value T) *T {
	p := &a.Take(1)[0]
	*p = value
	return p
}

// Append is append, with room from the arena.
func (a *Of[T]) Append(s []T, value T) []T {
	if len(s) == cap(s) {
		s = append(a.Room(max(2*len(s), 2)), s...)
	}
	return append(s, value)
}

// Reset takes back all that was handed out, and keeps nothing that it points to.
func (a *Of[T]) Reset() {
	clear(a.block)
	a.block = a.block[:0]
}
