package query

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/model"
)

// A scenario gives documents, and for each query the ids of its hits in order.
// Where the order does not matter, the ids are in braces and ascend.
type scenario struct {
	name     string
	docs     []string
	settings invertedindex.Settings
	base     Query
	want     map[string]string
}

func play(t *testing.T, scenarios []scenario) {
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) {
			snapshot := build(t, s.settings, documents(s.docs...), 3)
			for text, want := range s.want {
				q := s.base
				q.Text, q.Limit = text, 1000
				got := order(run(t, snapshot, q))
				if strings.HasPrefix(want, "{") {
					got = "{" + strings.Join(slices.Sorted(strings.FieldsSeq(got)), " ") + "}"
				}
				if got != want {
					t.Errorf("%q finds %q, want %q", text, got, want)
				}
			}
		})
	}
}

func repeated(text string, n int) []string { return slices.Repeat([]string{text}, n) }

func TestTypos(t *testing.T) {
	play(t, []scenario{
		{name: "any edit at any place", docs: []string{"Gustavsson sings", "lantern oil"}, want: map[string]string{
			"kustavsson": "1", "ustavsson": "1", "gustavssno": "1", "gusstavson": "1", "lantren": "2", "lanternn": "2", "xlantern": "2",
		}},
		{name: "short words", docs: []string{"blue mug", "red cup"}, want: map[string]string{"blu": "1", "bleu": "1", "cpu": "2", "rd": ""}},
		{name: "measured against written words, not stems", docs: []string{"generalisations"}, want: map[string]string{"generalisatoins": "1"}},
		{name: "only the stem is known", docs: []string{"she painted"}, want: map[string]string{"painting": "1"}},
		{name: "far words find nothing", docs: []string{"planet", "plank"}, want: map[string]string{"plantation": "", "plumber": ""}},
		{name: "three edits for a long unknown word", docs: []string{"bureaucracy"}, want: map[string]string{"burocracy": "1"}},
		{name: "numbers and codes are meant", docs: []string{"part 77120 rev b2c4", "part 77121 rev b2c5"}, want: map[string]string{"77120": "1", "77122": "", "b2c5": "2"}},
		{name: "a common word is meant", docs: append(repeated("horse", 11), "house"), base: Query{Filter: "text = house"}, want: map[string]string{"horse": ""}},
		{name: "an exact word beats a near one", docs: []string{"umbra lamp", "ombra lamp", "ombra", "ombra"}, want: map[string]string{"umbra lamp": "1 2", "ombra lamp": "2 1 4 3"}},
		{name: "near words do not add up", docs: []string{"candle wax", "handle cantle candl"}, want: map[string]string{"candle": "1 2"}},
		{name: "the nearer word wins", docs: []string{"blackbird song", "blackboard song"}, want: map[string]string{"blackbiard": "{1 2}", "blackburd": "1 2"}},
		{name: "a near word that completes the query wins", docs: []string{"angel wings", "bench grinder", "angle grinder"}, want: map[string]string{"angel grinder": "3 1 2"}},
		{name: "widening doubts a common word", docs: append(repeated("steel", 20), "stool cushion", "steal bases"), base: Query{Match: MatchAll},
			want: map[string]string{"steel bases": "22", "steel cushion": ""}},
		{name: "in a phrase", docs: []string{"tower of water", "water tower", "the old water tower"}, want: map[string]string{`"watr towre"`: "{2 3}", `"watertower"`: "{2 3}", `"old wa ter"`: "3"}},
		{name: "accents and case", docs: []string{"Crème brûlée", "creme egg"}, want: map[string]string{"BRULEE": "1", "crème": "1 2", "creme": "2 1", "=crème": "1"}},
		{name: "other scripts", docs: []string{"холодильник", "θάλασσα"}, want: map[string]string{"халодильник": "1", "θαλασα": "2"}},
		{name: "a stated distance drops nothing", docs: append(repeated("cat", 50), "cut", "cute", "dogs"), base: Query{Filter: "text != cat"},
			want: map[string]string{"cat": "", "cat~1": "51", "cat~2": "51 52", "cat~0": ""}},
		{name: "switched off", docs: []string{"lantern", "running"}, base: Query{Typos: Typos0}, want: map[string]string{"lantren": "", "lan tern": "", "runs": "2", "lantren~1": "1"}},
	})
}

func TestNoExpansionIsCapped(t *testing.T) {
	var docs []string
	for _, a := range "bcdfghjklmnpqrtvwxz" {
		for _, b := range "bcdfghjklmnpqrtvwxz" {
			docs = append(docs, fmt.Sprintf("kilo%c%co", a, b))
		}
	}
	snapshot := build(t, invertedindex.Settings{}, documents(append(docs, "kilozzo needle")...), 100)
	for _, q := range []Query{{Text: "kiloaao~2"}, {Text: "kiloaao", Typos: Typos2}, {Text: "k*"}, {Text: "kilo", Prefix: true}, {Text: "kiol", Prefix: true}} {
		if total := run(t, snapshot, q).Total; total != len(docs)+1 {
			t.Errorf("%q has %d hits, want %d", q.Text, total, len(docs)+1)
		}
	}
	if got := order(run(t, snapshot, Query{Text: "needle k", Prefix: true, Match: MatchAll})); got != fmt.Sprint(len(docs)+1) {
		t.Errorf("the last completion is lost: %q", got)
	}
}

func TestSpacing(t *testing.T) {
	play(t, []scenario{
		{name: "missing", docs: []string{"garden hose", "hose for the garden", "a garden"}, want: map[string]string{"gardenhose": "1", "agarden": "{1 2 3}", "forthe": "2"}},
		{name: "missing, with a typo or more than once", docs: []string{"garden hose", "the end of the garden", "hose down"},
			want: map[string]string{"gardenhoes": "1", "gradenhose": "1", "endofthegarden": "2", "downgardenhose": ""}},
		{name: "after one letter", docs: []string{"v-neck jumper", "neck"}, want: map[string]string{"vneck": "1 2"}},
		{name: "added", docs: []string{"sunflower seeds", "wer"}, want: map[string]string{"sunflo wer": "1 2", "sun flower": "1", "sun-flower": "1", "+sun +flower": "1"}},
		{name: "both words held", docs: []string{"notebook", "note"}, base: Query{Match: MatchAll}, want: map[string]string{"note book": "1"}},
		{name: "while typing", docs: []string{"garden hose", "sunflower"}, base: Query{Prefix: true, Match: MatchAll}, want: map[string]string{"gardenhos": "1", "sun flo": "2"}},
	})
}

func TestPrefixes(t *testing.T) {
	play(t, []scenario{
		{name: "as you type", docs: []string{"microscope slide", "microwave", "macro lens"}, base: Query{Prefix: true}, want: map[string]string{
			"m": "{1 2 3}", "micros": "1 2", "mircosc": "1", "micro ": "3", "slide micro": "1 2 3", "sli lens": "3 1",
		}},
		{name: "the whole word first", docs: []string{"carpet", "car", "carpet"}, base: Query{Prefix: true}, want: map[string]string{"car": "2 3 1"}},
		{name: "a title that starts so", docs: []string{`{"title": "Night train north"}`, `{"title": "Last night train"}`}, base: Query{Prefix: true}, want: map[string]string{"nigth tra": "1 2"}},
		{name: "a star", docs: []string{"run", "running", "rung", "ruin"}, want: map[string]string{"runn*": "2", "run*": "{1 2 3}", "rnuni*": "2", `"run"*`: "{1 2 3}"}},
	})
}

func TestTokens(t *testing.T) {
	play(t, []scenario{
		{name: "parts", docs: []string{"call os.path.join", "max_open_files", "fire-proof safe", "the os, a path"}, base: Query{Typos: Typos0}, want: map[string]string{
			"join": "1", "os.path": "1 4", `"os path"`: "1", `"os.path"`: "1", "open": "2", "max_open_files": "2", "proof": "3", "os.join": "1", "max_path": "",
		}},
		{name: "symbols", docs: []string{"C++ guide", "C guide", "C# guide"}, want: map[string]string{"c++": "1", "c": "2", "C#": "3"}},
		{name: "apostrophes and acronyms", docs: []string{"O'Brien in the U.S.A.", "obrien in usa"}, base: Query{Match: MatchAll},
			want: map[string]string{"obrien": "{1 2}", "O’Brien": "{1 2}", "usa": "{1 2}", "u.s.a.": "{1 2}"}},
		{name: "a possessive's stem", docs: []string{"big as house", "big a house", "two a's"}, base: Query{Typos: Typos0}, want: map[string]string{`"big as house"`: "1"}},
		{name: "without spaces", docs: []string{"北京大学的图书馆", "東京タワー", "ภาษาไทยง่าย"}, want: map[string]string{"北京": "1", "京": "{1 2}", "图书馆": "1", "タワー": "2", "ไทย": "3", `"大学的图"`: "1"}},
		{name: "stop words", docs: []string{"the who", "who knows the band", `{"title": "It"}`}, want: map[string]string{`"the who"`: "1", "the band": "2", "it": "3"}},
		{name: "no words", docs: []string{"one", "two"}, want: map[string]string{"": "2 1", "  ": "2 1", "*": "2 1", "?!": "", strings.Repeat("x", 300): ""}},
		{name: "arrays", docs: []string{`{"cast": ["Ann Lee", "Bo Chan"]}`}, base: Query{Typos: Typos0}, want: map[string]string{`"bo chan"`: "1", `"lee bo"`: "", `"lee bo"~99`: ""}},
		{name: "numbers", docs: []string{`{"year": 1999}`}, want: map[string]string{"1999": "1"}},
		{name: "not the id", docs: []string{`{"id": "walrus", "text": "seal"}`}, want: map[string]string{"walrus": ""}},
	})
}

func TestOperators(t *testing.T) {
	docs := []string{
		`{"title": "apple pie", "body": "warm apple and sweet cream"}`,
		`{"title": "pear tart", "body": "apple jam"}`,
		`{"title": "plum pie", "body": "cream"}`,
		`{"title": "ample soup"}`,
	}
	play(t, []scenario{
		{name: "exact words", docs: docs, base: Query{Typos: Typos0}, want: map[string]string{
			"apple pie": "1 3 2", "+apple pie": "1 2", "apple -pie": "2", "apple NOT pie": "2", "-pie": "4 2", "apple AND cream": "1",
			"jam OR plum": "{2 3}", "jam OR plum AND cream": "{2 3}", "(jam OR plum) AND cream": "3", "soup OR NOT apple": "4 3",
			"title:apple": "1", "Title:apple": "1", "body:(cream jam)": "{1 2 3}", `body:"apple jam"`: "2", "-(plum OR pear) -soup": "1",
			`"warm sweet"`: "", `"warm sweet"~1`: "", `"warm sweet"~2`: "1", `"sweet warm"~9`: "", `pie -"plum pie"`: "1", "“plum pie”": "3",
			"pies": "{1 3}", "=pies": "", `="plum pies"`: "", "NOT NOT jam": "2",
		}},
		{name: "all", docs: docs, base: Query{Typos: Typos0, Match: MatchAll}, want: map[string]string{"apple pie": "1", "pie apple OR plum": "{1 3}", "the apple pie": "1"}},
		{name: "exclusion is never fuzzy", docs: docs, base: Query{Typos: Typos2}, want: map[string]string{"soup -apple": "4", "soup -ample": "", "pear~0 -appel": "2"}},
		{name: "a search box forgives", docs: docs, base: Query{Typos: Typos0}, want: map[string]string{
			`"jam`: "2", "(jam": "2", "jam)": "2", "jam AND": "2", "OR jam": "2", "jam -": "2", "--jam": "2", "note:jam": "2", "jam~x": "2", "() jam": "2", "jam - tart": "2", "jam -m": "2",
		}},
		{name: "plain", docs: docs, base: Query{Typos: Typos0, Syntax: SyntaxPlain}, want: map[string]string{`-jam "soup plum"`: "{2 3 4}"}},
	})
}

func TestTitles(t *testing.T) {
	play(t, []scenario{{name: "the whole title first", docs: []string{
		`{"title": "River song", "body": "a film"}`,
		`{"title": "Song river", "body": "river song, river song"}`,
		`{"title": "River song two", "body": "river song, river song"}`,
	}, want: map[string]string{"rivre song": "1 3 2", "riversong": "1 3 2", `"river song"`: "1 3 2"}}})
}

func TestPartsOfTitles(t *testing.T) {
	play(t, []scenario{{name: "but for stop words, then its start", docs: []string{
		`{"title": "The Long Road", "body": "x"}`,
		`{"title": "Long Road Home", "body": "long road"}`,
		`{"title": "Another Long Road", "body": "long road"}`,
	}, want: map[string]string{"long road": "1 2 3"}}})

	docs := documents(`{"title": "Kilns", "text": "an overview"}`, `{"title": "Kilns", "heading": "Firing", "text": "kilns"}`, `{"title": "News", "heading": "Kilns"}`)
	docs[0].Page, docs[1].Page = "1", "1"
	if got := order(run(t, build(t, invertedindex.Settings{}, docs, 2), Query{Text: "kilns"})); got != "1 3" {
		t.Errorf("a page's title finds %q, want its top and then the other page's heading", got)
	}
}

func TestExpansionsHaveALimit(t *testing.T) {
	var words []string
	for i := range 1000 {
		words = append(words, fmt.Sprint("w", i))
	}
	snapshot := indexOf(t, strings.Join(words, " "))
	run(t, snapshot, Query{Text: strings.Repeat("w* ", 101), Limit: -1})
	if _, err := Search(t.Context(), snapshot, Query{Text: strings.Repeat("w* ", 102)}); err == nil || !strings.Contains(err.Error(), "limit of 100000") {
		t.Errorf("past the limit the error is %v", err)
	}
}

func TestAResultSurvivesJSON(t *testing.T) {
	filler := strings.Repeat("so it goes ", 20)
	result := run(t, indexOf(t, filler+"<a> jug & jug "+filler), Query{Text: "jug", Explain: true})
	var read Result
	check(t, json.Unmarshal([]byte(describe(result)), &read))
	result.Hits[0].Marks = nil
	mustEqual(t, "what was read back", Query{}, &read, result)
}

func TestATitleVouchesForATypoInACommonWord(t *testing.T) {
	docs := append(repeated(`{"title": "Other", "body": "the barn of the wife"}`, 12), `{"title": "Barn Wire"}`, `{"title": "Wine", "body": "barn wire"}`)
	snapshot := indexOf(t, docs...)
	if result := run(t, snapshot, Query{Text: "barn wife"}); result.Hits[0].ID != "13" || result.Suggestion != "barn wire" {
		t.Errorf("two words find %q and suggest %q", order(result), result.Suggestion)
	}
	if result := run(t, snapshot, Query{Text: "wife"}); result.Total != 12 {
		t.Errorf("one word alone finds %q", order(result))
	}
}

func TestSettings(t *testing.T) {
	type Settings = invertedindex.Settings
	typos := func(typos invertedindex.TypoSettings) Settings { return Settings{Typos: typos} }
	fielded := []string{`{"a": "otter", "b": "x"}`, `{"a": "x", "b": "otter"}`}
	play(t, []scenario{
		{name: "weights", docs: fielded, settings: Settings{Fields: []invertedindex.Field{{Name: "a", Weight: 5}, {Name: "b"}}}, want: map[string]string{"otter": "1 2"}},
		{name: "fields", docs: fielded, settings: Settings{Fields: []invertedindex.Field{{Name: "a"}}}, want: map[string]string{"otter": "1"}},
		{name: "synonyms", docs: []string{"bike lock", "bicycle lock", "hot air balloon", "air, hot", "zeppelin"},
			settings: Settings{Synonyms: map[string][]string{"bike": {"bicycle"}, "blimp": {"hot air"}, "air ship": {"zeppelin"}}}, base: Query{Match: MatchAll},
			want: map[string]string{"bike": "1 2", "bikes lock": "{1 2}", "bicycle": "2", "blimp": "3", "blimpp": "3", "air ship": "5", `"bike lock"`: "1 2", "=bike": "1", "lock -bike": "2"}},
		{name: "own stop words", docs: []string{"acme rope", "acme net", "the end"}, settings: Settings{StopWords: []string{"ACME"}}, want: map[string]string{"acme rope": "1", "the rope": "{1 3}", "acme": "{1 2}"}},
		{name: "no stop words", docs: []string{"rope", "the end"}, settings: Settings{StopWords: []string{}}, want: map[string]string{"the rope": "{1 2}"}},
		{name: "typos off", docs: fielded, settings: typos(invertedindex.TypoSettings{Disabled: true}), want: map[string]string{"oter": "", "oter~1": "{1 2}"}},
		{name: "by word", docs: fielded, settings: typos(invertedindex.TypoSettings{ExactWords: []string{"Outer"}}), want: map[string]string{"outer": "", "oter": "{1 2}"}},
		{name: "by field", docs: fielded, settings: typos(invertedindex.TypoSettings{ExactFields: []string{"a"}}), want: map[string]string{"oter": "2", "otter": "{1 2}"}},
		{name: "by length", docs: fielded, settings: typos(invertedindex.TypoSettings{OneFrom: 5, TwoFrom: 6}), want: map[string]string{"oter": "", "ottre": "{1 2}", "uttter": "{1 2}"}},
		{name: "in numbers", docs: []string{"48213"}, settings: typos(invertedindex.TypoSettings{InNumbers: true}), want: map[string]string{"48214": "1"}},
		{name: "language", docs: []string{"las informaciones"}, settings: Settings{Language: "es"}, base: Query{Typos: Typos0}, want: map[string]string{"información": "1"}},
		{name: "distinct", docs: []string{`{"k": 1, "t": "otter otter"}`, `{"k": 1, "t": "otter pup"}`, `{"t": "otter pup"}`}, settings: Settings{Distinct: "k"}, want: map[string]string{"otter": "1 3"}},
	})
}

func TestFeedbackFindsRelatedDocuments(t *testing.T) {
	docs := append([]string{"comet tail nucleus", "comet nucleus ice", "nucleus"}, repeated("filler", 40)...)
	play(t, []scenario{
		{name: "without", docs: docs, want: map[string]string{"comet": "2 1"}},
		{name: "with", docs: docs, base: Query{Feedback: true}, want: map[string]string{"comet": "2 1 3", "comet -ice": "1"}},
	})
}

func TestFeedbackTakesOnlyTheCommonestStemsOfALongHit(t *testing.T) {
	var twice []string
	for i := range model.FeedbackHitStems {
		word := fmt.Sprintf("z%c%c%cz", 'a'+i%26, 'a'+i/26%26, 'a'+i/26/26)
		twice = append(twice, word, word)
	}
	hit := func(words []string) string { return "comet nucleus " + strings.Join(words, " ") }
	play(t, []scenario{
		{name: "short", docs: []string{hit(twice[:20]), "nucleus"}, base: Query{Feedback: true}, want: map[string]string{"comet": "1 2"}},
		{name: "long", docs: []string{hit(twice), "nucleus"}, base: Query{Feedback: true}, want: map[string]string{"comet": "1"}},
	})
}

func TestSuggestion(t *testing.T) {
	snapshot := indexOf(t, "angel wings", "angle grinder", "garden hose", "sunflower café", "the beginning", "iron_bridge.jpg", `{"text": "lantern", "n": 1}`)
	for _, c := range []struct {
		q    Query
		want string
	}{
		{Query{Text: "gardne Hose"}, "garden Hose"},
		{Query{Text: "angel grinder"}, "angle grinder"},
		{Query{Text: "gardenhose"}, "garden hose"},
		{Query{Text: "+gardenhose"}, `+"garden hose"`},
		{Query{Text: "Gardne HOES"}, "Garden HOSE"},
		{Query{Text: "ironbridge"}, "iron bridge"},
		{Query{Text: "sunflo wer"}, "sunflower"},
		{Query{Text: "begining"}, "beginning"},
		{Query{Text: "caffe"}, "café"},
		{Query{Text: `+"gardne hose" -wigns`}, `+"garden hose" -wigns`},
		{Query{Text: "lantren", Typos: Typos0}, "lantern"},
		{Query{Text: "lantren", Limit: -1}, "lantern"},
		{Query{Text: "snuflo", Prefix: true}, "sunflower"},
		{Query{Text: "sunflo", Prefix: true}, ""},
		{Query{Text: "angel"}, ""},
		{Query{Text: "cafe"}, ""},
		{Query{Text: "xylophone"}, ""},
		{Query{Text: "gardne", Filter: "n = 1"}, ""},
		{Query{Text: "gardne wigns", Match: MatchAll}, ""},
	} {
		if got := run(t, snapshot, c.q).Suggestion; got != c.want {
			t.Errorf("%q suggests %q, want %q", c.q.Text, got, c.want)
		}
	}
}

func TestHighlights(t *testing.T) {
	filler := strings.Repeat("so it goes on ", 30)
	for _, c := range []struct{ text, query, want string }{
		{"Pack a Parasol today", "parasool", "Pack a <mark>Parasol</mark> today"},
		{"she Runs, he ran", "running", "she <mark>Runs</mark>, he ran"},
		{`<i>"jug"</i> & cup`, "jug", "&lt;i&gt;&#34;<mark>jug</mark>&#34;&lt;/i&gt; &amp; cup"},
		{"İ ﬁne Straße\u0301 Ёлка", "fine ёлко", "İ <mark>ﬁne</mark> Straße\u0301 <mark>Ёлка</mark>"},
		{"我在北京大学读书学习", "北京大学", "我在<mark>北京大学</mark>读书学习"},
		{"a garden hose, a garden", "gardenhose", "a <mark>garden</mark> <mark>hose</mark>, a garden"},
		{"a sunflower", "sun flower", "a <mark>sunflower</mark>"},
		{"a microscope", "micro*", "a <mark>microscope</mark>"},
		{"red big box, box red", `"red box"~1`, "<mark>red</mark> big <mark>box</mark>, box red"},
		{"see os.path.join", "path", "see os.<mark>path</mark>.join"},
		{"jug cup", "jug -bowl OR NOT cup", "<mark>jug</mark> cup"},
		{"jug " + filler + "now. A jug and cup " + filler, "jug cup", "…A <mark>jug</mark> and <mark>cup</mark> " + strings.Repeat("so it goes on ", 6) + "so it…"},
	} {
		hits := run(t, indexOf(t, c.text), Query{Text: c.query}).Hits
		if len(hits) != 1 || hits[0].Highlights["text"].HTML() != c.want {
			t.Errorf("%q in %.40q gives %s, want %q", c.query, c.text, describe(hits), c.want)
		}
	}
}

func TestMarksNameTheirLeaves(t *testing.T) {
	hit := run(t, indexOf(t, `{"n": null, "tags": ["a jug", "jug\tcup"], "by": {"who": "cup"}}`), Query{Text: "jug cup"}).Hits[0]
	var got []string
	for _, m := range hit.Marks {
		got = append(got, fmt.Sprint(m.Field, " ", m.Leaf, m.Start, m.End))
	}
	if want := []string{"tags 1 2 5", "tags 2 0 3", "tags 2 4 7", "by.who 3 0 3"}; !slices.Equal(got, want) {
		t.Errorf("marks are %q, want %q", got, want)
	}
	if got := hit.Highlights["tags"].Text; got != "jug\tcup" {
		t.Errorf("the snippet is of %q, not of the item with both words", got)
	}
}

func TestValuesCompareAsPeopleExpect(t *testing.T) {
	snapshot := indexOf(t,
		`{"n": 9007199254740992, "name": "fig", "zip": "007", "price": "9.50", "at": "2024-03-01T23:30:00-05:00"}`,
		`{"n": 9007199254740993, "name": "Éclair", "zip": "7", "price": "10", "at": "2024-03-02"}`,
		`{"n": -1e3, "name": "eclair", "price": "", "at": "2024-03-02 12:00"}`)
	for filter, want := range map[string]string{
		"n = 9007199254740993": "2", "n < 0": "3", "zip = 007": "1", "zip = 7": "2", "price < 10": "1", "price = 9.5": "1",
		"price IS EMPTY": "3", "zip NOT EXISTS": "3", "zip != 7": "3 1", "at > 2024-03-02": "3 1",
		"at > 2023": "3 2 1", "at > 2024": "", "at = 2024-03": "3 2 1", "at 2023 TO 2024-02": "", "name = “éclair”": "2",
	} {
		if got := order(run(t, snapshot, Query{Filter: filter})); got != want {
			t.Errorf("%s keeps %q, want %q", filter, got, want)
		}
	}
	for by, want := range map[Sort]string{{"price", false}: "1 2 3", {"price", true}: "2 1 3", {"at", false}: "2 1 3", {"n", true}: "2 1 3", {"name", false}: "3 2 1"} {
		if got := order(run(t, snapshot, Query{Sort: []Sort{by}})); got != want {
			t.Errorf("%v orders %q, want %q", by, got, want)
		}
	}
	facet := run(t, snapshot, Query{Facets: []Facet{{Field: "price", Limit: 1}, {Field: "price", Bounds: []string{"10"}}}}).Facets["price"]
	want := `{"values":[{"value":"9.50","count":1}],"distinct":2,"ranges":[{"to":"10","count":1},{"from":"10","count":1}],"min":9.50,"max":10}`
	if describe(facet) != want {
		t.Errorf("the facet is %s, want %s", describe(facet), want)
	}
}

func TestPagesNeverOverlap(t *testing.T) {
	g := newGenerator(7)
	docs, _ := g.collection(600, true)
	snapshot := build(t, invertedindex.Settings{}, docs, 250)
	whole := run(t, snapshot, Query{Text: "water runing", Limit: 1000})
	var paged Result
	for offset := 0; offset < whole.Total; offset += 7 {
		paged.Hits = append(paged.Hits, run(t, snapshot, Query{Text: "water runing", Offset: offset, Limit: 7}).Hits...)
	}
	if whole.Total <= 100 || len(whole.Hits) != whole.Total || order(&paged) != order(whole) {
		t.Errorf("%d hits in pages of 7 are\n%s\nbut at once\n%s", whole.Total, order(&paged), order(whole))
	}
}

func TestFaultsAreNamed(t *testing.T) {
	snapshot := indexOf(t, `{"title": "a", "author": {"name": "b"}}`)
	for want, q := range map[string]Query{
		`filter, at character 15: there is no field "titel"; did you mean "title"?`: {Filter: "title = é AND titel = a"},
		`sort: there is no field "name"; did you mean "author.name"?`:               {Sort: []Sort{{Field: "name"}}},
		`facet: there is no field "Title"; did you mean "title"?`:                   {Facets: []Facet{{Field: "Title"}}},
		`distinct: there is no field`:                                               {Distinct: "x"},
		`fields: there is no field`:                                                 {Fields: []invertedindex.Field{{Name: "x"}}},
		`query, at character 3: there is no field "titel"`:                          {Text: "a titel:b", Syntax: SyntaxStrict},
		"must ascend":     {Facets: []Facet{{Field: "title", Bounds: []string{"2", "1"}}}},
		"limit of 64 KiB": {Text: strings.Repeat(" ", 64<<10+1)},
		"query: it is past the limit of 2048 words": {Text: strings.Repeat("a-", 2049)},
		"limit of 3":   {Typos: Typos3 + 1},
		"b is 2":       {B: new(2.0)},
		"offset is -1": {Offset: -1},
	} {
		_, err := Search(t.Context(), snapshot, q)
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %s", err, want)
		}
	}
	run(t, snapshot, Query{Text: strings.Repeat("ab ", 2048)})
	if notes := run(t, snapshot, Query{Text: "titel:a"}).Notes; len(notes) != 1 || !strings.Contains(notes[0], `"title"`) {
		t.Errorf("a mistyped field gives the notes %q", notes)
	}
}

// impatient ends after it has been asked some number of times.
type impatient struct {
	context.Context
	patience int
}

func (c *impatient) Err() error {
	if c.patience--; c.patience < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestAStoppedSearchGivesNoResult(t *testing.T) {
	docs, _ := newGenerator(1).collection(300, false)
	snapshot := build(t, invertedindex.Settings{}, docs, 200)
	q := Query{Text: `watter "light house" ru`, Prefix: true, Filter: "year > 0", Facets: []Facet{{Field: "year"}}, Limit: 2}
	for patience := 0; ; patience++ {
		result, err := Search(&impatient{t.Context(), patience}, snapshot, q)
		if err == nil {
			mustEqual(t, "a search with time to spare", q, result, run(t, snapshot, q))
			if patience < 20 {
				t.Errorf("the search looks at its context only %d times", patience)
			}
			return
		}
		if result != nil || !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Error(), "stopped") {
			t.Fatalf("after %d checks: %v, %v", patience, result, err)
		}
	}
}

func TestNearWordsAreThoseOfLiveDocuments(t *testing.T) {
	snapshot := build(t, invertedindex.Settings{}, documents("café", "Café cave", "cafe", "cage"), 1, "4")
	q, want := approx.Query{Word: "CAFÉ", Distance: 1}, []NearWord{{"cafe", "café", 0, 3}, {"cave", "cave", 1, 1}}
	for _, matcher := range append(approx.MatcherNames(), "") {
		if words, err := NearWords(t.Context(), snapshot, q, matcher); err != nil || !slices.Equal(words, want) {
			t.Errorf("NearWords by %q = %v, %v; want %v", matcher, words, err, want)
		}
	}
	if _, err := NearWords(t.Context(), snapshot, q, "oracle"); err == nil {
		t.Error("an unknown matcher was ignored")
	}
}

func FuzzSearch(f *testing.F) {
	g := newGenerator(1)
	docs, _ := g.collection(40, true)
	snapshot := build(f, g.settings(), docs, 25)
	for range 50 {
		f.Add(g.query().Text, true)
	}
	f.Fuzz(func(t *testing.T, text string, prefix bool) {
		_, err := Search(t.Context(), snapshot, Query{Text: text, Prefix: prefix, Explain: true})
		if err != nil && !strings.Contains(err.Error(), "limit") {
			t.Errorf("%q: %v", text, err)
		}
	})
}
