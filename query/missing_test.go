package query

import (
	"strings"
	"testing"

	"github.com/nearword/nearword/invertedindex"
)

func TestAHitSaysWhichWordsItLacks(t *testing.T) {
	settings := invertedindex.Settings{Synonyms: map[string][]string{"sofa": {"couch"}}}
	snapshot := build(t, settings, documents("walnut couch with folding drawers, sunflower pattern, os", "東京 tv os.path"), 1)
	for text, want := range map[string]string{
		"walnut couch":                   "",
		"walnut TV Stand":                "TV|Stand",
		"Crème walnut crème":             "Crème",
		"wallnut sofa folded draw* tv":   "tv",
		"walnut sun flower tv":           "tv",
		"the walnut of tv -plastic":      "tv",
		`walnut "Couch  drawers" tv`:     "Couch  drawers|tv",
		"+walnut text:tv~1":              "tv",
		"walnut os.path":                 "os.path",
		"walnut T-Mobile AT&T":           "T-Mobile|AT&T",
		"walnut 東京都":                     "東京都",
		"walnut OR tv":                   "tv",
		"walnut (tv AND NOT (a OR oak))": "tv",
	} {
		found := false
		for _, hit := range run(t, snapshot, Query{Text: text}).Hits {
			if hit.ID != "1" {
				continue
			}
			found = true
			if got := strings.Join(hit.Missing, "|"); got != want {
				t.Errorf("for %q it lacks %q, want %q", text, got, want)
			}
		}
		if !found {
			t.Errorf("%q does not find the document", text)
		}
	}
}

func TestNoFullMatchSpeaksOfEveryHit(t *testing.T) {
	snapshot := indexOf(t, `{"text": "walnut table", "n": 1}`, `{"text": "oak stand", "n": 2}`, `{"text": "walnut stand", "n": 3}`)
	byNumber := []Sort{{Field: "n"}}
	for _, c := range []struct {
		q    Query
		want bool
	}{
		{Query{Text: "walnut stand"}, false},
		{Query{Text: "walnut stand", Sort: byNumber, Limit: 1}, false},
		{Query{Text: "walnut stand", Offset: 1}, false},
		{Query{Text: "walnut stand", Filter: "n < 3"}, true},
		{Query{Text: "oak table"}, true},
		{Query{Text: "oak table", Limit: -1}, true},
		{Query{Text: "oak table", Detail: DetailIDs, Missing: true}, true},
		{Query{Text: "oak table", Detail: DetailIDs}, false},
		{Query{Text: "oak table", Match: MatchAll}, false},
		{Query{Text: "oak OR table"}, false},
		{Query{}, false},
	} {
		if got := run(t, snapshot, c.q).NoFullMatch; got != c.want {
			t.Errorf("NoFullMatch is %v for %s", got, describe(c.q))
		}
	}
}
