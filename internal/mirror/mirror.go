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
}

// New returns the Tracker for importing paths with the options that recipe spells
// out. sources gives the stored fingerprints of the sources with a prefix.
func New(paths []string, recipe string, sources func(prefix string) (map[string]string, error)) (*Tracker, error) {
	t := &Tracker{recipe: hash(recipe), roots: map[string]string{}, known: map[string]string{}}
	for _, path := range paths {
		root, name := origin(path), path
		if root == "" {
			var err error
			if root, err = filepath.Abs(path); err != nil || path == "-" {
				continue // the reader will say what is wrong with it
			}
			name = root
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
		maps.DeleteFunc(found, func(_, stored string) bool { return !strings.HasPrefix(stored, owner+" ") })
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

// Unchanged reports whether the index has a source as it now is.
func (t *Tracker) Unchanged(source, fingerprint string) bool {
	now := t.stored(source, fingerprint)
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.known[source] != now {
		return false
	}
	delete(t.known, source)
	return true
}

// Read notes that a source has given a document, and returns the fingerprint to store.
func (t *Tracker) Read(source, fingerprint string) string {
	if source == "" {
		return ""
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.known, source)
	return t.stored(source, fingerprint)
}

// Gone returns the sources that the paths gave documents before, but not now.
// After a troubled import, one in which something could not be read, only a file
// that is known not to exist counts.
func (t *Tracker) Gone(troubled bool) []string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(t.known)), func(source string) bool {
		if !troubled {
			return false
		}
		_, err := os.Lstat(source)
		return origin(source) != "" || !errors.Is(err, fs.ErrNotExist)
	})
}
