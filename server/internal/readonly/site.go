package readonly

import (
	"bytes"
	"io"
	"mime"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/nearword/nearword"
)

// A site serves the files of a folder that an index was made from, and no others.
type site struct {
	folder string
	files  map[string]bool // by their paths in a URL
}

// NewSite returns a handler for paths relative to folder.
func NewSite(index *nearword.Index, folder string) (http.Handler, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	sources, err := index.Sources()
	s := &site{folder, map[string]bool{}}
	for source := range sources {
		name, err := filepath.Rel(folder, source)
		if name = filepath.ToSlash(name); err == nil && !strings.Contains("/"+name, "/.") {
			s.files[name] = true
		}
	}
	return s, err
}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := r.URL.Path
	if name == "" || strings.HasSuffix(name, "/") {
		name += "index.html"
	}
	file, info, err := s.open(name)
	if err != nil {
		http.Error(w, "No such file was indexed.", http.StatusNotFound)
		return
	}
	defer file.Close()
	kind := contentType(name, file)
	w.Header().Set("Content-Type", kind)
	w.Header().Del("Access-Control-Allow-Origin")
	if kind != "application/pdf" { // which browsers confine themselves, and will not show in a sandbox
		// The page gets an origin of its own, so it is as foreign to the API as any site's.
		w.Header().Set("Content-Security-Policy", "sandbox allow-scripts allow-popups")
	}
	http.ServeContent(w, r, "", info.ModTime(), file)
}

// open follows no link out of the folder, or to a hidden file.
func (s *site) open(name string) (*os.File, os.FileInfo, error) {
	if !s.files[name] || s.leadsToHidden(name) {
		return nil, nil, os.ErrNotExist
	}
	file, err := os.OpenInRoot(s.folder, filepath.FromSlash(name))
	if err != nil {
		return nil, nil, err
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		file.Close()
		return nil, nil, os.ErrNotExist
	}
	return file, info, nil
}

func (s *site) leadsToHidden(name string) bool {
	folder, _ := filepath.EvalSymlinks(s.folder)
	target, _ := filepath.EvalSymlinks(filepath.Join(s.folder, name))
	inside, err := filepath.Rel(folder, target)
	return err != nil || strings.Contains("/"+filepath.ToSlash(inside), "/.")
}

// contentType makes all text but HTML plain, so that a browser shows it.
func contentType(name string, file io.ReaderAt) string {
	head := make([]byte, 4096)
	n, _ := file.ReadAt(head, 0)
	head = head[:n]
	sniffed, byName := http.DetectContentType(head), mime.TypeByExtension(path.Ext(name))
	switch {
	case strings.HasPrefix(byName, "text/html") || byName == "" && path.Ext(name) == "" && strings.HasPrefix(sniffed, "text/html"):
		if bytes.Contains(bytes.ToLower(head), []byte("charset")) || !utf8.Valid(head[:bytes.LastIndexByte(head, ' ')+1]) {
			return "text/html"
		}
		return "text/html; charset=utf-8"
	case strings.HasPrefix(sniffed, "text/plain"):
		return sniffed
	case strings.HasPrefix(sniffed, "text/"):
		return "text/plain; charset=utf-8"
	}
	return sniffed
}
