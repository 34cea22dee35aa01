package query

import (
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/invertedindex"
)

// This file tests that what people type correctly comes first.

func titled(title, text string) string { return `{"title": "` + title + `", "text": "` + text + `"}` }

func TestATypedWordIsNotDoubtedWithoutEvidence(t *testing.T) {
	padding := strings.Repeat(" long notes", 200)
	cellar := append([]string{titled("Cellar", "wine"+padding), titled("Wind", "storms")}, repeated(titled("Kites", "wind"), 20)...)
	names := []string{titled("Cast", "Brolin"+padding), titled("Brollin", "brollin"), titled("Brollin", "brollin")}
	for _, prefix := range []bool{false, true} {
		play(t, []scenario{
			{name: "a word of the language", docs: cellar, base: Query{Prefix: prefix}, want: map[string]string{"wine": "1", "wink": ""}},
			{name: "a rare name", docs: names, base: Query{Prefix: prefix}, want: map[string]string{"brolin": "1 3 2"}},
			{name: "a shared stem", docs: []string{titled("Sky", "universes"+padding), titled("University", "university")},
				base: Query{Prefix: prefix}, want: map[string]string{"universe": "1 2", "university": "2 1"}},
			{name: "both words", docs: []string{titled("Notes", "copper"+padding+" kettle"), titled("Kettle", "kettle kettle"), titled("Pan", "copper")},
				base: Query{Prefix: prefix}, want: map[string]string{"copper kettle": "1 2 3"}},
			{name: "accents", docs: []string{"bàn gỗ sồi cho phòng khách", "bán", "ban xe"}, settings: invertedindex.Settings{Language: "none"},
				base: Query{Prefix: prefix}, want: map[string]string{"bàn": "1 2 3"}},
		})
	}
	play(t, []scenario{
		{name: "irregular plurals", docs: []string{"wireless mouse", "steak knives", "two firemen", "a roman"},
			want: map[string]string{"mice": "1", "knife": "2", "fireman": "3", "romen": "4", "men": ""}},
		{name: "a short word that is not listed", docs: append([]string{titled("Teach", "to teach"), titled("Notes", "tech")}, repeated(titled("School", "teach"), 5)...),
			want: map[string]string{"tech": "2 1 7 6 5 4 3"}},
		{name: "an absent inflection beside a synonym", docs: []string{"car", "an old automobile in a barn"},
			settings: invertedindex.Settings{Synonyms: map[string][]string{"cars": {"automobile"}}}, want: map[string]string{"cars": "1 2"}},
		{name: "the same with no word list", docs: []string{"stol", "en gammal fåtölj står i ladan"},
			settings: invertedindex.Settings{Language: "sv", Synonyms: map[string][]string{"stolar": {"fåtölj"}}}, want: map[string]string{"stolar": "1 2"}},
		{name: "an absent word", docs: []string{"later million", "a mission"}, want: map[string]string{"laser": "", "laser mission": "2"}},
		{name: "an absent word that is a cheap typo of a title", docs: []string{titled("Dessert", "x"), titled("Notes", "dessert")},
			want: map[string]string{"desert": "1"}},
		{name: "neighbours vouch", docs: []string{"desert trails", "soup recipes", "dessert recipes"}, want: map[string]string{"desert recipes": "3 1 2"}},
		{name: "sharing a document is not enough", docs: []string{"desert trails", "recipes for soup, bread, salad and one dessert"},
			base: Query{Match: MatchAll}, want: map[string]string{"desert recipes": ""}},
	})
}

func TestEveryWordCounts(t *testing.T) {
	play(t, []scenario{
		{name: "a stop word beside a word", docs: []string{"a while loop runs until it fails", "a for loop, a loop", "while away"},
			want: map[string]string{"while loop": "1 2", "for loop": "2 1"}},
		{name: "at the end", docs: []string{"vitamin a tablets, sixty of them", "vitamin c is a vitamin"}, want: map[string]string{"vitamin a": "1 2"}},
		{name: "in capitals", docs: []string{"manager of IT and of the phones", "manager"}, want: map[string]string{"IT manager": "1 2", "it manager": "2 1"}},
		{name: "in a name", docs: []string{"T-Mobile starter pack with sim", "mobile, mobile", "AT&T starter pack with sim", "sim at home"},
			want: map[string]string{"t-mobile": "1 2", "AT&T": "3", "at&t sim": "3 4 1"}},
		{name: "an unfinished earlier word", docs: []string{"stainless kettle", "plastic kettle"}, base: Query{Prefix: true, Match: MatchAll},
			want: map[string]string{"stainl ket": "1", "pla ket": "2"}},
		{name: "an unfinished synonym", docs: []string{"velvet sofa", "zeppelin"}, base: Query{Prefix: true},
			settings: invertedindex.Settings{Synonyms: map[string][]string{"settee": {"sofa"}, "air ship": {"zeppelin"}}},
			want:     map[string]string{"sett": "1", "se": "", "air s": "{1 2}", "sett ": ""}},
		{name: "digits", docs: []string{`{"name": "Cloth", "price": 79, "part": 79314}`, `{"name": "Zphone 70"}`, `{"name": "Set", "pieces": 7}`}, base: Query{Prefix: true},
			want: map[string]string{"7": "{2 3}", "793": "1", "7*": "{1 2 3}"}},
	})
}

func TestNOTIsAWordWhereDocumentsHaveIt(t *testing.T) {
	docs := []string{"a column that is NOT NULL", "a null column", "another column", "error 404 Not Found", "error 404 page", "a pie is not apple"}
	play(t, []scenario{
		{name: "lenient", docs: docs, want: map[string]string{
			"NOT NULL": "1 2", "column NOT NULL": "1 2 3", "404 NOT FOUND": "4 5", "column NOT null": "3", "404 NOT PAGE": "4", "pie NOT apple": "",
		}},
		{name: "strict", docs: docs, base: Query{Syntax: SyntaxStrict}, want: map[string]string{"column NOT NULL": "3"}},
	})
}

func TestSuggestionsAreLikelierThanWhatWasTyped(t *testing.T) {
	docs := append(repeated("while we wait for the later million", 30),
		"a whale", "the TeaCupBuilder class by Ann Hoffmeister of NASCOM", "SHOUTED ZORBLAX", "an angle grinder", "an angel", "Harbour lights")
	snapshot := indexOf(t, docs...)
	for text, want := range map[string]string{
		"whale": "", "laser mission": "", "whale million": "", "hoffnung": "",
		"angel grinder": "angle grinder", "harbuor": "harbour", "Harbuor": "Harbour",
		"TeaCupBulder": "TeaCupBuilder", "teacupbulder": "TeaCupBuilder", "hofmeister": "Hoffmeister", "nascomm": "NASCOM", "zorblx": "zorblax",
		"harbuor@example.com": "", "grinderwhale": "grinder whale",
	} {
		if got := run(t, snapshot, Query{Text: text}).Suggestion; got != want {
			t.Errorf("%q suggests %q, want %q", text, got, want)
		}
	}
}

func TestSuggestDecidesAsASearchDoes(t *testing.T) {
	eachSeed(t, []int{200}, func(t *testing.T, g generator, size int) {
		docs, _ := g.collection(size, false)
		snapshot, suggested := build(t, invertedindex.Settings{}, docs, size), 0
		for range 150 {
			text := pick(g, g.typed(), g.typed()+" "+g.typed())
			got, err := Suggest(t.Context(), snapshot, text)
			check(t, err)
			if want := run(t, snapshot, Query{Text: text, Syntax: SyntaxPlain}).Suggestion; want != "" {
				if suggested++; got != want {
					t.Errorf("Suggest(%q) = %q, but a search suggests %q", text, got, want)
				}
			}
		}
		if suggested == 0 {
			t.Error("no search suggested anything")
		}
	})
}

func TestSuggestAndCompleteTakeAnyText(t *testing.T) {
	snapshot := build(t, invertedindex.Settings{Typos: invertedindex.TypoSettings{Disabled: true}}, documents("winter harbour"), 1)
	long := strings.Repeat("wintr -harbuor\n", 5000)
	if got, err := Suggest(t.Context(), snapshot, long); err != nil || got != strings.Repeat("winter -harbour\n", 5000) {
		t.Errorf("a long text gives %.60q, %v", got, err)
	}
	if got, err := Complete(t.Context(), snapshot, long[:3000]+"harb", 5); err != nil || !slices.Equal(got, []string{strings.Repeat("winter -harbour\n", 200) + "harbour"}) {
		t.Errorf("a long text is completed to %.60q, %v", got, err)
	}
}
