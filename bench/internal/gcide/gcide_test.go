package gcide

import (
	"slices"
	"testing"
)

func TestEntriesBecomeDocuments(t *testing.T) {
	text := "about\nCaf\xe9 \\Ca*fe\"\\, n. [F.]\n   A bar.\n   [1913 Webster +PJC]\nZed\n a \\ letter"
	got, err := split([]byte(text), "00-info\tA\tG\nzed\t9\tQ\ncafe\tG\t3\ncoffee house\tG\t3\n")
	want := []Document{{"0", "Café", "Café , n. [F.] A bar."}, {"1", "Zed", `Zed a \ letter`}}
	if !slices.Equal(got, want) {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
	for _, index := range []string{"a\tA\n", "a\tA\tzz\n", "a\t!\tB\n"} {
		if _, err := split([]byte(text), index); err == nil {
			t.Errorf("%q was accepted", index)
		}
	}
}
