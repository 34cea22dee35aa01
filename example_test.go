package nearword_test

import (
	"context"
	"fmt"
	"log"

	"github.com/nearword/nearword"
)

// Three calls lead from nothing to a first search. Open, given a folder, does
// the same for an index that lasts.
func Example() {
	ctx := context.Background()
	ix, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()

	err = ix.Add(ctx,
		nearword.Document{JSON: []byte(`{"id": 1, "text": "Bring an umbrella"}`)},
		nearword.Document{JSON: []byte(`{"id": 2, "text": "Leave the parasol"}`)},
	)
	if err != nil {
		log.Fatal(err)
	}

	result, err := ix.Search(ctx, nearword.Query{Text: "umbrela"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("Did you mean:", result.Suggestion)
	for _, hit := range result.Hits {
		fmt.Println(hit.ID, hit.Highlights["text"].HTML())
	}
	// Output:
	// Did you mean: umbrella
	// 1 Bring an <mark>umbrella</mark>
}
