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
	trie, _ := words.Matcher("deletion-trie", approx.MatcherOptions{Depth: 1})
	cursor, _ := approx.NewCursor(trie, 1, approx.OSA)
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

// Every method finds the same words. They differ in time and memory.
func ExampleDictionary_Matcher() {
	words, _ := approx.NewDictionary([]string{"bicycle", "icicle", "tricycle"})
	for _, name := range []string{"scan", "deletion-trie"} {
		matcher, err := words.Matcher(name, approx.MatcherOptions{})
		if err != nil {
			log.Fatal(err)
		}
		matches, _ := matcher.Match(nil, approx.Query{Word: "tricylce", Distance: 1})
		for _, m := range matches {
			word, _ := words.Word(m.ID)
			fmt.Println(name, word)
		}
	}
	// Output:
	// scan tricycle
	// deletion-trie tricycle
}

func ExampleOpenDictionary() {
	built, _ := approx.NewDictionary([]string{"bicycle", "icicle", "tricycle"})
	saved := built.Bytes() // to write to a file, and later read or map

	words, err := approx.OpenDictionary(saved, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(words.Find("icicle"))
	// Output: 1 true <nil>
}

func ExampleDictionary_Nearest() {
	words, _ := approx.NewDictionary([]string{"bicycle", "icicle", "tricycle"})
	nearest, _ := words.Nearest(nil, "ice", approx.OSA, 1)
	word, _ := words.Word(nearest[0].ID)
	fmt.Println(word, nearest[0].Distance)
	// Output: icicle 3
}
