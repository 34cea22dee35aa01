package nearword

import (
	"context"

	"github.com/nearword/nearword/approx"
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

// Suggest returns text with its typos corrected, or as it is if it has none. It decides
// as a search does for Result.Suggestion.
func (s *Snapshot) Suggest(ctx context.Context, text string) (string, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) (string, error) { return query.Suggest(ctx, commit, text) })
}

// Complete returns up to limit ways to finish the last word of text, which may be
// misspelt. Those of the best hits for the whole text come first, and then the likeliest.
func (s *Snapshot) Complete(ctx context.Context, text string, limit int) ([]string, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) ([]string, error) {
		return query.Complete(ctx, commit, text, limit)
	})
}
