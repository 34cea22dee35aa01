package web

import (
	"bytes"
	"compress/gzip"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"
)

func respond(r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	Handler().ServeHTTP(w, r)
	return w
}

func get(target string) *httptest.ResponseRecorder {
	return respond(httptest.NewRequest(http.MethodGet, target, nil))
}

func TestFiles(t *testing.T) {
	for target, want := range map[string]string{
		"/?q=tea":                  "text/html",
		"/nearword.js":             "text/javascript",
		"/assets/page/main.js":     "text/javascript",
		"/assets/shared/theme.css": "text/css",
		"/assets/page/icon.svg":    "image/svg+xml",
	} {
		w := get(target)
		if got := w.Header().Get("Content-Type"); w.Code != http.StatusOK || !strings.HasPrefix(got, want) {
			t.Errorf("GET %s: %d %s, want 200 %s", target, w.Code, got, want)
		}
		if got := w.Header().Get("Content-Security-Policy"); !strings.HasPrefix(got, "default-src 'none';") || strings.Contains(got, "unsafe") {
			t.Errorf("GET %s: the policy is %q", target, got)
		}
		again := httptest.NewRequest(http.MethodGet, target, nil)
		again.Header.Set("If-None-Match", w.Header().Get("ETag"))
		if code := respond(again).Code; code != http.StatusNotModified {
			t.Errorf("GET %s with its ETag: %d, want 304", target, code)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, target := range []string{"/assets/", "/assets/page", "/assets/../page.html", "/assets/none.js", "/page.html"} {
		if code := get(target).Code; code != http.StatusNotFound {
			t.Errorf("GET %s: %d, want 404", target, code)
		}
	}
}

func TestPageNamesItsFilesRelatively(t *testing.T) {
	links := regexp.MustCompile(`(?:src|href)="([^"]*)"`).FindAllStringSubmatch(get("/").Body.String(), -1)
	if len(links) == 0 {
		t.Fatal("the page names no files")
	}
	for _, link := range links {
		if code := get("/" + strings.TrimPrefix(link[1], "./")).Code; code != http.StatusOK {
			t.Errorf("the page names %s, which gives %d", link[1], code)
		}
	}
}

// The page's policy would stop these, but the box runs under the policy of its host.
func TestScriptsNeverParseHTML(t *testing.T) {
	parsers := regexp.MustCompile(`(inner|outer|Adjacent|set|parse)HTML|DOMParser|createContextualFragment|srcdoc|document\.write|\beval\(`)
	scripts, _ := fs.Glob(embedded, "assets/*/*.js")
	if len(scripts) == 0 {
		t.Fatal("found no scripts")
	}
	for _, name := range scripts {
		if found := parsers.Find(get("/" + name).Body.Bytes()); found != nil {
			t.Errorf("%s uses %s", name, found)
		}
	}
}

func TestBoxIsSmall(t *testing.T) {
	const limit = 15_000
	box := get("/nearword.js")
	if box.Code != http.StatusOK {
		t.Fatalf("GET /nearword.js: %d", box.Code)
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Write(box.Body.Bytes())
	w.Close()
	t.Logf("the box is %d bytes, and %d gzipped", box.Body.Len(), packed.Len())
	if packed.Len() > limit {
		t.Errorf("the limit is %d gzipped", limit)
	}
}
