package analysis

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"
)

// A kept is a Token that outlives the next one.
type kept struct {
	form                       string
	position, span, start, end int
	kind                       Kind
}

func keep(t Token) kept { return kept{string(t.Form), t.Position, t.Span, t.Start, t.End, t.Kind} }

func collect(a *Analyzer, text string) []kept {
	var tokens []kept
	for t := range a.Tokens([]byte(text)) {
		tokens = append(tokens, keep(t))
	}
	return tokens
}

// collectSlowly is the plain twin of collect: every word comes from the segmenter.
func collectSlowly(a *Analyzer, text string) []kept {
	var tokens []kept
	s := scanner{language: &a.language, libraryOnly: true}
	s.scan([]byte(text), func(t Token) bool {
		tokens = append(tokens, keep(t))
		return true
	})
	return tokens
}

func TestPositionsAndOffsets(t *testing.T) {
	got := collect(mustNew(t, "en"), "os.Path ﬁn\xffE\u0301 東京")
	want := []kept{
		{"os.path", 0, 2, 0, 7, Whole}, {"os", 0, 1, 0, 2, Word}, {"path", 1, 1, 3, 7, Word},
		{"fin", 2, 1, 8, 12, Word}, {"é", 3, 1, 13, 16, Word},
		{"東京", 4, 2, 17, 23, Bigram}, {"東", 4, 1, 17, 20, Character}, {"京", 5, 1, 20, 23, Character},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%v, want\n%v", got, want)
	}
}

func TestLongWordIsSkippedButTakesAPosition(t *testing.T) {
	a := mustNew(t, "en")
	if got := collect(a, strings.Repeat("x", maxWord)); len(got) != 1 {
		t.Errorf("a word of %d bytes gives %v", maxWord, got)
	}
	for _, word := range []string{
		strings.Repeat("x", maxWord+1), strings.Repeat("é", 128), strings.Repeat("x", 100_000),
		strings.Repeat("я", 100_000), strings.Repeat("Ⱥ", 100), // its small letter takes three bytes
		"字" + strings.Repeat("\u0301", 200), "字" + strings.Repeat("\u0301", 5000),
	} {
		got := collect(a, "a "+word+" b")
		if len(got) != 2 || got[1].form != "b" || got[1].position != 2 {
			t.Errorf("%.10q... (%d bytes) gives %.100s", word, len(word), fmt.Sprint(got))
		}
	}
}

func TestLongRunsLoseNothing(t *testing.T) {
	a := mustNew(t, "en")
	const n = 30_000
	for piece, want := range map[string]int{
		"word ": n, "ab_": n, "ab,": n, "да.": n, "да—": n, "x\xff": n, "語": 2*n - 1, "ﾊﾟ": 2*n - 1, "น้ำ": 4*n - 1, "🇫🇷": n,
	} {
		got := 0
		for token := range a.Tokens(bytes.Repeat([]byte(piece), n)) {
			if token.Kind != Whole {
				got++
			}
		}
		if got != want {
			t.Errorf("%d times %q gives %d tokens, want %d", n, piece, got, want)
		}
	}
}

func randomText(rng *rand.Rand, pieces int) string {
	ascii := strings.Split("a|s|C|I|word|1|0|234| | |\n|.|,|'|:|;|_|\"|+|++|#|-|/|\x00|\x7f|@|[|`|{", "|")
	other := strings.Split("é|\u0301|’|\u00ad|\u200d|я|Σ|語|ﾊ|ﾟ|น|ำ|한|\u1161|א|״|\u05b8|١|ａ|．|½|™|ﷺ|👍|🇫|\xff|\xe2\x80|\u00a0|·|ꞹ|。|，|÷|ب|か|\u3099", "|")
	share := rng.IntN(4) * rng.IntN(4)
	var text strings.Builder
	for range pieces {
		switch n := rng.IntN(40); {
		case n < share:
			text.WriteString(other[rng.IntN(len(other))])
		case n == 39 && share > 0:
			text.WriteRune(rng.Int32N(0x20000))
		default:
			text.WriteString(ascii[rng.IntN(len(ascii))])
		}
	}
	return text.String()
}

func TestRandomTexts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	rounds := 6000
	if testing.Short() {
		rounds = 300
	}
	analyzers := []*Analyzer{mustNew(t, "en"), mustNew(t, "tr"), mustNew(t, "none")}
	for i := range rounds {
		pieces := rng.IntN(120)
		if i%100 == 0 {
			pieces = 8000
		}
		checkText(t, analyzers[i%len(analyzers)], randomText(rng, pieces))
	}
}

func FuzzTokens(f *testing.F) {
	f.Add("Don’t os.path_x C++ 1,000.5 東京 น้ำ \xff e\u0301")
	a := mustNew(f, "en")
	f.Fuzz(func(t *testing.T, text string) { checkText(t, a, text) })
}

// checkText checks what the package promises of every text.
func checkText(t *testing.T, a *Analyzer, text string) {
	tokens := collect(a, text)
	if slow := collectSlowly(a, text); !slices.Equal(tokens, slow) {
		for len(tokens) > 0 && len(slow) > 0 && tokens[0] == slow[0] {
			tokens, slow = tokens[1:], slow[1:]
		}
		t.Fatalf("%+q: where they first differ, the ASCII path gives\n%v, the segmenter\n%v", text, tokens, slow)
	}
	next, start := 0, 0
	for _, k := range tokens {
		var fault string
		switch {
		case k.form == "" || len(k.form) > maxWord || !utf8.ValidString(k.form):
			fault = "form"
		case k.start < start || k.start >= k.end || k.end > len(text):
			fault = "offsets"
		case k.position < next || k.position > next && len(text) < maxWord/20:
			fault = "position"
		case k.span != a.Span(k.form):
			fault = "span"
		case a.Fold(k.form) == "" || a.Stem(k.form) == "":
			fault = "word or stem"
		}
		if fault != "" {
			t.Fatalf("%+q: bad %s in %+q %v", text, fault, k.form, k)
		}
		next, start = k.position, k.start
		if k.kind == Word || k.kind == Character {
			next++
		}
	}
}

// Each form, typed as a query, must find itself.
func TestFormsAreStable(t *testing.T) {
	a := mustNew(t, "en")
	step := rune(1)
	if testing.Short() {
		step = 97
	}
	for r := rune(0); r < 0x32000; r += step {
		for _, k := range collect(a, "x"+string(r)+" "+string(r)) {
			if again := collect(a, k.form); len(again) == 0 || again[0].form != k.form {
				t.Errorf("%U gives %+q, which gives %v", r, k.form, again)
			}
		}
	}
}

func TestStoppingEarly(t *testing.T) {
	a := mustNew(t, "en")
	const text = "a os.path b 東京都 é c d"
	all := collect(a, text)
	for n := range all {
		seen := 0
		for range a.Tokens([]byte(text)) {
			if seen++; seen > n {
				break
			}
		}
		if got := collect(a, text); !slices.Equal(got, all) {
			t.Errorf("after stopping at token %d, the next text gives %v", n, got)
		}
	}
}

func TestMemoryDoesNotGrowWithText(t *testing.T) {
	a := mustNew(t, "en")
	for _, piece := range []string{"Don’t os.path Cafe\u0301 ﬁ 東京 ", "x", "語", "\u0301"} {
		text := bytes.Repeat([]byte(piece), 1<<19/len(piece))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for range a.Tokens(text) {
		}
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 1<<17 {
			t.Errorf("%d bytes of %q allocate %d bytes", len(text), piece, used)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	a := mustNew(t, "de")
	text := strings.Repeat("Die Ha\u0308user ﬂiegen über 東京 ", 50)
	describe := func() (all []string) {
		for _, k := range collect(a, text) {
			all = append(all, fmt.Sprint(k, a.Fold(k.form), a.Stem(k.form), a.IsStop(k.form)))
		}
		return all
	}
	results := make([][]string, 8)
	var wg sync.WaitGroup
	for i := range results {
		wg.Go(func() { results[i] = describe() })
	}
	wg.Wait()
	for _, got := range results {
		if !slices.Equal(got, describe()) {
			t.Fatal("goroutines that share an Analyzer get different results")
		}
	}
}
