package importer

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/nearword/nearword/internal/document"
)

// A state says what an import has done with a source.
type state int

const (
	stateUnaccounted state = iota // it has given no document, but may still exist
	stateUnchanged                // it did not have to be read
	stateRead                     // its new documents replace its old ones
	stateGone                     // its documents are to be deleted
)

// A source is what an import knows of one file or page.
type source struct {
	state   state
	stored  string // its fingerprint in the index, if one of the roots owns it
	order   int    // its place among the sources that the reader listed, from 1; or 0
	omitted string // why the crawler did not index it
}

// wasListed reports whether the reader came to the source, and did not exclude it.
func (s *source) wasListed() bool { return s.order > 0 }

// A tracker follows the sources of one import. The reader's goroutine calls the
// hooks while the importer's adds documents. Once reading has ended, the fields
// can be used without the lock.
type tracker struct {
	recipe string // its hash
	roots  roots

	mu      sync.Mutex
	sources map[string]*source
	listed  int

	// unowned counts the records that no source owns, by the file that gave them,
	// as the user named it. They are those of a named file that have ids of their own.
	unowned map[string]int

	// lastStored saves working out the same stored fingerprint for each record of a file.
	lastStored struct{ source, fingerprint, stored string }
}

// newTracker returns the tracker for importing paths with the options that recipe
// spells out. indexed gives the stored fingerprints of the sources with a prefix.
func newTracker(paths []string, recipe string, indexed func(prefix string) (map[string]string, error)) (*tracker, error) {
	t := &tracker{recipe: hash(recipe), roots: newRoots(paths), sources: map[string]*source{}, unowned: map[string]int{}}
	for _, r := range t.roots {
		found, err := indexed(r.prefix())
		if err != nil {
			return nil, err
		}
		for name, stored := range found {
			if strings.HasPrefix(stored, r.owner+" ") {
				t.sources[name] = &source{stored: stored}
			}
		}
	}
	return t, nil
}

// source returns the entry for a name, which it makes if there is none.
func (t *tracker) source(name string) *source {
	s := t.sources[name]
	if s == nil {
		s = &source{}
		t.sources[name] = s
	}
	return s
}

// stamp returns what goes before the reader's fingerprint of a source in the index.
func (t *tracker) stamp(name string) string {
	owner := ""
	if r := t.roots.of(name); r != nil {
		owner = r.owner
	}
	return owner + " " + t.recipe + " "
}

// storedFingerprint returns the fingerprint to store for the reader's one. Only the
// goroutine that adds documents calls it.
func (t *tracker) storedFingerprint(name, fingerprint string) string {
	last := &t.lastStored
	if last.source != name || last.fingerprint != fingerprint {
		last.source, last.fingerprint, last.stored = name, fingerprint, t.stamp(name)+fingerprint
	}
	return last.stored
}

// outdated is a fingerprint that matches nothing.
const outdated = "outdated"

// known returns the reader's fingerprint of a source as the index has it, or "" if
// it has none. A source that was read with other options is outdated.
func (t *tracker) known(name string) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.sources[name]
	if s == nil || s.stored == "" || s.state != stateUnaccounted {
		return ""
	}
	if fingerprint, current := strings.CutPrefix(s.stored, t.stamp(name)); current {
		return fingerprint
	}
	return outdated
}

// unchanged reports whether the index has a source as it now is. A file that was
// named, not found in a folder, is always read: whoever indexes it again may want
// back what was deleted or updated since.
func (t *tracker) unchanged(name, fingerprint string) bool {
	namedFile := t.roots[name] != nil && !isURL(name)
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.source(name)
	t.listed++
	s.order = t.listed
	if namedFile || s.stored != t.stamp(name)+fingerprint {
		return false
	}
	s.state = stateUnchanged
	return true
}

// noteOmitted records why the crawler did not index a page that the index has.
func (t *tracker) noteOmitted(name, reason string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if s := t.sources[name]; s != nil {
		s.omitted = reason
	}
}

// noteAdded records a document, and reports whether it is the first of its source.
func (t *tracker) noteAdded(doc document.Document) (first bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if doc.Source == "" {
		t.unowned[doc.Place.File]++
		return false
	}
	s := t.source(doc.Source)
	first, s.state = s.state != stateRead, stateRead
	return first
}

// markGone marks and returns the sources that gave documents before, but not now.
// After an incomplete import, one in which something could not be read, only a
// file that is known not to exist counts.
func (t *tracker) markGone(incomplete bool) (gone []string) {
	for name, s := range t.sources {
		if s.state == stateUnaccounted && s.stored != "" && (!incomplete || isMissing(name)) {
			s.state = stateGone
			gone = append(gone, name)
		}
	}
	slices.Sort(gone)
	return gone
}

// count returns how many sources are in a state.
func (t *tracker) count(wanted state) (n int) {
	for _, s := range t.sources {
		if s.state == wanted {
			n++
		}
	}
	return n
}

// isMissing reports whether a source is a file that is known not to exist.
func isMissing(name string) bool {
	if isURL(name) {
		return false
	}
	_, err := os.Lstat(name)
	return errors.Is(err, fs.ErrNotExist)
}
