package approx_test

import (
	"fmt"
	"log"

	"github.com/nearword/nearword/approx"
)

func Example() {
	words, err := approx.NewDictionary([]string{"bicycle", "icicle", "tricycle"})
	if err != nil {
		log.Fatal(err)
	}
	matches, err := words.Match(nil, approx.Query{Word: "bicylce", Distance: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range matches {
		word, _ := words.Word(m.ID) // fails only on damaged bytes
		fmt.Println(word, m.Distance)
	}
	// Output: bicycle 1
}

func ExampleMetric_Within() {
	fmt.Println(approx.OSA.Within("form", "from", 1))
	fmt.Println(approx.Levenshtein.Within("form", "from", 1))
	// Output:
	// 1 true
	// 0 false
}

func ExampleCursor() {
	words, _ := approx.NewDictionary([]string{"umber", "umbrella", "umpire"})
	trie, _ := words.Matcher("deletion-trie", 1)
	cursor, _ := trie.(*approx.DeletionTrie).Cursor(1, approx.OSA)
	for _, key := range "unbre" {
		cursor.Push(key)
		matches, _ := cursor.Matches(nil)
		fmt.Printf("%c %d\n", key, len(matches))
	}
	// Output:
	// u 3
	// n 3
	// b 2
	// r 1
	// e 1
}
