package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword"
	"github.com/nearword/nearword/eval"
)

type runCommand struct {
	batchFlags
	opts eval.RunOptions
}

func newRunCommand() *cobra.Command {
	var r runCommand
	cmd := &cobra.Command{
		Use:   "run --topics FILE [flags]",
		Short: "Search for each topic of a test collection, and print a TREC run",
		Long: `Search for each topic, and print the hits as "topic Q0 document rank score tag".

The output is the same on any number of threads, and its scores keep the order
of the hits in any version of trec_eval.`,
		Example: `  nearword run --topics topics.txt --topic-fields title,desc > default.run
  nearword run --topics queries.jsonl --qrels qrels/test.tsv \
      --ranking bm25 --k1 0.9 --b 0.4 --typos 0 --tag bm25 > bm25.run`,
		Args: r.args,
		RunE: r.run,
	}
	r.register(cmd)
	cmd.Flags().IntVar(&r.opts.Depth, "depth", eval.DefaultDepth, "the `number` of hits for each topic")
	cmd.Flags().StringVar(&r.opts.Name, "tag", "nearword", "the run's `name`")
	return cmd
}

func (r *runCommand) run(cmd *cobra.Command, _ []string) error {
	if err := checkPositive(cmd, "depth"); err != nil {
		return err
	}
	q, topics, err := r.read(cmd)
	if err != nil {
		return err
	}
	bar := newSearchProgress(cmd)
	r.opts.Threads, r.opts.Progress = int(r.threads), bar.update
	return r.index.use(func(ix *nearword.Index) error {
		run, err := eval.Search(cmd.Context(), searchFunc(ix, q), topics, r.opts)
		bar.clear()
		if err != nil {
			return err
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "Topics: %d. Without hits: %d.\n", len(topics), len(topics)-len(run.Topics()))
		return run.Write(cmd.OutOrStdout())
	})
}
