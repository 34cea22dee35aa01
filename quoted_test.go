package nearword_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
)

// versions returns an index with one value in each document, whose id is a letter
// from a on. It commits size documents at a time.
func versions(t *testing.T, size int) *nearword.Index {
	ix, err := nearword.Open(t.TempDir(), nearword.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { ix.Close() })
	var docs []nearword.Document
	for i, value := range strings.Fields(`"3.1" "3.10" 3.10 "12e3" "12000" "12E3" "2024-03-01" "2024/03/01" "2024"`) {
		docs = append(docs, nearword.Document{ID: string(rune('a' + i)), JSON: json.RawMessage(`{"v":` + value + `}`)})
	}
	for some := range slices.Chunk(docs, size) {
		if err := ix.Add(t.Context(), some...); err != nil {
			t.Fatal(err)
		}
	}
	return ix
}

func TestAQuotedValueEqualsAStringOnlyByItsText(t *testing.T) {
	for filter, want := range map[string]string{
		`v = "3.1"`: "ac", `v = '3.10'`: "bc", `v = 3.1`: "abc", `v != "3.1"`: "bdefghi",
		`v IN ["12e3", "3.100"]`: "cdf", `v NOT IN ["12000", 3.1]`: "dfghi", `v = 12000`: "def",
		`v = "2024-03-01"`: "g", `v = 2024-03-01`: "gh", `v = "2024"`: "i", `v = 2024`: "ghi", `v "3.1" TO "3.1"`: "abc",
	} {
		ix := versions(t, 5)
		found := func(filter string) string {
			result, err := ix.Search(t.Context(), nearword.Query{Filter: filter})
			if err != nil {
				t.Fatal(err)
			}
			var ids []string
			for _, hit := range slices.Backward(result.Hits) {
				ids = append(ids, hit.ID)
			}
			return strings.Join(ids, "")
		}
		if got := found(filter); got != want {
			t.Errorf("%s keeps %s, want %s", filter, got, want)
		}
		if _, err := ix.Write(t.Context(), func(b *nearword.Batch) error {
			_, err := b.DeleteWhere(filter)
			return err
		}); err != nil {
			t.Fatal(err)
		}
		if left := found(""); len(left)+len(want) != 9 || strings.ContainsAny(left, want) {
			t.Errorf("deleting by %s leaves %s, but only %s should go", filter, left, want)
		}
	}
}

func TestFacetsAndDistinctTellSpellingsApart(t *testing.T) {
	for _, size := range []int{1, 2, 9} {
		ix := versions(t, size)
		result, err := ix.Search(t.Context(), nearword.Query{Facets: []query.Facet{{Field: "v"}}})
		if err != nil {
			t.Fatal(err)
		}
		want := "[{3.1 2} {12E3 2} {3.10 1} {2024 1} {12000 1} {2024-03-01 1} {2024/03/01 1}]"
		if got := fmt.Sprint(result.Facets["v"].Values); got != want {
			t.Errorf("with %d documents a commit the facet is %s, want %s", size, got, want)
		}
		if result, err = ix.Search(t.Context(), nearword.Query{Distinct: "v"}); err != nil || result.Total != 7 || len(result.Hits) != 7 {
			t.Errorf("with %d documents a commit distinct gives %+v, %v", size, result, err)
		}
	}
}
