package eval

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/nearword/nearword/eval/internal/measure"
	"github.com/nearword/nearword/eval/internal/stats"
)

// A System is a SearchFunc with the name under which it is reported.
type System struct {
	Name   string
	Search SearchFunc
}

// StudyOptions say how a typo study is made. The zero value works.
type StudyOptions struct {
	Rates   []float64   // the default is 0, 0.1, 0.25, 0.5, 0.75 and 1
	Repeats int         // sets of typos at each rate, with successive seeds; 3 if 0
	Typos   TypoOptions // whose Rate and Words are not used
	Threads int         // as in RunOptions

	// Progress is as in RunOptions, but counts the searches of the whole study.
	Progress func(done, total int64)

	// Scoring names one measure, or none for nDCG@10. Every judged topic that
	// is given counts, whatever its Complete says.
	Scoring      Options
	Significance Significance
}

// Validate reports what is wrong with the options.
func (o StudyOptions) Validate() error {
	for _, rate := range append([]float64{0}, o.Rates...) {
		o.Typos.Rate = rate
		if err := o.Typos.Validate(); err != nil {
			return err
		}
	}
	if o.Repeats < 0 {
		return fmt.Errorf("the number of repeats is %d, but must be positive", o.Repeats)
	}
	_, err := o.measure()
	return cmp.Or(err, o.Scoring.Validate(), o.Significance.validate())
}

func (o StudyOptions) measure() (measure.Measure, error) {
	measures, err := comparableMeasures(o.Scoring.Measures, "ndcg_cut.10")
	if err != nil {
		return measure.Measure{}, err
	}
	if len(measures) > 1 {
		return measure.Measure{}, fmt.Errorf("a study takes one measure, such as %s, but %d are named", measures[0].Name, len(measures))
	}
	return measures[0], nil
}

// A Study shows how the quality of two systems falls as typos rise. [StudyTypos]
// makes it.
type Study struct {
	Measure string
	Systems [2]string // the baseline, then the other
	Topics  []string
	Points  []StudyPoint // by rising rate

	opts StudyOptions
}

// A StudyPoint holds the results at one rate of typos.
type StudyPoint struct {
	Rate       float64
	Typos      float64    // the mean number in a topic
	Means      [2]float64 // of each system
	Margins    [2]float64 // half the width of each mean's confidence interval
	Difference Difference // of the second from the baseline; the rates are one family
}

// StudyTypos gives both systems the same misspelt topics at each rate. A topic's
// score is its mean over the repeats, so the tests count each topic once.
func StudyTypos(ctx context.Context, baseline, other System, topics []Topic, j *Judgements, opts StudyOptions) (*Study, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	if len(opts.Rates) == 0 {
		opts.Rates = []float64{0, 0.1, 0.25, 0.5, 0.75, 1}
	}
	opts.Repeats, opts.Typos.Words = cmp.Or(opts.Repeats, 3), 0
	e := experiment{StudyOptions: opts, systems: [2]System{baseline, other}, topics: j.judged(topics), judgements: j}
	e.searches.report = opts.Progress
	if len(e.topics) < 2 {
		return nil, errors.New("a study needs at least 2 judged topics")
	}
	e.scored, _ = opts.measure()
	opts.Scoring.warn("", gradeWarnings(j, []measure.Measure{e.scored}, opts.Scoring.level()))

	names := [2]string{cmp.Or(baseline.Name, "baseline"), cmp.Or(other.Name, "other")}
	study := &Study{Measure: e.scored.Name, Systems: names, Topics: topicIDs(e.topics), opts: opts}
	rates := slices.Compact(slices.Sorted(slices.Values(opts.Rates)))
	for _, rate := range rates {
		e.searches.total += int64(e.repeatsAt(rate) * len(e.systems) * len(e.topics))
	}
	var family [][]float64
	for _, rate := range rates {
		point, differences, err := e.at(ctx, rate)
		if err != nil {
			return nil, err
		}
		study.Points, family = append(study.Points, point), append(family, differences)
	}
	if last := study.Points[len(rates)-1]; last.Rate > 0 && last.Typos == 0 {
		opts.Scoring.warn("", []string{"no word was misspelt at any rate; is --min-length too high, or does --pairs lack the topics' words?"})
	}
	tested, err := opts.Significance.test(ctx, family)
	if err != nil {
		return nil, err
	}
	for i := range tested {
		study.Points[i].Difference = tested[i]
	}
	return study, nil
}

// An experiment is a study in the making.
type experiment struct {
	StudyOptions
	systems    [2]System
	topics     []Topic
	judgements *Judgements
	scored     measure.Measure
	searches   tally
	checked    bool // whether a run has been checked against the judgements
}

func (e *experiment) repeatsAt(rate float64) int {
	if rate == 0 {
		return 1 // every seed gives the same topics
	}
	return e.Repeats
}

func (e *experiment) at(ctx context.Context, rate float64) (StudyPoint, []float64, error) {
	point, typos, repeats := StudyPoint{Rate: rate}, e.Typos, e.repeatsAt(rate)
	typos.Rate = rate
	byTopic := [2][]float64{make([]float64, len(e.topics)), make([]float64, len(e.topics))}
	for range repeats {
		topics, changed, err := Misspell(e.topics, typos)
		if err != nil {
			return point, nil, err
		}
		typos.Seed++
		point.Typos += float64(changed) / float64(repeats*len(topics))
		for s, system := range e.systems {
			values, err := e.score(ctx, system, topics)
			if err != nil {
				return point, nil, err
			}
			for t, value := range values {
				byTopic[s][t] += value / float64(repeats)
			}
		}
	}
	for s, values := range byTopic {
		point.Means[s], point.Margins[s] = stats.Mean(values), stats.Margin(values, e.Significance.alpha())
	}
	return point, stats.Differences(byTopic[1], byTopic[0]), nil
}

func (e *experiment) score(ctx context.Context, system System, topics []Topic) ([]float64, error) {
	// Hits below a measure's cut-off cannot count, unless the unjudged are dropped.
	depth := cmp.Or(max(e.Scoring.Depth, 0), max(DefaultDepth, e.scored.Cutoff))
	if !e.Scoring.JudgedOnly {
		depth = min(depth, cmp.Or(e.scored.Cutoff, math.MaxInt))
	}
	run, err := Search(ctx, system.Search, topics, RunOptions{Depth: depth, Threads: e.Threads, Progress: func(_, _ int64) { e.searches.add() }})
	if err != nil {
		return nil, err
	}
	if !e.checked {
		if warning := documentMismatch(e.judgements, run, run.topics); warning != "" {
			e.Scoring.warn("", []string{warning})
		}
		e.checked = true
	}
	scores, err := score(e.judgements, run, topicIDs(topics), []measure.Measure{e.scored}, e.Scoring)
	if err != nil {
		return nil, err
	}
	return scores.columns[0].values, nil
}
