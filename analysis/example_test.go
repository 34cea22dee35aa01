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
