package query

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/plan"
)

func TestSortByWords(t *testing.T) {
	snapshot := indexOf(t, `{"t": "oak", "n": 1}`, `{"t": "oak garden bench", "n": 5}`, `{"t": "garden bench", "n": 4}`, `{"t": "the oak bench", "n": 3}`)
	for want, sort := range map[string][]Sort{
		"2 4 3 1": {{"_words", true}, {"n", false}},
		"2 3 4 1": {{SortWords, true}, {"n", true}},
		"1 4 3 2": {{SortWords, false}, {"n", false}},
	} {
		if got := order(run(t, snapshot, Query{Text: "the oak gardne bench", Sort: sort})); got != want {
			t.Errorf("%v orders %q, want %q", sort, got, want)
		}
	}
	withField := indexOf(t, `{"t": "oak bench", "_words": 1}`, `{"t": "oak", "_words": 2}`)
	for field, want := range map[string]string{"_words": "2 1", SortWords: "1 2"} {
		if got := order(run(t, withField, Query{Text: "oak bench", Sort: []Sort{{field, true}}})); got != want {
			t.Errorf("beside a field named _words, %s orders %q, want %q", field, got, want)
		}
	}
}

func TestNaturalSort(t *testing.T) {
	for _, values := range [][]string{
		{`"Lesson 2"`, `"Lesson 10"`, `"Lesson 11"`},
		{`-1`, `2`, `"2a"`, `2.5`, `"10"`, `"10 b"`, `"a"`, `null`},
		{`"1.9"`, `"1.10"`, `"1.10.1"`, `"v1.2"`, `"V1.11"`},
		{`"img"`, `"img0"`, `"img007"`, `"img8"`, `"img99999999999999999999998"`, `"img99999999999999999999999"`, `"imga"`},
		{`"École 9"`, `"ecole 10"`, `["zoo", "École 11"]`, `"farm"`},
	} {
		var docs, ids []string
		for i, value := range values {
			docs, ids = append(docs, `{"kind": "lesson", "title": `+value+`}`), append(ids, fmt.Sprint(i+1))
		}
		by, err := ParseSort("title:natural")
		check(t, err)
		snapshot := indexOf(t, docs...)
		for _, q := range []Query{{Text: "lesson", Sort: []Sort{by}}, {TieBreak: []Sort{SortNatural("title")}}} {
			if got := order(run(t, snapshot, q)); got != strings.Join(ids, " ") {
				t.Errorf("%s are ordered %s", values, got)
			}
		}
	}
}

func TestRequirePhrases(t *testing.T) {
	play(t, []scenario{{name: "unless the query combines", docs: []string{"red shoes", "rain man", "red rain"}, base: Query{RequirePhrases: true}, want: map[string]string{
		`"red shoes" rain`: "1", `rain ("red shoes" man)`: "{1 2 3}", `"red shoes" "rain man"`: "", `"red shoes" OR "rain man"`: "{1 2}", `rain -"rain man"`: "3",
	}}})
}

// A least score gives what dropping the lesser hits from the whole list would.
func TestMinScoreShareIsACutOfAllHits(t *testing.T) {
	eachSeed(t, []int{900}, func(t *testing.T, g generator, size int) {
		docs, _ := g.collection(size, false)
		snapshot := build(t, invertedindex.Settings{}, docs, size/2)
		for range 25 {
			q := Query{Text: g.word() + " " + g.typed(), Sort: pick(g, nil, []Sort{{"year", false}}), Detail: DetailIDs, ScoreShares: true, Limit: size}
			all := run(t, snapshot, q)
			q.MinScoreShare, q.Limit = g.Float64()*pick(g, 0.4, 1), pick(g, 3, 100, 120)
			want := slices.DeleteFunc(all.Hits, func(hit Hit) bool { return hit.ScoreShare < q.MinScoreShare })
			mustEqual(t, "the cut list", q, run(t, snapshot, q), &Result{Query: q.Text, Total: len(want), Hits: want[:min(q.Limit, len(want))]})
		}
	})
}

func TestRetrieve(t *testing.T) {
	snapshot := indexOf(t, `{"body": "jug", "id": 1.50, "by": {"who": "jug", "when": 2}, "by.line": "x"}`, `{"id": "a\"b", "body": "cup"}`)
	for _, c := range []struct{ text, fields, want string }{
		{"jug", "id", `{"id":1.50}`},
		{"cup", "id absent", `{"id":"a\"b"}`},
		{"jug", "absent", `{}`},
		{"jug", "by.who id", `{"id":1.50,"by":{"who": "jug", "when": 2}}`},
		{"jug", "by", `{"by":{"who": "jug", "when": 2},"by.line":"x"}`},
	} {
		hit := run(t, snapshot, Query{Text: c.text, Retrieve: strings.Fields(c.fields)}).Hits[0]
		if string(hit.Document) != c.want {
			t.Errorf("retrieving %s gives %s, want %s", c.fields, hit.Document, c.want)
		}
		if _, marked := hit.Highlights["by.who"]; marked != strings.Contains(c.fields, "by") || len(hit.Highlights) > 1 {
			t.Errorf("retrieving %s highlights %v", c.fields, hit.Highlights)
		}
	}
}

func TestOnHitGetsThePageOneHitAtATime(t *testing.T) {
	var texts []string
	for i := range 7 {
		texts = append(texts, fmt.Sprint("jug ", i, strings.Repeat(" .", plan.FetchBytes/5)))
	}
	snapshot, q := indexOf(t, texts...), Query{Text: "jug", Offset: 1, Detail: DetailDocuments, Marks: true}
	want := run(t, snapshot, q)
	var hits []Hit
	q.OnHit = func(i int, hit Hit) error {
		hits = append(hits[:i], hit)
		return nil
	}
	got := run(t, snapshot, q)
	if len(got.Hits) > 0 || len(hits) != 6 || len(hits[5].Marks) != 1 {
		t.Fatalf("the result has %d hits, and OnHit was given %d", len(got.Hits), len(hits))
	}
	got.Hits = hits
	mustEqual(t, "what OnHit was given", q, got, want)

	enough := errors.New("enough")
	q.OnHit = func(int, Hit) error { return enough }
	if result, err := Search(t.Context(), snapshot, q); result != nil || err != enough {
		t.Errorf("after OnHit fails the search gives %v, %v", result, err)
	}
}

func TestParsedFilter(t *testing.T) {
	snapshot := indexOf(t, `{"n": 1}`, `{"n": 2}`)
	filter, err := ParseFilter("n > 1 OR m = 1")
	check(t, err)
	if got := order(run(t, snapshot, Query{ParsedFilter: filter, AllowUnknownFields: true})); got != "2" || !slices.Equal(filter.Fields(), []string{"n", "m"}) {
		t.Errorf("the filter on %v keeps %q", filter.Fields(), got)
	}
	for want, q := range map[string]Query{`character 10: there is no field "m"`: {ParsedFilter: filter}, "both": {ParsedFilter: filter, Filter: "n = 1"}} {
		if _, err := Search(t.Context(), snapshot, q); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %s", err, want)
		}
	}
}

func TestCommitsShareTheirRulesUntilTheSettingsChange(t *testing.T) {
	ix, err := invertedindex.OpenMemory(invertedindex.Options{})
	check(t, err)
	defer ix.Close()
	commit := func(synonym string) *invertedindex.Snapshot {
		batch, err := ix.Begin(t.Context())
		check(t, err)
		check(t, batch.SetSettings(invertedindex.Settings{Synonyms: map[string][]string{"sofa": {synonym}}}))
		check(t, batch.Add(documents("couch")[0]))
		_, err = batch.Commit()
		check(t, err)
		snapshot, err := ix.Snapshot()
		check(t, err)
		t.Cleanup(snapshot.Release)
		return snapshot
	}
	if first, second := commit("couch"), commit("couch"); rulesOf(first) != rulesOf(second) || run(t, second, Query{Text: "sofa"}).Total != 1 {
		t.Error("a write that left the settings alone had the synonyms analysed again")
	}
	if run(t, commit("settee"), Query{Text: "sofa"}).Total != 0 {
		t.Error("a synonym outlived its settings")
	}
}
