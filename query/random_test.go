package query

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/nearword/nearword/internal/document"
	"github.com/nearword/nearword/invertedindex"
)

// A generator makes documents and queries from a small vocabulary that is full of
// near words, shared stems, compounds and words that join into others.
type generator struct{ *rand.Rand }

func newGenerator(seed uint64) generator { return generator{rand.New(rand.NewPCG(seed, 0))} }

var testWords = strings.Fields(`the run water of running runs light house lighthouse flower flow flows flowers
	in desert dessert cart card care cared caring café cafe cafés tennis racket rocket pocket os.path path
	snake_case snake case don't dont marble garble 1984 1985 thermal thermos thermostat 北京大学 東京 sofa couch
	new york nyc watering waiter later latter letter litter better c++ c`)

func pick[T any](g generator, items ...T) T { return items[g.IntN(len(items))] }

// word favours the start of the list, so that some lists are long and some short.
func (g generator) word() string {
	return testWords[g.IntN(1+g.IntN(1+g.IntN(len(testWords))+8)%len(testWords))]
}

func (g generator) anyWord() string { return pick(g, g.word(), pick(g, testWords...)) }

func (g generator) text(most int) string {
	words := make([]string, g.IntN(most+1))
	for i := range words {
		words[i] = pick(g, g.word(), g.word(), g.anyWord())
	}
	return strings.Join(words, pick(g, " ", " ", ", ", "-"))
}

func (g generator) document(id int) document.Document {
	object := map[string]any{}
	for _, field := range []struct {
		name  string
		share float64
		value any
	}{
		{"title", 0.8, g.text(3)},
		{"body", 0.9, g.text(pick(g, 6, 25))},
		{"tags", 0.4, []string{g.text(2), g.text(2)}},
		{"notes", 0.05, []any{map[string]string{"by": g.text(2), "on": g.text(4)}, map[string]string{"by": g.text(2)}}},
		{"year", 0.8, pick[any](g, 1980+g.IntN(8), 1980+g.IntN(8), "1983", 1983.5, pick[any](g, -2, "1983.0", json.Number("1983.0"), []any{1983, "1.983E3", "1983", "1.983e3"}), nil, "", "unknown")},
		{"sold", 0.9, pick[any](g, 0, g.IntN(5), int(1/(g.Float64()+1e-6)), g.NormFloat64(), []int{g.IntN(99), -g.IntN(99)})},
		{"part", 0.7, pick[any](g, g.IntN(12), fmt.Sprint(g.IntN(12), "a"), fmt.Sprintf("Part %02d", g.IntN(12)), fmt.Sprint("part ", g.IntN(12)), fmt.Sprint("1.", g.IntN(12)))},
		{"colour", 0.7, pick[any](g, "red", "Red", "green", "blue", []string{"red", "RED", "blue"}, []string{}, true)},
		{"date", 0.5, pick(g, "2020-01-05", "2020-01-05T01:00:00+02:00", "2019-12-31 23:59", "2021/03/01", "2020/01/05")},
	} {
		if g.Float64() < field.share {
			object[field.name] = field.value
		}
	}
	data, _ := json.Marshal(object)
	return document.Document{ID: fmt.Sprint(id), JSON: data}
}

// collection returns documents of which some replace others, and ids to delete.
func (g generator) collection(size int, pages bool) (docs []document.Document, deleted []string) {
	for i := range size {
		doc := g.document(pick(g, i, i, i, i, i, g.IntN(i+1)))
		if pages && g.IntN(2) == 0 {
			doc.Page = fmt.Sprint("page", g.IntN(1+size/6))
		}
		if docs = append(docs, doc); g.IntN(12) == 0 {
			deleted = append(deleted, doc.ID)
		}
	}
	return docs, deleted
}

func (g generator) settings() invertedindex.Settings {
	return invertedindex.Settings{
		Fields:    pick(g, nil, nil, []invertedindex.Field{{Name: "tags", Weight: 3}, {Name: "body"}, {Name: "notes"}}),
		Synonyms:  pick(g, nil, map[string][]string{"sofa": {"couch"}, "nyc": {"new york"}, "light house": {"rocket", "tennis racket"}}),
		StopWords: pick(g, nil, nil, []string{"water"}),
		Typos:     pick(g, invertedindex.TypoSettings{}, invertedindex.TypoSettings{}, invertedindex.TypoSettings{ExactFields: []string{"body"}, OneFrom: 3}),
		Boost:     pick(g, nil, nil, nil, []string{"sold"}),
		Matcher:   pick(g, "", "", "bktree", "fastss"),
	}
}

func (g generator) typed() string {
	letters := []rune(g.anyWord())
	i := g.IntN(len(letters))
	switch g.IntN(10) {
	case 0:
		letters[i] = pick(g, 'a', 'e', 'r', 't')
	case 1:
		return string(letters[:i]) + string(letters[i]) + string(letters[i:])
	case 2:
		return string(letters[:i+1])
	case 3:
		return string(letters[:i]) + " " + string(letters[i:])
	case 4:
		return string(letters) + g.word()
	}
	return string(letters)
}

func (g generator) operand(depth int) string {
	prefix := pick(g, "", "", "", "", "", "+", "-", "title:", "notes:")
	switch n := g.IntN(12); {
	case n < 2:
		return prefix + `"` + g.word() + " " + g.typed() + pick(g, "", "", " "+g.word()) + `"` + pick(g, "", "", "~1", "~4", "*")
	case n < 4 && depth < 2:
		return prefix + "(" + g.operand(depth+1) + pick(g, " ", " AND ", " OR ", " OR NOT ") + g.operand(depth+1) + ")"
	}
	return prefix + pick(g, "", "", "", "", "=") + g.typed() + pick(g, "", "", "", "", "*", "~1", "~2")
}

func (g generator) filter(depth int) string {
	if depth < 2 && g.IntN(3) == 0 {
		return pick(g, "", "NOT ") + "(" + g.filter(depth+1) + pick(g, " AND ", " OR ") + g.filter(depth+1) + ")"
	}
	return pick(g,
		"year "+pick(g, "=", "!=", "<", "<=", ">", ">=")+" "+pick(g, "1983", "1983.0", "'1983'", "'1983.0'", "'1.983e3'", "1.9835e3", "-2", "unknown"),
		"year 1981 TO 1984", "year IS NULL", "colour IS NOT EMPTY", "notes EXISTS", "colour = RED", "colour IN [green, true]",
		"colour NOT IN [blue]", "date >= 2020-01-05", "date IN ['2020/01/05', 2021-03-01]", "date < '2020-01-04T23:30:00Z'", "body CONTAINS 'ter r'", "title STARTS WITH RU")
}

func (g generator) query() Query {
	parts := make([]string, pick(g, 0, 1, 1, 1, 2, 2, 2, 3, 3, 8))
	plain := g.IntN(2) == 0
	for i := range parts {
		if parts[i] = g.typed(); !plain {
			parts[i] = g.operand(0)
		}
	}
	q := Query{
		Text: strings.Join(parts, " "), Prefix: g.IntN(4) == 0, Feedback: g.IntN(20) == 0, AllowUnknownFields: true,
		Typos:   pick(g, TyposAuto, TyposAuto, TyposAuto, TyposAuto, Typos0, Typos1, Typos2, Typos3),
		Match:   pick(g, MatchAny, MatchAny, MatchAll),
		Ranking: pick(g, RankingDefault, RankingDefault, RankingBM25),
		Fields:  pick(g, nil, nil, nil, []invertedindex.Field{{Name: "body"}}, []invertedindex.Field{{Name: "title", Weight: 0.5}, {Name: "tags"}}),
		K1:      pick(g, nil, nil, nil, new(0.0), new(3.0)), B: pick(g, nil, nil, nil, new(0.0), new(1.0)),
		Filter:        pick(g, "", "", g.filter(0)),
		Distinct:      pick(g, "", "", "", "", "colour", pick(g, "title", "year", "date")),
		MinScoreShare: pick(g, 0, 0, 0, 0, 0.1, 0.5, 0.9), ScoreShares: g.IntN(4) == 0, RequirePhrases: g.IntN(4) == 0,
		Offset: pick(g, 0, 0, 0, 3, 98), Limit: pick(g, 1, 5, 10, 10, 150),
	}
	for range pick(g, 0, 0, 0, 0, 1, 2) {
		q.Sort = append(q.Sort, Sort{pick(g, "year", "colour", "date", "title", SortWords, SortWords), g.IntN(2) == 0})
	}
	for range pick(g, 0, 0, 0, 0, 1, 2) {
		q.TieBreak = append(q.TieBreak, Sort{pick(g, "year", "colour", "date", SortWords), g.IntN(2) == 0})
	}
	if g.IntN(6) == 0 {
		by, keys := SortNatural(pick(g, "part", "part", "title", "year", "date")), pick(g, &q.Sort, &q.TieBreak)
		by.Descending = g.IntN(4) == 0
		*keys = append(*keys, by)
	}
	for range pick(g, 0, 0, 0, 1, 1, 2) {
		q.Boost = append(q.Boost, pick(g, "sold", "sold", "sold:asc", "year", "date", "colour", "absent", ""))
	}
	if g.IntN(4) == 0 {
		q.Facets = []Facet{{Field: pick(g, "colour", "year", "date")}, {Field: "year", Bounds: []string{"0", "1983", "1985"}}}
	}
	return q
}
