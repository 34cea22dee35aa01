package crawl

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nearword/nearword/corpus/internal/page"
)

// A site is a server on loopback that records what is asked of it.
type site struct {
	*httptest.Server
	mu       sync.Mutex
	requests []string
	times    []time.Time
}

// serve answers each path from pages. A page that starts with "-> " is a
// redirect, and in any page ORIGIN stands for the server's own address. Other
// paths go to the fallback, or are not found.
func serve(t *testing.T, pages map[string]string, fallback http.HandlerFunc) *site {
	s := &site{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.requests, s.times = append(s.requests, r.RequestURI), append(s.times, time.Now())
		s.mu.Unlock()
		body, ok := pages[r.RequestURI]
		body = strings.ReplaceAll(body, "ORIGIN", "http://"+r.Host)
		switch target, redirect := strings.CutPrefix(body, "-> "); {
		case redirect:
			http.Redirect(w, r, target, http.StatusFound)
		case ok:
			if strings.HasPrefix(body, "<") {
				w.Header().Set("Content-Type", "text/html")
			}
			io.WriteString(w, body)
		case fallback != nil && r.URL.Path != "/robots.txt" && r.URL.Path != "/sitemap.xml":
			fallback(w, r)
		default:
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(s.Close)
	return s
}

// crawl returns the paths of the results in order, with the reason for any that has no page.
func (s *site) crawl(start string, opts Options) (string, error) {
	opts.backoff = time.Millisecond
	var results []string
	for r, err := range Site(context.Background(), s.URL+start, opts) {
		if err != nil {
			return strings.Join(results, ", "), err
		}
		result := strings.TrimPrefix(r.URL, s.URL)
		if r.Err != nil {
			result += " (error: " + r.Err.Error() + ")"
		} else if r.Omit != "" {
			result += " (" + r.Omit + ")"
		}
		results = append(results, result)
	}
	return strings.Join(results, ", "), nil
}

func (s *site) expect(t *testing.T, start string, opts Options, want string) {
	t.Helper()
	if got, err := s.crawl(start, opts); got != want || err != nil {
		t.Errorf("got  %s (%v)\nwant %s", got, err, want)
	}
}

func links(targets ...string) string {
	return `<p>text<a href="` + strings.Join(targets, `">x</a><a href="`) + `">x</a>`
}

func TestEachPageIsVisitedOnce(t *testing.T) {
	s := serve(t, map[string]string{
		"/":           links("a", "/a#part", "ORIGIN/./%61?utm_source=x", "d/", "café", "caf%c3%a9", "gone", "logo.png", "mailto:a@b", "raw", "index.html"),
		"/a":          links("/", "old"),
		"/d/":         `<base href="/e/">` + links("f"),
		"/e/f":        `<meta name="robots" content="noindex">` + links("g"),
		"/e/g":        `<meta name="robots" content="nofollow">` + links("never"),
		"/caf%C3%A9":  "coffee",
		"/old":        "-> /new",
		"/new":        "moved",
		"/raw":        "GIF89a",
		"/index.html": "coffee",
	}, nil)
	s.expect(t, "", Options{}, "/, /a, /d/, /caf%C3%A9, /gone (HTTP 404 Not Found), /raw (not a page), "+
		"/index.html (a copy of another page), /e/f (marked noindex), /new, /e/g")
	slices.Sort(s.requests)
	if len(slices.Compact(slices.Clone(s.requests))) != len(s.requests) {
		t.Errorf("requests are repeated: %v", s.requests)
	}
}

func TestNoRequestLeavesTheOrigin(t *testing.T) {
	other := serve(t, map[string]string{"/": "other"}, nil)
	host := strings.TrimPrefix(other.URL, "http://")
	s := serve(t, map[string]string{
		"/robots.txt": "Sitemap: " + other.URL + "/map.xml\nSitemap: /away\nSitemap: /index.xml",
		"/index.xml":  "<sitemap><loc>" + other.URL + "/map.xml</loc></sitemap><url><loc>" + other.URL + "</loc></url>",
		"/":           `<link rel="canonical" href="` + other.URL + `">` + links(other.URL, "//"+host, `\\`+host, "ORIGIN@"+host, "away", "based"),
		"/away":       "-> " + other.URL,
		"/based":      `<base href="` + other.URL + `">` + links("x"),
	}, nil)
	s.expect(t, "/", Options{}, "/, /away (redirects to another site), /based, /away (HTTP 302 Found)")
	if _, err := s.crawl("/away", Options{}); err == nil || !strings.Contains(err.Error(), other.URL) {
		t.Errorf("a start that redirects away gives %v", err)
	}
	if len(other.requests) > 0 {
		t.Errorf("the other server got %v", other.requests)
	}
}

func TestRobotsAndSitemaps(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	io.WriteString(w, "<urlset><url><loc> /lone?a=1&amp;b </loc></url><url><loc>/private/b</loc></url></urlset>")
	w.Close()
	s := serve(t, map[string]string{
		"/robots.txt": "User-agent: *\nDisallow: /private\nSitemap: ORIGIN/index.xml",
		"/index.xml":  "<sitemapindex><sitemap><loc>ORIGIN/a.xml.gz</loc></sitemap><sitemap><loc>/index.xml</loc></sitemap><sitemap><loc>/b.txt</loc></sitemap></sitemapindex>",
		"/a.xml.gz":   packed.String(),
		"/b.txt":      "ORIGIN/listed\n",
		"/":           links("hop", "skip"), "/hop": "-> /private/c", "/lone?a=1&b": "lone", "/listed": "listed",
	}, nil)
	s.expect(t, "/", Options{Allow: func(path string) bool { return path != "/skip" }},
		"/, /skip (excluded), /private/c (disallowed by robots.txt), /lone?a=1&b, /private/b (disallowed by robots.txt), /listed")
	if slices.ContainsFunc(s.requests, func(path string) bool { return strings.HasPrefix(path, "/private") }) {
		t.Errorf("requested %v", s.requests)
	}
	s.expect(t, "/a.xml.gz", Options{}, "/lone?a=1&b, /private/b (disallowed by robots.txt)")

	s = serve(t, map[string]string{"/": "<p>a", "/sitemap.xml": "<url><loc>/b</loc></url>", "/b": "<p>b", "/data.csv": "a,b"}, nil)
	s.expect(t, "/", Options{}, "/, /b")
	s.expect(t, "/data.csv", Options{}, "/data.csv")

	s = serve(t, map[string]string{"/feed.xml": "<rss></rss>"}, nil)
	if _, err := s.crawl("/feed.xml", Options{}); err == nil || !strings.Contains(err.Error(), "not a sitemap") {
		t.Errorf("got %v", err)
	}
}

func TestCanonicalURLs(t *testing.T) {
	canonical := func(target, text string) string { return `<link rel="canonical" href="` + target + `">` + text }
	serve(t, map[string]string{
		"/":        links("a?print", "b", "c"),
		"/a?print": canonical("/a", "printed"), "/a": canonical("/a", "a"),
		"/b": canonical("/gone", "b"),
		"/c": canonical("/d", "c"), "/d": canonical("/c", "d"),
	}, nil).expect(t, "/", Options{}, "/, /a, /gone (HTTP 404 Not Found), /a?print (a copy of another page), /b, /c, /d")
}

func TestHeaders(t *testing.T) {
	serve(t, map[string]string{"/": links("noindex", "other", "copy")}, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Robots-Tag", map[string]string{"/noindex": "max-snippet: 5, NoIndex", "/other": "otherbot: nofollow, noindex"}[r.URL.Path])
		if r.URL.Path == "/copy" {
			w.Header().Set("Link", `</s.css>; rel=preload, </>; rel="canonical"`)
		}
		io.WriteString(w, r.URL.Path)
	}).expect(t, "/", Options{}, "/, /noindex (marked noindex), /other, /copy (a copy of another page)")
}

func TestRetries(t *testing.T) {
	var asked time.Time
	s := serve(t, map[string]string{"/": links("busy"), "/next": links("broken")}, func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == "/broken":
			w.WriteHeader(http.StatusBadGateway)
		case asked.IsZero():
			asked = time.Now()
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusTooManyRequests)
		case time.Since(asked) < time.Second:
			t.Error("the retry came before the time that the server asked for")
		default:
			io.WriteString(w, links("next"))
		}
	})
	s.expect(t, "/", Options{}, "/, /busy, /next, /broken (error: HTTP 502 Bad Gateway, after 4 tries)")
}

func TestRetryAfterAsADate(t *testing.T) {
	header := http.Header{"Retry-After": {"Wed, 21 Oct 2015 07:28:30 GMT"}, "Date": {"Wed, 21 Oct 2015 07:28:00 GMT"}}
	if got := retryAfter(header, time.Now()); got != 30*time.Second {
		t.Errorf("got %v", got)
	}
}

func TestBounds(t *testing.T) {
	s := serve(t, nil, func(w http.ResponseWriter, r *http.Request) {
		n, _ := strconv.Atoi(r.URL.RawQuery)
		switch r.URL.Path {
		case "/hop":
			http.Redirect(w, r, fmt.Sprint("/hop?", n+1), http.StatusFound)
		case "/stall":
			<-r.Context().Done()
		case "/later":
			w.Header().Set("Retry-After", "86400")
			w.WriteHeader(http.StatusServiceUnavailable)
		case "/huge":
			w.Header().Set("Content-Type", "text/html")
			w.Write(bytes.Repeat([]byte("a"), page.MaxSize+1))
		default:
			io.WriteString(w, links(fmt.Sprint("?", 2*n+1), fmt.Sprint("?", 2*n+2)))
		}
	})
	if got, err := s.crawl("/", Options{MaxPages: 3}); got != "/, /?1, /?2" || !errors.Is(err, ErrCutShort) || len(s.requests) != 4 {
		t.Errorf("got %s, %v, after %v", got, err, s.requests)
	}
	if _, err := s.crawl("/hop", Options{}); err == nil || s.requests[len(s.requests)-1] != "/hop?10" {
		t.Errorf("got %v after %v", err, s.requests)
	}
	serve(t, map[string]string{"/": links("a"), "/a": "-> /b", "/b": "-> /a"}, nil).expect(t, "/", Options{}, "/, /b (redirects without end)")
	if _, err := s.crawl("/huge", Options{}); err == nil || err.Error() != "larger than the limit of 32 MiB" {
		t.Errorf("got %v", err)
	}
	for start, limit := range map[string]time.Duration{"/stall": 50 * time.Millisecond, "/later": time.Minute} {
		if _, err := s.crawl(start, Options{MaxTime: limit}); !errors.Is(err, ErrCutShort) {
			t.Errorf("%s: got %v", start, err)
		}
	}
}

func TestRate(t *testing.T) {
	for robots, opts := range map[string]Options{"": {Rate: 50}, "User-agent: *\nCrawl-delay: 0.02": {}} {
		s := serve(t, map[string]string{"/robots.txt": robots, "/": links("a", "b", "c", "d")}, nil)
		start := time.Now()
		s.crawl("/", opts)
		if took := s.times[len(s.times)-1].Sub(start); len(s.times) != 7 || took < 6*20*time.Millisecond {
			t.Errorf("%d requests in %v", len(s.times), took)
		}
	}
}

func TestUnreachableStart(t *testing.T) {
	s := serve(t, nil, nil)
	if _, err := s.crawl("/", Options{}); err == nil || !strings.Contains(err.Error(), "404") {
		t.Errorf("got %v", err)
	}
	failing := &site{Server: httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusInternalServerError)
	}))}
	defer failing.Close()
	if _, err := failing.crawl("/", Options{}); err == nil || !strings.Contains(err.Error(), "robots.txt") {
		t.Errorf("got %v", err)
	}
}
