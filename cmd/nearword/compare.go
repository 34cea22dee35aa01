package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/nearword/nearword/eval"
)

type compareCommand struct {
	files   collectionFiles
	scoring scoringFlags
	table   tableFlags
	brief   bool
	report  string
}

func newCompareCommand() *cobra.Command {
	var c compareCommand
	cmd := &cobra.Command{
		Use:   "compare [flags] QRELS RUN...",
		Short: "Test runs against a baseline, and make a table fit for a paper",
		Long: `Score runs on the same topics, and test each against the first.

The table gives each difference with its confidence interval, the p-values of a
paired t test and a randomisation test, corrected for the number of runs, and
the topics won, tied and lost. Runs are named by their tags or, if two share a
tag, by their files.`,
		Example: `  nearword compare qrels.txt bm25.run default.run
  nearword compare -m ndcg@10 -m recall@100 --brief --format latex qrels.txt *.run
  nearword compare --html report.html qrels.txt bm25.run default.run`,
		Args: cobra.MinimumNArgs(2),
		RunE: c.run,
	}
	c.files.register(cmd)
	c.scoring.register(cmd, "ndcg@10, map, P@10 and mrr")
	c.scoring.registerComplete(cmd)
	c.table.register(cmd)
	cmd.Flags().Uint64Var(&c.table.significance.Seed, "seed", 1, "the `seed` of the randomisation test")
	cmd.Flags().BoolVar(&c.brief, "brief", false, "print a row of means for each run, with marks for significance")
	cmd.Flags().StringVar(&c.report, "html", "", "also write a report with plots to this `file`")
	return cmd
}

func (c *compareCommand) run(cmd *cobra.Command, args []string) error {
	opts := eval.CompareOptions{Scoring: c.scoring.opts, Significance: c.table.significance}
	if err := cmp.Or(c.table.check(cmd), checkOutput("--html", c.report, ".html", ".htm"), opts.Validate(), c.scoring.check(cmd)); err != nil {
		return usageError{err}
	}
	judgements, err := readCollectionFile(cmd, &c.files, args[0], eval.ReadJudgements)
	if err != nil {
		return err
	}
	judgements.Regrade(c.scoring.grades)
	runs, err := c.readRuns(cmd, args[1:])
	if err != nil {
		return err
	}
	comparison, err := eval.Compare(cmd.Context(), judgements, runs, opts)
	if err != nil {
		return err
	}
	write := comparison.Write
	if c.brief {
		write = comparison.WriteBrief
	}
	return c.table.write(cmd, write, c.report, comparison.WriteHTML)
}

func (c *compareCommand) readRuns(cmd *cobra.Command, paths []string) ([]*eval.Run, error) {
	var runs []*eval.Run
	uses := map[string]int{}
	for _, path := range paths {
		run, err := readCollectionFile(cmd, &c.files, path, eval.ReadRun)
		if err != nil {
			return nil, err
		}
		runs = append(runs, run)
		uses[run.Name]++
	}
	for i, run := range runs {
		if uses[run.Name] > 1 {
			run.Name = paths[i]
		}
	}
	return runs, nil
}
