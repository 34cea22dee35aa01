package nearword_test

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nearword/nearword"
)

// A livePage is what a liveSite answers for one path.
type livePage struct {
	status             int // 200 if zero
	body, media        string
	header, headerText string
	modified           time.Time
}

// A liveSite has pages that a test changes between crawls, and a clock of its own.
type liveSite struct {
	*httptest.Server
	validator string // the header by which it answers conditional requests, if any

	mu    sync.Mutex
	now   time.Time
	pages map[string]livePage
	sent  int // pages in full
}

func newLiveSite(t *testing.T, validator string) *liveSite {
	s := &liveSite{validator: validator, now: time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC), pages: map[string]livePage{}}
	s.Server = httptest.NewServer(s)
	t.Cleanup(s.Close)
	return s
}

// put sets a page, which by default was modified now.
func (s *liveSite) put(path string, p livePage) {
	s.mu.Lock()
	defer s.mu.Unlock()
	p.modified = cmp.Or(p.modified, s.now)
	s.pages[path] = p
}

// wait moves the clock, and returns how many pages were sent since it was last called.
func (s *liveSite) wait(d time.Duration) (sent int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.now, sent, s.sent = s.now.Add(d), s.sent, 0
	return sent
}

func (s *liveSite) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	p, ok := s.pages[r.URL.Path]
	if !ok {
		p.status = http.StatusNotFound
	}
	w.Header().Set("Date", s.now.Format(http.TimeFormat))
	w.Header().Set("Content-Type", cmp.Or(p.media, "text/html"))
	if p.header != "" {
		w.Header().Set(p.header, p.headerText)
	}
	if p.status != 0 {
		w.WriteHeader(p.status)
		return
	}
	if s.validator == "ETag" {
		w.Header().Set("ETag", fmt.Sprintf(`"%x"`, sha256.Sum256([]byte(p.media+p.body))))
	}
	if s.validator != "Last-Modified" {
		p.modified = time.Time{}
	}
	http.ServeContent(w, r, "", p.modified, strings.NewReader(p.body))
	if w.Header().Get("Content-Length") != "" {
		s.sent++
	}
}

// crawl imports the site, and returns the report and all that the index then holds.
func (s *liveSite) crawl(t *testing.T, ix *nearword.Index, options nearword.ImportOptions) (nearword.Report, []string) {
	t.Helper()
	report, err := ix.Import(t.Context(), options, s.URL)
	if err != nil {
		t.Fatal(err)
	}
	var docs []string
	for doc, err := range ix.Documents(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		docs = append(docs, string(doc.JSON))
	}
	slices.Sort(docs)
	return report, docs
}

func linksTo(paths ...string) string {
	return `<p>text <a href="` + strings.Join(paths, `">.</a><a href="`) + `">.</a>`
}

func randomPath(random *rand.Rand) string {
	return fmt.Sprintf([]string{"/p%d", "/d/p%d"}[random.IntN(2)], random.IntN(6))
}

func randomPage(random *rand.Rand) livePage {
	other := randomPath(random)
	p := livePage{body: fmt.Sprint("<h1>café ", random.IntN(1000), "</h1>",
		linksTo(randomPath(random), randomPath(random)+"#part", fmt.Sprint("p", random.IntN(6))))}
	switch random.IntN(16) {
	case 0:
		p.status = []int{http.StatusNotFound, http.StatusGone}[random.IntN(2)]
	case 1:
		p.status, p.header, p.headerText = http.StatusFound, "Location", other
	case 2, 3:
		p.body = linksTo("p0", "p1") // a copy, whose links depend on its folder
	case 4, 5:
		p.body = `<link rel="canonical" href="` + other + `">` + p.body
	case 6:
		p.body = `<meta name="robots" content="noindex">` + p.body
	case 7:
		p.body = `<base href="/d/">` + p.body
	case 8:
		p.body += `<h2 id="more">More</h2>text`
	}
	return p
}

// change alters one page: its content, or only its headers.
func (s *liveSite) change(random *rand.Rand) {
	path := randomPath(random)
	p := s.pages[path]
	switch kind := random.IntN(8); {
	case kind == 0:
		path, p = "/", livePage{body: linksTo(randomPath(random), randomPath(random), randomPath(random), randomPath(random))}
	case kind > 4 || p.status != 0:
		p = randomPage(random)
	case kind == 1:
		p.media, p.modified = []string{"", "text/plain", "text/html; charset=koi8-r"}[random.IntN(3)], time.Time{}
	case p.header != "":
		p.header = ""
	case kind == 2:
		p.header, p.headerText = "Link", "<"+randomPath(random)+">; rel=canonical"
	default:
		p.header, p.headerText = "X-Robots-Tag", []string{"noindex", "nofollow"}[random.IntN(2)]
	}
	s.put(path, p)
}

func TestCrawlingAgainAgreesWithAFreshCrawl(t *testing.T) {
	rounds := 60
	if testing.Short() {
		rounds = 15
	}
	for seed, validator := range []string{"ETag", "Last-Modified", "none"} {
		t.Run(validator, func(t *testing.T) {
			random, site, ix := rand.New(rand.NewPCG(uint64(seed), 1)), newLiveSite(t, validator), emptyIndex(t)
			site.put("/", livePage{body: linksTo("p0", "p1", "d/p2")})
			for range 40 {
				site.put(randomPath(random), randomPage(random))
			}
			var unchanged, gone int
			for round := range rounds {
				for range random.IntN(5) {
					site.change(random)
				}
				site.wait(time.Duration(random.IntN(2)) * time.Minute) // or else the next changes fall in the same second
				report, got := site.crawl(t, ix, nearword.ImportOptions{AllowEmpty: true})
				if _, want := site.crawl(t, emptyIndex(t), nearword.ImportOptions{}); !slices.Equal(got, want) {
					t.Fatalf("round %d: the index holds\n%s\nbut a fresh one\n%s", round, strings.Join(got, "\n"), strings.Join(want, "\n"))
				}
				unchanged, gone = unchanged+report.Unchanged, gone+report.Gone
			}
			if unchanged < rounds || gone == 0 {
				t.Errorf("only %d pages were unchanged and %d gone", unchanged, gone)
			}
		})
	}
}

func TestAnUnchangedPageIsNotSentAgain(t *testing.T) {
	for _, validator := range []string{"ETag", "Last-Modified"} {
		site, ix := newLiveSite(t, validator), emptyIndex(t)
		site.put("/", livePage{body: linksTo("a")})
		site.put("/a", livePage{body: "apples"})
		site.wait(time.Minute)
		site.crawl(t, ix, nearword.ImportOptions{})
		first := site.wait(time.Minute)
		report, _ := site.crawl(t, ix, nearword.ImportOptions{})
		if again := site.wait(0); first != 2 || again != 0 || report.Unchanged != 2 {
			t.Errorf("%s: %d pages were sent, then %d, with %d unchanged", validator, first, again, report.Unchanged)
		}
	}
}

func TestAStampThatHidesAChange(t *testing.T) {
	year := func(y int) time.Time { return time.Date(y, 1, 1, 0, 0, 1, 0, time.UTC) }
	for name, stamps := range map[string][2]time.Time{
		"in the same second": {}, "put back": {year(2019), year(2018)}, "fixed by the build": {year(1970), year(1970)},
	} {
		site, ix := newLiveSite(t, "Last-Modified"), emptyIndex(t)
		site.put("/", livePage{body: "apples", modified: stamps[0]})
		site.crawl(t, ix, nearword.ImportOptions{})
		site.put("/", livePage{body: "grapes", modified: stamps[1]})
		site.wait(time.Minute)
		if _, docs := site.crawl(t, ix, nearword.ImportOptions{}); !strings.Contains(docs[0], "grapes") {
			t.Errorf("%s: the index holds %s", name, docs)
		}
	}
}

func TestANewPasswordLeavesASiteTheSame(t *testing.T) {
	site, ix := newLiveSite(t, "ETag"), emptyIndex(t)
	site.put("/a", livePage{body: "apples"})
	for _, visit := range []struct{ user, home, want string }{{"me:old@", linksTo("a"), "/ /a"}, {"me:new@", "no links", "/"}} {
		site.put("/", livePage{body: visit.home})
		_, err := ix.Import(t.Context(), nearword.ImportOptions{}, strings.Replace(site.URL, "//", "//"+visit.user, 1))
		if ids := storedIDs(t, ix, site.URL); err != nil || ids != visit.want {
			t.Errorf("as %s the index holds %q, %v; want %q", visit.user, ids, err, visit.want)
		}
	}
}

func TestARefusedPageIsNotGone(t *testing.T) {
	for _, status := range []int{http.StatusUnauthorized, http.StatusForbidden} {
		site, ix := newLiveSite(t, "ETag"), emptyIndex(t)
		var options nearword.ImportOptions
		expect := func(when, want string, warnings int) {
			t.Helper()
			report, _ := site.crawl(t, ix, options)
			if ids := storedIDs(t, ix, site.URL); ids != want || len(report.Warnings) != warnings {
				t.Errorf("%d, %s: the index holds %q, with warnings %q", status, when, ids, report.Warnings)
			}
		}
		site.put("/", livePage{body: linksTo("a", "b", "private")})
		site.put("/a", livePage{body: linksTo("behind")})
		site.put("/b", livePage{body: "beans"})
		site.put("/behind", livePage{body: "cabbages"})
		site.put("/private", livePage{status: status})
		expect("at first", "/ /a /b /behind", 0)
		site.put("/a", livePage{status: status})
		site.put("/b", livePage{status: http.StatusGone})
		expect("one refused and one gone", "/ /a /behind", 1)
		options.Encoding = "utf-8"
		expect("with other options", "/ /a /behind", 1)
		site.put("/", livePage{body: "no links"})
		options.AllowEmpty = true
		expect("no longer linked", "/", 0)
	}
}
