package query

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/index/segment"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query/internal/plan"
	"github.com/nearword/nearword/query/internal/shard"
)

// A NearWord is a word of an index that lies near another.
type NearWord struct {
	Word      string // folded, as distances are measured
	Written   string // its commonest form, with accents
	Distance  int
	Documents int // summed over its forms
}

// NearWords returns the words of live documents that answer q, the nearest
// first and then in bytewise order. q.Word is folded as the index's words are.
// The matcher is one of approx.MatcherNames, or empty for that of the settings.
func NearWords(ctx context.Context, snapshot *invertedindex.Snapshot, q approx.Query, matcher string) (words []NearWord, err error) {
	analyzer := snapshot.Analyzer()
	for token := range analyzer.Tokens([]byte(q.Word)) {
		if token.Start == 0 && token.End == len(q.Word) {
			q.Word = string(token.Form)
		}
		break
	}
	q.Word = analyzer.Fold(strings.ToLower(q.Word))

	local := shard.New(snapshot)
	defer local.Close()
	err = segment.SetOf(snapshot).Read(func() error {
		terms, err := nearTerms(ctx, snapshot, local, q, matcher)
		slices.SortStableFunc(terms, func(a, b plan.Term) int {
			return cmp.Or(cmp.Compare(a.Distance, b.Distance), strings.Compare(a.Word, b.Word), cmp.Compare(b.Docs, a.Docs))
		})
		for i, term := range terms {
			if i == 0 || term.Word != terms[i-1].Word {
				words = append(words, NearWord{Word: strings.Clone(term.Word), Written: strings.Clone(term.Form), Distance: term.Distance})
			}
			words[len(words)-1].Documents += term.Docs
		}
		return err
	})
	return words, explainStop(ctx, err)
}

// nearTerms returns the terms of live documents whose words answer q.
func nearTerms(ctx context.Context, snapshot *invertedindex.Snapshot, local *shard.Local, q approx.Query, matcher string) (terms []plan.Term, err error) {
	if matcher == "" {
		return local.Words(ctx, q)
	}
	distances, err := matchSegments(snapshot, q, matcher)
	if err != nil {
		return nil, err
	}
	for word, distance := range distances {
		forms, err := local.Words(ctx, approx.Query{Word: word})
		if err != nil {
			return nil, err
		}
		for _, term := range forms {
			term.Distance = distance
			terms = append(terms, term)
		}
	}
	return terms, nil
}

// matchSegments returns the distance of each word, live or not, that the named
// matcher finds in any segment.
func matchSegments(snapshot *invertedindex.Snapshot, q approx.Query, name string) (map[string]int, error) {
	distances := map[string]int{}
	for _, seg := range segment.SetOf(snapshot).Segments {
		matcher, err := seg.Vocabulary.Matcher(name)
		if err != nil {
			return nil, err
		}
		matches, err := matcher.Match(nil, q)
		if err != nil {
			return nil, err
		}
		for _, m := range matches {
			word, err := seg.Vocabulary.Dictionary().Word(m.ID)
			if err != nil {
				return nil, err
			}
			distances[word] = m.Distance
		}
	}
	return distances, nil
}
