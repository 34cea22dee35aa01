package eval

import (
	"context"
	"strings"
	"testing"
)

func TestStudyOfAnExactAndAPerfectSystem(t *testing.T) {
	var topics []Topic
	var j Judgements
	for id := range strings.SplitSeq("abcdefghijkl", "") {
		topics = append(topics, Topic{id, "umbrella"})
		j.Set(id, "umbrella", 1)
	}
	exact := func(_ context.Context, text string, _ int) ([]Hit, error) { return []Hit{{text, 1}}, nil }
	perfect := func(context.Context, string, int) ([]Hit, error) { return []Hit{{"umbrella", 1}}, nil }
	var calls int64
	progress := func(done, total int64) {
		// Two systems search 12 topics, once without typos and four times at each other rate.
		if calls++; done != calls || total != 2*12*9 {
			t.Errorf("call %d of Progress is for %d of %d", calls, done, total)
		}
	}
	study, err := StudyTypos(t.Context(), System{"exact", exact}, System{"perfect", perfect},
		append(topics, Topic{"unjudged", "umbrella"}), &j, StudyOptions{Rates: []float64{1, 0, 0.5}, Repeats: 4, Progress: progress})
	if err != nil || calls != 2*12*9 {
		t.Fatal(calls, err)
	}
	clean, half, all := study.Points[0], study.Points[1], study.Points[2]
	if clean.Means != [2]float64{1, 1} || clean.Difference.Ties != 12 || clean.Difference.Significant {
		t.Errorf("without typos: %+v", clean)
	}
	if lost := 1 - half.Means[0]; lost < 0.3 || lost > 0.7 || lost-half.Typos > 1e-9 || half.Margins[0] == 0 {
		t.Errorf("at half the words: %+v", half)
	}
	// Of 2^12 choices of signs two are as extreme, and Holm's first factor is 3.
	if all.Means != [2]float64{0, 1} || all.Difference.Randomisation != 3*2./4096 || !all.Difference.Significant {
		t.Errorf("at every word: %+v", all)
	}
}
