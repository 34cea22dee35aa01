package vocab_test

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/vocab"
)

// sample makes up terms, some accented, whose stems may or may not start their words.
func sample(r *rand.Rand, n int) (terms []vocab.Term, stems []vocab.Stem) {
	stemOf := map[string]string{}
	for range n {
		form := ""
		for range 1 + r.IntN(6) {
			form += []string{"a", "b", "e", "é", "s", "y"}[r.IntN(6)]
		}
		stemOf[form] = strings.ReplaceAll(strings.TrimRight(form, "s"), "y", "i")
	}
	texts := slices.Compact(slices.Sorted(maps.Values(stemOf)))
	for _, text := range texts {
		stems = append(stems, vocab.Stem{Text: text, Docs: r.IntN(1000), Postings: r.IntN(2) * r.IntN(1<<40)})
	}
	for _, form := range slices.Sorted(maps.Keys(stemOf)) {
		stem, _ := slices.BinarySearch(texts, stemOf[form])
		terms = append(terms, vocab.Term{
			Form: form, Word: strings.ReplaceAll(form, "é", "e"),
			Stem: uint32(stem), Docs: r.IntN(1000), Postings: r.IntN(1 << 40),
		})
	}
	slices.SortFunc(terms, vocab.Term.Compare)
	return terms, stems
}

func dictionaryOf(t *testing.T, terms []vocab.Term) *approx.Dictionary {
	var words []string
	for _, term := range terms {
		words = append(words, term.Word)
	}
	dictionary, err := approx.NewDictionary(words)
	if err != nil {
		t.Fatal(err)
	}
	return dictionary
}

func open(t *testing.T, terms []vocab.Term, stems []vocab.Stem) *vocab.Vocabulary {
	data, err := vocab.Encode(dictionaryOf(t, terms), terms, stems)
	if err != nil {
		t.Fatal(err)
	}
	v, err := vocab.Open(data, nil)
	if err != nil || v.Terms() != len(terms) || v.Stems() != len(stems) {
		t.Fatalf("opening %d terms: %v", len(terms), err)
	}
	return v
}

func TestEncodeRefusesListsThatDoNotFit(t *testing.T) {
	cat, dog := vocab.Term{Form: "cat", Word: "cat"}, vocab.Term{Form: "dog", Word: "dog", Stem: 1}
	both, stems := []vocab.Term{cat, dog}, []vocab.Stem{{Text: "cat"}, {Text: "dog"}}
	for _, c := range []struct {
		want         string
		words, terms []vocab.Term
		stems        []vocab.Stem
	}{
		{`"cat" is out of order`, both, []vocab.Term{cat, cat}, stems},
		{`differs at "dog"`, both[:1], both, stems},
		{"has 2 words, but the terms have 1", both, both[:1], stems[:1]},
		{`term "dog" are out of range`, both, both, stems[:1]},
		{`term "cat" are out of range`, both[:1], []vocab.Term{{Form: "cat", Word: "cat", Docs: -1}}, stems[:1]},
		{`the stem "dog"`, both[:1], both[:1], stems},
		{`the stem "cat"`, both, both, []vocab.Stem{stems[1], stems[0]}},
	} {
		if _, err := vocab.Encode(dictionaryOf(t, c.words), c.terms, c.stems); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("the error is %v, want %s", err, c.want)
		}
	}
}

// where returns the numbers of the terms that pass a test.
func where(terms []vocab.Term, test func(vocab.Term) bool) (numbers []uint32) {
	for n, term := range terms {
		if test(term) {
			numbers = append(numbers, uint32(n))
		}
	}
	return numbers
}

func TestVocabularyEqualsItsLists(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, size := range []int{0, 1, 2, 70, 1500} {
		terms, stems := sample(r, size)
		v := open(t, terms, stems)
		for n, want := range terms {
			got, termErr := v.Term(uint32(n))
			word, _, findErr := v.Dictionary().Find(want.Word)
			from, to, err := v.WordTerms(word)
			forms := where(terms, func(t vocab.Term) bool { return t.Word == want.Word })
			if err := errors.Join(termErr, findErr, err); err != nil || got != want || from != forms[0] || int(to-from) != len(forms) {
				t.Fatalf("term %d is %+v in [%d, %d), %v; want %+v in %v", n, got, from, to, err, want, forms)
			}
		}
		for n, want := range stems {
			got, stemErr := v.Stem(uint32(n))
			found, ok, findErr := v.FindStem(want.Text)
			members, err := v.StemTerms(nil, uint32(n))
			wantMembers := where(terms, func(t vocab.Term) bool { return int(t.Stem) == n })
			if err := errors.Join(stemErr, findErr, err); err != nil || got != want || !ok || int(found) != n || !slices.Equal(members, wantMembers) {
				t.Fatalf("stem %d is %+v with %v, found at %d, %v; want %+v with %v", n, got, members, found, err, want, wantMembers)
			}
		}
		_, termErr := v.Term(uint32(len(terms)))
		_, stemErr := v.Stem(uint32(len(stems)))
		if _, ok, _ := v.FindStem("bz"); ok || termErr == nil || stemErr == nil {
			t.Errorf("a vocabulary of %d has more than was put in", size)
		}
	}
}

func TestEveryMatcherFindsTheSameWords(t *testing.T) {
	terms, stems := sample(rand.New(rand.NewPCG(2, 0)), 300)
	v, q := open(t, terms, stems), approx.Query{Word: "abes", Distance: 2}
	byID := func(a, b approx.Match) int { return int(a.ID) - int(b.ID) }
	want, _ := v.Dictionary().Match(nil, q)
	slices.SortFunc(want, byID)
	for _, name := range approx.MatcherNames() {
		matcher, err := v.Matcher(name)
		if err != nil {
			t.Fatal(err)
		}
		got, err := matcher.Match(nil, q)
		slices.SortFunc(got, byID)
		if err != nil || len(got) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s finds %v, %v; want %v", name, got, err, want)
		}
	}
	if _, err := v.Matcher("oracle"); err == nil {
		t.Error("an unknown matcher is found")
	}
}
