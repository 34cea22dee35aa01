package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/eval"
	"github.com/nearword/nearword/query"
)

// batchFlags are those of a command that searches an index for many topics.
type batchFlags struct {
	index   indexFlag
	topics  topicFlags
	search  searchFlags
	threads uint16
}

func (b *batchFlags) register(cmd *cobra.Command) {
	b.index.register(cmd)
	b.topics.register(cmd)
	b.search.register(cmd)
	cmd.Flags().TextVar(&b.search.q.Syntax, "syntax", query.SyntaxPlain, "read quotes and operators in topics, in the `mode` lenient or strict")
	cmd.Flags().Lookup("syntax").NoOptDefVal = "lenient"
	cmd.Flags().Uint16Var(&b.threads, "threads", 0, "search for `n` topics at once (default one for each core)")
}

// args refuses any argument but the mode in "--syntax strict", which is left
// over because --syntax may also stand alone.
func (b *batchFlags) args(cmd *cobra.Command, args []string) error {
	if len(args) == 1 && cmd.Flags().Changed("syntax") && cmd.Flags().Set("syntax", args[0]) == nil {
		return nil
	}
	return cobra.NoArgs(cmd, args)
}

// read returns the topics, and the query into which the text of each is put.
func (b *batchFlags) read(cmd *cobra.Command) (nearword.Query, []eval.Topic, error) {
	q, err := b.search.query(cmd)
	if err != nil {
		return q, nil, err
	}
	q.Detail = query.DetailIDs
	topics, err := b.topics.read(cmd)
	return q, topics, err
}

func searchFunc(ix *nearword.Index, template nearword.Query) eval.SearchFunc {
	return func(ctx context.Context, text string, depth int) ([]eval.Hit, error) {
		q := template
		q.Text, q.Limit = text, depth
		result, err := ix.Search(ctx, q)
		if err != nil {
			return nil, err
		}
		hits := make([]eval.Hit, len(result.Hits))
		for i, hit := range result.Hits {
			hits[i] = eval.Hit{ID: hit.ID, Score: hit.Score}
		}
		return hits, nil
	}
}
