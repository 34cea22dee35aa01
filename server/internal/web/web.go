// Package web holds the search page and the search box, and serves them from the binary.
//
// The files under assets/ are sent as they are written: the page loads them as ES modules, and the box is the
// modules that it needs joined into one script. All addresses in them are relative, so the handler works under any
// prefix, and none names another host.
package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"time"
)

//go:embed page.html assets
var embedded embed.FS

// policy lets the page load its own files and ask its own server, and nothing else.
// With Trusted Types required and no policy allowed, a browser refuses to parse any string as HTML.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'self'; frame-ancestors 'self'; " +
	"require-trusted-types-for 'script'; trusted-types 'none'"

// Handler serves the search page at /, the search box at /nearword.js and the page's files under /assets/.
// None of them holds data, so none needs a key.
func Handler() http.Handler {
	return http.HandlerFunc(serve)
}

func serve(w http.ResponseWriter, r *http.Request) {
	name, content, err := find(r.URL.Path)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	h := w.Header()
	h.Set("Content-Type", contentType(name))
	h.Set("Content-Security-Policy", policy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Referrer-Policy", "same-origin")
	// The names carry no version, so a browser must ask whether its copy is still good.
	h.Set("Cache-Control", "no-cache")
	h.Set("ETag", fmt.Sprintf(`W/"%.12x"`, sha256.Sum256(content)))
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}

// find returns the name and content of the file at a URL path.
func find(urlPath string) (name string, content []byte, err error) {
	switch name = strings.TrimPrefix(urlPath, "/"); {
	case name == "":
		name = "page.html"
		content, err = embedded.ReadFile(name)
	case name == "nearword.js":
		content, err = bundle(embedded, "assets/box/main.js")
	case strings.HasPrefix(name, "assets/"):
		content, err = embedded.ReadFile(name)
	default:
		err = fs.ErrNotExist
	}
	return name, content, err
}

// contentType does not ask package mime, whose answers depend on the machine's settings.
func contentType(name string) string {
	switch path.Ext(name) {
	case ".js":
		return "text/javascript; charset=utf-8"
	case ".css":
		return "text/css; charset=utf-8"
	case ".svg":
		return "image/svg+xml"
	default:
		return "text/html; charset=utf-8"
	}
}
