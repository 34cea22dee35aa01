package nearword

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/nearword/nearword/internal/spelling"
	"github.com/nearword/nearword/invertedindex"
	"github.com/nearword/nearword/query"
)

// Complete returns up to limit ways to finish the last word of text, which may
// be misspelt. Those of the best hits for the whole text come first, and then the
// commonest.
func (s *Snapshot) Complete(ctx context.Context, text string, limit int) ([]string, error) {
	return withFiles(s, func(commit *invertedindex.Snapshot) ([]string, error) {
		fitting, err := completeInContext(ctx, commit, text)
		if err != nil {
			return nil, err
		}
		common, err := spelling.Complete(indexWords{ctx, commit}, text, max(limit, 0))
		var completions []string
		for _, completion := range append(fitting, common...) {
			if len(completions) < limit && !slices.ContainsFunc(completions, func(c string) bool { return strings.EqualFold(c, completion) }) {
				completions = append(completions, completion)
			}
		}
		return completions, err
	})
}

// completeInContext finishes the last of several words as each of the best hits does.
func completeInContext(ctx context.Context, s *invertedindex.Snapshot, text string) (completions []string, err error) {
	const hits = 20
	head := strings.TrimRightFunc(text, unicode.IsLetter)
	if head == text || strings.TrimSpace(head) == "" || !strings.HasSuffix(head, " ") {
		return nil, nil
	}
	result, err := query.Search(ctx, s, Query{
		Text: text, Syntax: query.SyntaxPlain, Prefix: true, Match: query.MatchAll, Limit: hits, Detail: query.DetailIDs, Explain: true,
	})
	if err != nil {
		return nil, err
	}
	last := strings.ToLower(text[len(head):])
	if head, err = spelling.Correct(indexWords{ctx, s}, head); err != nil {
		return nil, err
	}
	for _, hit := range result.Hits {
		words := hit.Explanation.Words
		// A word that was joined to the one before it has matched for both.
		if n := len(words); n > 0 && words[n-1].Word == last && (n == 1 || words[n-1].Matched != words[n-2].Matched) {
			completions = append(completions, head+words[n-1].Matched)
		}
	}
	return completions, nil
}
