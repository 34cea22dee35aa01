package search

import (
	"encoding/json"
	"html"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/nearword/nearword/query"
	"github.com/nearword/nearword/server/internal/budget"
	"github.com/nearword/nearword/server/internal/settings"
)

func TestSnippetAgreesWithFormat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	text := func() (s string) {
		parts := []string{"a", " ", `"`, `\`, "\n", "\x01", "<", "&", "'", "é", "語", "\xff"}
		for range random.IntN(6) {
			s += parts[random.IntN(len(parts))]
		}
		return s
	}
	for range 1000 {
		s := shape{Request: &Request{preTag: text(), postTag: text(), cropMarker: text(), escapeHTML: random.IntN(2) == 0}}
		snippet := query.Snippet{Text: text(), CutBefore: random.IntN(2) == 0, CutAfter: random.IntN(2) == 0}
		for range random.IntN(3) {
			match := "m" + text()
			snippet.Spans = append(snippet.Spans, query.Span{Start: len(snippet.Text), End: len(snippet.Text) + len(match)})
			snippet.Text += match + text()
		}
		escape := strings.Clone
		if s.escapeHTML {
			escape = html.EscapeString
		}
		want := string([]rune(snippet.Format(s.preTag, s.postTag, s.cropMarker, escape)))

		var (
			out budget.Buffer
			got string
		)
		s.writeSnippet(writer{t.Context(), &out}, snippet)
		if err := json.Unmarshal(out.Take(), &got); err != nil || got != want {
			t.Fatalf("got %q, want %q: %v", got, want, err)
		}
	}
}

func randomValue(random *rand.Rand, depth int) any {
	switch random.IntN(depth + 1) {
	case 0:
		return []any{nil, true, 1.5, "text"}[random.IntN(4)]
	case 1:
		items := []any{}
		for range random.IntN(4) {
			items = append(items, randomValue(random, depth-1))
		}
		return items
	}
	members := map[string]any{}
	for range random.IntN(4) {
		members[string(rune('a'+random.IntN(3)))] = randomValue(random, depth-1)
	}
	return members
}

// prune is the plain twin of rewrite: it returns what is left of a value, if anything.
func prune(value any, field string, fields settings.Patterns) (any, bool) {
	if members, _ := value.(map[string]any); len(members) > 0 {
		kept := map[string]any{}
		for key, member := range members {
			if left, ok := prune(member, strings.TrimPrefix(field+"."+key, "."), fields); ok {
				kept[key] = left
			}
		}
		return kept, len(kept) > 0
	}
	if items, _ := value.([]any); len(items) > 0 {
		var kept []any
		for _, item := range items {
			if left, ok := prune(item, field, fields); ok {
				kept = append(kept, left)
			}
		}
		return kept, len(kept) > 0
	}
	return value, fields.Cover(field)
}

func TestWriteFieldsAgreesWithPruning(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	names := []string{"a", "b", "a.b", "b.a.c", "*.c", "b.*", "none"}
	for range 2000 {
		doc := map[string]any{"a": randomValue(random, 3), "b": randomValue(random, 3)}
		object, _ := json.Marshal(doc)
		fields := []string{names[random.IntN(len(names))], names[random.IntN(len(names))]}
		want, _ := prune(doc, "", fields)

		var (
			out budget.Buffer
			got any
		)
		if err := WriteFields(t.Context(), &out, object, fields); err != nil {
			t.Fatal(err)
		}
		if text := out.Take(); json.Unmarshal(text, &got) != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%v of %s is %s, want %v", fields, object, text, want)
		}
	}
}
