package analysis

import (
	"strings"
	"testing"
)

// Indexes that were made under version 1 are still searched with it, so what it
// gives may never change. New rules get a new version, and a test of their own.
func TestVersion1IsFrozen(t *testing.T) {
	a, err := NewVersion("en", "1+unicode15.0.0")
	if err != nil {
		t.Fatal(err)
	}
	const text = "RetryPolicy LX-T4820DNW --watch a->>b std::vec ann@example.org 007 IV Ann's Cafés リンゴ 國 Århus"
	var got []string
	for token := range a.Tokens([]byte(text)) {
		form := string(token.Form)
		got = append(got, a.Fold(form)+"/"+a.Stem(form))
	}
	const want = "retrypolicy/retrypolici lx/lx t4820dnw/t4820dnw watch/watch a/a b/b std/std vec/vec ann/ann " +
		"example.org/example.org example/exampl org/org 007/007 iv/iv anns/ann cafes/cafe " +
		"リン/リン リ/リ ンゴ/ンゴ ン/ン ゴ/ゴ 國/國 arhus/arhus"
	if got := strings.Join(got, " "); got != want {
		t.Errorf("version 1 gives\n%s, want\n%s", got, want)
	}
}

func TestOnlyKnownVersionsAreAccepted(t *testing.T) {
	for version, known := range map[string]bool{Version(): true, "1+unicode99": true, "999+unicode15.0.0": false, "": false} {
		if _, err := NewVersion("en", version); (err == nil) != known {
			t.Errorf("%q gives %v", version, err)
		}
	}
}
