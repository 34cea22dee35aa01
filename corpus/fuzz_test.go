package corpus

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// fuzzSeeds holds a sound file for each parser. The workbook's is a sheet, as
// a change to a zip only fails its checksum.
var fuzzSeeds = []struct{ format, content string }{
	{"json", indented(`{"name":"x","data":[` + one + "," + two + "]}")},
	{"json", "[" + one + ",\n" + two + "]"},
	{"jsonl", one + "\n" + two + "\n"},
	{"csv", "sep=;\nTitle\nid;a;a\n1;\"x\"\"\ny\";1,5\n"},
	{"tsv", "a\tb\n\"x\ty\n"},
	{"trec", newswire},
	{"smart", abstracts},
	{"msmarco", "1\ta b c\n2\td e f\n"},
	{"tar", tarred("a.csv", "a,b\n1,2")},
	{"zip", zipped("a.jsonl", one)},
	{"xlsx", partsSheet},
}

// checkParser reads content as a format and as whatever it seems to be.
// readPaths fails on a panic or an unsound document.
func checkParser(t *testing.T, format, content string) {
	if format == "xlsx" {
		content = workbookOf("", `name="A"|`+content)
	}
	readPaths(t, Options{Threads: 1, Stdin: strings.NewReader(content)}, "-")
	got := readPaths(t, Options{Threads: 1, Format: format, Stdin: strings.NewReader(content)}, "-")

	var records []json.RawMessage
	if format == "json" && strings.HasPrefix(content, "[") && json.Unmarshal([]byte(content), &records) == nil && len(got.docs)+len(got.bad) != len(records) {
		t.Errorf("%q has %d items, but gave %q and %q", content, len(records), got.objects(), got.bad)
	}
}

func FuzzParsers(f *testing.F) {
	for i, seed := range fuzzSeeds {
		f.Add(uint(i), seed.content)
	}
	f.Fuzz(func(t *testing.T, i uint, content string) {
		checkParser(t, fuzzSeeds[i%uint(len(fuzzSeeds))].format, content)
	})
}

func TestParsersSurviveDamage(t *testing.T) {
	rng, rounds := rand.New(rand.NewPCG(7, 8)), 200
	if testing.Short() {
		rounds = 20
	}
	for _, seed := range fuzzSeeds {
		for range rounds {
			content := []byte(seed.content)
			for range 1 + rng.IntN(4) {
				at, from := rng.IntN(len(content)+1), rng.IntN(len(seed.content))
				patch := seed.content[from:min(len(seed.content), from+rng.IntN(6))]
				content = slices.Replace(content, at, min(len(content), at+rng.IntN(6)), []byte(patch)...)
			}
			if rng.IntN(4) == 0 {
				content = content[:rng.IntN(len(content)+1)]
			}
			checkParser(t, seed.format, string(content))
		}
	}
}
