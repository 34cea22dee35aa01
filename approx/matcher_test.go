package approx

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
)

func allMatchers(t *testing.T, d *Dictionary, depth int) map[string]Matcher {
	t.Helper()
	matchers := map[string]Matcher{}
	for _, name := range MatcherNames() {
		m, err := d.Matcher(name, MatcherOptions{Depth: depth})
		if err != nil {
			t.Fatal(err)
		}
		matchers[name] = m
	}
	return matchers
}

func TestEveryMatcherAgreesWithBruteForce(t *testing.T) {
	for i, l := range languages() {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			rng := rand.New(rand.NewPCG(1, uint64(i)))
			list := l.list(rng)
			d, words := mustBuild(t, list...), distinct(list)
			for depth := 1; depth <= maxDepth; depth++ {
				matchers := allMatchers(t, d, depth)
				for round := range rounds(4 + 8*depth) {
					word := l.misspell(rng, words[rng.IntN(len(words))], rng.IntN(depth+2))
					if round < 2 { // the empty word, then one that any short word matches
						word = word[:min(len(word), round*depth)]
					}
					checkWord(t, matchers, words, word, []int{0, 1, 2, 3, 4 + round%5})
				}
			}
		})
	}
}

// checkWord tries every kind of query for one word.
func checkWord(t *testing.T, matchers map[string]Matcher, words []string, word string, distances []int) {
	t.Helper()
	for _, metric := range []Metric{OSA, Levenshtein} {
		whole, prefixes := plainMatches(words, word, metric)
		for _, k := range distances {
			for prefix, want := range map[bool][]Match{false: within(whole, k), true: within(prefixes, k)} {
				q := Query{Word: word, Distance: k, Metric: metric, Prefix: prefix}
				for name, m := range matchers {
					got, err := m.Match(nil, q)
					if err != nil || !slices.Equal(byID(got), want) {
						t.Fatalf("%s: %#v\n got %v, %v\nwant %v", name, q, got, err, want)
					}
				}
			}
		}
	}
}

// wordsOf returns the matches as "word:distance", in the order of the words.
func wordsOf(t *testing.T, d *Dictionary, m Matcher, q Query) string {
	t.Helper()
	matches, err := m.Match(nil, q)
	if err != nil {
		t.Fatal(err)
	}
	var shown []string
	for _, match := range byID(matches) {
		word, err := d.Word(match.ID)
		if err != nil {
			t.Fatal(err)
		}
		shown = append(shown, fmt.Sprintf("%s:%d", word, match.Distance))
	}
	return strings.Join(shown, " ")
}

func TestKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		words string
		query Query
		want  string
	}{
		{"", Query{Word: "a", Distance: 3}, ""},
		{"", Query{Distance: 1, Prefix: true}, ""},
		{"a b ab", Query{Distance: 1}, "a:1 b:1"},
		{"a b ab", Query{Prefix: true}, "a:0 ab:0 b:0"},
		{"ca ac abc", Query{Word: "ca", Distance: 2}, "ac:1 ca:0"},
		{"ca ac abc", Query{Word: "ac", Distance: 1}, "abc:1 ac:0 ca:1"},
		{"test fest east est", Query{Word: "test", Distance: 2, Metric: Levenshtein}, "east:2 est:1 fest:1 test:0"},
		{"pitom dad daddy zoom", Query{Word: "atom", Distance: 1}, ""},
		{"november december", Query{Word: "december", Distance: 2}, "december:0"},
		{"fact", Query{Word: "cat", Distance: 2}, "fact:2"},
		{"acdefg", Query{Word: "abc", Distance: 1, Prefix: true}, "acdefg:1"},
		{"abcdefghij", Query{Word: "xbcdfeghij", Distance: 2}, "abcdefghij:2"},
	} {
		d := mustBuild(t, strings.Fields(c.words)...)
		for name, m := range allMatchers(t, d, c.query.Distance) {
			if got := wordsOf(t, d, m, c.query); got != c.want {
				t.Errorf("%s: %+v among %q gives %q, want %q", name, c.query, c.words, got, c.want)
			}
		}
	}
}

// With a swap at every place and another edit at every other, each cut that a
// method makes is crossed.
func TestSwapsAcrossEveryCut(t *testing.T) {
	var words []string
	for length := 2; length <= 17; length++ {
		words = append(words, "abcdefghijklmnopq"[:length])
	}
	matchers := allMatchers(t, mustBuild(t, words...), 3)
	for _, word := range words[:rounds(len(words))] {
		for i := range len(word) - 1 {
			swapped := word[:i] + word[i+1:i+2] + word[i:i+1] + word[i+2:]
			for j := (i + len(word)) % 3; j < len(word); j += 3 {
				checkWord(t, matchers, words, swapped[:j]+[]string{"", "x", "x" + swapped[j:j+1]}[(i+j)%3]+swapped[j+1:], []int{2})
			}
			checkWord(t, matchers, words, swapped, []int{1})
		}
	}
}

func TestDistanceByPlaces(t *testing.T) {
	for _, c := range []struct {
		name string
		a, b uint32
		want int
	}{
		{"(t)est (f)est", 0b1, 0b1, 1},
		{"est e(a)st", 0, 0b10, 1},
		{"(t)est e(a)st", 0b1, 0b10, 2},
		{"(a)b b(a)", 0b1, 0b10, 2},
		{"(x)a(y)b a(z)b", 0b101, 0b10, 2},
	} {
		if got := distanceByPlaces(c.a, c.b); got != c.want {
			t.Errorf("%s: %d, want %d", c.name, got, c.want)
		}
	}
}

// The default depth of 2 is enough, or the BK-tree would answer.
func TestFastSSComputesNoLevenshteinDistance(t *testing.T) {
	d := mustBuild(t, "test", "fest", "east")
	var work Work
	got := wordsOf(t, d, allMatchers(t, d, 0)["fastss"], Query{Word: "test", Distance: 2, Metric: Levenshtein, Work: &work})
	if got != "east:2 fest:1 test:0" || work.Distances != 0 {
		t.Errorf("found %q with %d distances", got, work.Distances)
	}
}

func TestCountFilter(t *testing.T) {
	for _, c := range []struct {
		words, query  string
		gram, k, pass int
	}{
		{"pitom dad daddy zoom", "atom", 2, 1, 1},
		{"pitom", "atom", 2, 1, 1},
		{"zoom", "atom", 2, 1, 0},
		{"november", "december", 3, 2, 1},
	} {
		w, err := mustBuild(t, strings.Fields(c.words)...).list()
		if err != nil {
			t.Fatal(err)
		}
		var work Work
		got := wordsOf(t, w.dictionary, newGramIndex(w, c.gram), Query{Word: c.query, Distance: c.k, Metric: Levenshtein, Work: &work})
		if got != "" || work.Distances != c.pass {
			t.Errorf("%q among %q: %d passed the filter, want %d; %q matched", c.query, c.words, work.Distances, c.pass, got)
		}
	}
}

func TestSketchesOfAWord(t *testing.T) {
	sketches := appendVariants(nil, variant{}, []rune("fact"), 0, 2, true)
	masked := variant{key(0).add(wildcard).addAll([]rune("act")), 0b1}
	if len(sketches) != 11 || !slices.Contains(sketches, masked) {
		t.Errorf("fact has the sketches %v; want 11, with .act", sketches)
	}
}

func TestMethodsLookAtLessThanTheScan(t *testing.T) {
	l, rng := language{alphabet: strings.Split("etaoinshrdlu", ""), shortest: 7, longest: 9, size: 5000}, rand.New(rand.NewPCG(3, 0))
	list := l.list(rng)
	work := map[string]*Work{}
	for name, m := range allMatchers(t, mustBuild(t, list...), 1) {
		work[name] = new(Work)
		for _, word := range list[:20] {
			if _, err := m.Match(nil, Query{Word: word, Distance: 1, Work: work[name]}); err != nil {
				t.Fatal(err)
			}
		}
	}
	for name, w := range work {
		if scan := work["scan"]; name != "scan" && (w.Distances > scan.Distances/10 || w.Candidates > scan.Candidates*3/4) {
			t.Errorf("%s did %+v, and the scan %+v", name, w, scan)
		}
	}
}

func TestOneVeryLongWord(t *testing.T) {
	long := strings.Repeat("abcdefghiя", rounds(20_000))
	d := mustBuild(t, "abc", long)
	if size := len(d.Bytes()); size > len(long)+200 {
		t.Errorf("%d bytes of text take %d", len(long), size)
	}
	for _, name := range MatcherNames() {
		m, err := d.Matcher(name, MatcherOptions{Depth: 3, MaxMemory: int64(len(long)) + 100_000})
		if err != nil {
			t.Fatal(err)
		}
		for _, prefix := range []bool{false, true} {
			got, err := m.Match(nil, Query{Word: "ba" + long[2:] + "x", Distance: 3, Prefix: prefix})
			if want := []Match{{1, 2}}; err != nil || !slices.Equal(got, want) {
				t.Errorf("%s: got %v, %v; want %v", name, got, err, want)
			}
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	d := mustBuild(t, "abcdefghijklmnopqrstuvwxyz")
	_, err := d.Matcher("sketch", MatcherOptions{Depth: 3, MaxMemory: 10 << 10})
	want := "sketch at distance 3 would take up to 14.42 KiB, past the memory limit of 10 KiB; use auto, which needs no more memory"
	if !errors.Is(err, ErrTooLarge) || err.Error() != want {
		t.Errorf("got %v", err)
	}
	if _, err := d.Matcher("auto", MatcherOptions{Depth: 3, MaxMemory: 1}); err != nil {
		t.Error(err)
	}
}

func TestBadArguments(t *testing.T) {
	d := mustBuild(t, "a")
	for name, m := range allMatchers(t, d, 1) {
		for _, q := range []Query{{Distance: -1}, {Distance: MaxDistance + 1}, {Metric: 2}} {
			if _, err := m.Match(nil, q); err == nil {
				t.Errorf("%s answered %+v", name, q)
			}
		}
	}
	if _, err := d.Matcher("btree", MatcherOptions{}); err == nil || !strings.Contains(err.Error(), "bktree") {
		t.Errorf("an unknown name gives %v", err)
	}
	for _, opts := range []MatcherOptions{{Depth: -1}, {MaxMemory: -1}} {
		if _, err := d.Matcher("fastss", opts); err == nil {
			t.Errorf("built with %+v", opts)
		}
	}
}

func TestManyGoroutines(t *testing.T) {
	l, rng := languages()[1], rand.New(rand.NewPCG(4, 0))
	words := distinct(l.list(rng))
	d, err := OpenDictionary(mustBuild(t, words...).Bytes(), &rangeGuard{})
	if err != nil {
		t.Fatal(err)
	}
	matchers := allMatchers(t, d, 2)
	var group sync.WaitGroup
	for range 8 {
		word := l.word(rng)
		all, _ := plainMatches(words, word, OSA)
		group.Go(func() {
			for name, m := range matchers {
				if got, err := m.Match(nil, Query{Word: word, Distance: 2}); err != nil || !slices.Equal(byID(got), within(all, 2)) {
					t.Errorf("%s: %q gives %v, %v", name, word, got, err)
				}
			}
		})
	}
	group.Wait()
}
