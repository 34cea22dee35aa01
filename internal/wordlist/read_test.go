package wordlist

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nearword/nearword/internal/textfile"
)

func TestRead(t *testing.T) {
	const clean = `["cat" "dog"] [1200 1]`
	for file, want := range map[string]string{
		"cat 1200\ndog\n":                                   clean,
		"\uFEFFcat\t1200\r\n\r\n \r\n\uFEFFdog":             clean,
		" cat   1,200 \rdog\t\r":                            clean,
		"Word,Count\n\"cat\",\"1,200\"\ndog,1\n":            clean,
		"cat;1.2e3\ndog; 1\n":                               clean,
		"cat\t1 200\ndog 1.0\n":                             clean,
		"   1200 cat\n      1 dog\n":                        clean,
		"     37 \n   1200 cat\n1 dog\n":                    clean,
		"cat;1 200\ndog;1\n":                                clean,
		"sep=;\ncount;word\n1200;cat\n;\n;dog\n":            clean,
		"rank,word,freq,note\n1,cat,1200,\"a, b\"\n2,dog\n": clean,
		"\tword\tcount\n0\tcat\t1200\n\tdog\t\n":            clean,
		"word,count\ncat,1,200\n\"\",3\ndog,1,\n":           clean,
		"word  count\ncat 1200\ndog\n":                      clean,
		"word,count\n\"a,\"\"b\",2\n5\",3\n":                `["a,\"b" "5\""] [2 3]`,
		"word,count\ncat,n/a\n":                             `words:2: "n/a" is not a count; a line holds one word, then optionally a number from 0`,
		"long term frequency\n":                             `["long term frequency"] [1]`,
		"   1200 cat\ndog\n":                                `words:2: "dog" is not a count, though the first line starts with one`,
		"7 Eleven\n 10 Downing Street\n":                    `["7 Eleven" "10 Downing Street"] [1 1]`,
		"1984\n1,000\n42 7\n":                               `["1984" "1,000" "42"] [1 1 7]`,
		"new york 5\nto infinity\nword count\na,b\n":        `["new york" "to infinity" "word count" "a,b"] [5 1 1 1]`,
		"cat\n\ndog\t-3\n":                                  `words:3: "-3" is not a count; a line holds one word, then optionally a number from 0`,
	} {
		lines, err := textfile.NewReader(strings.NewReader(file), textfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		list, err := Read(lines, "words")
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%q %v", list.Words, list.Counts)
		}
		if got != want {
			t.Errorf("%q is read as\n%s, want\n%s", file, got, want)
		}
	}
}

func TestHunspellIsRefusedButAPlainDicIsRead(t *testing.T) {
	for file, refused := range map[string]bool{"2\ncat/SM\ndog/S\n": true, "cat\ndog\n": false} {
		lines, err := textfile.NewReader(strings.NewReader(file), textfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := Read(lines, "en.dic"); (err != nil) != refused {
			t.Errorf("%q: %v", file, err)
		}
	}
}

func TestStray(t *testing.T) {
	for entries, want := range map[string]bool{
		"":                               false,
		"cat|dog|1,000":                  false,
		"Smith, John|10 Downing Street":  false,
		"cat,3,noun|dog,2,noun|word":     true,
		"3;cat|2;dog":                    true,
		`{"id": 1}|{"id": 2}`:            true,
		"it was a dark and stormy night": false,
		"it was a dark and stormy night in early May": true,
	} {
		if entry, got := (&List{Words: strings.Split(entries, "|")}).Stray(); got != want {
			t.Errorf("%q: got %q and %v", entries, entry, got)
		}
	}
}
