// Package drivertest checks that drivers mean the same by each kind of query.
package drivertest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/bench/speed/internal/driver"
)

// Check indexes a few documents, and tries every kind of query but those lacking.
func Check(t *testing.T, p driver.Program, lacking ...string) {
	s := open(t, p)
	for _, c := range []struct {
		kind, text string
		hits       int
	}{
		{"any", "horse", 3},
		{"any", "heading", 0}, // titles are not searched
		{"any", "horse zebra", 4},
		{"any", "hrose", 0},
		{"all", "wild horse", 2},
		{"phrase", "wild horse", 1},
		{"phrase", "horse of course", 1},
		{"prefix", "zeb", 1},
		{"stored", "filler", 12},
		{"fuzzy", "zebrra", 1},
	} {
		if slices.Contains(lacking, c.kind) {
			continue
		}
		returned, searchErr := s.Search(c.kind, c.text)
		total, countErr := s.Count(c.kind, c.text)
		if searchErr != nil || countErr != nil || total != c.hits || returned != min(c.hits, driver.Top) {
			t.Errorf("%s %q: %d of %d hits, want %d: %v, %v", c.kind, c.text, returned, total, c.hits, searchErr, countErr)
		}
	}
	if _, err := s.Search("unheard-of", "horse"); err == nil {
		t.Error("an unknown kind of query was run")
	}
}

func open(t *testing.T, p driver.Program) driver.Searcher {
	bodies := []string{"Wild horses run.", "A horse is wild.", "A horse of course.", "The zebra."}
	var lines strings.Builder
	for i, body := range append(bodies, slices.Repeat([]string{"filler"}, 12)...) {
		fmt.Fprintf(&lines, `{"id":"%d","title":"Heading","body":%q}`+"\n", i, body)
	}
	documents, dir := filepath.Join(t.TempDir(), "documents.jsonl"), filepath.Join(t.TempDir(), "index")
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(os.WriteFile(documents, []byte(lines.String()), 0o644))
	must(p.Index(documents, dir))
	if p.Merge != nil {
		must(p.Merge(dir))
	}
	s, _, err := p.Open(dir)
	must(err)
	return s
}
