package nearword

import (
	"context"
	"strings"

	"github.com/nearword/nearword/approx"
	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

// Match returns every word of the index that answers q, the nearest first.
// The matcher is one of approx.MatcherNames, or empty for that of the settings.
func (s *Snapshot) Match(ctx context.Context, q approx.Query, matcher string) ([]query.NearWord, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) ([]query.NearWord, error) {
		return query.NearWords(ctx, commit, q, matcher)
	})
}

// Suggest returns text with each word that the index lacks, or holds only as a
// stray misspelling, replaced by the likeliest that it has.
// Result.Suggestion also weighs the words together.
func (s *Snapshot) Suggest(ctx context.Context, text string) (string, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) (string, error) {
		return spelling.Correct(indexWords{ctx, commit}, text)
	})
}

// indexWords is a snapshot as a spelling.Vocabulary, counted in documents.
type indexWords struct {
	ctx      context.Context
	snapshot *invertedindex.Snapshot
}

func (v indexWords) Fold(word string) string {
	return v.snapshot.Analyzer().Fold(strings.ToLower(word))
}

func (v indexWords) Total() float64 {
	const wordsPerDocument = 30
	return float64(v.snapshot.Len()) * wordsPerDocument
}

// Documents have typos too, but seldom do three have the same one.
func (v indexWords) Doubted() float64 { return 2 }

func (v indexWords) Near(word string, distance int, prefix bool) ([]spelling.Word, error) {
	near, err := query.NearWords(v.ctx, v.snapshot, approx.Query{Word: word, Distance: distance, Prefix: prefix}, "")
	words := make([]spelling.Word, len(near))
	for i, w := range near {
		words[i] = spelling.Word{Text: w.Word, Count: float64(w.Documents)}
	}
	return words, err
}

func (v indexWords) Count(word string) (float64, error) {
	found, err := v.find(word)
	return float64(found.Documents), err
}

func (v indexWords) Written(word string) (string, error) {
	found, err := v.find(word)
	return found.Written, err
}

func (v indexWords) find(word string) (query.NearWord, error) {
	near, err := query.NearWords(v.ctx, v.snapshot, approx.Query{Word: word}, "")
	if len(near) == 0 {
		return query.NearWord{Written: word}, err
	}
	return near[0], err
}
