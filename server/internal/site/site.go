// Package site serves the folder that an index was made from, so that a hit can be
// followed to its page.
//
// It serves the files that were indexed, and the style sheets, images and fonts
// that those refer to. Nothing else is served, and nothing that is hidden or lies
// outside the folder, whatever refers to it.
package site

import (
	"bytes"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/nearword/nearword"
)

// A site knows its files by their paths below the folder, with slashes.
type site struct {
	folder  string
	indexed map[string]bool
	assets  func() map[string]bool
}

// New returns a handler for paths relative to folder.
func New(index *nearword.Index, folder string) (http.Handler, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	sources, err := index.Sources()
	if err != nil {
		return nil, err
	}
	s := &site{folder: folder, indexed: map[string]bool{}}
	for source := range sources {
		if name, err := filepath.Rel(folder, source); err == nil {
			s.indexed[filepath.ToSlash(name)] = true
		}
	}
	s.assets = sync.OnceValue(s.findAssets) // it reads every page, which must not slow the start
	return s, nil
}

// findAssets follows the links of the indexed files, and those of their style sheets.
func (s *site) findAssets() map[string]bool {
	assets := map[string]bool{}
	var visit func(name string)
	visit = func(name string) {
		f, err := s.open(name)
		if err != nil {
			return
		}
		links := linker{from: name}
		_, _ = f.content(&links) // a file that cannot be read refers to nothing
		f.Close()
		for _, target := range links.targets {
			if isAsset(target) && !assets[target] {
				assets[target] = true
				visit(target)
			}
		}
	}
	for name := range s.indexed {
		visit(name)
	}
	return assets
}

func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := r.URL.Path
	if name == "" || strings.HasSuffix(name, "/") {
		name += "index.html"
	}
	published := s.indexed[name] || isAsset(name) && s.assets()[name]
	if !published || s.send(w, r, name) != nil {
		http.Error(w, "No such file was indexed, or is used by a page that was.", http.StatusNotFound)
	}
}

// send has written nothing if it fails.
func (s *site) send(w http.ResponseWriter, r *http.Request, name string) error {
	f, err := s.open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	content, err := f.content(&linker{from: name})
	if err != nil {
		return err
	}
	header := w.Header()
	header.Set("Content-Type", f.contentType)
	if f.contentType != "application/pdf" { // which browsers confine themselves, and will not show in a sandbox
		// The page gets an origin of its own, so it is as foreign to the API as any site's.
		header.Set("Content-Security-Policy", "sandbox allow-scripts allow-popups")
	}
	if strings.HasPrefix(f.contentType, "font/") { // which a page of another origin can use only so
		header.Set("Access-Control-Allow-Origin", "*")
	} else {
		header.Del("Access-Control-Allow-Origin")
	}
	http.ServeContent(w, r, "", f.info.ModTime(), content)
	return nil
}

type file struct {
	*os.File
	info        fs.FileInfo
	contentType string
}

// open follows no symbolic link out of the folder, to a hidden file, or from an
// asset to a file of another kind.
func (s *site) open(name string) (*file, error) {
	path := filepath.Join(s.folder, filepath.FromSlash(name))
	folder, _ := filepath.EvalSymlinks(s.folder)
	target, _ := filepath.EvalSymlinks(path)
	inside, err := filepath.Rel(folder, target)
	if err != nil || isHidden(name) || isHidden(filepath.ToSlash(inside)) || isAsset(name) && !isAsset(inside) {
		return nil, fs.ErrNotExist
	}
	info, err := os.Stat(path) // before opening, which would wait for ever on a pipe
	if err != nil || !info.Mode().IsRegular() {
		return nil, fs.ErrNotExist
	}
	opened, err := os.OpenInRoot(s.folder, filepath.FromSlash(name))
	if err != nil {
		return nil, err
	}
	return &file{opened, info, contentType(name, opened)}, nil
}

func isHidden(name string) bool { return strings.Contains("/"+name, "/.") }

// content passes a page or a style sheet through links, and leaves any other file
// unread.
func (f *file) content(links *linker) (io.ReadSeeker, error) {
	var rewrite func([]byte) []byte
	switch mediaType, _, _ := strings.Cut(f.contentType, ";"); mediaType {
	case "text/html":
		rewrite = links.page
	case "text/css":
		rewrite = links.styles
	default:
		return f.File, nil
	}
	text, err := io.ReadAll(f)
	return bytes.NewReader(rewrite(text)), err
}
