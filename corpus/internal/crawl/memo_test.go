package crawl

import (
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"reflect"
	"strings"
	"testing"
)

func TestAFingerprintHoldsItsMemo(t *testing.T) {
	var p memoCodec
	m := &memo{digest{1, 2}, "start", "html;", validators{"\"\xff\"", "then"}, "/d/", "a\nb", []string{"", "a?b", "/c"}}
	fingerprint := p.fingerprint(m)
	if got := p.parse(fingerprint); !reflect.DeepEqual(got, m) {
		t.Errorf("got %+v", got)
	}
	for n := range len(fingerprint) {
		if p.parse(fingerprint[:n]) != nil {
			t.Errorf("the first %d bytes give a memo", n)
		}
	}
	if p.parse("m2"+fingerprint[2:]) != nil {
		t.Error("an unknown tag gives a memo")
	}
}

func TestAMemoThatDoesNotFitLeavesItsDigest(t *testing.T) {
	var p memoCodec
	var many []string
	for i := range 2000 {
		many = append(many, fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, i))))
	}
	for i, m := range []memo{{links: many}, {base: strings.Repeat("a", maxMemo)}, {canonical: "a\x00b"}} {
		if got := p.fingerprint(&m); got != digestTag+strings.Repeat("A", 22) {
			t.Errorf("memo %d gives %.40s", i, got)
		}
	}
}

func TestAPageWithTheSameBytesIsNotParsed(t *testing.T) {
	s := serve(t, map[string]string{"/": links("a", "//b"), "/a": links("ORIGIN//c"), "//c": "<p>c"}, nil)
	known := map[string]string{}
	for _, again := range []bool{false, true} {
		var pages int
		for r, err := range Site(t.Context(), s.URL, Options{Known: func(url string) string { return known[url] }}) {
			if err != nil || r.Same != again || (r.Page == nil) != again {
				t.Errorf("again is %v, and the result %+v, %v", again, r, err)
			}
			known[r.URL] = r.Fingerprint
			pages++
		}
		if pages != 3 {
			t.Errorf("again is %v, and there are %d pages", again, pages)
		}
	}
}

func TestADirectiveThatA304LeavesOutStillHolds(t *testing.T) {
	s := serve(t, nil, func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("If-None-Match") != "" {
			w.WriteHeader(http.StatusNotModified)
			return
		}
		w.Header().Set("ETag", `"1"`)
		w.Header().Set("X-Robots-Tag", "nofollow")
		io.WriteString(w, links("never"))
	})
	var known string
	for r := range Site(t.Context(), s.URL, Options{}) {
		known = r.Fingerprint
	}
	s.expect(t, "/", Options{Known: func(string) string { return known }}, "/")
}

func TestARefusedSitemapIsAnError(t *testing.T) {
	serve(t, map[string]string{"/robots.txt": "Sitemap: /map.xml", "/": "<p>a"}, func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusForbidden)
	}).expect(t, "/", Options{}, "/, /map.xml (error: HTTP 403 Forbidden)")
}

// Pages that only a guessed sitemap lists must not pass for gone while it is down.
func TestAGuessedSitemapThatIsDownIsAnError(t *testing.T) {
	serve(t, map[string]string{"/": "<p>a", "/sitemap.xml": "-> /down.xml"}, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "0")
		w.WriteHeader(http.StatusServiceUnavailable)
	}).expect(t, "/", Options{}, "/, /sitemap.xml (error: HTTP 503 Service Unavailable)")
}
