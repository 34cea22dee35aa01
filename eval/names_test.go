package eval

import (
	"context"
	"slices"
	"strings"
	"testing"
)

func TestWhatHasNoNameIsGivenOne(t *testing.T) {
	j := mustRead(t, ReadJudgements, "1 0 a 1\n2 0 a 1\n")
	topics := []Topic{{"1", "umbrella"}, {"2", "parasol"}}
	search := func(context.Context, string, int) ([]Hit, error) { return []Hit{{"a", 1}}, nil }
	run, err := Search(t.Context(), search, topics, RunOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if c, err := Compare(t.Context(), j, []*Run{run, run}, CompareOptions{}); err != nil || !slices.Equal(c.Runs, []string{"run 1", "run 2"}) {
		t.Errorf("runs: %+v, %v", c, err)
	}
	system := System{Search: search}
	if s, err := StudyTypos(t.Context(), system, system, topics, j, StudyOptions{}); err != nil || s.Systems != [2]string{"baseline", "other"} {
		t.Errorf("systems: %+v, %v", s, err)
	}
	if _, err := ReadRun(Source{Reader: strings.NewReader("a b")}); err == nil || !strings.HasPrefix(err.Error(), "input:1: ") {
		t.Errorf("a reader: %v", err)
	}
	if _, err := ReadRun(Source{}); err == nil || !strings.Contains(err.Error(), "is empty") {
		t.Errorf("no source: %v", err)
	}
}
