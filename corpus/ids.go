package corpus

import (
	"crypto/sha256"
	"fmt"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/nearword/nearword/internal/document"
)

// A register keeps apart the files of several paths. It holds digests, since
// it has to remember every file.
type register struct{ sources, ids digestSet }

type digestSet map[[16]byte]struct{}

// add reports whether text is new to the set.
func (s digestSet) add(text string) bool {
	sum, before := sha256.Sum256([]byte(text)), len(s)
	s[[16]byte(sum[:])] = struct{}{}
	return len(s) > before
}

// enter passes over a file that an earlier path has reached, and puts folder
// names before an id that another file has taken until it is free.
func (r register) enter(e *entry) {
	if e.err != nil || e.source == "" {
		return
	}
	if !r.sources.add(e.source) {
		e.err = passOver("given twice")
		return
	}
	wanted := e.id
	for dir := e.root; !r.ids.add(e.id) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		e.id, e.clashed = filepath.Base(dir)+"/"+e.id, wanted
	}
}

// wholeID returns the id of the document, or page, that the whole file is.
func (f *file) wholeID() string {
	if f.opts.StemIDs {
		return stem(f.id)
	}
	if f.clashed != "" {
		f.warn(0, "another file has the id %q, so this one has %q", f.clashed, f.id)
		f.clashed = ""
	}
	return f.id
}

// stem returns a file's name without its folders and extension.
func stem(id string) string {
	name := withoutCompression(path.Base(id))
	if bare := strings.TrimSuffix(name, path.Ext(name)); bare != "" {
		return bare
	}
	return name
}

// extension returns the extension in lower case, before any of a compressor.
func extension(id string) string {
	return strings.ToLower(path.Ext(withoutCompression(id)))
}

func withoutCompression(name string) string {
	switch ext := path.Ext(name); strings.ToLower(ext) {
	case ".gz", ".gzip", ".zst", ".zstd", ".bz2":
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// escapeInvalid writes the bytes of a name that are not UTF-8 as in a URL, so
// that names which differ only in them stay apart.
func escapeInvalid(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	var escaped []byte
	for i, r := range name {
		if r == utf8.RuneError && !strings.HasPrefix(name[i:], "\uFFFD") {
			escaped = fmt.Appendf(escaped, "%%%02X", name[i])
		} else {
			escaped = utf8.AppendRune(escaped, r)
		}
	}
	return string(escaped)
}

// isIDName reports whether name is a customary name of an id, MS MARCO's included.
func isIDName(name string) bool {
	return document.IsIDField(name, "") || strings.EqualFold(name, "pid")
}
