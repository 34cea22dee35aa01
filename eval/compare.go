package eval

import (
	"cmp"
	"context"
	"errors"
	"strconv"

	"github.com/nearword/nearword/eval/internal/measure"
	"github.com/nearword/nearword/eval/internal/stats"
)

// A Comparison holds runs scored on the same topics and tested against a baseline.
// [Compare] makes it. Its runs may be renamed before it is written.
type Comparison struct {
	Runs     []string // their names, or "run 1" and so on; the first is the baseline
	Topics   []string
	Measures []ComparedMeasure

	significance Significance
	precisions   [][]float64 // for each run, the mean at recall 0, 0.1 ... 1
}

// A ComparedMeasure holds what one measure says of each run.
type ComparedMeasure struct {
	Name        string
	ByTopic     [][]float64  // for each run
	Means       []float64    // for each run
	Differences []Difference // from the baseline, for each later run
}

// CompareOptions say how runs are compared. The zero value works.
type CompareOptions struct {
	// Scoring's default measures here are nDCG@10, MAP, P@10 and MRR.
	Scoring      Options
	Significance Significance
}

// Validate reports what is wrong with the options.
func (o CompareOptions) Validate() error {
	_, err := o.measures()
	return cmp.Or(err, o.Scoring.Validate(), o.Significance.validate())
}

func (o CompareOptions) measures() ([]measure.Measure, error) {
	return comparableMeasures(o.Scoring.Measures, "ndcg_cut.10", "map", "P.10", "recip_rank")
}

// Compare tests each later run against the first. The tests of one measure are
// corrected as a family.
//
// A paired test needs the same topics for all, so these are the judged ones for
// which any run has hits, and a run scores 0 where it has none.
func Compare(ctx context.Context, j *Judgements, runs []*Run, opts CompareOptions) (*Comparison, error) {
	measures, err := opts.measures()
	if err := cmp.Or(err, opts.Validate()); err != nil {
		return nil, err
	}
	scoring := opts.Scoring
	c := &Comparison{Topics: scoring.topics(j, runs...), significance: opts.Significance}
	scoring.warn("", gradeWarnings(j, measures, scoring.level()))
	for i, run := range runs {
		c.Runs = append(c.Runs, cmp.Or(run.Name, "run "+strconv.Itoa(i+1)))
		scoring.warn(c.Runs[i]+": ", runWarnings(j, run, c.Topics))
	}
	if len(runs) == 0 || len(c.Topics) == 0 {
		return nil, errors.New("no topic is both in a run and in the judgements")
	}
	for _, m := range measures {
		c.Measures = append(c.Measures, ComparedMeasure{Name: m.Name})
	}
	for _, run := range runs {
		if err := c.add(j, run, measures, scoring); err != nil {
			return nil, err
		}
	}
	for i, m := range c.Measures {
		if c.Measures[i].Differences, err = c.significance.test(ctx, m.gains()); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *Comparison) add(j *Judgements, run *Run, measures []measure.Measure, opts Options) error {
	curve, err := measure.Parse("iprec_at_recall")
	if err != nil {
		return err
	}
	for i := range curve {
		curve[i].Groups = true // the mean of the groups' curves is still a curve
	}
	scores, err := score(j, run, c.Topics, append(curve, measures...), opts)
	if err != nil {
		return err
	}
	var precisions []float64
	for _, column := range scores.columns[:len(curve)] {
		precisions = append(precisions, stats.Mean(column.values))
	}
	for i, column := range scores.columns[len(curve):] {
		m := &c.Measures[i]
		m.ByTopic, m.Means = append(m.ByTopic, column.values), append(m.Means, stats.Mean(column.values))
	}
	c.precisions = append(c.precisions, precisions)
	return nil
}

// gains returns, for each later run, its difference from the baseline by topic.
func (m ComparedMeasure) gains() [][]float64 {
	var gains [][]float64
	for _, values := range m.ByTopic[1:] {
		gains = append(gains, stats.Differences(values, m.ByTopic[0]))
	}
	return gains
}
