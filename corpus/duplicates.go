package corpus

import (
	"crypto/sha256"
	"path/filepath"

	"github.com/nearword/nearword/corpus/internal/format"
)

// A deduplicator sees to it that several paths give each file once, under an id of
// its own. It holds digests, since it has to remember every file.
type deduplicator struct{ sources, ids digestSet }

type digestSet map[[16]byte]struct{}

// add reports whether text is new to the set.
func (s digestSet) add(text string) bool {
	sum, before := sha256.Sum256([]byte(text)), len(s)
	s[[16]byte(sum[:])] = struct{}{}
	return len(s) > before
}

// add skips a file that an earlier path has reached, and puts folder
// names before an id that another file has taken until it is free.
func (d deduplicator) add(e *entry) {
	if e.err != nil || e.Source == "" {
		return
	}
	if !d.sources.add(e.Source) {
		e.err = format.Skip("given twice")
		return
	}
	wanted := e.ID
	for dir := e.root; !d.ids.add(e.ID) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		e.ID, e.TakenID = filepath.Base(dir)+"/"+e.ID, wanted
	}
}
