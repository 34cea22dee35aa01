package nearword_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/nearword/nearword"
)

// Each kind of value gets a field with an awkward name, and each value a document.
func TestABoundValueFindsTheDocumentsThatHaveIt(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := []string{`"`, `'`, `\`, "”", "?", " ", "\n", "\xff", "<", "]", ",", " or ", "é", "1", "0", ".", "-", "true", "2024", "2024-03-01"}
	kinds := map[string]func() any{
		`a "text" \ OR`: func() any {
			var text strings.Builder
			for range random.IntN(4) {
				text.WriteString(pieces[random.IntN(len(pieces))])
			}
			return text.String()
		},
		"NOT":   func() any { return math.MinInt64 + random.Int64N(40) },
		"x = 1": func() any { return float64(random.IntN(9)-4) * math.Pow(10, float64(random.IntN(60)-30)) },
		"(?)":   func() any { return random.IntN(2) == 0 },
		"zeit ü": func() any {
			zone := time.FixedZone("", (random.IntN(5)-2)*1800)
			return time.Unix(random.Int64N(5)*1e9-2e9, random.Int64N(3)).In(zone)
		},
	}
	equal := func(a, b any) bool {
		if instant, ok := a.(time.Time); ok {
			return instant.Equal(b.(time.Time))
		}
		return a == b
	}
	for _, field := range slices.Sorted(maps.Keys(kinds)) {
		ix := openMemory(t)
		var values []any
		var docs []map[string]any
		for i := range 150 {
			values = append(values, kinds[field]())
			docs = append(docs, map[string]any{"id": i, field: values[i]})
		}
		succeed(t, nearword.AddValues(t.Context(), ix, docs...))
		check := func(template string, argument any, wanted []any) {
			filter, err := nearword.BindFilter(template, field, argument)
			succeed(t, err)
			result, err := ix.Search(t.Context(), nearword.Query{Filter: filter, Limit: len(docs)})
			succeed(t, err)
			for i, value := range values {
				found := slices.ContainsFunc(result.Hits, func(hit nearword.Hit) bool { return hit.ID == strconv.Itoa(i) })
				if found != slices.ContainsFunc(wanted, func(other any) bool { return equal(value, other) }) {
					t.Fatalf("%s keeps %q: %v", filter, fmt.Sprint(value), found)
				}
			}
		}
		for i, value := range values {
			check("? = ?", value, values[i:i+1])
			list := values[i:min(i+i%4, len(values))]
			check("? IN ?", list, list)
		}
	}
}
