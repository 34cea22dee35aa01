package nearword_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/nearword/nearword"
)

func TestListAgreesWithDocuments(t *testing.T) {
	ix, _ := nearword.OpenMemory(nearword.Options{})
	defer ix.Close()
	for _, ids := range [][]int{{1, 2, 3}, {4, 2}, {5, 6, 7, 6}} {
		var docs []nearword.Document
		for _, id := range ids {
			docs = append(docs, nearword.Document{JSON: fmt.Appendf(nil, `{"id":%d}`, id)})
		}
		if err := ix.Add(t.Context(), docs...); err != nil {
			t.Fatal(err)
		}
	}
	var all []nearword.Document
	for doc := range ix.Documents(t.Context()) {
		all = append(all, doc)
	}
	if !slices.EqualFunc(all, []string{"1", "3", "4", "2", "5", "7", "6"}, func(doc nearword.Document, id string) bool { return doc.ID == id }) {
		t.Fatalf("Documents yields %v", all)
	}
	for offset := range 9 {
		for limit := range 9 {
			got, total, err := ix.List(t.Context(), offset, limit)
			want := all[min(offset, 7):min(offset+limit, 7)]
			if err != nil || total != 7 || !slices.EqualFunc(got, want, func(a, b nearword.Document) bool { return a.ID == b.ID }) {
				t.Errorf("List(%d, %d) = %v, %d, %v", offset, limit, got, total, err)
			}
		}
	}
}
