package query

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword/invertedindex"
)

func TestBoost(t *testing.T) {
	popular := Query{Boost: []string{"popularity"}}
	typing := Query{Boost: popular.Boost, Prefix: true}
	phones := []string{
		`{"name": "Vireo P30 phone 128GB blue", "popularity": 9000}`,
		`{"name": "Vireo P30 strap", "popularity": 12}`,
		`{"name": "Vireo P30 case", "popularity": 40}`,
	}
	books := []string{
		`{"title": "The Harbourmaster of the Northern Isles", "popularity": 900}`,
		`{"title": "Harbour", "popularity": 20}`,
		`{"title": "Safe Harbour", "popularity": 800}`,
		`{"title": "Harbour Lights", "popularity": 1}`,
	}
	play(t, []scenario{
		{name: "without it", docs: phones, want: map[string]string{"vireo p30": "3 2 1"}},
		{name: "the popular item leads", docs: phones, base: popular, want: map[string]string{"vireo p30": "1 3 2", "vireo strap": "2 1 3", "": "1 3 2"}},
		{name: "as a setting", docs: phones, settings: invertedindex.Settings{Boost: popular.Boost}, want: map[string]string{"vireo p30": "1 3 2"}},
		{name: "turned off", docs: phones, settings: invertedindex.Settings{Boost: popular.Boost}, base: Query{Boost: []string{""}}, want: map[string]string{"vireo p30": "3 2 1"}},
		{name: "a setting for a field to come", docs: phones, settings: invertedindex.Settings{Boost: []string{"sold"}}, want: map[string]string{"vireo p30": "3 2 1"}},
		{name: "lower is better", docs: phones, base: Query{Boost: []string{"popularity:asc"}}, want: map[string]string{"vireo p30": "2 3 1", "": "2 3 1"}},
		{name: "a popular title that is being typed", docs: books, base: typing, want: map[string]string{"harb": "1 2 4 3"}},
		{name: "a poor match stays below", base: popular, want: map[string]string{"kettle": "1 2 3", "copper kettle": "3 2 1"}, docs: []string{
			`{"title": "Kettle", "text": "Boils water.", "popularity": 1}`,
			`{"title": "Teapot", "text": "Fill it from a kettle.", "popularity": 1e12}`,
			`{"title": "Old stove set", "text": "With a kettle of copper, two pans and a ladle."}`,
		}},
	})
}

func TestBoostLiftsAPhoneAboveItsCases(t *testing.T) {
	docs := []string{
		`{"name": "Acme - Zphone 7 32GB - Black (Northnet)", "description": "A handset with a bright screen.", "price": 649.0, "popularity": 9000}`,
		`{"name": "Phone Stand", "description": "Holds any handset.", "price": 5.0, "popularity": 9500}`,
		`{"name": "Cloth", "description": "Wipes glass.", "price": 78.5, "popularity": 5}`,
	}
	for maker := 'a'; maker <= 'l'; maker++ {
		docs = append(docs, fmt.Sprintf(`{"name": "Shell%c - Case for Zphone 7", "description": "Fits the Zphone 7. Guards your Zphone 7.", "price": 19.0, "popularity": 10}`, maker))
	}
	snapshot := indexOf(t, docs...)
	for _, prefix := range []bool{false, true} {
		q := Query{Text: "zphone 7", Prefix: prefix, Limit: 1}
		if got := order(run(t, snapshot, q)); got == "1" {
			t.Fatal("the phone is first even without a boost")
		}
		q.Boost = []string{"popularity"}
		if got := order(run(t, snapshot, q)); got != "1" {
			t.Errorf("with Prefix %v, document %s is first, and not the phone", prefix, got)
		}
	}
}

// The words give the popular title so little that their bounds alone would skip it.
func TestPruningKeepsAPopularStart(t *testing.T) {
	docs := []string{`{"title": "The Harbourmaster of the Far Northern Isles", "sold": 900}`}
	for sold := range 300 {
		docs = append(docs, fmt.Sprintf(`{"title": "Harbour", "sold": %d}`, sold%3))
	}
	snapshot := build(t, invertedindex.Settings{}, documents(docs...), len(docs))
	if got := order(run(t, snapshot, Query{Text: "harb", Prefix: true, Boost: []string{"sold"}, Limit: 1})); got != "1" {
		t.Errorf("document %s is first", got)
	}
}

// Values in the same order give the same factors, whatever their scale. There are
// too many of them for a histogram to keep apart, so "the same" is within a margin.
func TestBoostSuitsAnyScale(t *testing.T) {
	const size = 1500
	day := time.Date(1960, 1, 1, 0, 0, 0, 0, time.UTC)
	scales := map[string]func(i int) string{
		"even":       func(i int) string { return fmt.Sprint(i) },
		"long tail":  func(i int) string { return fmt.Sprint(1e9 / math.Pow(float64(size-i), 1.5)) },
		"stars":      func(i int) string { return fmt.Sprintf(`"%.4f"`, 1+4*float64(i)/size) },
		"negative":   func(i int) string { return fmt.Sprint(i - 1000) },
		"dates":      func(i int) string { return day.AddDate(0, 0, 9*i).Format(`"2006-01-02"`) },
		"timestamps": func(i int) string { return fmt.Sprint(1_700_000_000_000 + i) },
		"outliers": func(i int) string {
			return map[bool]string{false: fmt.Sprint(i), true: fmt.Sprint(i-1, "e999")}[i == 0 || i == size-1]
		},
	}
	for name, scale := range scales {
		docs := []string{`{"text": "lamp", "value": "unknown"}`}
		for i := range size {
			docs = append(docs, `{"text": "lamp", "value": `+scale(i)+`}`)
		}
		snapshot := build(t, invertedindex.Settings{}, documents(docs...), size/3)
		hits := run(t, snapshot, Query{Text: "lamp", Boost: []string{"value"}, Limit: len(docs), Explain: true, Detail: DetailIDs}).Hits
		if len(hits) != len(docs) {
			t.Fatalf("%s: %d hits", name, len(hits))
		}
		for i, hit := range hits {
			rank, last := float64(i+1), float64(len(docs))
			want := 0.5 + ((last-rank)/(last-1)+math.Log(last/rank)/math.Log(last))/4
			if hit.ID != fmt.Sprint(len(docs)-i) || math.Abs(hit.Explanation.Boost-want) > 0.05 || i > 0 && hit.Score >= hits[i-1].Score {
				t.Fatalf("%s: hit %d is document %s with the factor %v, want %v", name, i+1, hit.ID, hit.Explanation.Boost, want)
			}
		}
	}
}

func TestBoostFactors(t *testing.T) {
	for values, want := range map[string][]float64{
		`7 7`:                {1, 1},
		`7 null`:             {1, 0.5},
		`false true`:         {0.5, 1},
		`[1,9] 5 []`:         {1, 0.717, 0.5},
		`5 4 4 4 1`:          {1, 0.704, 0.704, 0.704, 0.5},
		`"2024-03-01" 86400`: {1, 0.5},
	} {
		var docs []string
		for value := range strings.FieldsSeq(values) {
			docs = append(docs, `{"value": `+value+`}`)
		}
		hits := run(t, indexOf(t, docs...), Query{Boost: []string{"value"}, Explain: true}).Hits
		slices.SortFunc(hits, func(a, b Hit) int { return strings.Compare(a.ID, b.ID) })
		var got []float64
		for _, hit := range hits {
			got = append(got, math.Round(1000*hit.Explanation.Boost)/1000)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s have the factors %v, want %v", values, got, want)
		}
	}
}

func TestBoostedExplanationsAddUp(t *testing.T) {
	g := newGenerator(1)
	docs, deleted := g.collection(200, false)
	snapshot := build(t, invertedindex.Settings{}, docs, 70, deleted...)
	for range 60 {
		q := Query{Text: g.text(2) + " " + g.typed(), Prefix: true, Boost: []string{"sold", "year"}, Explain: true}
		for _, hit := range run(t, snapshot, q).Hits {
			sum := 0.0
			for _, word := range hit.Explanation.Words {
				sum += word.Score
			}
			for _, signal := range hit.Explanation.Signals {
				sum += signal.Score
			}
			if !near(sum, hit.Score) {
				t.Fatalf("%q: the parts of %s add up to %v", q.Text, describe(hit), sum)
			}
		}
	}
}

func TestBoostRefusesAFieldWithoutNumbers(t *testing.T) {
	snapshot := indexOf(t, `{"name": "lamp", "sold": 3}`)
	for field, want := range map[string]string{"sodl": `did you mean "sold"`, "name": "no document has a number or a date"} {
		_, err := Search(t.Context(), snapshot, Query{Boost: []string{field}})
		if fault, ok := errors.AsType[*Error](err); !ok || fault.Part != "boost" || !strings.Contains(err.Error(), want) {
			t.Errorf("boosting by %s: got %v, want an error with %q", field, err, want)
		}
	}
}
