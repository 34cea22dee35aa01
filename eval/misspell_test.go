package eval

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// misspelt returns text as each of n topics spells it.
func misspelt(t *testing.T, text string, n int, typos TypoOptions) (texts []string, changed int) {
	t.Helper()
	topics := make([]Topic, n)
	for i := range topics {
		topics[i] = Topic{strconv.Itoa(i), text}
	}
	topics, changed, err := Misspell(topics, typos)
	if err != nil {
		t.Fatal(err)
	}
	for _, topic := range topics {
		texts = append(texts, topic.Text)
	}
	return texts, changed
}

func TestEachKindOfTypo(t *testing.T) {
	for _, c := range []struct{ kinds, text, want string }{
		{"delete", "Pool", "Ool Pol Poo"},
		{"swap", "POOL", "OPOL POLO"},
		{"swap", "aaaa", "aaaa"},
		{"double", "мама", "маама мамаа мамма ммама"},
		{"keyboard", "ééqé", "ééaé ééwé"},
		{"substitute", "ωωωα", "αωωα ωαωα ωωαα ωωωω"},
		{"insert", "ééée", "eééée éeéée ééeée éééee éééeé éééée"},
		{"split", "apple", "ap_ple app_le"},
		{"join", "tennis racket, ball", "tennisracket,_ball"},
		{"delete", "an mp3player", "an_mp3player"},
	} {
		texts, _ := misspelt(t, c.text, 300, TypoOptions{Words: 1, Kinds: strings.Split(c.kinds, ",")})
		slices.Sort(texts)
		got := strings.ReplaceAll(strings.ReplaceAll(strings.Join(slices.Compact(texts), "\n"), " ", "_"), "\n", " ")
		if got != c.want {
			t.Errorf("%s of %q: got %s, want %s", c.kinds, c.text, got, c.want)
		}
	}
}

func TestAHigherRateAddsToTheTyposOfALowerOne(t *testing.T) {
	const text = "which winter apples keep best"
	keep := func(word string) bool { return word == "which" }
	low, few := misspelt(t, text, 500, TypoOptions{Seed: 1, Rate: 0.25, Keep: keep})
	high, all := misspelt(t, text, 500, TypoOptions{Seed: 1, Rate: 1, Keep: keep})
	if few < 430 || few > 570 || all != 2000 {
		t.Errorf("%d and %d of 2000 words changed, want about 500 and all", few, all)
	}
	for i := range low {
		for w, word := range strings.Fields(low[i]) {
			if word != strings.Fields(text)[w] && (w == 0 || word != strings.Fields(high[i])[w]) {
				t.Fatalf("%q at a low rate, %q at a high one", low[i], high[i])
			}
		}
	}
	if other, _ := misspelt(t, text, 500, TypoOptions{Seed: 2, Rate: 1, Keep: keep}); slices.Equal(other, high) {
		t.Error("another seed gave the same typos")
	}
}

func TestRealMisspellingsComeFirst(t *testing.T) {
	typos := TypoOptions{Rate: 1, Real: Misspellings{"receive": {"recieve"}}}
	if got, _ := misspelt(t, "Receive aaab!", 1, typos); got[0] != "Recieve aaab!" {
		t.Errorf("got %q", got)
	}
	typos.Kinds = []string{"swap"}
	if got, _ := misspelt(t, "Receive aaab!", 1, typos); got[0] != "Recieve aaba!" {
		t.Errorf("got %q", got)
	}
}

func TestEachFormOfMisspellings(t *testing.T) {
	want := Misspellings{"the": {"hte", "teh"}, "ten": {"teh"}}
	for _, text := range []string{
		"teh\tthe\t31\nHte\tThe\nteh\tten\nthe\tthe\nteh\tthe", "teh->the, ten,\nhte->the", "right,wrong\nthe,teh\nthe,hte\nten,teh",
		"teh,the\n\"hte\";\"the\"\nteh ten\n,,",
	} {
		if got := mustRead(t, ReadMisspellings, text); !maps.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%q: got %v", text, got)
		}
	}
	wantErrors(t, ReadMisspellings, map[string]string{"": "no misspellings", "teh\tthe\nalone": "file:2: expected"})
}

func TestFaultyTypoSettings(t *testing.T) {
	for want, typos := range map[string]TypoOptions{"from 0 to 1": {Rate: 30}, `unknown kind of typo "slip"`: {Kinds: []string{"slip"}}} {
		if _, _, err := Misspell(nil, typos); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
