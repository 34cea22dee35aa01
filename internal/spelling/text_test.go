package spelling_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/internal/textfile"
	"github.com/nearword/nearword/internal/wordlist"
)

func vocabulary(t *testing.T, file string) spelling.Vocabulary {
	t.Helper()
	lines, err := textfile.NewReader(strings.NewReader(file), textfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	list, err := wordlist.Read(lines, "words")
	if err != nil {
		t.Fatal(err)
	}
	v, err := list.Vocabulary()
	if err != nil {
		t.Fatal(err)
	}
	return v
}

const words = `the 9000
thee 1
cart 10
card 1000
receive 50
relieve 80
tennis 40
racket 30
flower 60
flow 70
Paris 20
New York 8
Polish 30
polish 5
don't 40
e-mail 9
café 7
молоко 4
necessarily 3
unused 0
東京 5
`

func TestCorrect(t *testing.T) {
	v := vocabulary(t, words)
	for text, want := range map[string]string{
		"":                           "",
		"thee":                       "thee",    // known, however rare
		"carz":                       "card",    // the commoner
		"recieve":                    "receive", // the likelier slip
		"nesesarely":                 "necessarily",
		"Teh  (FLOWR), teh!":         "The  (FLOWER), the!",
		"parris paris":               "Paris paris",
		"newyork":                    "New York",
		"pollish":                    "polish",
		"dont don’t":                 "don't don’t",
		"e-mail tenis-rackit":        "e-mail tennis-racket",
		"flowr's card's":             "flower's card's",
		"cafe cafe\u0301":            "café cafe\u0301",
		"Малоко":                     "Молоко",
		"tennisracket":               "tennis racket",
		"the flo wer":                "the flower",
		"http://teh.org teh@teh.org": "http://teh.org teh@teh.org",
		"東京都":                        "東京都",
		"unusd":                      "unused",
		"card1 te qqqq \xff":         "card1 te qqqq \xff",
	} {
		if got, err := spelling.Correct(v, text); got != want || err != nil {
			t.Errorf("%q is corrected to %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestAWordOfTheListAlwaysStands(t *testing.T) {
	const text = "Recieve thier"
	if got, err := spelling.Correct(vocabulary(t, "receive 2000\nrecieve 1\ntheir 5000\nthier 1\n"), text); got != text || err != nil {
		t.Errorf("Correct(%q) = %q, %v", text, got, err)
	}
}

func TestComplete(t *testing.T) {
	v := vocabulary(t, words)
	for text, want := range map[string][]string{
		"car":       {"card", "cart"},
		"Teh 'Flo":  {"The 'Flow", "The 'Flower"},
		"rec":       {"receive"},
		"recie":     {"receive", "relieve"},
		"nwc":       {"necessarily"},
		"qqqq":      nil,
		"the card ": nil,
	} {
		if got, err := spelling.Complete(v, text, 2); !slices.Equal(got, want) || err != nil {
			t.Errorf("%q is completed to %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestBeatsAspellOnItsOwnMisspellings(t *testing.T) {
	data := os.Getenv("NEARWORD_TESTDATA")
	if data == "" || testing.Short() {
		t.Skip("needs Aspell's misspellings and SymSpell's word counts under NEARWORD_TESTDATA, and no -short")
	}
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(data, "spelling", name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	v := vocabulary(t, read("frequency_dictionary_en_82_765.txt"))
	right, all := 0.0, 0.0
	for line := range strings.Lines(read("aspell-common.tsv")) {
		typed, meant, _ := strings.Cut(strings.TrimSpace(line), "\t")
		got, err := spelling.Correct(v, typed)
		if err != nil {
			t.Fatal(err)
		}
		if all++; got == meant {
			right++
		}
	}
	t.Logf("%.0f of %.0f right: %.1f%%", right, all, 100*right/all)
	if right/all <= 0.853 {
		t.Error("no better than Aspell's 85.3%")
	}
}

func TestNoCompletionIsWithinALimitBelowOne(t *testing.T) {
	if got, err := spelling.Complete(vocabulary(t, words), "car", -1); got != nil || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}
