package main

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/eval"
	"github.com/nearword/nearword/query"
)

// depth is as far as any row's measure looks.
const depth = 10

// A bench indexes each collection once, in memory and with no settings.
type bench struct {
	settings
	classPath string // of LuceneRanker; empty if Lucene is not run
	loaded    map[string]*loaded
}

type loaded struct {
	items  []item
	index  *nearword.Index
	ranker *ranker // nil if Lucene is not run
}

func newBench(s settings) *bench { return &bench{settings: s, loaded: map[string]*loaded{}} }

func (b *bench) close() (err error) {
	for _, l := range b.loaded {
		err = errors.Join(err, l.index.Close())
		if l.ranker != nil {
			err = errors.Join(err, l.ranker.close())
		}
	}
	return err
}

func (b *bench) load(ctx context.Context, c collection) (*loaded, error) {
	if l, ok := b.loaded[c.name]; ok {
		return l, nil
	}
	items, err := c.read(ctx, b.settings)
	if err != nil {
		return nil, err
	}
	documents := make([]nearword.Document, len(items))
	for i, it := range items {
		documents[i].ID = it.id
		if documents[i].JSON, err = json.Marshal(it.content); err != nil {
			return nil, err
		}
	}
	index, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		return nil, err
	}
	l := &loaded{items: items, index: index}
	b.loaded[c.name] = l
	if b.classPath != "" {
		if l.ranker, err = startRanker(ctx, b.classPath, items); err != nil {
			return nil, err
		}
	}
	return l, index.Add(ctx, documents...)
}

func (b *bench) measure(ctx context.Context, r row) (result, error) {
	measured := result{row: r, lucene: map[string]scores{}}
	for _, c := range r.collections {
		if err := b.measureCollection(ctx, c, &measured); err != nil {
			return result{}, err
		}
	}
	return measured, nil
}

// measureCollection adds to r the figures of one of its collections.
func (b *bench) measureCollection(ctx context.Context, c collection, r *result) error {
	l, err := b.load(ctx, c)
	if err != nil {
		return err
	}
	tasks := make([]task, b.seeds)
	for i := range tasks {
		s := b.settings
		s.seed += uint64(i)
		if tasks[i], err = r.topics(ctx, s, c, l.items); err != nil {
			return err
		}
	}
	r.topicCount += len(tasks[0].topics)
	options := nearword.Query{Prefix: r.prefix, Feedback: b.feedback, Boost: c.boost}
	if r.check != nil {
		return l.checkAnswers(ctx, tasks, options, r)
	}
	figures, runs, err := evaluate(ctx, l.searchFunc(options), tasks, r.measure)
	if err != nil {
		return err
	}
	r.nearword = append(r.nearword, figures)
	for i, run := range runs {
		r.failures = append(r.failures, l.failures(tasks[i], run)...)
	}
	if l.ranker == nil {
		return nil
	}
	for _, setup := range r.setups {
		figures, _, err := evaluate(ctx, l.ranker.searchFunc(setup, r.prefix), tasks, r.measure)
		if err != nil {
			return err
		}
		r.lucene[setup] = append(r.lucene[setup], figures)
	}
	return nil
}

// evaluate returns the figure and the run of each task.
func evaluate(ctx context.Context, search eval.SearchFunc, tasks []task, measure string) (figures []float64, runs []*eval.Run, err error) {
	for i, t := range tasks {
		if i > 0 && slices.Equal(t.topics, tasks[0].topics) { // clean topics do not depend on the seed
			figures, runs = append(figures, figures[0]), append(runs, runs[0])
			continue
		}
		if t.oracle != nil {
			search = t.oracle
		}
		run, err := eval.Search(ctx, search, t.topics, eval.RunOptions{Depth: depth})
		if err != nil {
			return nil, nil, err
		}
		evaluation, err := eval.Evaluate(t.judgements, run, eval.Options{Measures: []string{measure}, Complete: true})
		if err != nil {
			return nil, nil, err
		}
		figure, _ := evaluation.Summary(measure)
		figures, runs = append(figures, figure), append(runs, run)
	}
	return figures, runs, nil
}

func (l *loaded) searchFunc(options nearword.Query) eval.SearchFunc {
	return func(ctx context.Context, text string, depth int) (hits []eval.Hit, err error) {
		q := options
		q.Text, q.Syntax, q.Limit, q.Detail = text, query.SyntaxPlain, depth, query.DetailIDs
		found, err := l.index.Search(ctx, q)
		if err != nil {
			return nil, err
		}
		for _, hit := range found.Hits {
			hits = append(hits, eval.Hit{ID: hit.ID, Score: hit.Score})
		}
		return hits, nil
	}
}

// titles returns the title of each id.
func (l *loaded) titles() map[string]string {
	titleOf := map[string]string{}
	for _, it := range l.items {
		titleOf[it.id] = it.title
	}
	return titleOf
}

func (l *loaded) failures(t task, run *eval.Run) []failure {
	if t.wanted == nil {
		return nil
	}
	titleOf := l.titles()
	var failures []failure
	for _, topic := range t.topics {
		hits, f := run.Hits(topic.ID), failure{query: topic.Text, wanted: t.wanted[topic.ID]}
		f.rank = 1 + slices.IndexFunc(hits, func(hit eval.Hit) bool {
			_, right := t.judgements.Grade(topic.ID, hit.ID)
			return right
		})
		if len(hits) > 0 {
			f.first = titleOf[hits[0].ID]
		}
		if f.rank != 1 {
			failures = append(failures, f)
		}
	}
	return failures
}
