package nearword_test

import (
	"testing"

	"github.com/nearword/nearword"
)

func TestCompleteKeepsToItsLimit(t *testing.T) {
	ix := emptyIndex(t)
	must(t, ix.Add(t.Context(), nearword.Document{JSON: []byte(`{"text": "garden gardener gardenia"}`)}))
	for limit, want := range map[int]int{-1: 0, 0: 0, 2: 2, 9: 3} {
		if got, err := ix.Complete(t.Context(), "garde", limit); err != nil || len(got) != want {
			t.Errorf("a limit of %d gives %q, %v", limit, got, err)
		}
	}
}
