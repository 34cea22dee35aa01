package english

import (
	"fmt"
	"testing"
)

func TestIsWord(t *testing.T) {
	for word, want := range map[string][2]bool{ // a word at all; an ordinary one
		"whale": {true, true}, "whales": {true, true}, "colour": {true, true}, "color": {true, true}, "cafe": {true, true},
		"london": {true, false}, "recieve": {}, "teh": {}, "": {},
	} {
		if got := [2]bool{IsWord(word), IsOrdinary(word)}; got != want {
			t.Errorf("%q gives %v, want %v", word, got, want)
		}
	}
}

func TestAFilterHasItsKeysAndFewOthers(t *testing.T) {
	const size = 20_000
	var keys []string
	for i := range size {
		keys = append(keys, fmt.Sprint("key", i))
	}
	filter, others := string(NewFilter(keys)), 0
	for i, key := range keys {
		if !has(filter, key) {
			t.Fatalf("%q is lost", key)
		}
		if has(filter, fmt.Sprint("other", i)) {
			others++
		}
	}
	if others > size/1000 {
		t.Errorf("%d of %d other keys pass", others, size)
	}
}

func TestInflects(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"universe", "universes"}: true, {"hoping", "hoped"}: true, {"hopped", "hop"}: true, {"cries", "crying"}: true,
		{"dying", "dies"}: true, {"boxes", "box"}: true,
		{"universe", "university"}: false, {"organ", "organic"}: false, {"added", "ad"}: false, {"carrying", "carrie"}: false,
	} {
		if Inflects(pair[0], pair[1]) != want || Inflects(pair[1], pair[0]) != want {
			t.Errorf("Inflects%q is not %t", pair, want)
		}
	}
}

func TestOtherNumber(t *testing.T) {
	for word, want := range map[string]string{
		"mice": "mouse", "child": "children", "women": "woman", "bookshelves": "bookshelf", "fireman": "firemen",
		"human": "", "specimen": "", "box": "", "olives": "",
	} {
		if got := OtherNumber(word); got != want {
			t.Errorf("OtherNumber(%q) = %q, want %q", word, got, want)
		}
	}
}
