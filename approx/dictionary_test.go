package approx

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

func TestWordsAndRanges(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 0))
	for _, l := range languages() {
		list := l.list(rng)
		given, words := slices.Clone(list), distinct(list)
		d := mustBuild(t, list...)
		if d.Len() != len(words) || !slices.Equal(list, given) || !bytes.Equal(d.Bytes(), mustBuild(t, words...).Bytes()) {
			t.Fatalf("%s: the order of the list matters, or was changed", l.name)
		}
		for id, word := range words {
			if got, err := d.Word(uint32(id)); got != word || err != nil {
				t.Fatalf("word %d is %q, %v; want %q", id, got, err, word)
			}
			text := word[:rng.IntN(len(word)+1)]
			from, present := slices.BinarySearch(words, text)
			if got, ok, err := d.Find(text); ok != present || ok && int(got) != from || err != nil {
				t.Fatalf("Find(%q) = %d, %t, %v", text, got, ok, err)
			}
		}
		if _, err := d.Word(uint32(len(words))); err == nil {
			t.Error("there is a word past the last")
		}
	}
}

// Many of these share a head, a tail or both, which crowds the table's buckets.
func TestFindAgreesWithBisection(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 0))
	word := func() string {
		part := func(common string) string { return []string{common, fmt.Sprintf("%04d", rng.IntN(900))}[rng.IntN(2)] }
		return part("anti") + string(rune('a'+rng.IntN(3))) + part("ness")
	}
	var list []string
	for range 3000 {
		list = append(list, word())
	}
	r := reader{Dictionary: mustBuild(t, list...)}
	for _, text := range append(list, "") {
		for _, text := range []string{text, word()} {
			id, ok := r.find(text)
			if want, present := r.bisect(text); id != want || ok != present || r.err != nil {
				t.Fatalf("find(%q) = %d, %t, %v; want %d, %t", text, id, ok, r.err, want, present)
			}
		}
	}
}

func TestNearestAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 0))
	for _, l := range languages() {
		words := distinct(l.list(rng))
		d := mustBuild(t, words...)
		for round := range rounds(20) {
			word, metric := languages()[rng.IntN(len(languages()))].word(rng), Metric(round%2)
			count := []int{1, 0, 5, len(words) + 1}[rng.IntN(4)]
			want, _ := plainMatches(words, word, metric)
			slices.SortStableFunc(want, func(a, b Match) int { return cmp.Compare(a.Distance, b.Distance) })
			want = append([]Match{{7, 7}}, want[:min(count, len(want))]...)
			if got, err := d.Nearest([]Match{{7, 7}}, word, metric, count); err != nil || !slices.Equal(got, want) {
				t.Fatalf("the %d nearest to %q:\n got %v, %v\nwant %v", count, word, got, err, want)
			}
		}
	}
	if got, err := mustBuild(t).Nearest(nil, "a", OSA, 1); got != nil || err != nil {
		t.Errorf("an empty dictionary gives %v, %v", got, err)
	}
	if _, err := mustBuild(t, "a").Nearest(nil, strings.Repeat("a", 256), OSA, 1); err == nil {
		t.Error("a word past the limit was answered")
	}
}

// The endings that many words share take another way through the table.
func TestCrowdedTails(t *testing.T) {
	l, rng := language{alphabet: strings.Split("abcden", ""), shortest: 3, longest: 5, size: 1500}, rand.New(rand.NewPCG(8, 0))
	list := l.list(rng)
	for i := range list {
		list[i] += "ness"
	}
	words, auto := distinct(list), map[string]Matcher{"auto": mustBuild(t, list...)}
	for range rounds(150) {
		checkWord(t, auto, words, l.misspell(rng, words[rng.IntN(len(words))], rng.IntN(4)), []int{1, 2, 3})
	}
}

func TestWordsThatBeginAlikeAreNotAllExamined(t *testing.T) {
	var words []string
	for i := range 20_000 {
		words = append(words, fmt.Sprintf("product_%05d", i))
	}
	var work Work
	got, err := mustBuild(t, words...).Match(nil, Query{Word: "product_12345", Distance: 1, Work: &work})
	all, _ := plainMatches(words, "product_12345", OSA)
	if err != nil || !slices.Equal(byID(got), within(all, 1)) || work.Candidates > len(words)/10 {
		t.Errorf("found %v, %v, with %+v", got, err, work)
	}
}

// The trie prunes by the letters below a node, which tells most where a deep
// node holds one word. So each word here is alone past a crowded fork,
// and meets a swap at each place along with two other edits.
func TestDeepSparseTrie(t *testing.T) {
	l, rng := language{alphabet: strings.Split("xyz", "")}, rand.New(rand.NewPCG(14, 0))
	for length := 4; length <= 9; length++ {
		word := "abcdefghi"[:length]
		list := []string{word}
		for c := range trieLeaf + 1 {
			list = append(list, word[:length-2]+strings.Repeat("#", c+1))
		}
		words, auto := distinct(list), map[string]Matcher{"auto": mustBuild(t, list...)}
		for i := range length - 1 {
			swapped := word[:i] + word[i+1:i+2] + word[i:i+1] + word[i+2:]
			checkWord(t, auto, words, "xy"+swapped, []int{3})
			for range rounds(60) {
				checkWord(t, auto, words, l.misspell(rng, swapped, 2), []int{2, 3})
			}
		}
	}
}

func TestWarmLookUpsAllocateNothing(t *testing.T) {
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector makes sync.Pool drop what it holds")
	}
	d := mustBuild(t, languages()[2].list(rand.New(rand.NewPCG(9, 0)))...)
	found := make([]Match, 0, d.Len())
	allocations := testing.AllocsPerRun(20, func() {
		for k := range MaxDistance + 1 {
			for _, word := range []string{"etaoin", "шrdlu"} {
				found, _ = d.Match(found[:0], Query{Word: word, Distance: k, Prefix: true})
				found, _ = d.Match(found[:0], Query{Word: word, Distance: k})
				OSA.Within(word, "shrdlu", k)
			}
		}
	})
	if allocations != 0 || len(found) == 0 {
		t.Errorf("%v allocations, %d matches", allocations, len(found))
	}
}
