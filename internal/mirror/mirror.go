// Package mirror keeps an index in step with the folders and sites that it was
// made from: it tells which sources need not be read again, and which are gone.
//
// It keeps no state of its own. Each document's fingerprint is stored as
// "ROOT RECIPE FINGERPRINT": a hash of the folder or URL that it was found
// under, which owns it; a hash of the options that shaped it; and the reader's
// fingerprint of its source.
package mirror

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A Tracker follows one import. It is safe for use by many goroutines.
type Tracker struct {
	recipe string
	roots  map[string]string // the hash of each path or site, by its path or origin

	mu    sync.Mutex
	known map[string]string // the stored fingerprint of each source not yet accounted for
	order map[string]int    // in which the sources were met, from 1
	kept  map[string]bool   // those that were not read
	given map[string]bool   // the hashes of the roots that still give a document
}

// New returns the Tracker for importing paths with the options that recipe spells
// out. sources gives the stored fingerprints of the sources with a prefix.
func New(paths []string, recipe string, sources func(prefix string) (map[string]string, error)) (*Tracker, error) {
	t := &Tracker{
		recipe: hash(recipe), roots: map[string]string{}, known: map[string]string{},
		order: map[string]int{}, kept: map[string]bool{}, given: map[string]bool{},
	}
	for _, path := range paths {
		root, name := origin(path), withoutUser(path)
		if root == "" {
			abs, err := filepath.Abs(path)
			if err != nil || path == "-" {
				continue // the reader will say what is wrong with it
			}
			root, name = abs, abs
		}
		if _, again := t.roots[root]; again {
			name += " " + t.roots[root] // several starts on one site own it together
		}
		t.roots[root] = hash(strings.TrimSuffix(name, "/"))
	}
	for root, owner := range t.roots {
		prefix := root
		if origin(root) != "" {
			prefix = "http" // a start that redirects to https is the same site
		}
		found, err := sources(prefix)
		if err != nil {
			return nil, err
		}
		maps.DeleteFunc(found, func(_, stored string) bool { return ownerIn(stored) != owner })
		maps.Copy(t.known, found)
	}
	return t, nil
}

func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:6])
}

// origin returns the site of a URL, whatever its scheme, or "" for a path.
func origin(path string) string {
	u, err := url.Parse(path)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" {
		return ""
	}
	host := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(u.Host), ":80"), ":443")
	return "http://" + strings.TrimPrefix(host, "www.")
}

// withoutUser takes a name and password out of a URL. The site is the same when
// they change, and not even their hash is to be stored.
func withoutUser(path string) string {
	u, err := url.Parse(path)
	if err != nil || u.User == nil {
		return path
	}
	u.User = nil
	return u.String()
}

// owner returns the hash of the nearest root above a source.
func (t *Tracker) owner(source string) string {
	if site := origin(source); site != "" {
		return t.roots[site]
	}
	for path := source; ; path = filepath.Dir(path) {
		if owner, ok := t.roots[path]; ok || path == filepath.Dir(path) {
			return owner
		}
	}
}

func (t *Tracker) stored(source, fingerprint string) string {
	return t.owner(source) + " " + t.recipe + " " + fingerprint
}

func ownerIn(stored string) string {
	owner, _, _ := strings.Cut(stored, " ")
	return owner
}

// outdated is a fingerprint that matches nothing.
const outdated = "outdated"

// Known returns the reader's fingerprint of a source as the index has it, or "" if
// it has none. One that was read with other options is there, but matches nothing.
func (t *Tracker) Known(source string) string {
	prefix := t.stored(source, "")
	t.mu.Lock()
	defer t.mu.Unlock()
	stored, ok := t.known[source]
	if fingerprint, current := strings.CutPrefix(stored, prefix); current || !ok {
		return fingerprint
	}
	return outdated
}

// Unchanged reports whether the index has a source as it now is. A file that was
// named, not found in a folder, is always read: whoever indexes it again may want
// back what was deleted or updated since.
func (t *Tracker) Unchanged(source, fingerprint string) bool {
	now := t.stored(source, fingerprint)
	_, named := t.roots[source]
	t.mu.Lock()
	defer t.mu.Unlock()
	t.order[source] = len(t.order) + 1
	if t.known[source] != now || named && origin(source) == "" {
		return false
	}
	delete(t.known, source)
	t.kept[source], t.given[ownerIn(now)] = true, true
	return true
}

// Overtaken reports whether a source that was not read has lost an id to one that
// comes before it. Reading both would have had the later one win, so it must be
// read after all. It says so once for each source.
func (t *Tracker) Overtaken(loser, winner string) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.kept[loser] || t.order[winner] > t.order[loser] {
		return false
	}
	delete(t.kept, loser)
	return true
}

// Kept counts the sources that were Unchanged, and not Overtaken since.
func (t *Tracker) Kept() int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return len(t.kept)
}

// Read notes that a source has given a document, and returns the fingerprint to store.
func (t *Tracker) Read(source, fingerprint string) string {
	if source == "" {
		return ""
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.known, source)
	stored := t.stored(source, fingerprint)
	t.given[ownerIn(stored)] = true
	return stored
}

// Gone returns the sources that the paths gave documents before, but not now.
// After a troubled import, one in which something could not be read, only a file
// that is known not to exist counts.
func (t *Tracker) Gone(troubled bool) []string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(t.known)), func(source string) bool { return troubled && !isMissing(source) })
}

// Emptied returns a folder that has lost every file that gave documents, and gives
// none now; or "". That is also how a mount point looks without its disk.
func (t *Tracker) Emptied() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	had := map[string][]string{}
	for source, stored := range t.known {
		if owner := ownerIn(stored); !t.given[owner] {
			had[owner] = append(had[owner], source)
		}
	}
	for _, root := range slices.Sorted(maps.Keys(t.roots)) {
		sources := had[t.roots[root]]
		if len(sources) > 0 && !slices.ContainsFunc(sources, func(source string) bool { return !isMissing(source) }) {
			return root
		}
	}
	return ""
}

// isMissing reports whether a source is a file that is known not to exist.
func isMissing(source string) bool {
	if origin(source) != "" {
		return false
	}
	_, err := os.Lstat(source)
	return errors.Is(err, fs.ErrNotExist)
}
