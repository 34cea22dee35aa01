package corpus_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/nearword/nearword/corpus"
)

func Example() {
	table := "id;title\n007;Casino Royale\n8;Moonraker;1955\n9;Dr. No\n"
	reader, err := corpus.NewReader(corpus.Options{Format: "csv", Stdin: strings.NewReader(table)})
	if err != nil {
		log.Fatal(err)
	}
	for doc, err := range reader.Documents(context.Background(), "-") {
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(doc.ID, string(doc.JSON))
	}
	// Output:
	// 007 {"id":"007","title":"Casino Royale"}
	// standard input:3: 3 cells, but the table has 2 columns; quote a cell that holds the delimiter, or check the Delimiter option and the Header option
	// 9 {"id":"9","title":"Dr. No"}
}
