package eval_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/eval"
	"github.com/nearword/nearword/query"
)

// This scores an index of Nearword's. Any other engine needs only its own search function.
func Example() {
	ctx := context.Background()
	ix, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	err = ix.Add(ctx,
		nearword.Document{JSON: []byte(`{"id": "rain", "text": "An umbrella"}`)},
		nearword.Document{JSON: []byte(`{"id": "sun", "text": "A parasol"}`)})
	if err != nil {
		log.Fatal(err)
	}
	search := func(ctx context.Context, text string, depth int) (hits []eval.Hit, err error) {
		result, err := ix.Search(ctx, nearword.Query{Text: text, Limit: depth, Syntax: query.SyntaxPlain, Detail: query.DetailIDs})
		if err != nil {
			return nil, err
		}
		for _, hit := range result.Hits {
			hits = append(hits, eval.Hit{ID: hit.ID, Score: hit.Score})
		}
		return hits, nil
	}

	// Without a Reader, a Source is the file of that name.
	topics, err := eval.ReadTopics(eval.Source{Name: "topics", Reader: strings.NewReader("1\tumbrela\n2\tsunshade\n")}, eval.TopicOptions{})
	if err != nil {
		log.Fatal(err)
	}
	judgements, err := eval.ReadJudgements(eval.Source{Name: "qrels", Reader: strings.NewReader("1 0 rain 1\n2 0 sun 1\n")})
	if err != nil {
		log.Fatal(err)
	}
	run, err := eval.Search(ctx, search, topics, eval.RunOptions{Name: "mine"})
	if err != nil {
		log.Fatal(err)
	}
	scores, err := eval.Evaluate(judgements, run, eval.Options{Measures: []string{"map"}, Complete: true})
	if err != nil {
		log.Fatal(err)
	}
	mean, _ := scores.Summary("map")
	fmt.Println(mean, scores.Topics(), scores.ByTopic("map"))
	// Output: 0.5 [1 2] [1 0]
}

func ExampleCompare() {
	var judgements eval.Judgements
	before, after := &eval.Run{Name: "before"}, &eval.Run{Name: "after"}
	for _, topic := range []string{"1", "2", "3", "4", "5", "6"} {
		judgements.Set(topic, "right", 1)
		if err := before.Add(topic, []eval.Hit{{ID: "wrong", Score: 2}, {ID: "right", Score: 1}}); err != nil {
			log.Fatal(err)
		}
		if err := after.Add(topic, []eval.Hit{{ID: "right", Score: 1}}); err != nil {
			log.Fatal(err)
		}
	}
	opts := eval.CompareOptions{Scoring: eval.Options{Measures: []string{"mrr"}}}
	comparison, err := eval.Compare(context.Background(), &judgements, []*eval.Run{before, after}, opts)
	if err != nil {
		log.Fatal(err)
	}
	gain := comparison.Measures[0].Differences[0]
	fmt.Println(gain.Mean, gain.Randomisation, gain.Significant)
	if err := comparison.WriteBrief(os.Stdout, eval.CSV); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0.5 0.03125 true
	// run,recip_rank
	// before,0.5
	// after,1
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

func ExampleStudyTypos() {
	topics := []eval.Topic{{ID: "1", Text: "umbrella"}, {ID: "2", Text: "parasol"}}
	var judgements eval.Judgements
	judgements.Set("1", "umbrella", 1)
	judgements.Set("2", "parasol", 1)
	exact := eval.System{Name: "exact", Search: func(_ context.Context, text string, _ int) ([]eval.Hit, error) {
		return []eval.Hit{{ID: text, Score: 1}}, nil
	}}
	fixed := eval.System{Name: "fixed", Search: func(context.Context, string, int) ([]eval.Hit, error) {
		return []eval.Hit{{ID: "umbrella", Score: 1}}, nil
	}}
	study, err := eval.StudyTypos(context.Background(), exact, fixed, topics, &judgements, eval.StudyOptions{Rates: []float64{0, 1}})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range study.Points {
		fmt.Printf("%v %.1f\n", point.Rate, point.Means)
	}
	// Output:
	// 0 [1.0 0.5]
	// 1 [0.0 0.5]
}
