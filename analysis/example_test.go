package analysis_test

import (
	"fmt"
	"log"

	"github.com/nearword/nearword/analysis"
)

func Example() {
	english, err := analysis.New("en")
	if err != nil {
		log.Fatal(err)
	}
	for token := range english.Tokens([]byte("Cafés opening")) {
		form := string(token.Form)
		fmt.Println(token.Start, token.End, form, english.Fold(form), english.Stem(form))
	}
	// Output:
	// 0 6 cafés cafes cafe
	// 7 14 opening opening open
}

// A compound comes whole, and then as its parts.
func ExampleAnalyzer_Tokens() {
	english, _ := analysis.New("en")
	for token := range english.Tokens([]byte("Call os.path")) {
		fmt.Println(string(token.Form), token.Position, token.Span, token.Kind == analysis.Whole)
	}
	// Output:
	// call 0 1 false
	// os.path 1 2 true
	// os 1 1 false
	// path 2 1 false
}

func ExampleAnalyzer_IsStop() {
	french, _ := analysis.New("fr")
	fmt.Println(french.IsStop("qu'il"), french.IsStop("thé"))
	// Output: true false
}
