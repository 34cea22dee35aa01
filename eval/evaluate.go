package eval

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/nearword/nearword/eval/internal/measure"
)

// Options say how a run is scored. The zero value is trec_eval's default.
type Options struct {
	// Measures are named as trec_eval takes them ("ndcg_cut.10,20", "all_trec"),
	// as it prints them ("ndcg_cut_10") or as papers do ("nDCG@10").
	Measures []string

	// Level is the least grade that counts as relevant; 1 if nil.
	Level *int

	// Depth, if positive, is how many hits of each topic count.
	Depth int

	// Complete scores every judged topic, those without hits as 0. Otherwise
	// only the topics that are both judged and in the run are scored.
	Complete bool

	// JudgedOnly drops the hits that have no judgement before scoring.
	JudgedOnly bool

	// CollectionSize is the number of documents, which only "utility" uses.
	CollectionSize int

	// Warn, if set, is told of likely reasons for a misleading score.
	Warn func(message string)
}

// Validate reports what is wrong with the options.
func (o Options) Validate() error {
	if o.Level != nil && *o.Level < 0 {
		return fmt.Errorf("the relevance level is %d, but a negative grade means unjudged", *o.Level)
	}
	_, err := measure.Parse(o.Measures...)
	return err
}

// Evaluate scores a run as trec_eval 10 does.
func Evaluate(j *Judgements, run *Run, opts Options) (*Scores, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	if len(opts.Measures) == 0 {
		opts.Measures = []string{"official"}
	}
	measures, err := measure.Parse(opts.Measures...)
	if err != nil {
		return nil, err
	}
	topics := opts.topics(j, run)
	opts.warn("", gradeWarnings(j, measures, opts.level()))
	opts.warn("", runWarnings(j, run, topics))
	if len(topics) == 0 {
		return nil, errors.New("no topic is both in the run and in the judgements")
	}
	return score(j, run, topics, measures, opts)
}

// topics returns the judged topics that are to be scored, sorted bytewise.
func (o Options) topics(j *Judgements, runs ...*Run) []string {
	return slices.DeleteFunc(j.Topics(), func(topic string) bool {
		return !o.Complete && !slices.ContainsFunc(runs, func(r *Run) bool { return r.rankings[topic] != nil })
	})
}

func (o Options) level() int {
	if o.Level == nil {
		return 1
	}
	return *o.Level
}

func (o Options) warn(prefix string, messages []string) {
	for _, message := range messages {
		if o.Warn != nil {
			o.Warn(prefix + message)
		}
	}
}

func score(j *Judgements, run *Run, topics []string, measures []measure.Measure, opts Options) (*Scores, error) {
	s := &Scores{run: run.Name, topics: topics, columns: make([]column, len(measures))}
	for i, m := range measures {
		s.columns[i] = column{Measure: m, values: make([]float64, len(topics))}
	}
	var hits []Hit
	var ranking measure.Ranking
	for t, topic := range topics {
		hits = run.rankings[topic].sorted(hits)
		groups := j.topics[topic]
		for _, name := range slices.Sorted(maps.Keys(groups)) {
			opts.grade(&ranking, hits, groups[name])
			for i := range s.columns {
				s.columns[i].add(t, &ranking)
			}
		}
		for _, c := range s.columns {
			if len(groups) > 1 && !c.Groups {
				return nil, fmt.Errorf("measure %s is not defined for groups of assessors; the set qrels_jg has those that are", c.Name)
			}
			c.values[t] /= float64(len(groups))
		}
	}
	return s, nil
}

// grade fills r, whose space it reuses, with the grades of hits.
func (o Options) grade(r *measure.Ranking, hits []Hit, judged grades) {
	*r = measure.Ranking{Grades: r.Grades[:0], Judged: r.Judged[:0], Level: o.level(), CollectionSize: o.CollectionSize}
	if o.Depth > 0 {
		hits = hits[:min(o.Depth, len(hits))]
	}
	for _, hit := range hits {
		grade, pooled := judged[hit.ID]
		if !pooled {
			grade = measure.Unpooled
		} else if grade < 0 {
			grade = measure.Unjudged
		}
		if grade >= 0 || !o.JudgedOnly {
			r.Grades = append(r.Grades, grade)
		}
	}
	for _, grade := range judged {
		if grade >= 0 {
			r.Judged = append(r.Judged, grade)
		}
	}
}

// comparableMeasures returns, in the order asked for, the measures that are a
// mean over topics, and so can be tested. Those of a set that are not are dropped.
func comparableMeasures(specs []string, defaults ...string) ([]measure.Measure, error) {
	if len(specs) == 0 {
		specs = defaults
	}
	var all []measure.Measure
	for _, spec := range specs {
		measures, err := measure.Parse(spec)
		if err != nil {
			return nil, err
		}
		measures = slices.DeleteFunc(measures, func(m measure.Measure) bool { return m.Kind != measure.Mean })
		if len(measures) == 0 {
			return nil, fmt.Errorf("measure %s is not a mean over topics, so it cannot be compared", spec)
		}
		for _, m := range measures {
			if !slices.ContainsFunc(all, func(seen measure.Measure) bool { return seen.Name == m.Name }) {
				all = append(all, m)
			}
		}
	}
	return all, nil
}
