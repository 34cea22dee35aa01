package main

import (
	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/query"
)

// searchFlags are the flags of every command that searches.
type searchFlags struct {
	q      nearword.Query
	fields string
	k1, b  float64
}

func (f *searchFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.TextVar(&f.q.Typos, "typos", query.TyposAuto, "forgive typos: `auto`, or every word within 0, 1, 2 or 3 edits")
	flags.BoolVar(&f.q.Prefix, "prefix", false, "the last word may be unfinished")
	flags.TextVar(&f.q.Match, "match", query.MatchAny, "a hit has `any` of the words, or all")
	flags.StringVar(&f.fields, "search-fields", "", "search only these `fields`, such as 'title^3,body'")
	flags.TextVar(&f.q.Ranking, "ranking", query.RankingDefault, "score by `default`, or by plain bm25")
	flags.Float64Var(&f.k1, "k1", 0, "BM25's k1: the `number` by which repeats go on counting (default 1.2)")
	flags.Float64Var(&f.b, "b", 0, "BM25's b: the `number` from 0 to 1 by which length counts (default by field; 0.75 for bm25)")
	flags.StringSliceVar(&f.q.Boost, "boost", nil, "blend the number or date in `field` into the score: higher or newer is better, or lower with field:asc (repeatable)")
	flags.BoolVar(&f.q.Feedback, "feedback", false, "search again with the words that the first hits share (Rocchio's method)")
}

// query returns a Query, without its text, as the flags ask for it.
func (f *searchFlags) query(cmd *cobra.Command) (q nearword.Query, err error) {
	q = f.q
	if cmd.Flags().Changed("k1") {
		q.K1 = &f.k1
	}
	if cmd.Flags().Changed("b") {
		q.B = &f.b
	}
	if cmd.Flags().Changed("boost") && len(q.Boost) == 0 {
		q.Boost = []string{""} // --boost '' turns the setting off
	}
	if f.fields != "" {
		if q.Fields, err = query.ParseFields(f.fields); err != nil {
			return q, usageError{err}
		}
	}
	if err := q.Validate(); err != nil {
		return q, usageError{err}
	}
	return q, nil
}
