package main

import (
	"context"
	"errors"
	"hash/crc32"
	"slices"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
)

// A check is the measure of a row that judges the whole answer and not its ranking.
// The row's figure is the share of answers of which it holds.
type check struct {
	holds    func(answer *nearword.Result, wanted string) bool
	unwanted bool // a lower figure is better
}

func hasHits(answer *nearword.Result, _ string) bool { return answer.Total > 0 }

func hasSuggestion(answer *nearword.Result, _ string) bool { return answer.Suggestion != "" }

func suggestsWanted(answer *nearword.Result, wanted string) bool {
	return typed(answer.Suggestion) == wanted
}

// checkAnswers adds to r the figures of its check on one collection.
func (l *loaded) checkAnswers(ctx context.Context, tasks []task, options nearword.Query, r *result) error {
	titleOf := l.titles()
	q := options
	q.Syntax, q.Limit, q.Detail, q.Suggest = query.SyntaxPlain, 1, query.DetailIDs, true
	shares := make([]float64, len(tasks))
	for i, t := range tasks {
		if len(t.topics) == 0 {
			return errors.New("the collection gives no topics")
		}
		for _, topic := range t.topics {
			q.Text = topic.Text
			answer, err := l.index.Search(ctx, q)
			if err != nil {
				return err
			}
			holds := r.check.holds(answer, t.wanted[topic.ID])
			if holds {
				shares[i]++
			}
			if holds == r.check.unwanted {
				f := failure{query: topic.Text, wanted: t.wanted[topic.ID], suggestion: answer.Suggestion}
				if len(answer.Hits) > 0 {
					f.first = titleOf[answer.Hits[0].ID]
				}
				r.failures = append(r.failures, f)
			}
		}
		shares[i] /= float64(len(t.topics))
	}
	r.nearword = append(r.nearword, shares)
	return nil
}

// isHeldOut chooses a fifth of all titles. Films that share a title go together.
func isHeldOut(it item) bool { return crc32.ChecksumIEEE([]byte(typed(it.title)))%5 == 0 }

func readFilmsNotHeldOut(ctx context.Context, s settings) ([]item, error) {
	films, err := readFilms(ctx, s)
	return slices.DeleteFunc(films, isHeldOut), err
}

// heldOutTopics samples the correctly typed titles of the films that were held out.
func heldOutTopics(ctx context.Context, s settings, _ collection, _ []item) (task, error) {
	films, err := readFilms(ctx, s)
	heldOut := newTitles(slices.DeleteFunc(films, func(it item) bool { return !isHeldOut(it) }))
	t := newKnownItemTask()
	for _, title := range sample(slices.DeleteFunc(heldOut.sorted, func(title string) bool { return !suits(title) }), s) {
		t.add(title, title, nil)
	}
	return t, err
}
