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
	loaded map[string]loaded
}

type loaded struct {
	items []item
	index *nearword.Index
}

// A result is one row's figure on one collection.
type result struct {
	score    float64
	topics   int
	failures []failure
}

// A failure is a search that did not put the known title first.
type failure struct {
	query, wanted, first string
	rank                 int // of the wanted title; 0 if it is not among the hits
}

func newBench(s settings) *bench { return &bench{s, map[string]loaded{}} }

func (b *bench) close() (err error) {
	for _, l := range b.loaded {
		err = errors.Join(err, l.index.Close())
	}
	return err
}

func (b *bench) load(ctx context.Context, c collection) (loaded, error) {
	if l, ok := b.loaded[c.name]; ok {
		return l, nil
	}
	items, err := c.read(ctx, b.settings)
	if err != nil {
		return loaded{}, err
	}
	documents := make([]nearword.Document, len(items))
	for i, it := range items {
		documents[i].ID = it.id
		if documents[i].JSON, err = json.Marshal(it.content); err != nil {
			return loaded{}, err
		}
	}
	index, err := nearword.OpenMemory(nearword.Options{})
	if err != nil {
		return loaded{}, err
	}
	b.loaded[c.name] = loaded{items, index}
	return b.loaded[c.name], index.Add(ctx, documents...)
}

// measure returns a result for each of the row's collections.
func (b *bench) measure(ctx context.Context, r row) ([]result, error) {
	var results []result
	for _, c := range r.collections {
		l, err := b.load(ctx, c)
		if err != nil {
			return nil, err
		}
		t, err := r.topics(ctx, b.settings, c, l.items)
		if err != nil {
			return nil, err
		}
		run, err := eval.Search(ctx, l.searchFunc(nearword.Query{Prefix: r.prefix, Feedback: b.feedback}), t.topics, eval.RunOptions{Depth: depth})
		if err != nil {
			return nil, err
		}
		scores, err := eval.Evaluate(t.judgements, run, eval.Options{Measures: []string{r.measure}, Complete: true})
		if err != nil {
			return nil, err
		}
		score, _ := scores.Summary(r.measure)
		results = append(results, result{score, len(scores.Topics()), l.failures(t, run)})
	}
	return results, nil
}

func (l loaded) searchFunc(options nearword.Query) eval.SearchFunc {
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

func (l loaded) failures(t task, run *eval.Run) []failure {
	if t.wanted == nil {
		return nil
	}
	titleOf := map[string]string{}
	for _, it := range l.items {
		titleOf[it.id] = it.title
	}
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
