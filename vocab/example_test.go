package vocab_test

import (
	"fmt"
	"log"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/vocab"
)

// A misspelling leads to a word, the word to its written forms, and each to its stem.
func Example() {
	dictionary, err := approx.NewDictionary([]string{"cafe", "cafes"})
	if err != nil {
		log.Fatal(err)
	}
	data, err := vocab.Encode(dictionary, []vocab.Term{
		{Form: "cafe", Word: "cafe", Docs: 1},
		{Form: "café", Word: "cafe", Docs: 4},
		{Form: "cafés", Word: "cafes", Docs: 2},
	}, []vocab.Stem{{Text: "cafe", Docs: 6}})
	if err != nil {
		log.Fatal(err)
	}
	v, err := vocab.Open(data, nil)
	if err != nil {
		log.Fatal(err)
	}

	near, _ := v.Dictionary().Match(nil, approx.Query{Word: "cfae", Distance: 1})
	from, to, _ := v.WordTerms(near[0].ID)
	for n := from; n < to; n++ {
		term, _ := v.Term(n)
		stem, _ := v.Stem(term.Stem)
		fmt.Printf("%s: %d of the %d documents with its stem\n", term.Form, term.Docs, stem.Docs)
	}
	// Output:
	// cafe: 1 of the 6 documents with its stem
	// café: 4 of the 6 documents with its stem
}
