package format

import (
	"path"
	"strings"

	"github.com/nearword/nearword/internal/document"
)

// WholeID returns the id of the document, or page, that the whole file is.
func (f *File) WholeID() string {
	if f.Options.NameAsID {
		return Stem(f.ID)
	}
	if f.TakenID != "" {
		f.Warn(0, "another file has the id %q, so this one has %q", f.TakenID, f.ID)
		f.TakenID = ""
	}
	return f.ID
}

// Stem returns a file's name without its folders and extension.
func Stem(id string) string {
	name := withoutCompression(path.Base(id))
	if bare := strings.TrimSuffix(name, path.Ext(name)); bare != "" {
		return bare
	}
	return name
}

// Extension returns the extension in lower case, before any of a compressor.
func Extension(id string) string {
	return strings.ToLower(path.Ext(withoutCompression(id)))
}

func withoutCompression(name string) string {
	switch ext := path.Ext(name); strings.ToLower(ext) {
	case ".gz", ".gzip", ".zst", ".zstd", ".bz2":
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// IsIDName reports whether name is a customary name of an id, MS MARCO's included.
func IsIDName(name string) bool {
	return document.IsIDField(name, "") || strings.EqualFold(name, "pid")
}

// IsURL reports whether a path is an address to crawl.
func IsURL(path string) bool {
	scheme, _, ok := strings.Cut(path, "://")
	return ok && (strings.EqualFold(scheme, "http") || strings.EqualFold(scheme, "https"))
}
