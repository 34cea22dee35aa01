package query

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/invertedindex"
)

// The tests here work scores out from the documented formulas, with none of the
// engine's planning.

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

func luceneIDF(df, n float64) float64 { return math.Log(1 + (n-df+0.5)/(df+0.5)) }

// frequencies returns how often each stem occurs in a document's title and body,
// and their length without stop words.
func (d *naiveDoc) frequencies() (stems map[string]int, length int) {
	stems = map[string]int{}
	for _, name := range []string{"title", "body"} {
		for _, token := range d.field(name).tokens {
			stems[token.stem]++
		}
		length += d.field(name).content
	}
	return stems, length
}

// expandNaively returns the weight of each stem that a word reaches within k
// edits, and their shared idf.
func expandNaively(docs []*naiveDoc, word, stem string, k int) (weights map[string]float64, idf float64) {
	formDocs, stemDocs, tokens := map[string]float64{}, map[string]float64{}, map[string]naiveToken{}
	for _, d := range docs {
		seen := map[string]bool{}
		for _, token := range slices.Concat(d.field("title").tokens, d.field("body").tokens) {
			if tokens[token.form] = token; !seen[token.form] {
				formDocs[token.form]++
			}
			seen[token.form] = true
		}
		stems, _ := d.frequencies()
		for stem := range stems {
			stemDocs[stem]++
		}
	}
	masses, typed := map[string]float64{}, map[string]bool{}
	for form, token := range tokens {
		if approx.OSA.Distance(word, token.word) <= k {
			masses[token.stem] += math.Exp(-5*spelling.Cost(word, token.word)) * math.Sqrt(formDocs[form])
			typed[token.stem] = typed[token.stem] || token.word == word
		}
	}
	if !typed[stem] && stemDocs[stem] > 0 {
		masses[stem] += math.Exp(-7) * math.Sqrt(stemDocs[stem])
	}
	sum, df := 0.0, 0.0
	for _, mass := range masses {
		sum += mass
	}
	weights = map[string]float64{}
	for stem, mass := range masses {
		if df, weights[stem] = df+mass/sum*stemDocs[stem], math.Sqrt(mass/sum); typed[stem] {
			weights[stem] = 1
		}
	}
	return weights, luceneIDF(df, float64(len(docs)))
}

func TestBM25FollowsItsFormula(t *testing.T) {
	const k1, b = 0.9, 0.4
	eachSeed(t, []int{20, 300}, func(t *testing.T, g generator, size int) {
		docs, deleted := g.collection(size, false)
		snapshot := build(t, invertedindex.Settings{}, docs, 1+size/3, deleted...)
		live, mean := newNaive(snapshot.Analyzer(), docs, deleted).docs, 0.0
		for _, d := range live {
			_, length := d.frequencies()
			mean += float64(length) / float64(len(live))
		}
		for range 30 {
			words := make([]string, 1+g.IntN(3))
			for i := range words {
				words[i] = pick(g, "runs", "runing", "watter", "water", "flow", "flowering", "cart", "cafe", "leter", "zebra")
			}
			k, all := g.IntN(4), g.IntN(2) == 0
			want, held := map[string]float64{}, map[string]int{}
			for _, word := range words {
				weights, idf := expandNaively(live, word, snapshot.Analyzer().Stem(word), k)
				for _, d := range live {
					stems, length := d.frequencies()
					best := 0.0
					for stem, tf := range stems {
						best = max(best, weights[stem]*idf*float64(tf)/(float64(tf)+k1*(1-b+b*float64(max(length, 1))/mean)))
					}
					if best > 0 {
						want[d.ID], held[d.ID] = want[d.ID]+best, held[d.ID]+1
					}
				}
			}
			q := Query{
				Text: strings.Join(words, " "), Typos: []Typos{Typos0, Typos1, Typos2, Typos3}[k], Ranking: RankingBM25, K1: new(k1), B: new(b), Limit: size,
				Fields: []invertedindex.Field{{Name: "title"}, {Name: "body"}},
			}
			if all {
				q.Match = MatchAll
				for id, n := range held {
					if n < len(words) {
						delete(want, id)
					}
				}
			}
			result := run(t, snapshot, q)
			if result.Total != len(want) || len(result.Hits) != len(want) {
				t.Fatalf("%s: %d hits, want %d", describe(q), result.Total, len(want))
			}
			for _, hit := range result.Hits {
				if !near(hit.Score, want[hit.ID]) {
					t.Fatalf("%s: document %s scores %v, want %v", describe(q), hit.ID, hit.Score, want[hit.ID])
				}
			}
		}
	})
}

func TestDefaultRankingByHand(t *testing.T) {
	snapshot := indexOf(t,
		`{"title": "Copper kettle", "body": "the kettles of old kitchens"}`,
		`{"title": "Pans", "body": "copper"}`,
		`{"body": "iron pots rust fast"}`)
	const meanTitle, meanBody = 3.0 / 2, 8.0 / 3
	saturate := func(x float64) float64 { return x / (1.2 + x) }
	inTitle, inBody := 2/(0.25+0.75*2/meanTitle), 1/(0.4+0.6*3/meanBody)
	copper, kettle := luceneIDF(2, 3), luceneIDF(1, 3)

	hit := run(t, snapshot, Query{Text: "copper ketle", Explain: true}).Hits[0]
	e := hit.Explanation
	for name, pair := range map[string][2]float64{
		"copper":    {e.Words[0].Score, copper * saturate(inTitle)},
		"kettle":    {e.Words[1].Score, kettle * saturate(inTitle+inBody)},
		"all words": {e.AllWords, 0.35 * (copper + kettle)},
		"title":     {e.Title, copper + kettle},
		"proximity": {e.Proximity, 0.2 * copper * saturate(inTitle)},
		"sum":       {hit.Score, e.Words[0].Score + e.Words[1].Score + e.AllWords + e.Title + e.Proximity},
	} {
		if !near(pair[0], pair[1]) {
			t.Errorf("%s scores %v, want %v", name, pair[0], pair[1])
		}
	}
}
