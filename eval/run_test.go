package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func written(t *testing.T, run *Run) string {
	t.Helper()
	var out strings.Builder
	if err := run.Write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestHitsAreRankedByScoreAndThenByFallingID(t *testing.T) {
	run := mustRead(t, ReadRun, "1 Q0 10 1 2 r\n2 Q0 z 1 1 r\n# note\n1\tQ0\t9\t2\t2.0\tr spare words\n1 Q0 a#1 3 2.00000001 last")
	if got, want := run.Hits("1"), []Hit{{"a#1", 2.00000001}, {"9", 2}, {"10", 2}}; !slices.Equal(got, want) || run.Name != "last" {
		t.Errorf("run %s has %v, want %v", run.Name, got, want)
	}
}

func TestReadersOfEitherWidthSeeTheOrderGiven(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var hits []Hit
		score := random.NormFloat64() * math.Pow(10, float64(random.IntN(12)-6))
		for _, id := range random.Perm(30) {
			score -= math.Abs(score) * []float64{0, 0, 1e-15, 1e-9, 1e-7, 0.1}[random.IntN(6)]
			hits = append(hits, Hit{strconv.Itoa(id), score})
		}
		var run Run
		if err := run.Add("1", hits); err != nil {
			t.Fatal(err)
		}
		wide := mustRead(t, ReadRun, written(t, &run)).Hits("1")
		narrow := slices.SortedFunc(slices.Values(wide), func(a, b Hit) int {
			return cmp.Or(cmp.Compare(float32(b.Score), float32(a.Score)), cmp.Compare(b.ID, a.ID))
		})
		for i, hit := range hits {
			if wide[i].ID != hit.ID || narrow[i].ID != hit.ID || math.Abs(wide[i].Score/hit.Score-1) > 1e-5 {
				t.Fatalf("rank %d is %v in 64 bits and %v in 32, want %v", i+1, wide[i], narrow[i], hit)
			}
		}
	}
}

func TestIDsWithSpacesStayOneColumnAndStillMatch(t *testing.T) {
	run := &Run{Name: "my run"}
	if err := run.Add("#q 1", []Hit{{"50%\n\u00a0", 1.1}, {"my notes", 0.5}}); err != nil {
		t.Fatal(err)
	}
	text := written(t, run)
	if want := "%23q%201 Q0 50%%0A%C2%A0 1 1.1 my%20run\n%23q%201 Q0 my%20notes 2 0.5 my%20run\n"; text != want {
		t.Errorf("got %q, want %q", text, want)
	}
	var j Judgements
	j.Set("#q 1", "my notes", 1)
	scores, err := Evaluate(&j, mustRead(t, ReadRun, text), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := scores.Summary("mrr"); got != 0.5 {
		t.Errorf("reciprocal rank %v, want 0.5", got)
	}
}

func TestIDsBetweenTabsMayHoldSpaces(t *testing.T) {
	got := mustRead(t, ReadRun, "1\tQ0\tmy notes\t1\t2.5\tr").Hits("1")
	if want := []Hit{{"my%20notes", 2.5}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestIDsWithOtherSpacesMatchBetweenFiles(t *testing.T) {
	run := mustRead(t, ReadRun, "q\u00a01 Q0 東京\u3000駅 1 2.5 r")
	for _, qrels := range []string{"q\u00a01 0 東京\u3000駅 1", "q\u00a01\t東京\u3000駅\t1"} {
		scores, err := Evaluate(mustRead(t, ReadJudgements, qrels), run, Options{})
		if err != nil {
			t.Fatalf("%q: %v", qrels, err)
		}
		if got, _ := scores.Summary("map"); got != 1 {
			t.Errorf("%q: average precision %v, want 1", qrels, got)
		}
	}
}

func TestEscapingKeepsBytesThatAreNotUTF8(t *testing.T) {
	if got, want := escapeID("caf\xe9 noir"), "caf\xe9%20noir"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHitsThatARunCannotHold(t *testing.T) {
	for _, hits := range [][]Hit{{{"", 1}}, {{"a", math.NaN()}}, {{"a", math.Inf(1)}}, {{"a b", 2}, {"a%20b", 1}}} {
		if err := new(Run).Add("1", hits); err == nil {
			t.Errorf("%v were accepted", hits)
		}
	}
}

func TestFaultyRuns(t *testing.T) {
	const good = "1 Q0 a 1 2 r\n"
	wantErrors(t, ReadRun, map[string]string{
		"\n":                           "file: the run is empty",
		good + "1 Q0 b 2 1":            "file:2: a run needs 6 columns",
		good + "1 Q0 b 2 high r":       `file:2: the score "high" is not a number`,
		good + "1 Q0 b 2 NaN r":        `file:2: the score "NaN" is not a number`,
		good + "1 Q0 b 2 1,5 r":        "not a comma",
		good + "1 Q0 my notes 2 1.5 r": "file:2: 7 columns, with a number in place of the run's name; does an id hold a space?",
		good + "2 Q0 a 1 2 r\n" + good: "file:3: topic 1 has document a twice; the first is on line 1",
		"1 0 a 1":                      "file:1: this looks like judgements",
		"query-id\tcorpus-id\tscore":   "file:1: this looks like judgements",
		strings.Repeat("x", 2<<20):     "file:1: the line is longer than the limit",
	})
}

func TestSearchGivesTheSameBytesOnAnyThreads(t *testing.T) {
	var topics []Topic
	var want strings.Builder
	for i := 200; i > 0; i-- {
		topics = append(topics, Topic{strconv.Itoa(i), fmt.Sprint("d", i)})
		fmt.Fprintf(&want, "%d Q0 d%[1]d 1 2 r\n", i)
	}
	echo := func(_ context.Context, text string, _ int) ([]Hit, error) {
		return []Hit{{text, 2}, {"too deep", 1}}, nil
	}
	for _, threads := range []int{0, 1, 7} {
		run, err := Search(t.Context(), echo, append(topics, Topic{ID: "blank"}), RunOptions{Name: "r", Depth: 1, Threads: threads})
		if err != nil || written(t, run) != want.String() {
			t.Errorf("%d threads: another run, or %v", threads, err)
		}
	}
}

func TestSearchStops(t *testing.T) {
	broken := func(context.Context, string, int) ([]Hit, error) { return nil, errors.New("broken") }
	if _, err := Search(t.Context(), broken, []Topic{{"7", "a"}}, RunOptions{}); fmt.Sprint(err) != "topic 7: broken" {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Search(ctx, broken, []Topic{{"7", "a"}}, RunOptions{}); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}
