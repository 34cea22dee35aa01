package query_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/internal/tools/golden"
	"github.com/nearword/nearword/query"
)

// TestGolden pins the ranking. After a change that is meant, run
//
//	go test ./query -run Golden -update
//
// and read the diff. The commands are "search TEXT" and "highlight TEXT". Either
// may end in " | " and more fields of the Query, as JSON.
func TestGolden(t *testing.T) {
	files, err := filepath.Glob("testdata/*.golden")
	if err != nil || len(files) == 0 {
		t.Fatalf("found no golden files: %v", err)
	}
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".golden"), func(t *testing.T) {
			golden.Run(t, "testdata/collection.jsonl", file, func(index *nearword.Index, verb, argument string) ([]string, error) {
				describe, ok := map[string]func(*query.Result) []string{"search": describeRanking, "highlight": describeHighlights}[verb]
				if !ok {
					return nil, fmt.Errorf("unknown command %q", verb)
				}
				q, err := goldenQuery(argument)
				if err != nil {
					return nil, err
				}
				result, err := index.Search(t.Context(), q)
				if err != nil {
					return nil, err
				}
				return describe(result), nil
			})
		})
	}
}

func goldenQuery(argument string) (query.Query, error) {
	text, options, _ := strings.Cut(argument, " | ")
	q := query.Query{Text: text, Limit: 4, Explain: true}
	decoder := json.NewDecoder(strings.NewReader(cmp.Or(options, "{}")))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&q)
	return q, err
}

func describeRanking(result *query.Result) []string {
	lines := describeWords(result.Words)
	for _, note := range result.Notes {
		lines = append(lines, "note: "+note)
	}
	if result.Suggestion != "" {
		lines = append(lines, "did you mean: "+result.Suggestion)
	}
	lines = append(lines, fmt.Sprint("total: ", result.Total))
	for _, hit := range result.Hits {
		lines = append(lines, fmt.Sprintf("%7.3f  %s = %s", rounded(hit.Score), describeHit(hit), describeScore(hit.Explanation)))
	}
	return lines
}

// describeWords gives a line to each word, as in
//
//	pnael (idf 2.3): panel 0.98 near/1 ×7
//
// for a near word at distance 1 with the weight 0.98, in 7 documents.
func describeWords(words []query.Word) (lines []string) {
	for _, word := range words {
		line := fmt.Sprintf("%s (idf %s", word.Text, number(word.IDF))
		if word.Boost != 1 {
			line += ", boost " + number(word.Boost)
		}
		line += ")"
		if len(word.Expansions) > 0 {
			line += ": " + describeExpansions(word.Expansions)
		}
		lines = append(lines, line)
		for _, inPhrase := range describeWords(word.Words) {
			lines = append(lines, "  "+inPhrase)
		}
	}
	return lines
}

func describeExpansions(expansions []query.Expansion) string {
	// The order of equal weights is not part of the model.
	slices.SortFunc(expansions, func(a, b query.Expansion) int {
		return cmp.Or(cmp.Compare(rounded(b.Weight), rounded(a.Weight)), cmp.Compare(a.Text, b.Text), cmp.Compare(a.Kind, b.Kind))
	})
	var parts []string
	for _, e := range expansions {
		kind := e.Kind
		if e.Distance > 0 {
			kind += fmt.Sprint("/", e.Distance)
		}
		parts = append(parts, fmt.Sprintf("%s %s %s ×%d", e.Text, number(e.Weight), kind, e.Documents))
	}
	return strings.Join(parts, ", ")
}

func describeHit(hit query.Hit) string {
	var names struct {
		Title, Name, Headline string
		ProductName           string `json:"product_name"`
	}
	if err := json.Unmarshal(hit.Document, &names); err != nil {
		return fmt.Sprintf("[%s] %v", hit.ID, err)
	}
	return strings.TrimSpace(fmt.Sprintf("%s [%s]", cmp.Or(names.Title, names.Name, names.Headline, names.ProductName), hit.ID))
}

func describeScore(e *query.Explanation) string {
	var parts []string
	add := func(name string, score float64) {
		if score != 0 {
			parts = append(parts, name+" "+number(score))
		}
	}
	for _, word := range e.Words {
		add(word.Matched, word.Score)
	}
	add("ALL", e.AllWords)
	add("TITLE", e.Title)
	add("CLOSE", e.Proximity)
	for _, signal := range e.Signals {
		switch signal.Name {
		case "asTyped":
			add("TYPED", signal.Score)
		case "popularStart":
			add("START", signal.Score)
		}
	}
	sum := cmp.Or(strings.Join(parts, " + "), "0")
	if e.Boost > 0 {
		return fmt.Sprintf("(%s) × %s", sum, number(e.Boost))
	}
	return sum
}

func describeHighlights(result *query.Result) (lines []string) {
	for _, hit := range result.Hits {
		lines = append(lines, describeHit(hit))
		for _, field := range slices.Sorted(maps.Keys(hit.Highlights)) {
			lines = append(lines, fmt.Sprintf("  %s: %s", field, hit.Highlights[field].HTML()))
		}
	}
	return lines
}

// rounded keeps three decimals. Processors differ in a number's last bits, so it
// first nudges the number: one such as 0.0625 then rounds the same way on all.
func rounded(x float64) float64 { return math.Round(x*1000+1e-6) / 1000 }

func number(x float64) string { return strconv.FormatFloat(rounded(x), 'f', -1, 64) }
