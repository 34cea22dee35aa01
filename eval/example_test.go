package eval_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/nearword/nearword/eval"
)

func Example() {
	judgements, err := eval.ReadJudgements(eval.Source{Name: "qrels", Reader: strings.NewReader("1 0 rain 1\n2 0 sun 1\n")})
	if err != nil {
		log.Fatal(err)
	}
	topics := []eval.Topic{{ID: "1", Text: "umbrella"}, {ID: "2", Text: "parasol"}}
	engine := eval.SearchFunc(func(ctx context.Context, text string, depth int) ([]eval.Hit, error) {
		return []eval.Hit{{ID: "rain", Score: 2}, {ID: "sun", Score: 1}}, nil
	})
	run, err := eval.Search(context.Background(), engine, topics, eval.RunOptions{Name: "mine"})
	if err != nil {
		log.Fatal(err)
	}
	scores, err := eval.Evaluate(judgements, run, eval.Options{Measures: []string{"map"}})
	if err != nil {
		log.Fatal(err)
	}
	mean, _ := scores.Summary("map")
	fmt.Println(mean, scores.Topics(), scores.ByTopic("map"))
	// Output: 0.75 [1 2] [1 0.5]
}

func ExampleMisspell() {
	topics := []eval.Topic{{ID: "1", Text: "how to receive parcels"}}
	misspelt, changed, err := eval.Misspell(topics, eval.TypoOptions{Rate: 1, Real: eval.Misspellings{"receive": {"recieve"}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(misspelt[0].Text, changed)
	// Output: how to recieve parcels 1
}
