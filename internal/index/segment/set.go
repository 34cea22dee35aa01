package segment

import (
	"sync"

	"github.com/nearword/nearword/internal/index/checked"
)

// A Set is the segments of one commit, oldest first, as a search reads them.
type Set struct {
	Path     string // of the index, for messages
	Analysis string // the version that all of the segments have
	Segments []*Live

	// Carried is shared with the sets of the same index's other commits; see Carry.
	Carried *sync.Map

	derived sync.Map
}

// Read calls read, and turns a panic into an error, as checked.Protect does.
// Whoever reads the segments does so inside it.
func (s *Set) Read(read func() error) error { return checked.Protect(s.Path, read) }

// Derive returns what derive makes, and remembers it by its type for as long as
// the set lives.
func Derive[T any](s *Set, derive func() (*T, error)) (*T, error) {
	key := (*T)(nil)
	if known, ok := s.derived.Load(key); ok {
		return known.(*T), nil
	}
	value, err := derive()
	if err == nil {
		s.derived.Store(key, value)
	}
	return value, err
}

// Carry is Derive for a value that may outlive the commit. It returns the last value
// of its type that any commit made, if that still fits this one.
func Carry[T any](s *Set, fits func(*T) bool, derive func() *T) *T {
	key := (*T)(nil)
	if last, ok := s.Carried.Load(key); ok && fits(last.(*T)) {
		return last.(*T)
	}
	value := derive()
	s.Carried.Store(key, value)
	return value
}

// A Handle, embedded in a public type, lets this module reach a Set through that
// type without adding anything to what its users see.
type Handle struct{ set *Set }

// Handle returns the handle of s.
func (s *Set) Handle() Handle { return Handle{s} }

func (h Handle) segments() *Set { return h.set }

// SetOf returns the Set of anything that embeds a Handle.
func SetOf(holder interface{ segments() *Set }) *Set { return holder.segments() }
